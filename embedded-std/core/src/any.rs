/// Types that can be recognised at run time.
pub trait Any: 'static {
    fn type_id(&self) -> TypeId;
}
impl<T: 'static + ?Sized> Any for T { fn type_id(&self) -> TypeId { loop {} } }
impl dyn Any {
    pub fn is<T: Any>(&self) -> bool { loop {} }
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> { loop {} }
    pub fn downcast_mut<T: Any>(&mut self) -> Option<&mut T> { loop {} }
}
impl crate::fmt::Debug for dyn Any + Send { fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result { loop {} } }
#[lang = "type_id"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u128);
impl TypeId { pub const fn of<T: ?Sized + 'static>() -> TypeId { loop {} } }
pub fn type_name<T: ?Sized>() -> &'static str { loop {} }

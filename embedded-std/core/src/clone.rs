/// Types whose values can be duplicated on request.
#[lang = "clone"]
pub trait Clone: Sized {
    /// Makes a duplicate.
    #[lang = "clone_fn"]
    fn clone(&self) -> Self;
    fn clone_from(&mut self, source: &Self) { loop {} }
}
#[rustc_builtin_macro]
pub macro Clone($item:item) {}

macro_rules! copy {
    ($($t:ty)*) => {$( impl Copy for $t {} impl Clone for $t { fn clone(&self) -> Self { *self } } )*};
}
copy!(! bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
impl<T: ?Sized> Copy for &T {}
impl<T: ?Sized> Copy for *const T {}
impl<T: ?Sized> Copy for *mut T {}
impl<T: ?Sized> Clone for &T { fn clone(&self) -> Self { *self } }
impl<T: ?Sized> Clone for *const T { fn clone(&self) -> Self { *self } }
impl<T: ?Sized> Clone for *mut T { fn clone(&self) -> Self { *self } }
impl<T: ?Sized> !Clone for &mut T {}

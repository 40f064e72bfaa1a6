//! Raw pointers.
#[lang = "pointee_trait"]
pub trait Pointee {
    #[lang = "metadata_type"]
    type Metadata: Copy;
}
#[lang = "dyn_metadata"]
pub struct DynMetadata<Dyn: ?Sized>(&'static (), crate::marker::PhantomData<Dyn>);

pub const fn null<T>() -> *const T { 0 as *const T }
pub const fn null_mut<T>() -> *mut T { 0 as *mut T }
pub fn eq<T: ?Sized>(a: *const T, b: *const T) -> bool { loop {} }
pub const unsafe fn read<T>(src: *const T) -> T { loop {} }
pub const unsafe fn write<T>(dst: *mut T, src: T) { loop {} }
pub const unsafe fn copy_nonoverlapping<T>(src: *const T, dst: *mut T, count: usize) { loop {} }
#[lang = "drop_in_place"]
pub unsafe fn drop_in_place<T: ?Sized>(to_drop: *mut T) { loop {} }
pub macro addr_of($place:expr) { &raw const $place }
pub macro addr_of_mut($place:expr) { &raw mut $place }

impl<T: ?Sized> *const T {
    pub const fn is_null(self) -> bool { loop {} }
    pub const fn cast<U>(self) -> *const U { self as _ }
    pub const fn cast_mut(self) -> *mut T { self as _ }
    pub const unsafe fn as_ref<'a>(self) -> Option<&'a T> { loop {} }
    pub const unsafe fn add(self, count: usize) -> Self where T: Sized { loop {} }
    pub const unsafe fn offset(self, count: isize) -> Self where T: Sized { loop {} }
    pub const unsafe fn read(self) -> T where T: Sized { loop {} }
}
impl<T: ?Sized> *mut T {
    pub const fn is_null(self) -> bool { loop {} }
    pub const fn cast<U>(self) -> *mut U { self as _ }
    pub const unsafe fn as_mut<'a>(self) -> Option<&'a mut T> { loop {} }
    pub const unsafe fn add(self, count: usize) -> Self where T: Sized { loop {} }
    pub const unsafe fn read(self) -> T where T: Sized { loop {} }
    pub const unsafe fn write(self, val: T) where T: Sized { loop {} }
}
impl<T: ?Sized> PartialEq for *const T { fn eq(&self, other: &Self) -> bool { loop {} } }
impl<T: ?Sized> PartialEq for *mut T { fn eq(&self, other: &Self) -> bool { loop {} } }

/// A raw pointer that is never null.
#[rustc_layout_scalar_valid_range_start(1)]
#[repr(transparent)]
pub struct NonNull<T: ?Sized> { pointer: *const T }
impl<T: ?Sized> NonNull<T> {
    pub const fn new(ptr: *mut T) -> Option<Self> { loop {} }
    pub const unsafe fn new_unchecked(ptr: *mut T) -> Self { loop {} }
    pub const fn as_ptr(self) -> *mut T { loop {} }
    pub const unsafe fn as_ref<'a>(&self) -> &'a T { loop {} }
}
impl<T: ?Sized> Copy for NonNull<T> {}
impl<T: ?Sized> Clone for NonNull<T> { fn clone(&self) -> Self { *self } }
impl<T: ?Sized + crate::marker::Unsize<U>, U: ?Sized> crate::ops::CoerceUnsized<NonNull<U>> for NonNull<T> {}

/// A pointer that owns its target.
#[doc(hidden)]
pub struct Unique<T: ?Sized> { pointer: NonNull<T>, owns: crate::marker::PhantomData<T> }
unsafe impl<T: ?Sized + Send> Send for Unique<T> {}
unsafe impl<T: ?Sized + Sync> Sync for Unique<T> {}
impl<T: ?Sized + crate::marker::Unsize<U>, U: ?Sized> crate::ops::CoerceUnsized<Unique<U>> for Unique<T> {}

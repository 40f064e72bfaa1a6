//! Sizes, and moving values about.
use crate::ops::{Deref, DerefMut};

/// Ends a value's life here.
pub fn drop<T>(_x: T) {}
pub const fn forget<T>(t: T) { loop {} }
/// The size of a type in bytes.
pub const fn size_of<T>() -> usize { intrinsics::size_of::<T>() }
pub const fn align_of<T>() -> usize { intrinsics::align_of::<T>() }
pub const fn size_of_val<T: ?Sized>(val: &T) -> usize { loop {} }
pub const fn swap<T>(x: &mut T, y: &mut T) { loop {} }
/// Puts `src` in the place of `dest`, and returns what was there.
pub const fn replace<T>(dest: &mut T, src: T) -> T { loop {} }
pub fn take<T: Default>(dest: &mut T) -> T { loop {} }
pub const unsafe fn zeroed<T>() -> T { loop {} }
pub use intrinsics::transmute;

mod intrinsics {
    #[rustc_intrinsic] pub const fn size_of<T>() -> usize;
    #[rustc_intrinsic] pub const fn align_of<T>() -> usize;
    /// Reads the bits of a value as another type.
    #[rustc_intrinsic] pub const unsafe fn transmute<Src, Dst>(src: Src) -> Dst;
}

pub macro offset_of($Container:ty, $($fields:expr)+ $(,)?) { builtin # offset_of($Container, $($fields)+) }

pub struct Discriminant<T>(crate::marker::PhantomData<T>);
impl<T> PartialEq for Discriminant<T> { fn eq(&self, rhs: &Self) -> bool { loop {} } }
pub const fn discriminant<T>(v: &T) -> Discriminant<T> { loop {} }

/// A value that is not dropped by itself.
#[lang = "manually_drop"]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct ManuallyDrop<T: ?Sized> { value: T }
impl<T> ManuallyDrop<T> {
    pub const fn new(value: T) -> ManuallyDrop<T> { ManuallyDrop { value } }
    pub const fn into_inner(slot: ManuallyDrop<T>) -> T { loop {} }
}
impl<T: ?Sized> Deref for ManuallyDrop<T> { type Target = T; fn deref(&self) -> &T { &self.value } }
impl<T: ?Sized> DerefMut for ManuallyDrop<T> { fn deref_mut(&mut self) -> &mut T { &mut self.value } }

/// Room for a value that may not be there yet.
#[lang = "maybe_uninit"]
pub union MaybeUninit<T> { uninit: (), value: ManuallyDrop<T> }
impl<T> MaybeUninit<T> {
    pub const fn new(val: T) -> MaybeUninit<T> { loop {} }
    pub const fn uninit() -> MaybeUninit<T> { MaybeUninit { uninit: () } }
    pub const fn as_mut_ptr(&mut self) -> *mut T { loop {} }
    pub const unsafe fn assume_init(self) -> T { loop {} }
}

//! Changing values through shared references.
use crate::ops::{Deref, DerefMut};

#[lang = "unsafe_cell"]
#[repr(transparent)]
pub struct UnsafeCell<T: ?Sized> { value: T }
impl<T: ?Sized> !Sync for UnsafeCell<T> {}
impl<T> UnsafeCell<T> { pub const fn new(value: T) -> UnsafeCell<T> { UnsafeCell { value } } }
impl<T: ?Sized> UnsafeCell<T> { pub const fn get(&self) -> *mut T { loop {} } }

/// A value that is changed by replacing it whole.
pub struct Cell<T: ?Sized> { value: UnsafeCell<T> }
impl<T> Cell<T> {
    pub const fn new(value: T) -> Cell<T> { loop {} }
    pub fn set(&self, val: T) { loop {} }
    pub const fn replace(&self, val: T) -> T { loop {} }
    pub const fn into_inner(self) -> T { loop {} }
}
impl<T: Copy> Cell<T> { pub const fn get(&self) -> T { loop {} } }
impl<T: Default> Cell<T> { pub fn take(&self) -> T { loop {} } }
impl<T: Default> Default for Cell<T> { fn default() -> Cell<T> { loop {} } }

/// A value whose borrows are checked at run time.
pub struct RefCell<T: ?Sized> { borrow: Cell<isize>, value: UnsafeCell<T> }
impl<T> RefCell<T> {
    pub const fn new(value: T) -> RefCell<T> { loop {} }
    pub const fn into_inner(self) -> T { loop {} }
    pub fn replace(&self, t: T) -> T { loop {} }
}
impl<T: ?Sized> RefCell<T> {
    pub fn borrow(&self) -> Ref<'_, T> { loop {} }
    pub fn borrow_mut(&self) -> RefMut<'_, T> { loop {} }
    pub fn get_mut(&mut self) -> &mut T { loop {} }
}
impl<T: Default> Default for RefCell<T> { fn default() -> RefCell<T> { loop {} } }
pub struct Ref<'b, T: ?Sized + 'b>(&'b T);
pub struct RefMut<'b, T: ?Sized + 'b>(&'b mut T);
impl<T: ?Sized> Deref for Ref<'_, T> { type Target = T; fn deref(&self) -> &T { loop {} } }
impl<T: ?Sized> Deref for RefMut<'_, T> { type Target = T; fn deref(&self) -> &T { loop {} } }
impl<T: ?Sized> DerefMut for RefMut<'_, T> { fn deref_mut(&mut self) -> &mut T { loop {} } }
impl<T: ?Sized> Drop for Ref<'_, T> { fn drop(&mut self) {} }
impl<T: ?Sized> Drop for RefMut<'_, T> { fn drop(&mut self) {} }

pub struct OnceCell<T>(UnsafeCell<Option<T>>);
impl<T> OnceCell<T> {
    pub const fn new() -> OnceCell<T> { loop {} }
    pub fn get(&self) -> Option<&T> { loop {} }
    pub fn get_or_init<F: FnOnce() -> T>(&self, f: F) -> &T { loop {} }
}

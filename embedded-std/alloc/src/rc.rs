use crate::alloc::{Allocator, Global};

/// A value with several owners on one thread.
pub struct Rc<T: ?Sized, A: Allocator = Global>(core::ptr::NonNull<T>, A);
impl<T> Rc<T> {
    pub fn new(value: T) -> Rc<T> { loop {} }
    pub fn try_unwrap(this: Self) -> Result<T, Self> { loop {} }
}
counted!(Rc);
impl<T: ?Sized, A: Allocator> !Send for Rc<T, A> {}
impl<T: ?Sized, A: Allocator> !Sync for Rc<T, A> {}

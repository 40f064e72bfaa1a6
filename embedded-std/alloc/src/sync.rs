use crate::alloc::{Allocator, Global};

/// A value with several owners on any threads.
pub struct Arc<T: ?Sized, A: Allocator = Global>(core::ptr::NonNull<T>, A);
impl<T> Arc<T> {
    pub fn new(data: T) -> Arc<T> { loop {} }
    pub fn try_unwrap(this: Self) -> Result<T, Self> { loop {} }
}
counted!(Arc);
unsafe impl<T: ?Sized + Sync + Send, A: Allocator + Send> Send for Arc<T, A> {}
unsafe impl<T: ?Sized + Sync + Send, A: Allocator + Sync> Sync for Arc<T, A> {}

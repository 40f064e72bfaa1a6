//! Sharing between threads.
use crate::cell::UnsafeCell;
use crate::fmt;
use crate::ops::{Deref, DerefMut};
pub use alloc_crate::sync::{Arc, Weak};
pub use core::sync::atomic;

pub struct PoisonError<T>(T);
impl<T> fmt::Debug for PoisonError<T> { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { loop {} } }
pub type LockResult<T> = Result<T, PoisonError<T>>;

/// A value that one thread at a time may use.
pub struct Mutex<T: ?Sized>(UnsafeCell<T>);
unsafe impl<T: ?Sized + Send> Sync for Mutex<T> {}
impl<T> Mutex<T> { pub const fn new(t: T) -> Mutex<T> { loop {} } }
impl<T: ?Sized> Mutex<T> { pub fn lock(&self) -> LockResult<MutexGuard<'_, T>> { loop {} } }
impl<T: Default> Default for Mutex<T> { fn default() -> Mutex<T> { loop {} } }
#[must_use]
pub struct MutexGuard<'a, T: ?Sized + 'a>(&'a Mutex<T>);
impl<T: ?Sized> !Send for MutexGuard<'_, T> {}
impl<T: ?Sized> Deref for MutexGuard<'_, T> { type Target = T; fn deref(&self) -> &T { loop {} } }
impl<T: ?Sized> DerefMut for MutexGuard<'_, T> { fn deref_mut(&mut self) -> &mut T { loop {} } }
impl<T: ?Sized> Drop for MutexGuard<'_, T> { fn drop(&mut self) {} }

/// A value with many readers or one writer.
pub struct RwLock<T: ?Sized>(UnsafeCell<T>);
unsafe impl<T: ?Sized + Send + Sync> Sync for RwLock<T> {}
impl<T> RwLock<T> { pub const fn new(t: T) -> RwLock<T> { loop {} } }
impl<T: ?Sized> RwLock<T> {
    pub fn read(&self) -> LockResult<RwLockReadGuard<'_, T>> { loop {} }
    pub fn write(&self) -> LockResult<RwLockWriteGuard<'_, T>> { loop {} }
}
pub struct RwLockReadGuard<'a, T: ?Sized + 'a>(&'a RwLock<T>);
pub struct RwLockWriteGuard<'a, T: ?Sized + 'a>(&'a RwLock<T>);
impl<T: ?Sized> Deref for RwLockReadGuard<'_, T> { type Target = T; fn deref(&self) -> &T { loop {} } }
impl<T: ?Sized> Deref for RwLockWriteGuard<'_, T> { type Target = T; fn deref(&self) -> &T { loop {} } }
impl<T: ?Sized> DerefMut for RwLockWriteGuard<'_, T> { fn deref_mut(&mut self) -> &mut T { loop {} } }

pub struct OnceLock<T>(UnsafeCell<Option<T>>);
unsafe impl<T: Sync + Send> Sync for OnceLock<T> {}
impl<T> OnceLock<T> {
    pub const fn new() -> OnceLock<T> { loop {} }
    pub fn get(&self) -> Option<&T> { loop {} }
    pub fn get_or_init<F: FnOnce() -> T>(&self, f: F) -> &T { loop {} }
}
pub struct LazyLock<T, F = fn() -> T>(OnceLock<T>, F);
impl<T, F: FnOnce() -> T> LazyLock<T, F> { pub const fn new(f: F) -> LazyLock<T, F> { loop {} } }
impl<T, F: FnOnce() -> T> Deref for LazyLock<T, F> { type Target = T; fn deref(&self) -> &T { loop {} } }

pub mod mpsc {
    pub struct Sender<T>(crate::marker::PhantomData<T>);
    pub struct Receiver<T>(crate::marker::PhantomData<T>);
    #[derive(Debug)]
    pub struct SendError<T>(pub T);
    #[derive(Debug)]
    pub struct RecvError;
    pub fn channel<T>() -> (Sender<T>, Receiver<T>) { loop {} }
    impl<T> Sender<T> { pub fn send(&self, t: T) -> Result<(), SendError<T>> { loop {} } }
    impl<T> Clone for Sender<T> { fn clone(&self) -> Sender<T> { loop {} } }
    impl<T> Receiver<T> { pub fn recv(&self) -> Result<T, RecvError> { loop {} } }
}

use crate::alloc::{Allocator, Global};
use crate::string::String;
use core::error::Error;
use core::marker::Tuple;
use core::pin::Pin;
use core::ptr::Unique;
use core::task::{Context, Poll};

/// An owned value on the heap.
#[lang = "owned_box"] #[fundamental]
pub struct Box<T: ?Sized, A: Allocator = Global>(Unique<T>, A);

impl<T> Box<T> {
    /// Moves `x` to the heap.
    pub fn new(x: T) -> Self { loop {} }
    pub fn pin(x: T) -> Pin<Box<T>> { loop {} }
}
impl<T: ?Sized> Box<T> {
    pub unsafe fn from_raw(raw: *mut T) -> Self { loop {} }
    pub fn into_raw(b: Self) -> *mut T { loop {} }
    pub fn leak<'a>(b: Self) -> &'a mut T { loop {} }
}

pointer!(Box);
impl<T: ?Sized, A: Allocator> core::ops::DerefMut for Box<T, A> { fn deref_mut(&mut self) -> &mut T { loop {} } }
impl<T: ?Sized, A: Allocator> AsMut<T> for Box<T, A> { fn as_mut(&mut self) -> &mut T { loop {} } }
impl<T: Clone, A: Allocator + Clone> Clone for Box<T, A> { fn clone(&self) -> Self { loop {} } }
impl<T: Clone, A: Allocator + Clone> Clone for Box<[T], A> { fn clone(&self) -> Self { loop {} } }
impl Clone for Box<str> { fn clone(&self) -> Self { loop {} } }

impl<I: Iterator + ?Sized, A: Allocator> Iterator for Box<I, A> { type Item = I::Item; fn next(&mut self) -> Option<I::Item> { loop {} } }
impl<I, A: Allocator> !Iterator for Box<[I], A> {}
impl<I, A: Allocator> IntoIterator for Box<[I], A> {
    type Item = I;
    type IntoIter = crate::vec::IntoIter<I, A>;
    fn into_iter(self) -> Self::IntoIter { loop {} }
}
impl<I> FromIterator<I> for Box<[I]> { fn from_iter<T: IntoIterator<Item = I>>(iter: T) -> Self { loop {} } }
impl<F: ?Sized + Future + Unpin, A: Allocator> Future for Box<F, A> {
    type Output = F::Output;
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> { loop {} }
}

impl<Args: Tuple, F: FnOnce<Args> + ?Sized, A: Allocator> FnOnce<Args> for Box<F, A> {
    type Output = <F as FnOnce<Args>>::Output;
    extern "rust-call" fn call_once(self, args: Args) -> Self::Output { loop {} }
}
impl<Args: Tuple, F: FnMut<Args> + ?Sized, A: Allocator> FnMut<Args> for Box<F, A> {
    extern "rust-call" fn call_mut(&mut self, args: Args) -> Self::Output { loop {} }
}
impl<Args: Tuple, F: Fn<Args> + ?Sized, A: Allocator> Fn<Args> for Box<F, A> {
    extern "rust-call" fn call(&self, args: Args) -> Self::Output { loop {} }
}

impl<E: Error> Error for Box<E> {}
impl<'a, E: Error + 'a> From<E> for Box<dyn Error + 'a> { fn from(err: E) -> Self { loop {} } }
impl<'a, E: Error + Send + Sync + 'a> From<E> for Box<dyn Error + Send + Sync + 'a> { fn from(err: E) -> Self { loop {} } }
impl<'a> From<&str> for Box<dyn Error + 'a> { fn from(err: &str) -> Self { loop {} } }
impl<'a> From<&str> for Box<dyn Error + Send + Sync + 'a> { fn from(err: &str) -> Self { loop {} } }
impl<'a> From<String> for Box<dyn Error + 'a> { fn from(err: String) -> Self { loop {} } }
impl<'a> From<String> for Box<dyn Error + Send + Sync + 'a> { fn from(err: String) -> Self { loop {} } }
impl dyn Error {
    #[rustc_allow_incoherent_impl]
    pub fn downcast<T: Error + 'static>(self: Box<Self>) -> Result<Box<T>, Box<dyn Error>> { loop {} }
}

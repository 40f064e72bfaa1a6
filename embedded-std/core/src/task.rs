/// Whether a future has finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Poll<T> {
    #[lang = "Ready"]
    Ready(T),
    #[lang = "Pending"]
    Pending,
}
impl<T> Poll<T> {
    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Poll<U> { loop {} }
    pub const fn is_ready(&self) -> bool { loop {} }
    pub const fn is_pending(&self) -> bool { loop {} }
}
#[lang = "Context"]
pub struct Context<'a>(&'a Waker);
impl<'a> Context<'a> { pub const fn waker(&self) -> &'a Waker { self.0 } }
#[derive(Clone)]
pub struct Waker(());
impl Waker {
    pub fn wake(self) {}
    pub fn wake_by_ref(&self) {}
}
pub macro ready($poll:expr) {
    match $poll { $crate::task::Poll::Ready(value) => value, $crate::task::Poll::Pending => return $crate::task::Poll::Pending }
}

//! Outcomes that may be errors.
use crate::convert::Infallible;
use crate::fmt::Debug;
use crate::ops::{ControlFlow, Deref, FromResidual, Try};

/// A value, or the error that prevented it.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Result<T, E> {
    /// Success.
    #[lang = "Ok"]
    Ok(T),
    /// Failure.
    #[lang = "Err"]
    Err(E),
}

impl<T, E> Result<T, E> {
    pub const fn is_ok(&self) -> bool { match self { Ok(_) => true, Err(_) => false } }
    pub const fn is_err(&self) -> bool { !self.is_ok() }
    pub fn is_ok_and<F: FnOnce(T) -> bool>(self, f: F) -> bool { loop {} }
    pub fn ok(self) -> Option<T> { loop {} }
    pub fn err(self) -> Option<E> { loop {} }
    pub const fn as_ref(&self) -> Result<&T, &E> { loop {} }
    pub const fn as_mut(&mut self) -> Result<&mut T, &mut E> { loop {} }
    pub fn as_deref(&self) -> Result<&T::Target, &E> where T: Deref { loop {} }
    pub fn map<U, F>(self, op: F) -> Result<U, E> where F: FnOnce(T) -> U { loop {} }
    pub fn map_or<U, F>(self, default: U, f: F) -> U where F: FnOnce(T) -> U { loop {} }
    /// Passes the error, if any, through `op`.
    pub fn map_err<F, O>(self, op: O) -> Result<T, F> where O: FnOnce(E) -> F { loop {} }
    pub fn and_then<U, F>(self, op: F) -> Result<U, E> where F: FnOnce(T) -> Result<U, E> { loop {} }
    pub fn or_else<F, O>(self, op: O) -> Result<T, F> where O: FnOnce(E) -> Result<T, F> { loop {} }
    pub fn expect(self, msg: &str) -> T where E: Debug { loop {} }
    /// The value. Panics on an error.
    pub fn unwrap(self) -> T where E: Debug { loop {} }
    pub fn unwrap_err(self) -> E where T: Debug { loop {} }
    pub fn unwrap_or(self, default: T) -> T { loop {} }
    pub fn unwrap_or_else<F>(self, op: F) -> T where F: FnOnce(E) -> T { loop {} }
    pub fn unwrap_or_default(self) -> T where T: Default { loop {} }
}
impl<T, E> Result<Option<T>, E> { pub fn transpose(self) -> Option<Result<T, E>> { loop {} } }

impl<T, E> Try for Result<T, E> {
    type Output = T;
    type Residual = Result<Infallible, E>;
    fn from_output(output: T) -> Self { Ok(output) }
    fn branch(self) -> ControlFlow<Self::Residual, T> { loop {} }
}
impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Result<T, F> {
    fn from_residual(residual: Result<Infallible, E>) -> Self { loop {} }
}

pub struct IntoIter<T>(Option<T>);
impl<T> Iterator for IntoIter<T> { type Item = T; fn next(&mut self) -> Option<T> { loop {} } }
impl<T, E> IntoIterator for Result<T, E> { type Item = T; type IntoIter = IntoIter<T>; fn into_iter(self) -> IntoIter<T> { loop {} } }
impl<A, E, V: FromIterator<A>> FromIterator<Result<A, E>> for Result<V, E> {
    fn from_iter<I: IntoIterator<Item = Result<A, E>>>(iter: I) -> Result<V, E> { loop {} }
}

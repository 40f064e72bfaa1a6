//! Values that may be absent.
use crate::convert::Infallible;
use crate::ops::{ControlFlow, Deref, DerefMut, FromResidual, Try};

/// A value, or nothing.
#[lang = "Option"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Option<T> {
    /// Nothing.
    #[lang = "None"]
    None,
    /// A value.
    #[lang = "Some"]
    Some(T),
}

impl<T> Option<T> {
    /// Whether there is a value.
    pub const fn is_some(&self) -> bool { match self { Some(_) => true, None => false } }
    /// Whether there is no value.
    pub const fn is_none(&self) -> bool { !self.is_some() }
    pub fn is_some_and(self, f: impl FnOnce(T) -> bool) -> bool { loop {} }
    pub fn is_none_or(self, f: impl FnOnce(T) -> bool) -> bool { loop {} }
    pub const fn as_ref(&self) -> Option<&T> { loop {} }
    pub const fn as_mut(&mut self) -> Option<&mut T> { loop {} }
    pub fn as_deref(&self) -> Option<&T::Target> where T: Deref { loop {} }
    pub fn as_deref_mut(&mut self) -> Option<&mut T::Target> where T: DerefMut { loop {} }
    /// The value. Panics with `msg` if there is none.
    pub fn expect(self, msg: &str) -> T { loop {} }
    /// The value. Panics if there is none.
    pub fn unwrap(self) -> T { loop {} }
    pub fn unwrap_or(self, default: T) -> T { loop {} }
    pub fn unwrap_or_else<F>(self, f: F) -> T where F: FnOnce() -> T { loop {} }
    pub fn unwrap_or_default(self) -> T where T: Default { loop {} }
    /// Passes the value, if any, through `f`.
    pub fn map<U, F>(self, f: F) -> Option<U> where F: FnOnce(T) -> U { loop {} }
    pub fn map_or<U, F>(self, default: U, f: F) -> U where F: FnOnce(T) -> U { loop {} }
    pub fn map_or_else<U, D, F>(self, default: D, f: F) -> U where D: FnOnce() -> U, F: FnOnce(T) -> U { loop {} }
    pub fn inspect<F: FnOnce(&T)>(self, f: F) -> Self { loop {} }
    pub fn ok_or<E>(self, err: E) -> Result<T, E> { loop {} }
    pub fn ok_or_else<E, F>(self, err: F) -> Result<T, E> where F: FnOnce() -> E { loop {} }
    pub fn iter(&self) -> Iter<'_, T> { loop {} }
    pub fn and<U>(self, optb: Option<U>) -> Option<U> { loop {} }
    pub fn and_then<U, F>(self, f: F) -> Option<U> where F: FnOnce(T) -> Option<U> { loop {} }
    pub fn filter<P>(self, predicate: P) -> Self where P: FnOnce(&T) -> bool { loop {} }
    pub fn or(self, optb: Option<T>) -> Option<T> { loop {} }
    pub fn or_else<F>(self, f: F) -> Option<T> where F: FnOnce() -> Option<T> { loop {} }
    pub fn insert(&mut self, value: T) -> &mut T { loop {} }
    pub fn get_or_insert_with<F>(&mut self, f: F) -> &mut T where F: FnOnce() -> T { loop {} }
    /// Moves the value out and leaves `None`.
    pub const fn take(&mut self) -> Option<T> { loop {} }
    pub fn replace(&mut self, value: T) -> Option<T> { loop {} }
    pub fn zip<U>(self, other: Option<U>) -> Option<(T, U)> { loop {} }
}
impl<T> Option<&T> {
    pub const fn copied(self) -> Option<T> where T: Copy { loop {} }
    pub fn cloned(self) -> Option<T> where T: Clone { loop {} }
}
impl<T> Option<Option<T>> { pub fn flatten(self) -> Option<T> { loop {} } }
impl<T, E> Option<Result<T, E>> { pub fn transpose(self) -> Result<Option<T>, E> { loop {} } }

impl<T> Default for Option<T> { fn default() -> Option<T> { None } }
impl<T> From<T> for Option<T> { fn from(val: T) -> Option<T> { Some(val) } }
impl<T> Try for Option<T> {
    type Output = T;
    type Residual = Option<Infallible>;
    fn from_output(output: T) -> Self { Some(output) }
    fn branch(self) -> ControlFlow<Self::Residual, T> { loop {} }
}
impl<T> FromResidual<Option<Infallible>> for Option<T> { fn from_residual(residual: Option<Infallible>) -> Self { None } }

pub struct Iter<'a, A>(Option<&'a A>);
pub struct IntoIter<A>(Option<A>);
impl<'a, A> Iterator for Iter<'a, A> { type Item = &'a A; fn next(&mut self) -> Option<&'a A> { loop {} } }
impl<A> Iterator for IntoIter<A> { type Item = A; fn next(&mut self) -> Option<A> { loop {} } }
impl<T> IntoIterator for Option<T> { type Item = T; type IntoIter = IntoIter<T>; fn into_iter(self) -> IntoIter<T> { loop {} } }
impl<'a, T> IntoIterator for &'a Option<T> { type Item = &'a T; type IntoIter = Iter<'a, T>; fn into_iter(self) -> Iter<'a, T> { loop {} } }
impl<A, V: FromIterator<A>> FromIterator<Option<A>> for Option<V> {
    fn from_iter<I: IntoIterator<Item = Option<A>>>(iter: I) -> Option<V> { loop {} }
}

use crate::string::String;
pub use core::borrow::{Borrow, BorrowMut};
use core::fmt::{self, Debug, Display, Formatter};

/// Borrowed data that has an owning counterpart.
pub trait ToOwned {
    type Owned: Borrow<Self>;
    fn to_owned(&self) -> Self::Owned;
}
impl<T: Clone> ToOwned for T { type Owned = T; fn to_owned(&self) -> T { loop {} } }

/// Data that is borrowed until it has to change.
pub enum Cow<'a, B: ?Sized + 'a> where B: ToOwned {
    Borrowed(&'a B),
    Owned(<B as ToOwned>::Owned),
}
impl<B: ?Sized + ToOwned> Cow<'_, B> {
    pub fn to_mut(&mut self) -> &mut <B as ToOwned>::Owned { loop {} }
    pub fn into_owned(self) -> <B as ToOwned>::Owned { loop {} }
}
impl<B: ?Sized + ToOwned> core::ops::Deref for Cow<'_, B> { type Target = B; fn deref(&self) -> &B { loop {} } }
impl<B: ?Sized + ToOwned> Clone for Cow<'_, B> { fn clone(&self) -> Self { loop {} } }
impl<B: ?Sized + ToOwned> AsRef<B> for Cow<'_, B> { fn as_ref(&self) -> &B { loop {} } }
impl<B: ?Sized + ToOwned + Debug> Debug for Cow<'_, B> { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
impl<B: ?Sized + ToOwned + Display> Display for Cow<'_, B> { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
impl<'a> From<&'a str> for Cow<'a, str> { fn from(s: &'a str) -> Self { Cow::Borrowed(s) } }
impl<'a> From<String> for Cow<'a, str> { fn from(s: String) -> Self { Cow::Owned(s) } }

use crate::{borrow::Cow, boxed::Box, vec::Vec};
use core::fmt::{self, Display, Formatter};
use core::ops::{Add, AddAssign, Deref, DerefMut, Index};
use core::slice::SliceIndex;

/// Owned UTF-8 text that can grow.
#[lang = "String"]
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct String { vec: Vec<u8> }

impl String {
    /// An empty string.
    pub const fn new() -> String { String { vec: Vec::new() } }
    pub fn with_capacity(capacity: usize) -> String { loop {} }
    pub fn from_utf8(vec: Vec<u8>) -> Result<String, FromUtf8Error> { loop {} }
    pub fn from_utf8_lossy(v: &[u8]) -> Cow<'_, str> { loop {} }
    pub const fn as_str(&self) -> &str { loop {} }
    pub const fn as_bytes(&self) -> &[u8] { loop {} }
    pub fn into_bytes(self) -> Vec<u8> { loop {} }
    pub fn into_boxed_str(self) -> Box<str> { loop {} }
    /// Appends a character.
    pub fn push(&mut self, ch: char) { loop {} }
    /// Appends text.
    pub fn push_str(&mut self, string: &str) { loop {} }
    pub fn pop(&mut self) -> Option<char> { loop {} }
    pub fn insert(&mut self, idx: usize, ch: char) { loop {} }
    pub fn remove(&mut self, idx: usize) -> char { loop {} }
    pub fn truncate(&mut self, new_len: usize) { loop {} }
    pub fn clear(&mut self) { loop {} }
    /// The length in bytes.
    pub const fn len(&self) -> usize { loop {} }
    pub const fn is_empty(&self) -> bool { loop {} }
}

#[derive(Debug)]
pub struct FromUtf8Error(());
impl Display for FromUtf8Error { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
impl core::error::Error for FromUtf8Error {}

/// Conversion to a `String`, which every `Display` type has.
pub trait ToString {
    fn to_string(&self) -> String;
}
impl<T: Display + ?Sized> ToString for T { fn to_string(&self) -> String { loop {} } }

impl Deref for String { type Target = str; fn deref(&self) -> &str { loop {} } }
impl DerefMut for String { fn deref_mut(&mut self) -> &mut str { loop {} } }
impl<I: SliceIndex<str>> Index<I> for String { type Output = I::Output; fn index(&self, index: I) -> &I::Output { loop {} } }
impl Add<&str> for String { type Output = String; fn add(self, other: &str) -> String { loop {} } }
impl AddAssign<&str> for String { fn add_assign(&mut self, other: &str) {} }
impl Display for String { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
impl fmt::Write for String { fn write_str(&mut self, s: &str) -> fmt::Result { loop {} } }
impl AsRef<str> for String { fn as_ref(&self) -> &str { loop {} } }
impl AsRef<[u8]> for String { fn as_ref(&self) -> &[u8] { loop {} } }
impl core::borrow::Borrow<str> for String { fn borrow(&self) -> &str { loop {} } }
impl core::str::pattern::Pattern for &String {}
impl core::str::FromStr for String { type Err = core::convert::Infallible; fn from_str(s: &str) -> Result<String, Self::Err> { loop {} } }
impl From<&str> for String { fn from(s: &str) -> String { loop {} } }
impl From<&String> for String { fn from(s: &String) -> String { loop {} } }
impl From<char> for String { fn from(c: char) -> String { loop {} } }
impl<'a> From<Cow<'a, str>> for String { fn from(s: Cow<'a, str>) -> String { loop {} } }
impl PartialEq<str> for String { fn eq(&self, other: &str) -> bool { loop {} } }
impl PartialEq<&str> for String { fn eq(&self, other: &&str) -> bool { loop {} } }
impl PartialEq<String> for str { fn eq(&self, other: &String) -> bool { loop {} } }
impl PartialEq<String> for &str { fn eq(&self, other: &String) -> bool { loop {} } }

macro_rules! collect {
    ($($piece:ty),*) => {$(
        impl<'a> FromIterator<$piece> for String { fn from_iter<I: IntoIterator<Item = $piece>>(iter: I) -> String { loop {} } }
        impl<'a> Extend<$piece> for String { fn extend<I: IntoIterator<Item = $piece>>(&mut self, iter: I) {} }
    )*};
}
collect!(char, &'a char, &'a str, String);

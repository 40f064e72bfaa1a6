//! Borrowed UTF-8 text.
use self::pattern::Pattern;
use crate::ops::Index;
use crate::slice::SliceIndex;

impl str {
    /// The length in bytes.
    pub const fn len(&self) -> usize { loop {} }
    pub const fn is_empty(&self) -> bool { self.len() == 0 }
    pub const fn is_char_boundary(&self, index: usize) -> bool { loop {} }
    pub const fn as_bytes(&self) -> &[u8] { loop {} }
    pub const fn as_ptr(&self) -> *const u8 { loop {} }
    pub fn get<I: SliceIndex<str>>(&self, i: I) -> Option<&I::Output> { loop {} }
    pub const fn split_at(&self, mid: usize) -> (&str, &str) { loop {} }
    /// Goes over the characters.
    pub fn chars(&self) -> Chars<'_> { loop {} }
    pub fn char_indices(&self) -> CharIndices<'_> { loop {} }
    pub fn bytes(&self) -> Bytes<'_> { loop {} }
    pub fn lines(&self) -> Lines<'_> { loop {} }
    pub fn split_whitespace(&self) -> SplitWhitespace<'_> { loop {} }
    pub fn contains<P: Pattern>(&self, pat: P) -> bool { loop {} }
    pub fn starts_with<P: Pattern>(&self, pat: P) -> bool { loop {} }
    pub fn ends_with<P: Pattern>(&self, pat: P) -> bool { loop {} }
    pub fn find<P: Pattern>(&self, pat: P) -> Option<usize> { loop {} }
    pub fn rfind<P: Pattern>(&self, pat: P) -> Option<usize> { loop {} }
    pub fn split<P: Pattern>(&self, pat: P) -> Split<'_, P> { loop {} }
    pub fn split_once<P: Pattern>(&self, delimiter: P) -> Option<(&str, &str)> { loop {} }
    pub fn strip_prefix<P: Pattern>(&self, prefix: P) -> Option<&str> { loop {} }
    pub fn strip_suffix<P: Pattern>(&self, suffix: P) -> Option<&str> { loop {} }
    /// The text without the white space at its ends.
    pub fn trim(&self) -> &str { loop {} }
    pub fn trim_start(&self) -> &str { loop {} }
    pub fn trim_end(&self) -> &str { loop {} }
    pub fn trim_matches<P: Pattern>(&self, pat: P) -> &str { loop {} }
    /// Reads the text as a value of another type.
    pub fn parse<F: FromStr>(&self) -> Result<F, F::Err> { loop {} }
    pub const fn eq_ignore_ascii_case(&self, other: &str) -> bool { loop {} }
}
impl<I: SliceIndex<str>> Index<I> for str { type Output = I::Output; fn index(&self, index: I) -> &I::Output { loop {} } }
impl Default for &str { fn default() -> Self { "" } }

/// Types that `str::parse` can read.
pub trait FromStr: Sized {
    type Err;
    fn from_str(s: &str) -> Result<Self, Self::Err>;
}
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseBoolError(());
impl FromStr for bool { type Err = ParseBoolError; fn from_str(s: &str) -> Result<bool, ParseBoolError> { loop {} } }
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Utf8Error(());
pub const fn from_utf8(v: &[u8]) -> Result<&str, Utf8Error> { loop {} }
pub const unsafe fn from_utf8_unchecked(v: &[u8]) -> &str { loop {} }

pub mod pattern {
    /// What text can be searched for.
    pub trait Pattern: Sized {}
    impl Pattern for char {}
    impl Pattern for &str {}
    impl Pattern for &&str {}
    impl Pattern for &[char] {}
    impl<const N: usize> Pattern for [char; N] {}
    impl<F: FnMut(char) -> bool> Pattern for F {}
}

#[derive(Clone)] pub struct Chars<'a>(&'a str);
pub struct CharIndices<'a>(&'a str);
pub struct Bytes<'a>(&'a str);
pub struct Lines<'a>(&'a str);
pub struct SplitWhitespace<'a>(&'a str);
pub struct Split<'a, P: Pattern>(&'a str, P);
impl<'a> Chars<'a> { pub fn as_str(&self) -> &'a str { self.0 } }
iterators! {
    ['a] Chars<'a> => char;
    ['a] CharIndices<'a> => (usize, char);
    ['a] Bytes<'a> => u8;
    ['a] Lines<'a> => &'a str;
    ['a] SplitWhitespace<'a> => &'a str;
    ['a, P: Pattern] Split<'a, P> => &'a str;
}
double_ended! { ['a] Chars<'a>; ['a] CharIndices<'a>; ['a] Bytes<'a>; ['a] Lines<'a>; ['a, P: Pattern] Split<'a, P>; }

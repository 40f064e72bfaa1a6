impl char {
    pub const MAX: char = '\u{10FFFF}';
    pub const fn from_u32(i: u32) -> Option<char> { loop {} }
    pub const fn from_digit(num: u32, radix: u32) -> Option<char> { loop {} }
    pub const fn to_digit(self, radix: u32) -> Option<u32> { loop {} }
    pub const fn is_digit(self, radix: u32) -> bool { loop {} }
    /// The number of bytes that this takes in a string.
    pub const fn len_utf8(self) -> usize { loop {} }
    pub fn is_alphabetic(self) -> bool { loop {} }
    pub fn is_alphanumeric(self) -> bool { loop {} }
    pub fn is_numeric(self) -> bool { loop {} }
    pub const fn is_lowercase(self) -> bool { loop {} }
    pub const fn is_uppercase(self) -> bool { loop {} }
    pub const fn is_whitespace(self) -> bool { loop {} }
    pub const fn is_ascii(&self) -> bool { loop {} }
    pub const fn is_ascii_digit(&self) -> bool { loop {} }
    pub const fn is_ascii_alphabetic(&self) -> bool { loop {} }
    pub const fn to_ascii_lowercase(&self) -> char { loop {} }
    pub const fn to_ascii_uppercase(&self) -> char { loop {} }
}
impl crate::iter::Step for char {}
pub const fn from_u32(i: u32) -> Option<char> { loop {} }

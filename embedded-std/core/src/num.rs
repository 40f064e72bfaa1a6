//! The methods and operators of numbers.
use crate::iter::{Product, Step, Sum};
use crate::ops::*;
use crate::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseIntError(());
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseFloatError(());
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryFromIntError(());
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wrapping<T>(pub T);

macro_rules! operators {
    ($t:ty: $($Trait:ident $method:ident $Assign:ident $assign:ident),*) => {$(
        impl $Trait for $t { type Output = $t; fn $method(self, rhs: $t) -> $t { loop {} } }
        impl $Assign for $t { fn $assign(&mut self, rhs: $t) {} }
    )*};
}
macro_rules! arithmetic {
    ($t:ty: $($Trait:ident $method:ident $Assign:ident $assign:ident),*) => {$(
        operators!($t: $Trait $method $Assign $assign);
        impl $Trait<&$t> for $t { type Output = $t; fn $method(self, rhs: &$t) -> $t { loop {} } }
        impl $Trait<$t> for &$t { type Output = $t; fn $method(self, rhs: $t) -> $t { loop {} } }
        impl $Trait<&$t> for &$t { type Output = $t; fn $method(self, rhs: &$t) -> $t { loop {} } }
        impl $Assign<&$t> for $t { fn $assign(&mut self, rhs: &$t) {} }
    )*};
}
macro_rules! number {
    ($t:ty, $ParseError:ty) => {
        arithmetic!($t: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign,
            Div div DivAssign div_assign, Rem rem RemAssign rem_assign);
        impl FromStr for $t { type Err = $ParseError; fn from_str(s: &str) -> Result<$t, $ParseError> { loop {} } }
        impl Sum for $t { fn sum<I: Iterator<Item = $t>>(iter: I) -> $t { loop {} } }
        impl<'a> Sum<&'a $t> for $t { fn sum<I: Iterator<Item = &'a $t>>(iter: I) -> $t { loop {} } }
        impl Product for $t { fn product<I: Iterator<Item = $t>>(iter: I) -> $t { loop {} } }
        impl<'a> Product<&'a $t> for $t { fn product<I: Iterator<Item = &'a $t>>(iter: I) -> $t { loop {} } }
    };
}
macro_rules! bitwise {
    ($t:ty) => {
        operators!($t: BitAnd bitand BitAndAssign bitand_assign, BitOr bitor BitOrAssign bitor_assign,
            BitXor bitxor BitXorAssign bitxor_assign);
        impl Not for $t { type Output = $t; fn not(self) -> $t { !self } }
        impl Not for &$t { type Output = $t; fn not(self) -> $t { !*self } }
    };
}
macro_rules! shifts {
    ($t:ty: $($by:ty)*) => {$(
        impl Shl<$by> for $t { type Output = $t; fn shl(self, rhs: $by) -> $t { loop {} } }
        impl Shr<$by> for $t { type Output = $t; fn shr(self, rhs: $by) -> $t { loop {} } }
        impl ShlAssign<$by> for $t { fn shl_assign(&mut self, rhs: $by) {} }
        impl ShrAssign<$by> for $t { fn shr_assign(&mut self, rhs: $by) {} }
    )*};
}
macro_rules! negation {
    ($t:ty) => {
        impl Neg for $t { type Output = $t; fn neg(self) -> $t { -self } }
        impl Neg for &$t { type Output = $t; fn neg(self) -> $t { -*self } }
    };
}
macro_rules! integer {
    ($t:ty, $bytes:literal, $min:expr, $max:expr $(, $also_shifted_by:ty)?) => {
        number!($t, ParseIntError);
        bitwise!($t);
        shifts!($t: u8 u32 usize i32 $($also_shifted_by)?);
        impl Step for $t {}
        impl $t {
            /// The smallest value of this type.
            pub const MIN: Self = $min;
            /// The largest value of this type.
            pub const MAX: Self = $max;
            pub const BITS: u32 = $bytes * 8;
            pub const fn from_str_radix(src: &str, radix: u32) -> Result<Self, ParseIntError> { loop {} }
            pub const fn count_ones(self) -> u32 { loop {} }
            pub const fn leading_zeros(self) -> u32 { loop {} }
            pub const fn trailing_zeros(self) -> u32 { loop {} }
            pub const fn pow(self, exp: u32) -> Self { loop {} }
            /// The sum, or `None` if it does not fit.
            pub const fn checked_add(self, rhs: Self) -> Option<Self> { loop {} }
            pub const fn checked_sub(self, rhs: Self) -> Option<Self> { loop {} }
            pub const fn checked_mul(self, rhs: Self) -> Option<Self> { loop {} }
            pub const fn checked_div(self, rhs: Self) -> Option<Self> { loop {} }
            pub const fn saturating_add(self, rhs: Self) -> Self { loop {} }
            pub const fn saturating_sub(self, rhs: Self) -> Self { loop {} }
            pub const fn wrapping_add(self, rhs: Self) -> Self { loop {} }
            pub const fn wrapping_sub(self, rhs: Self) -> Self { loop {} }
            pub const fn wrapping_mul(self, rhs: Self) -> Self { loop {} }
            pub const fn to_le_bytes(self) -> [u8; $bytes] { loop {} }
            pub const fn to_be_bytes(self) -> [u8; $bytes] { loop {} }
            pub const fn from_le_bytes(bytes: [u8; $bytes]) -> Self { loop {} }
            pub const fn from_be_bytes(bytes: [u8; $bytes]) -> Self { loop {} }
        }
    };
}
macro_rules! signed {
    ($($t:ty)*) => {$(
        negation!($t);
        impl $t {
            pub const fn abs(self) -> Self { if self < 0 { -self } else { self } }
            pub const fn signum(self) -> Self { loop {} }
            pub const fn is_negative(self) -> bool { self < 0 }
            pub const fn is_positive(self) -> bool { self > 0 }
        }
    )*};
}
macro_rules! float {
    ($($t:ty, $bits:ty, $max:expr, $epsilon:expr;)*) => {$(
        number!($t, ParseFloatError);
        negation!($t);
        impl $t {
            pub const MAX: $t = $max;
            pub const MIN: $t = -$max;
            pub const EPSILON: $t = $epsilon;
            pub const INFINITY: $t = 1.0 / 0.0;
            pub const NAN: $t = 0.0 / 0.0;
            pub const fn abs(self) -> $t { loop {} }
            pub const fn is_nan(self) -> bool { loop {} }
            pub const fn is_finite(self) -> bool { loop {} }
            pub const fn max(self, other: $t) -> $t { loop {} }
            pub const fn min(self, other: $t) -> $t { loop {} }
            pub const fn to_bits(self) -> $bits { loop {} }
        }
    )*};
}

bitwise!(bool);
integer!(u8, 1, 0, 255);
integer!(u16, 2, 0, 65535, u16);
integer!(u32, 4, 0, 4294967295);
integer!(u64, 8, 0, 18446744073709551615, u64);
integer!(u128, 16, 0, !0, u128);
#[cfg(target_pointer_width = "16")] integer!(usize, 2, 0, !0);
#[cfg(target_pointer_width = "32")] integer!(usize, 4, 0, !0);
#[cfg(not(any(target_pointer_width = "16", target_pointer_width = "32")))] integer!(usize, 8, 0, !0);
integer!(i8, 1, -128, 127, i8);
integer!(i16, 2, -32768, 32767, i16);
integer!(i32, 4, -2147483648, 2147483647);
integer!(i64, 8, -9223372036854775808, 9223372036854775807, i64);
integer!(i128, 16, !Self::MAX, (u128::MAX >> 1) as i128, i128);
#[cfg(target_pointer_width = "16")] integer!(isize, 2, !Self::MAX, (usize::MAX >> 1) as isize, isize);
#[cfg(target_pointer_width = "32")] integer!(isize, 4, !Self::MAX, (usize::MAX >> 1) as isize, isize);
#[cfg(not(any(target_pointer_width = "16", target_pointer_width = "32")))] integer!(isize, 8, !Self::MAX, (usize::MAX >> 1) as isize, isize);
signed!(i8 i16 i32 i64 i128 isize);
float!(f32, u32, 3.4028235e38, 1.1920929e-7; f64, u64, 1.7976931348623157e308, 2.220446049250313e-16;);

impl u8 {
    pub const fn is_ascii_digit(&self) -> bool { loop {} }
    pub const fn is_ascii_alphabetic(&self) -> bool { loop {} }
    pub const fn is_ascii_whitespace(&self) -> bool { loop {} }
}

macro_rules! widen {
    ($($from:ty => $($to:ty)*;)*) => {$($( impl From<$from> for $to { fn from(small: $from) -> $to { loop {} } } )*)*};
}
widen! {
    bool => u8 u32 u64 usize i32 i64;
    u8 => u16 u32 u64 u128 usize i16 i32 i64 f32 f64 char;
    u16 => u32 u64 u128 usize i32 i64 f32 f64;
    u32 => u64 u128 i64 f64;
    u64 => u128 i128;
    i8 => i16 i32 i64 isize;
    i16 => i32 i64 isize;
    i32 => i64 i128 f64;
    i64 => i128;
    f32 => f64;
    char => u32 u64;
}
macro_rules! narrow {
    ($($from:ty => $($to:ty)*;)*) => {$($(
        impl TryFrom<$from> for $to { type Error = TryFromIntError; fn try_from(value: $from) -> Result<$to, TryFromIntError> { loop {} } }
    )*)*};
}
narrow! {
    u32 => u8 u16 usize i32;
    u64 => u8 u16 u32 usize i32 i64;
    usize => u8 u16 u32 u64 i32 i64;
    i32 => u8 u16 u32 u64 usize;
    i64 => u8 u32 u64 usize i32;
}

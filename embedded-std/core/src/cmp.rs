//! Equality and order.
/// The operators `==` and `!=`.
#[lang = "eq"]
pub trait PartialEq<Rhs: ?Sized = Self> {
    fn eq(&self, other: &Rhs) -> bool;
    fn ne(&self, other: &Rhs) -> bool { loop {} }
}
/// Equality under which every value equals itself.
pub trait Eq: PartialEq<Self> {}
/// The operators `<`, `<=`, `>` and `>=`.
#[lang = "partial_ord"]
pub trait PartialOrd<Rhs: ?Sized = Self>: PartialEq<Rhs> {
    fn partial_cmp(&self, other: &Rhs) -> Option<Ordering>;
    fn lt(&self, other: &Rhs) -> bool { loop {} }
    fn le(&self, other: &Rhs) -> bool { loop {} }
    fn gt(&self, other: &Rhs) -> bool { loop {} }
    fn ge(&self, other: &Rhs) -> bool { loop {} }
}
/// An order in which any two values compare.
pub trait Ord: Eq + PartialOrd<Self> {
    fn cmp(&self, other: &Self) -> Ordering;
    fn max(self, other: Self) -> Self where Self: Sized { loop {} }
    fn min(self, other: Self) -> Self where Self: Sized { loop {} }
    fn clamp(self, min: Self, max: Self) -> Self where Self: Sized { loop {} }
}
#[rustc_builtin_macro] pub macro PartialEq($item:item) {}
#[rustc_builtin_macro] pub macro Eq($item:item) {}
#[rustc_builtin_macro] pub macro PartialOrd($item:item) {}
#[rustc_builtin_macro] pub macro Ord($item:item) {}

/// How one value compares with another.
#[lang = "Ordering"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i8)]
pub enum Ordering { Less = -1, Equal = 0, Greater = 1 }
impl Ordering {
    pub const fn is_eq(self) -> bool { loop {} }
    pub const fn reverse(self) -> Ordering { loop {} }
    pub const fn then(self, other: Ordering) -> Ordering { loop {} }
    pub fn then_with<F: FnOnce() -> Ordering>(self, f: F) -> Ordering { loop {} }
}
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reverse<T>(pub T);
pub fn max<T: Ord>(v1: T, v2: T) -> T { loop {} }
pub fn min<T: Ord>(v1: T, v2: T) -> T { loop {} }

macro_rules! partial {
    ($($t:ty)*) => {$(
        impl PartialEq for $t { fn eq(&self, other: &Self) -> bool { loop {} } }
        impl PartialOrd for $t { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { loop {} } }
    )*};
}
macro_rules! total {
    ($($t:ty)*) => {
        partial!($($t)*);
        $( impl Eq for $t {} impl Ord for $t { fn cmp(&self, other: &Self) -> Ordering { loop {} } } )*
    };
}
partial!(f32 f64);
total!(() bool char str i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<A: ?Sized + PartialEq<B>, B: ?Sized> PartialEq<&B> for &A { fn eq(&self, other: &&B) -> bool { loop {} } }
impl<A: ?Sized + PartialEq<B>, B: ?Sized> PartialEq<&mut B> for &A { fn eq(&self, other: &&mut B) -> bool { loop {} } }
impl<A: ?Sized + PartialEq<B>, B: ?Sized> PartialEq<&B> for &mut A { fn eq(&self, other: &&B) -> bool { loop {} } }
impl<A: ?Sized + PartialEq<B>, B: ?Sized> PartialEq<&mut B> for &mut A { fn eq(&self, other: &&mut B) -> bool { loop {} } }
impl<A: ?Sized + PartialOrd<B>, B: ?Sized> PartialOrd<&B> for &A { fn partial_cmp(&self, other: &&B) -> Option<Ordering> { loop {} } }
impl<A: ?Sized + Eq> Eq for &A {}
impl<A: ?Sized + Ord> Ord for &A { fn cmp(&self, other: &Self) -> Ordering { loop {} } }

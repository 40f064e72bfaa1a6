//! The traits behind operators, calls and ranges.
use crate::marker::{Tuple, Unsize};

/// The operator `+`.
#[lang = "add"]
pub trait Add<Rhs = Self> { type Output; fn add(self, rhs: Rhs) -> Self::Output; }
/// The operator `+=`.
#[lang = "add_assign"]
pub trait AddAssign<Rhs = Self> { fn add_assign(&mut self, rhs: Rhs); }
/// The operator `-`.
#[lang = "sub"]
pub trait Sub<Rhs = Self> { type Output; fn sub(self, rhs: Rhs) -> Self::Output; }
/// The operator `-=`.
#[lang = "sub_assign"]
pub trait SubAssign<Rhs = Self> { fn sub_assign(&mut self, rhs: Rhs); }
/// The operator `*`.
#[lang = "mul"]
pub trait Mul<Rhs = Self> { type Output; fn mul(self, rhs: Rhs) -> Self::Output; }
/// The operator `*=`.
#[lang = "mul_assign"]
pub trait MulAssign<Rhs = Self> { fn mul_assign(&mut self, rhs: Rhs); }
/// The operator `/`.
#[lang = "div"]
pub trait Div<Rhs = Self> { type Output; fn div(self, rhs: Rhs) -> Self::Output; }
/// The operator `/=`.
#[lang = "div_assign"]
pub trait DivAssign<Rhs = Self> { fn div_assign(&mut self, rhs: Rhs); }
/// The operator `%`.
#[lang = "rem"]
pub trait Rem<Rhs = Self> { type Output; fn rem(self, rhs: Rhs) -> Self::Output; }
/// The operator `%=`.
#[lang = "rem_assign"]
pub trait RemAssign<Rhs = Self> { fn rem_assign(&mut self, rhs: Rhs); }
/// The operator `&`.
#[lang = "bitand"]
pub trait BitAnd<Rhs = Self> { type Output; fn bitand(self, rhs: Rhs) -> Self::Output; }
/// The operator `&=`.
#[lang = "bitand_assign"]
pub trait BitAndAssign<Rhs = Self> { fn bitand_assign(&mut self, rhs: Rhs); }
/// The operator `|`.
#[lang = "bitor"]
pub trait BitOr<Rhs = Self> { type Output; fn bitor(self, rhs: Rhs) -> Self::Output; }
/// The operator `|=`.
#[lang = "bitor_assign"]
pub trait BitOrAssign<Rhs = Self> { fn bitor_assign(&mut self, rhs: Rhs); }
/// The operator `^`.
#[lang = "bitxor"]
pub trait BitXor<Rhs = Self> { type Output; fn bitxor(self, rhs: Rhs) -> Self::Output; }
/// The operator `^=`.
#[lang = "bitxor_assign"]
pub trait BitXorAssign<Rhs = Self> { fn bitxor_assign(&mut self, rhs: Rhs); }
/// The operator `<<`.
#[lang = "shl"]
pub trait Shl<Rhs = Self> { type Output; fn shl(self, rhs: Rhs) -> Self::Output; }
/// The operator `<<=`.
#[lang = "shl_assign"]
pub trait ShlAssign<Rhs = Self> { fn shl_assign(&mut self, rhs: Rhs); }
/// The operator `>>`.
#[lang = "shr"]
pub trait Shr<Rhs = Self> { type Output; fn shr(self, rhs: Rhs) -> Self::Output; }
/// The operator `>>=`.
#[lang = "shr_assign"]
pub trait ShrAssign<Rhs = Self> { fn shr_assign(&mut self, rhs: Rhs); }
/// The prefix operator `-`.
#[lang = "neg"]
pub trait Neg { type Output; fn neg(self) -> Self::Output; }
/// The operator `!`.
#[lang = "not"]
pub trait Not { type Output; fn not(self) -> Self::Output; }

/// The operator `*`, which method calls and coercions also follow.
#[lang = "deref"]
pub trait Deref {
    #[lang = "deref_target"]
    type Target: ?Sized;
    fn deref(&self) -> &Self::Target;
}
#[lang = "deref_mut"]
pub trait DerefMut: Deref {
    fn deref_mut(&mut self) -> &mut Self::Target;
}
impl<T: ?Sized> Deref for &T { type Target = T; fn deref(&self) -> &T { *self } }
impl<T: ?Sized> Deref for &mut T { type Target = T; fn deref(&self) -> &T { *self } }
impl<T: ?Sized> DerefMut for &mut T { fn deref_mut(&mut self) -> &mut T { *self } }

#[lang = "receiver"]
pub trait Receiver {
    #[lang = "receiver_target"]
    type Target: ?Sized;
}
impl<P: ?Sized + Deref<Target = T>, T: ?Sized> Receiver for P { type Target = T; }
#[lang = "legacy_receiver"] #[doc(hidden)]
pub trait LegacyReceiver {}
impl<T: ?Sized> LegacyReceiver for &T {}
impl<T: ?Sized> LegacyReceiver for &mut T {}

/// The operator `container[index]`.
#[lang = "index"]
pub trait Index<Idx: ?Sized> {
    type Output: ?Sized;
    fn index(&self, index: Idx) -> &Self::Output;
}
#[lang = "index_mut"]
pub trait IndexMut<Idx: ?Sized>: Index<Idx> {
    fn index_mut(&mut self, index: Idx) -> &mut Self::Output;
}

/// Code that runs when a value goes away.
#[lang = "drop"]
pub trait Drop {
    fn drop(&mut self);
}

#[lang = "coerce_unsized"]
pub trait CoerceUnsized<T: ?Sized> {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<&'a mut U> for &'a mut T {}
impl<'a, 'b: 'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<&'a U> for &'b mut T {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*mut U> for &'a mut T {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*const U> for &'a mut T {}
impl<'a, 'b: 'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<&'a U> for &'b T {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*const U> for &'a T {}
impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*mut U> for *mut T {}
impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*const U> for *mut T {}
impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<*const U> for *const T {}
#[lang = "dispatch_from_dyn"]
pub trait DispatchFromDyn<T> {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> DispatchFromDyn<&'a U> for &'a T {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> DispatchFromDyn<&'a mut U> for &'a mut T {}

/// What can be called at least once.
#[lang = "fn_once"] #[rustc_paren_sugar] #[fundamental]
pub trait FnOnce<Args: Tuple> {
    #[lang = "fn_once_output"]
    type Output;
    #[unstable(feature = "fn_traits", issue = "none")]
    extern "rust-call" fn call_once(self, args: Args) -> Self::Output;
}
/// What can be called again and again, and may change what it captured.
#[lang = "fn_mut"] #[rustc_paren_sugar] #[fundamental]
pub trait FnMut<Args: Tuple>: FnOnce<Args> {
    #[unstable(feature = "fn_traits", issue = "none")]
    extern "rust-call" fn call_mut(&mut self, args: Args) -> Self::Output;
}
/// What can be called through a shared reference.
#[lang = "fn"] #[rustc_paren_sugar] #[fundamental]
pub trait Fn<Args: Tuple>: FnMut<Args> {
    #[unstable(feature = "fn_traits", issue = "none")]
    extern "rust-call" fn call(&self, args: Args) -> Self::Output;
}
impl<A: Tuple, F: ?Sized + Fn<A>> Fn<A> for &F { extern "rust-call" fn call(&self, args: A) -> F::Output { loop {} } }
impl<A: Tuple, F: ?Sized + Fn<A>> FnMut<A> for &F { extern "rust-call" fn call_mut(&mut self, args: A) -> F::Output { loop {} } }
impl<A: Tuple, F: ?Sized + Fn<A>> FnOnce<A> for &F {
    type Output = F::Output;
    extern "rust-call" fn call_once(self, args: A) -> F::Output { loop {} }
}
impl<A: Tuple, F: ?Sized + FnMut<A>> FnMut<A> for &mut F { extern "rust-call" fn call_mut(&mut self, args: A) -> F::Output { loop {} } }
impl<A: Tuple, F: ?Sized + FnMut<A>> FnOnce<A> for &mut F {
    type Output = F::Output;
    extern "rust-call" fn call_once(self, args: A) -> F::Output { loop {} }
}

#[lang = "async_fn_once"] #[rustc_paren_sugar]
pub trait AsyncFnOnce<Args: Tuple> {
    #[lang = "call_once_future"]
    type CallOnceFuture: Future<Output = Self::Output>;
    #[lang = "async_fn_once_output"]
    type Output;
    #[unstable(feature = "async_fn_traits", issue = "none")]
    extern "rust-call" fn async_call_once(self, args: Args) -> Self::CallOnceFuture;
}
#[lang = "async_fn_mut"] #[rustc_paren_sugar]
pub trait AsyncFnMut<Args: Tuple>: AsyncFnOnce<Args> {
    #[lang = "call_ref_future"]
    type CallRefFuture<'a>: Future<Output = Self::Output> where Self: 'a;
    #[unstable(feature = "async_fn_traits", issue = "none")]
    extern "rust-call" fn async_call_mut(&mut self, args: Args) -> Self::CallRefFuture<'_>;
}
#[lang = "async_fn"] #[rustc_paren_sugar]
pub trait AsyncFn<Args: Tuple>: AsyncFnMut<Args> {
    #[unstable(feature = "async_fn_traits", issue = "none")]
    extern "rust-call" fn async_call(&self, args: Args) -> Self::CallRefFuture<'_>;
}

/// The operator `?`.
#[lang = "Try"]
pub trait Try: FromResidual {
    type Output;
    type Residual;
    #[lang = "from_output"]
    fn from_output(output: Self::Output) -> Self;
    #[lang = "branch"]
    fn branch(self) -> ControlFlow<Self::Residual, Self::Output>;
}
pub trait FromResidual<R = <Self as Try>::Residual> {
    #[lang = "from_residual"]
    fn from_residual(residual: R) -> Self;
}
/// Whether to go on or to stop early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlFlow<B, C = ()> {
    #[lang = "Continue"]
    Continue(C),
    #[lang = "Break"]
    Break(B),
}
impl<B, C> ControlFlow<B, C> {
    pub fn is_break(&self) -> bool { loop {} }
    pub fn is_continue(&self) -> bool { loop {} }
}
impl<B, C> Try for ControlFlow<B, C> {
    type Output = C;
    type Residual = ControlFlow<B, crate::convert::Infallible>;
    fn from_output(output: C) -> Self { loop {} }
    fn branch(self) -> ControlFlow<Self::Residual, C> { loop {} }
}
impl<B, C> FromResidual<ControlFlow<B, crate::convert::Infallible>> for ControlFlow<B, C> {
    fn from_residual(residual: ControlFlow<B, crate::convert::Infallible>) -> Self { loop {} }
}

/// `..`
#[lang = "RangeFull"] #[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RangeFull;
/// `start..end`, without the end.
#[lang = "Range"] #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range<Idx> { pub start: Idx, pub end: Idx }
/// `start..`
#[lang = "RangeFrom"] #[derive(Clone, Debug, PartialEq, Eq)]
pub struct RangeFrom<Idx> { pub start: Idx }
/// `..end`
#[lang = "RangeTo"] #[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RangeTo<Idx> { pub end: Idx }
/// `start..=end`
#[lang = "RangeInclusive"] #[derive(Clone, Debug, PartialEq, Eq)]
pub struct RangeInclusive<Idx> { start: Idx, end: Idx, exhausted: bool }
/// `..=end`
#[lang = "RangeToInclusive"] #[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RangeToInclusive<Idx> { pub end: Idx }
impl<Idx: PartialOrd<Idx>> Range<Idx> {
    pub fn contains<U: ?Sized + PartialOrd<Idx>>(&self, item: &U) -> bool where Idx: PartialOrd<U> { loop {} }
    pub fn is_empty(&self) -> bool { loop {} }
}
impl<Idx> RangeInclusive<Idx> {
    #[lang = "range_inclusive_new"]
    pub const fn new(start: Idx, end: Idx) -> Self { Self { start, end, exhausted: false } }
    pub const fn start(&self) -> &Idx { &self.start }
    pub const fn end(&self) -> &Idx { &self.end }
    pub fn contains<U: ?Sized + PartialOrd<Idx>>(&self, item: &U) -> bool where Idx: PartialOrd<U> { loop {} }
}
pub enum Bound<T> { Included(T), Excluded(T), Unbounded }
pub trait RangeBounds<T: ?Sized> {
    fn start_bound(&self) -> Bound<&T>;
    fn end_bound(&self) -> Bound<&T>;
}
macro_rules! bounds {
    ($($range:ty),*) => {$(
        impl<T> RangeBounds<T> for $range {
            fn start_bound(&self) -> Bound<&T> { loop {} }
            fn end_bound(&self) -> Bound<&T> { loop {} }
        }
    )*};
}
bounds!(RangeFull, Range<T>, RangeFrom<T>, RangeTo<T>, RangeInclusive<T>, RangeToInclusive<T>);

//! Sequences that are produced one item at a time.
use crate::cmp::Ordering;
use crate::marker::PhantomData;
use crate::ops::{Range, RangeFrom, RangeInclusive, Try};

/// Yields items one at a time.
#[lang = "iterator"]
#[must_use]
pub trait Iterator {
    /// What it yields.
    type Item;
    /// The next item, or `None` at the end.
    #[lang = "next"]
    fn next(&mut self) -> Option<Self::Item>;
    fn size_hint(&self) -> (usize, Option<usize>) { (0, None) }
    fn count(self) -> usize where Self: Sized { loop {} }
    fn last(self) -> Option<Self::Item> where Self: Sized { loop {} }
    fn nth(&mut self, n: usize) -> Option<Self::Item> { loop {} }
    fn step_by(self, step: usize) -> StepBy<Self> where Self: Sized { loop {} }
    fn chain<U>(self, other: U) -> Chain<Self, U::IntoIter> where Self: Sized, U: IntoIterator<Item = Self::Item> { loop {} }
    fn zip<U>(self, other: U) -> Zip<Self, U::IntoIter> where Self: Sized, U: IntoIterator { loop {} }
    /// Passes each item through `f`.
    fn map<B, F>(self, f: F) -> Map<Self, F> where Self: Sized, F: FnMut(Self::Item) -> B { loop {} }
    fn for_each<F>(self, f: F) where Self: Sized, F: FnMut(Self::Item) { loop {} }
    /// Keeps the items that `predicate` accepts.
    fn filter<P>(self, predicate: P) -> Filter<Self, P> where Self: Sized, P: FnMut(&Self::Item) -> bool { loop {} }
    fn filter_map<B, F>(self, f: F) -> FilterMap<Self, F> where Self: Sized, F: FnMut(Self::Item) -> Option<B> { loop {} }
    /// Pairs each item with its position.
    fn enumerate(self) -> Enumerate<Self> where Self: Sized { loop {} }
    fn peekable(self) -> Peekable<Self> where Self: Sized { loop {} }
    fn skip_while<P>(self, predicate: P) -> SkipWhile<Self, P> where Self: Sized, P: FnMut(&Self::Item) -> bool { loop {} }
    fn take_while<P>(self, predicate: P) -> TakeWhile<Self, P> where Self: Sized, P: FnMut(&Self::Item) -> bool { loop {} }
    fn skip(self, n: usize) -> Skip<Self> where Self: Sized { loop {} }
    fn take(self, n: usize) -> Take<Self> where Self: Sized { loop {} }
    fn flat_map<U, F>(self, f: F) -> FlatMap<Self, U, F> where Self: Sized, U: IntoIterator, F: FnMut(Self::Item) -> U { loop {} }
    fn flatten(self) -> Flatten<Self> where Self: Sized, Self::Item: IntoIterator { loop {} }
    fn fuse(self) -> Fuse<Self> where Self: Sized { loop {} }
    fn inspect<F>(self, f: F) -> Inspect<Self, F> where Self: Sized, F: FnMut(&Self::Item) { loop {} }
    fn by_ref(&mut self) -> &mut Self where Self: Sized { self }
    /// Gathers the items into a collection.
    #[must_use]
    fn collect<B: FromIterator<Self::Item>>(self) -> B where Self: Sized { loop {} }
    fn partition<B, F>(self, f: F) -> (B, B) where Self: Sized, B: Default + Extend<Self::Item>, F: FnMut(&Self::Item) -> bool { loop {} }
    fn try_fold<B, F, R>(&mut self, init: B, f: F) -> R where Self: Sized, F: FnMut(B, Self::Item) -> R, R: Try<Output = B> { loop {} }
    fn try_for_each<F, R>(&mut self, f: F) -> R where Self: Sized, F: FnMut(Self::Item) -> R, R: Try<Output = ()> { loop {} }
    fn fold<B, F>(self, init: B, f: F) -> B where Self: Sized, F: FnMut(B, Self::Item) -> B { loop {} }
    fn reduce<F>(self, f: F) -> Option<Self::Item> where Self: Sized, F: FnMut(Self::Item, Self::Item) -> Self::Item { loop {} }
    fn all<F>(&mut self, f: F) -> bool where Self: Sized, F: FnMut(Self::Item) -> bool { loop {} }
    fn any<F>(&mut self, f: F) -> bool where Self: Sized, F: FnMut(Self::Item) -> bool { loop {} }
    fn find<P>(&mut self, predicate: P) -> Option<Self::Item> where Self: Sized, P: FnMut(&Self::Item) -> bool { loop {} }
    fn find_map<B, F>(&mut self, f: F) -> Option<B> where Self: Sized, F: FnMut(Self::Item) -> Option<B> { loop {} }
    fn position<P>(&mut self, predicate: P) -> Option<usize> where Self: Sized, P: FnMut(Self::Item) -> bool { loop {} }
    fn max(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord { loop {} }
    fn min(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord { loop {} }
    fn max_by_key<B: Ord, F>(self, f: F) -> Option<Self::Item> where Self: Sized, F: FnMut(&Self::Item) -> B { loop {} }
    fn min_by_key<B: Ord, F>(self, f: F) -> Option<Self::Item> where Self: Sized, F: FnMut(&Self::Item) -> B { loop {} }
    fn max_by<F>(self, compare: F) -> Option<Self::Item> where Self: Sized, F: FnMut(&Self::Item, &Self::Item) -> Ordering { loop {} }
    fn rev(self) -> Rev<Self> where Self: Sized + DoubleEndedIterator { loop {} }
    fn unzip<A, B, FromA, FromB>(self) -> (FromA, FromB)
    where FromA: Default + Extend<A>, FromB: Default + Extend<B>, Self: Sized + Iterator<Item = (A, B)> { loop {} }
    fn copied<'a, T: Copy + 'a>(self) -> Copied<Self> where Self: Sized + Iterator<Item = &'a T> { loop {} }
    fn cloned<'a, T: Clone + 'a>(self) -> Cloned<Self> where Self: Sized + Iterator<Item = &'a T> { loop {} }
    fn cycle(self) -> Cycle<Self> where Self: Sized + Clone { loop {} }
    fn sum<S>(self) -> S where Self: Sized, S: Sum<Self::Item> { loop {} }
    fn product<P>(self) -> P where Self: Sized, P: Product<Self::Item> { loop {} }
}
impl<I: Iterator + ?Sized> Iterator for &mut I { type Item = I::Item; fn next(&mut self) -> Option<I::Item> { loop {} } }

/// What a `for` loop can go over.
#[rustc_skip_during_method_dispatch(array, boxed_slice)]
pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    #[lang = "into_iter"]
    fn into_iter(self) -> Self::IntoIter;
}
impl<I: Iterator> IntoIterator for I { type Item = I::Item; type IntoIter = I; fn into_iter(self) -> I { self } }

/// What `collect` can make.
pub trait FromIterator<A>: Sized {
    fn from_iter<T: IntoIterator<Item = A>>(iter: T) -> Self;
}
impl FromIterator<()> for () { fn from_iter<I: IntoIterator<Item = ()>>(iter: I) -> Self {} }
pub trait Extend<A> {
    fn extend<T: IntoIterator<Item = A>>(&mut self, iter: T);
}
pub trait DoubleEndedIterator: Iterator {
    fn next_back(&mut self) -> Option<Self::Item>;
    fn rfind<P>(&mut self, predicate: P) -> Option<Self::Item> where Self: Sized, P: FnMut(&Self::Item) -> bool { loop {} }
}
pub trait ExactSizeIterator: Iterator {
    fn len(&self) -> usize { loop {} }
}
#[lang = "fused_iterator"]
pub trait FusedIterator: Iterator {}
pub trait Sum<A = Self>: Sized {
    fn sum<I: Iterator<Item = A>>(iter: I) -> Self;
}
pub trait Product<A = Self>: Sized {
    fn product<I: Iterator<Item = A>>(iter: I) -> Self;
}
pub trait Step: Clone + PartialOrd + Sized {}

#[derive(Clone)] pub struct Chain<A, B>(A, B);
#[derive(Clone)] pub struct Cloned<I>(I);
#[derive(Clone)] pub struct Copied<I>(I);
#[derive(Clone)] pub struct Enumerate<I>(I);
#[derive(Clone)] pub struct Filter<I, P>(I, P);
#[derive(Clone)] pub struct Map<I, F>(I, F);
#[derive(Clone)] pub struct Rev<T>(T);
#[derive(Clone)] pub struct Skip<I>(I);
#[derive(Clone)] pub struct Take<I>(I);
#[derive(Clone)] pub struct Zip<A, B>(A, B);
pub struct Cycle<I>(I);
pub struct Empty<T>(PhantomData<T>);
pub struct FilterMap<I, F>(I, F);
pub struct FlatMap<I, U: IntoIterator, F>(I, U::IntoIter, F);
pub struct Flatten<I: Iterator<Item: IntoIterator>>(I);
pub struct FromFn<F>(F);
pub struct Fuse<I>(I);
pub struct Inspect<I, F>(I, F);
pub struct Once<T>(T);
pub struct Peekable<I: Iterator>(I);
pub struct Repeat<A>(A);
pub struct SkipWhile<I, P>(I, P);
pub struct StepBy<I>(I);
pub struct Successors<T, F>(T, F);
pub struct TakeWhile<I, P>(I, P);

impl<I: Iterator> Peekable<I> {
    pub fn peek(&mut self) -> Option<&I::Item> { loop {} }
    pub fn next_if(&mut self, func: impl FnOnce(&I::Item) -> bool) -> Option<I::Item> { loop {} }
}
pub const fn empty<T>() -> Empty<T> { loop {} }
pub fn once<T>(value: T) -> Once<T> { loop {} }
pub fn repeat<T: Clone>(elt: T) -> Repeat<T> { loop {} }
pub fn from_fn<T, F>(f: F) -> FromFn<F> where F: FnMut() -> Option<T> { loop {} }
pub fn successors<T, F>(first: Option<T>, succ: F) -> Successors<T, F> where F: FnMut(&T) -> Option<T> { loop {} }
pub fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Zip<A::IntoIter, B::IntoIter> { loop {} }

iterators! {
    [A: Iterator, B: Iterator<Item = A::Item>] Chain<A, B> => A::Item;
    ['a, T: 'a + Clone, I: Iterator<Item = &'a T>] Cloned<I> => T;
    ['a, T: 'a + Copy, I: Iterator<Item = &'a T>] Copied<I> => T;
    [I: Clone + Iterator] Cycle<I> => I::Item;
    [T] Empty<T> => T;
    [I: Iterator] Enumerate<I> => (usize, I::Item);
    [I: Iterator, P: FnMut(&I::Item) -> bool] Filter<I, P> => I::Item;
    [B, I: Iterator, F: FnMut(I::Item) -> Option<B>] FilterMap<I, F> => B;
    [I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U] FlatMap<I, U, F> => U::Item;
    [I: Iterator<Item: IntoIterator<IntoIter = U, Item = U::Item>>, U: Iterator] Flatten<I> => U::Item;
    [T, F: FnMut() -> Option<T>] FromFn<F> => T;
    [I: Iterator] Fuse<I> => I::Item;
    [I: Iterator, F: FnMut(&I::Item)] Inspect<I, F> => I::Item;
    [B, I: Iterator, F: FnMut(I::Item) -> B] Map<I, F> => B;
    [T] Once<T> => T;
    [I: Iterator] Peekable<I> => I::Item;
    [A: Clone] Repeat<A> => A;
    [I: DoubleEndedIterator] Rev<I> => I::Item;
    [I: Iterator] Skip<I> => I::Item;
    [I: Iterator, P: FnMut(&I::Item) -> bool] SkipWhile<I, P> => I::Item;
    [I: Iterator] StepBy<I> => I::Item;
    [T, F: FnMut(&T) -> Option<T>] Successors<T, F> => T;
    [I: Iterator] Take<I> => I::Item;
    [I: Iterator, P: FnMut(&I::Item) -> bool] TakeWhile<I, P> => I::Item;
    [A: Iterator, B: Iterator] Zip<A, B> => (A::Item, B::Item);
    [A: Step] Range<A> => A;
    [A: Step] RangeFrom<A> => A;
    [A: Step] RangeInclusive<A> => A;
}
double_ended! {
    [A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>] Chain<A, B>;
    ['a, T: 'a + Clone, I: DoubleEndedIterator<Item = &'a T>] Cloned<I>;
    ['a, T: 'a + Copy, I: DoubleEndedIterator<Item = &'a T>] Copied<I>;
    [I: DoubleEndedIterator + ExactSizeIterator] Enumerate<I>;
    [I: DoubleEndedIterator, P: FnMut(&I::Item) -> bool] Filter<I, P>;
    [B, I: DoubleEndedIterator, F: FnMut(I::Item) -> Option<B>] FilterMap<I, F>;
    [B, I: DoubleEndedIterator, F: FnMut(I::Item) -> B] Map<I, F>;
    [I: DoubleEndedIterator] Rev<I>;
    [A: Step] Range<A>;
    [A: Step] RangeInclusive<A>;
}
impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {}
impl<B, I: ExactSizeIterator, F: FnMut(I::Item) -> B> ExactSizeIterator for Map<I, F> {}
impl ExactSizeIterator for Range<usize> {}
impl ExactSizeIterator for Range<u32> {}
impl ExactSizeIterator for Range<i32> {}

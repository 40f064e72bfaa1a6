//! Views into a run of elements.
use crate::cmp::Ordering;
use crate::ops::{Index, IndexMut, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

impl<T> [T] {
    /// The number of elements.
    #[lang = "slice_len_fn"]
    pub const fn len(&self) -> usize { loop {} }
    pub const fn is_empty(&self) -> bool { self.len() == 0 }
    pub const fn first(&self) -> Option<&T> { loop {} }
    pub const fn last(&self) -> Option<&T> { loop {} }
    pub const fn last_mut(&mut self) -> Option<&mut T> { loop {} }
    pub const fn split_first(&self) -> Option<(&T, &[T])> { loop {} }
    pub const fn split_last(&self) -> Option<(&T, &[T])> { loop {} }
    /// An element or a part, or `None` if out of bounds.
    pub fn get<I>(&self, index: I) -> Option<&I::Output> where I: SliceIndex<Self> { loop {} }
    pub fn get_mut<I>(&mut self, index: I) -> Option<&mut I::Output> where I: SliceIndex<Self> { loop {} }
    pub unsafe fn get_unchecked<I>(&self, index: I) -> &I::Output where I: SliceIndex<Self> { loop {} }
    pub const fn as_ptr(&self) -> *const T { loop {} }
    pub const fn as_mut_ptr(&mut self) -> *mut T { loop {} }
    pub const fn swap(&mut self, a: usize, b: usize) { loop {} }
    pub const fn reverse(&mut self) { loop {} }
    /// Goes over references to the elements.
    pub const fn iter(&self) -> Iter<'_, T> { loop {} }
    pub const fn iter_mut(&mut self) -> IterMut<'_, T> { loop {} }
    pub const fn windows(&self, size: usize) -> Windows<'_, T> { loop {} }
    pub const fn chunks(&self, chunk_size: usize) -> Chunks<'_, T> { loop {} }
    pub const fn split_at(&self, mid: usize) -> (&[T], &[T]) { loop {} }
    pub const fn split_at_mut(&mut self, mid: usize) -> (&mut [T], &mut [T]) { loop {} }
    pub fn contains(&self, x: &T) -> bool where T: PartialEq { loop {} }
    pub fn starts_with(&self, needle: &[T]) -> bool where T: PartialEq { loop {} }
    pub fn ends_with(&self, needle: &[T]) -> bool where T: PartialEq { loop {} }
    pub fn binary_search(&self, x: &T) -> Result<usize, usize> where T: Ord { loop {} }
    pub fn sort_unstable(&mut self) where T: Ord { loop {} }
    pub fn fill(&mut self, value: T) where T: Clone { loop {} }
    pub const fn copy_from_slice(&mut self, src: &[T]) where T: Copy { loop {} }
}
pub const unsafe fn from_raw_parts<'a, T>(data: *const T, len: usize) -> &'a [T] { loop {} }

/// What can index a slice or a string.
pub unsafe trait SliceIndex<T: ?Sized> {
    type Output: ?Sized;
}
unsafe impl<T> SliceIndex<[T]> for usize { type Output = T; }
macro_rules! ranges {
    ($($range:ty),*) => {$(
        unsafe impl<T> SliceIndex<[T]> for $range { type Output = [T]; }
        unsafe impl SliceIndex<str> for $range { type Output = str; }
    )*};
}
ranges!(Range<usize>, RangeFrom<usize>, RangeTo<usize>, RangeFull, RangeInclusive<usize>, RangeToInclusive<usize>);
impl<T, I: SliceIndex<[T]>> Index<I> for [T] { type Output = I::Output; fn index(&self, index: I) -> &I::Output { loop {} } }
impl<T, I: SliceIndex<[T]>> IndexMut<I> for [T] { fn index_mut(&mut self, index: I) -> &mut I::Output { loop {} } }

impl<T: PartialEq<U>, U> PartialEq<[U]> for [T] { fn eq(&self, other: &[U]) -> bool { loop {} } }
impl<T: Eq> Eq for [T] {}
impl<T: PartialOrd> PartialOrd for [T] { fn partial_cmp(&self, other: &[T]) -> Option<Ordering> { loop {} } }
impl<T: Ord> Ord for [T] { fn cmp(&self, other: &[T]) -> Ordering { loop {} } }
impl<T> Default for &[T] { fn default() -> Self { loop {} } }

pub struct Iter<'a, T: 'a>(&'a [T]);
pub struct IterMut<'a, T: 'a>(&'a mut [T]);
pub struct Windows<'a, T: 'a>(&'a [T]);
pub struct Chunks<'a, T: 'a>(&'a [T]);
iterators! {
    ['a, T] Iter<'a, T> => &'a T;
    ['a, T] IterMut<'a, T> => &'a mut T;
    ['a, T] Windows<'a, T> => &'a [T];
    ['a, T] Chunks<'a, T> => &'a [T];
}
double_ended! { ['a, T] Iter<'a, T>; ['a, T] IterMut<'a, T>; }
impl<T> ExactSizeIterator for Iter<'_, T> {}
impl<T> ExactSizeIterator for IterMut<'_, T> {}
impl<T> Clone for Iter<'_, T> { fn clone(&self) -> Self { loop {} } }
impl<T> !Iterator for [T] {}
impl<'a, T> IntoIterator for &'a [T] { type Item = &'a T; type IntoIter = Iter<'a, T>; fn into_iter(self) -> Iter<'a, T> { loop {} } }
impl<'a, T> IntoIterator for &'a mut [T] {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;
    fn into_iter(self) -> IterMut<'a, T> { loop {} }
}

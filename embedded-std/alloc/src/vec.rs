use crate::alloc::{Allocator, Global};
use crate::boxed::Box;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Formatter};
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut, Index, IndexMut, RangeBounds};
use core::ptr::NonNull;
use core::slice::{self, SliceIndex};

/// A list that can grow, stored in one piece.
pub struct Vec<T, A: Allocator = Global> { pointer: core::ptr::Unique<T>, capacity: usize, len: usize, allocator: A }

impl<T> Vec<T> {
    /// An empty vector.
    pub const fn new() -> Self { loop {} }
    pub fn with_capacity(capacity: usize) -> Self { loop {} }
}
impl<T, A: Allocator> Vec<T, A> {
    /// The number of elements.
    pub const fn len(&self) -> usize { self.len }
    pub const fn is_empty(&self) -> bool { self.len == 0 }
    pub const fn capacity(&self) -> usize { self.capacity }
    pub fn reserve(&mut self, additional: usize) { loop {} }
    /// Appends an element.
    pub fn push(&mut self, value: T) { loop {} }
    /// Takes the last element away.
    pub fn pop(&mut self) -> Option<T> { loop {} }
    pub fn insert(&mut self, index: usize, element: T) { loop {} }
    pub fn remove(&mut self, index: usize) -> T { loop {} }
    pub fn swap_remove(&mut self, index: usize) -> T { loop {} }
    pub fn retain<F>(&mut self, f: F) where F: FnMut(&T) -> bool { loop {} }
    pub fn append(&mut self, other: &mut Self) { loop {} }
    pub fn drain<R>(&mut self, range: R) -> Drain<'_, T, A> where R: RangeBounds<usize> { loop {} }
    pub fn split_off(&mut self, at: usize) -> Self where A: Clone { loop {} }
    pub fn truncate(&mut self, len: usize) { loop {} }
    pub fn clear(&mut self) { loop {} }
    pub const fn as_slice(&self) -> &[T] { loop {} }
    pub const fn as_mut_slice(&mut self) -> &mut [T] { loop {} }
    pub fn into_boxed_slice(self) -> Box<[T], A> { loop {} }
    pub unsafe fn set_len(&mut self, new_len: usize) { loop {} }
}
impl<T: Clone, A: Allocator> Vec<T, A> {
    pub fn resize(&mut self, new_len: usize, value: T) { loop {} }
    pub fn extend_from_slice(&mut self, other: &[T]) { loop {} }
}
impl<T: PartialEq, A: Allocator> Vec<T, A> { pub fn dedup(&mut self) { loop {} } }
#[doc(hidden)]
pub fn from_elem<T: Clone>(elem: T, n: usize) -> Vec<T> { loop {} }
#[doc(hidden)]
pub fn from_array<T, const N: usize>(elements: [T; N]) -> Vec<T> { loop {} }

unsafe impl<T: Send, A: Allocator + Send> Send for Vec<T, A> {}
unsafe impl<T: Sync, A: Allocator + Sync> Sync for Vec<T, A> {}
unsafe impl<#[may_dangle] T, A: Allocator> Drop for Vec<T, A> { fn drop(&mut self) {} }
impl<T, A: Allocator> Deref for Vec<T, A> { type Target = [T]; fn deref(&self) -> &[T] { loop {} } }
impl<T, A: Allocator> DerefMut for Vec<T, A> { fn deref_mut(&mut self) -> &mut [T] { loop {} } }
impl<T, I: SliceIndex<[T]>, A: Allocator> Index<I> for Vec<T, A> { type Output = I::Output; fn index(&self, index: I) -> &Self::Output { loop {} } }
impl<T, I: SliceIndex<[T]>, A: Allocator> IndexMut<I> for Vec<T, A> { fn index_mut(&mut self, index: I) -> &mut Self::Output { loop {} } }
impl<T> Default for Vec<T> { fn default() -> Vec<T> { Vec::new() } }
impl<T: Clone, A: Allocator + Clone> Clone for Vec<T, A> { fn clone(&self) -> Self { loop {} } }
impl<T: Debug, A: Allocator> Debug for Vec<T, A> { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
impl<T: Hash, A: Allocator> Hash for Vec<T, A> { fn hash<H: Hasher>(&self, state: &mut H) {} }
impl<T: PartialEq<U>, U, A1: Allocator, A2: Allocator> PartialEq<Vec<U, A2>> for Vec<T, A1> { fn eq(&self, other: &Vec<U, A2>) -> bool { loop {} } }
impl<T: PartialEq<U>, U, A: Allocator> PartialEq<&[U]> for Vec<T, A> { fn eq(&self, other: &&[U]) -> bool { loop {} } }
impl<T: PartialEq<U>, U, A: Allocator, const N: usize> PartialEq<[U; N]> for Vec<T, A> { fn eq(&self, other: &[U; N]) -> bool { loop {} } }
impl<T: Eq, A: Allocator> Eq for Vec<T, A> {}
impl<T: PartialOrd, A: Allocator> PartialOrd for Vec<T, A> { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { loop {} } }
impl<T: Ord, A: Allocator> Ord for Vec<T, A> { fn cmp(&self, other: &Self) -> Ordering { loop {} } }
impl<T, A: Allocator> AsRef<[T]> for Vec<T, A> { fn as_ref(&self) -> &[T] { loop {} } }
impl<T, A: Allocator> core::borrow::Borrow<[T]> for Vec<T, A> { fn borrow(&self) -> &[T] { loop {} } }
impl<T: Clone> From<&[T]> for Vec<T> { fn from(s: &[T]) -> Vec<T> { loop {} } }
impl<T, const N: usize> From<[T; N]> for Vec<T> { fn from(s: [T; N]) -> Vec<T> { loop {} } }
impl From<&str> for Vec<u8> { fn from(s: &str) -> Vec<u8> { loop {} } }

impl<T> FromIterator<T> for Vec<T> { fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Vec<T> { loop {} } }
impl<T, A: Allocator> Extend<T> for Vec<T, A> { fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {} }
impl<'a, T: Copy + 'a, A: Allocator> Extend<&'a T> for Vec<T, A> { fn extend<I: IntoIterator<Item = &'a T>>(&mut self, iter: I) {} }
impl<T, A: Allocator> IntoIterator for Vec<T, A> { type Item = T; type IntoIter = IntoIter<T, A>; fn into_iter(self) -> Self::IntoIter { loop {} } }
impl<'a, T, A: Allocator> IntoIterator for &'a Vec<T, A> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;
    fn into_iter(self) -> Self::IntoIter { loop {} }
}
impl<'a, T, A: Allocator> IntoIterator for &'a mut Vec<T, A> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;
    fn into_iter(self) -> Self::IntoIter { loop {} }
}

pub struct IntoIter<T, A: Allocator = Global>(Vec<T, A>);
impl<T, A: Allocator> Iterator for IntoIter<T, A> { type Item = T; fn next(&mut self) -> Option<T> { loop {} } }
impl<T, A: Allocator> DoubleEndedIterator for IntoIter<T, A> { fn next_back(&mut self) -> Option<T> { loop {} } }
impl<T, A: Allocator> ExactSizeIterator for IntoIter<T, A> {}
pub struct Drain<'a, T: 'a, A: Allocator = Global>(&'a mut Vec<T, A>);
impl<T, A: Allocator> Iterator for Drain<'_, T, A> { type Item = T; fn next(&mut self) -> Option<T> { loop {} } }

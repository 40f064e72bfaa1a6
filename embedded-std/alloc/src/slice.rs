use crate::borrow::{Borrow, ToOwned};
use crate::{alloc::Allocator, boxed::Box, string::String, vec::Vec};
use core::cmp::Ordering;
pub use core::slice::*;

impl<T> [T] {
    /// Sorts, keeping equal elements in their order.
    #[rustc_allow_incoherent_impl]
    pub fn sort(&mut self) where T: Ord { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn sort_by<F>(&mut self, compare: F) where F: FnMut(&T, &T) -> Ordering { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn sort_by_key<K, F>(&mut self, f: F) where F: FnMut(&T) -> K, K: Ord { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn to_vec(&self) -> Vec<T> where T: Clone { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn into_vec<A: Allocator>(self: Box<Self, A>) -> Vec<T, A> { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn concat<Item: ?Sized>(&self) -> <Self as Concat<Item>>::Output where Self: Concat<Item> { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn join<Separator>(&self, sep: Separator) -> <Self as Join<Separator>>::Output where Self: Join<Separator> { loop {} }
}
impl<T: Clone> ToOwned for [T] { type Owned = Vec<T>; fn to_owned(&self) -> Vec<T> { loop {} } }

pub trait Concat<Item: ?Sized> { type Output; }
pub trait Join<Separator> { type Output; }
impl<S: Borrow<str>> Concat<str> for [S] { type Output = String; }
impl<T: Clone, V: Borrow<[T]>> Concat<T> for [V] { type Output = Vec<T>; }
impl<S: Borrow<str>> Join<&str> for [S] { type Output = String; }
impl<T: Clone, V: Borrow<[T]>> Join<&T> for [V] { type Output = Vec<T>; }

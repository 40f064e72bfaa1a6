pub use self::{btree_map::BTreeMap, btree_set::BTreeSet, vec_deque::VecDeque};

pub mod btree_map {
    use crate::vec::Vec;
    use core::borrow::Borrow;

    /// A map that keeps its keys in order.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct BTreeMap<K, V>(Vec<(K, V)>);
    impl<K, V> BTreeMap<K, V> {
        pub const fn new() -> BTreeMap<K, V> { loop {} }
        pub const fn len(&self) -> usize { loop {} }
        pub const fn is_empty(&self) -> bool { loop {} }
        pub fn get<Q: ?Sized + Ord>(&self, key: &Q) -> Option<&V> where K: Borrow<Q> + Ord { loop {} }
        pub fn get_mut<Q: ?Sized + Ord>(&mut self, key: &Q) -> Option<&mut V> where K: Borrow<Q> + Ord { loop {} }
        pub fn contains_key<Q: ?Sized + Ord>(&self, key: &Q) -> bool where K: Borrow<Q> + Ord { loop {} }
        pub fn insert(&mut self, key: K, value: V) -> Option<V> where K: Ord { loop {} }
        pub fn remove<Q: ?Sized + Ord>(&mut self, key: &Q) -> Option<V> where K: Borrow<Q> + Ord { loop {} }
        pub fn entry(&mut self, key: K) -> Entry<'_, K, V> where K: Ord { loop {} }
        pub fn iter(&self) -> Iter<'_, K, V> { loop {} }
        pub fn keys(&self) -> Keys<'_, K, V> { loop {} }
        pub fn values(&self) -> Values<'_, K, V> { loop {} }
    }
    pub struct Entry<'a, K, V>(&'a mut BTreeMap<K, V>);
    impl<'a, K: Ord, V> Entry<'a, K, V> {
        pub fn or_insert(self, default: V) -> &'a mut V { loop {} }
        pub fn or_default(self) -> &'a mut V where V: Default { loop {} }
    }
    pub struct Iter<'a, K, V>(&'a BTreeMap<K, V>);
    pub struct Keys<'a, K, V>(&'a BTreeMap<K, V>);
    pub struct Values<'a, K, V>(&'a BTreeMap<K, V>);
    pub struct IntoIter<K, V>(BTreeMap<K, V>);
    impl<'a, K, V> Iterator for Iter<'a, K, V> { type Item = (&'a K, &'a V); fn next(&mut self) -> Option<Self::Item> { loop {} } }
    impl<'a, K, V> Iterator for Keys<'a, K, V> { type Item = &'a K; fn next(&mut self) -> Option<&'a K> { loop {} } }
    impl<'a, K, V> Iterator for Values<'a, K, V> { type Item = &'a V; fn next(&mut self) -> Option<&'a V> { loop {} } }
    impl<K, V> Iterator for IntoIter<K, V> { type Item = (K, V); fn next(&mut self) -> Option<(K, V)> { loop {} } }
    impl<K, V> IntoIterator for BTreeMap<K, V> { type Item = (K, V); type IntoIter = IntoIter<K, V>; fn into_iter(self) -> IntoIter<K, V> { loop {} } }
    impl<'a, K, V> IntoIterator for &'a BTreeMap<K, V> {
        type Item = (&'a K, &'a V);
        type IntoIter = Iter<'a, K, V>;
        fn into_iter(self) -> Iter<'a, K, V> { loop {} }
    }
    impl<K, V> Default for BTreeMap<K, V> { fn default() -> Self { loop {} } }
    impl<K: Ord, V> FromIterator<(K, V)> for BTreeMap<K, V> { fn from_iter<I: IntoIterator<Item = (K, V)>>(iter: I) -> Self { loop {} } }
}

pub mod btree_set {
    use core::borrow::Borrow;

    /// A set that keeps its values in order.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct BTreeSet<T>(crate::vec::Vec<T>);
    impl<T> BTreeSet<T> {
        pub const fn new() -> BTreeSet<T> { loop {} }
        pub const fn len(&self) -> usize { loop {} }
        pub fn insert(&mut self, value: T) -> bool where T: Ord { loop {} }
        pub fn contains<Q: ?Sized + Ord>(&self, value: &Q) -> bool where T: Borrow<Q> + Ord { loop {} }
        pub fn iter(&self) -> Iter<'_, T> { loop {} }
    }
    pub struct Iter<'a, T>(&'a BTreeSet<T>);
    impl<'a, T> Iterator for Iter<'a, T> { type Item = &'a T; fn next(&mut self) -> Option<&'a T> { loop {} } }
    impl<'a, T> IntoIterator for &'a BTreeSet<T> { type Item = &'a T; type IntoIter = Iter<'a, T>; fn into_iter(self) -> Iter<'a, T> { loop {} } }
    impl<T> Default for BTreeSet<T> { fn default() -> Self { loop {} } }
    impl<T: Ord> FromIterator<T> for BTreeSet<T> { fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self { loop {} } }
}

pub mod vec_deque {
    /// A queue that grows and shrinks at both ends.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct VecDeque<T>(crate::vec::Vec<T>);
    impl<T> VecDeque<T> {
        pub const fn new() -> VecDeque<T> { loop {} }
        pub fn len(&self) -> usize { loop {} }
        pub fn is_empty(&self) -> bool { loop {} }
        pub fn front(&self) -> Option<&T> { loop {} }
        pub fn push_back(&mut self, value: T) { loop {} }
        pub fn push_front(&mut self, value: T) { loop {} }
        pub fn pop_back(&mut self) -> Option<T> { loop {} }
        pub fn pop_front(&mut self) -> Option<T> { loop {} }
        pub fn iter(&self) -> Iter<'_, T> { loop {} }
    }
    pub struct Iter<'a, T>(&'a VecDeque<T>);
    impl<'a, T> Iterator for Iter<'a, T> { type Item = &'a T; fn next(&mut self) -> Option<&'a T> { loop {} } }
    impl<T> Default for VecDeque<T> { fn default() -> Self { loop {} } }
    impl<T> FromIterator<T> for VecDeque<T> { fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self { loop {} } }
}

//! Maps, sets and queues.
pub use self::{hash_map::HashMap, hash_set::HashSet};
pub use alloc_crate::collections::{BTreeMap, BTreeSet, VecDeque, btree_map, btree_set, vec_deque};

pub mod hash_map {
    use crate::borrow::Borrow;
    use crate::fmt::{self, Debug, Formatter};
    use crate::hash::{BuildHasher, Hash};
    pub use crate::hash::{DefaultHasher, RandomState};

    /// A map that finds its keys by hashing.
    #[derive(Clone)]
    pub struct HashMap<K, V, S = RandomState>(Vec<(K, V)>, S);
    impl<K, V> HashMap<K, V, RandomState> {
        /// An empty map.
        pub fn new() -> HashMap<K, V, RandomState> { loop {} }
        pub fn with_capacity(capacity: usize) -> HashMap<K, V, RandomState> { loop {} }
    }
    impl<K, V, S> HashMap<K, V, S> {
        pub fn len(&self) -> usize { loop {} }
        pub fn is_empty(&self) -> bool { loop {} }
        pub fn clear(&mut self) { loop {} }
        pub fn iter(&self) -> Iter<'_, K, V> { loop {} }
        pub fn iter_mut(&mut self) -> IterMut<'_, K, V> { loop {} }
        pub fn keys(&self) -> Keys<'_, K, V> { loop {} }
        pub fn values(&self) -> Values<'_, K, V> { loop {} }
        pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> { loop {} }
        pub fn retain<F>(&mut self, f: F) where F: FnMut(&K, &mut V) -> bool { loop {} }
    }
    impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
        /// The value under a key.
        pub fn get<Q: ?Sized>(&self, k: &Q) -> Option<&V> where K: Borrow<Q>, Q: Hash + Eq { loop {} }
        pub fn get_mut<Q: ?Sized>(&mut self, k: &Q) -> Option<&mut V> where K: Borrow<Q>, Q: Hash + Eq { loop {} }
        pub fn contains_key<Q: ?Sized>(&self, k: &Q) -> bool where K: Borrow<Q>, Q: Hash + Eq { loop {} }
        /// Stores a value, and returns the one it replaces.
        pub fn insert(&mut self, k: K, v: V) -> Option<V> { loop {} }
        pub fn remove<Q: ?Sized>(&mut self, k: &Q) -> Option<V> where K: Borrow<Q>, Q: Hash + Eq { loop {} }
        pub fn entry(&mut self, key: K) -> Entry<'_, K, V> { loop {} }
    }
    impl<K, V, S: Default> Default for HashMap<K, V, S> { fn default() -> Self { loop {} } }
    impl<K: Debug, V: Debug, S> Debug for HashMap<K, V, S> { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
    impl<K: Eq + Hash, V: PartialEq, S: BuildHasher> PartialEq for HashMap<K, V, S> { fn eq(&self, other: &Self) -> bool { loop {} } }
    impl<K: Eq + Hash, V: Eq, S: BuildHasher> Eq for HashMap<K, V, S> {}
    impl<K: Eq + Hash + Borrow<Q>, Q: ?Sized + Eq + Hash, V, S: BuildHasher> crate::ops::Index<&Q> for HashMap<K, V, S> {
        type Output = V;
        fn index(&self, key: &Q) -> &V { loop {} }
    }
    impl<K: Eq + Hash, V, const N: usize> From<[(K, V); N]> for HashMap<K, V, RandomState> { fn from(arr: [(K, V); N]) -> Self { loop {} } }
    impl<K: Eq + Hash, V, S: BuildHasher + Default> FromIterator<(K, V)> for HashMap<K, V, S> {
        fn from_iter<T: IntoIterator<Item = (K, V)>>(iter: T) -> Self { loop {} }
    }
    impl<K: Eq + Hash, V, S: BuildHasher> Extend<(K, V)> for HashMap<K, V, S> {
        fn extend<T: IntoIterator<Item = (K, V)>>(&mut self, iter: T) {}
    }

    /// The place of one key, taken or not.
    pub enum Entry<'a, K: 'a, V: 'a> { Occupied(OccupiedEntry<'a, K, V>), Vacant(VacantEntry<'a, K, V>) }
    pub struct OccupiedEntry<'a, K, V>(&'a mut (K, V));
    pub struct VacantEntry<'a, K, V>(&'a mut (K, V));
    impl<'a, K, V> Entry<'a, K, V> {
        pub fn or_insert(self, default: V) -> &'a mut V { loop {} }
        pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V { loop {} }
        pub fn or_default(self) -> &'a mut V where V: Default { loop {} }
        pub fn and_modify<F: FnOnce(&mut V)>(self, f: F) -> Self { loop {} }
    }
    impl<'a, K, V> OccupiedEntry<'a, K, V> {
        pub fn get(&self) -> &V { loop {} }
        pub fn into_mut(self) -> &'a mut V { loop {} }
    }
    impl<'a, K, V> VacantEntry<'a, K, V> { pub fn insert(self, value: V) -> &'a mut V { loop {} } }

    pub struct Iter<'a, K, V>(&'a [(K, V)]);
    pub struct IterMut<'a, K, V>(&'a mut [(K, V)]);
    pub struct Keys<'a, K, V>(&'a [(K, V)]);
    pub struct Values<'a, K, V>(&'a [(K, V)]);
    pub struct ValuesMut<'a, K, V>(&'a mut [(K, V)]);
    pub struct IntoIter<K, V>(Vec<(K, V)>);
    impl<'a, K, V> Iterator for Iter<'a, K, V> { type Item = (&'a K, &'a V); fn next(&mut self) -> Option<Self::Item> { loop {} } }
    impl<'a, K, V> Iterator for IterMut<'a, K, V> { type Item = (&'a K, &'a mut V); fn next(&mut self) -> Option<Self::Item> { loop {} } }
    impl<'a, K, V> Iterator for Keys<'a, K, V> { type Item = &'a K; fn next(&mut self) -> Option<&'a K> { loop {} } }
    impl<'a, K, V> Iterator for Values<'a, K, V> { type Item = &'a V; fn next(&mut self) -> Option<&'a V> { loop {} } }
    impl<'a, K, V> Iterator for ValuesMut<'a, K, V> { type Item = &'a mut V; fn next(&mut self) -> Option<&'a mut V> { loop {} } }
    impl<K, V> Iterator for IntoIter<K, V> { type Item = (K, V); fn next(&mut self) -> Option<(K, V)> { loop {} } }
    impl<K, V, S> IntoIterator for HashMap<K, V, S> { type Item = (K, V); type IntoIter = IntoIter<K, V>; fn into_iter(self) -> IntoIter<K, V> { loop {} } }
    impl<'a, K, V, S> IntoIterator for &'a HashMap<K, V, S> {
        type Item = (&'a K, &'a V);
        type IntoIter = Iter<'a, K, V>;
        fn into_iter(self) -> Iter<'a, K, V> { loop {} }
    }
    impl<'a, K, V, S> IntoIterator for &'a mut HashMap<K, V, S> {
        type Item = (&'a K, &'a mut V);
        type IntoIter = IterMut<'a, K, V>;
        fn into_iter(self) -> IterMut<'a, K, V> { loop {} }
    }
}

pub mod hash_set {
    use crate::borrow::Borrow;
    use crate::fmt::{self, Debug, Formatter};
    use crate::hash::{BuildHasher, Hash, RandomState};

    /// A set that finds its values by hashing.
    #[derive(Clone)]
    pub struct HashSet<T, S = RandomState>(Vec<T>, S);
    impl<T> HashSet<T, RandomState> { pub fn new() -> HashSet<T, RandomState> { loop {} } }
    impl<T, S> HashSet<T, S> {
        pub fn len(&self) -> usize { loop {} }
        pub fn is_empty(&self) -> bool { loop {} }
        pub fn iter(&self) -> Iter<'_, T> { loop {} }
    }
    impl<T: Eq + Hash, S: BuildHasher> HashSet<T, S> {
        /// Adds a value, and says whether it is new.
        pub fn insert(&mut self, value: T) -> bool { loop {} }
        pub fn contains<Q: ?Sized>(&self, value: &Q) -> bool where T: Borrow<Q>, Q: Hash + Eq { loop {} }
        pub fn remove<Q: ?Sized>(&mut self, value: &Q) -> bool where T: Borrow<Q>, Q: Hash + Eq { loop {} }
    }
    impl<T, S: Default> Default for HashSet<T, S> { fn default() -> Self { loop {} } }
    impl<T: Debug, S> Debug for HashSet<T, S> { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
    impl<T: Eq + Hash, S: BuildHasher> PartialEq for HashSet<T, S> { fn eq(&self, other: &Self) -> bool { loop {} } }
    impl<T: Eq + Hash, S: BuildHasher + Default> FromIterator<T> for HashSet<T, S> { fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self { loop {} } }
    impl<T: Eq + Hash, S: BuildHasher> Extend<T> for HashSet<T, S> { fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {} }

    pub struct Iter<'a, K>(&'a [K]);
    pub struct IntoIter<K>(Vec<K>);
    impl<'a, K> Iterator for Iter<'a, K> { type Item = &'a K; fn next(&mut self) -> Option<&'a K> { loop {} } }
    impl<K> Iterator for IntoIter<K> { type Item = K; fn next(&mut self) -> Option<K> { loop {} } }
    impl<T, S> IntoIterator for HashSet<T, S> { type Item = T; type IntoIter = IntoIter<T>; fn into_iter(self) -> IntoIter<T> { loop {} } }
    impl<'a, T, S> IntoIterator for &'a HashSet<T, S> { type Item = &'a T; type IntoIter = Iter<'a, T>; fn into_iter(self) -> Iter<'a, T> { loop {} } }
}

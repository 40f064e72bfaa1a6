/// Types that can be keys of a hash table.
pub trait Hash {
    fn hash<H: Hasher>(&self, state: &mut H);
}
pub(crate) mod macros {
    #[rustc_builtin_macro]
    pub macro Hash($item:item) {}
}
pub use macros::Hash;
pub trait Hasher {
    fn finish(&self) -> u64;
    fn write(&mut self, bytes: &[u8]);
}
pub trait BuildHasher {
    type Hasher: Hasher;
    fn build_hasher(&self) -> Self::Hasher;
}

macro_rules! hash { ($($t:ty)*) => {$( impl Hash for $t { fn hash<H: Hasher>(&self, state: &mut H) {} } )*}; }
hash!(() bool char str i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
impl<T: ?Sized + Hash> Hash for &T { fn hash<H: Hasher>(&self, state: &mut H) {} }
impl<T: Hash> Hash for [T] { fn hash<H: Hasher>(&self, state: &mut H) {} }
impl<T: Hash, const N: usize> Hash for [T; N] { fn hash<H: Hasher>(&self, state: &mut H) {} }

/// Types with a natural starting value.
pub trait Default: Sized {
    fn default() -> Self;
}
#[rustc_builtin_macro(Default, attributes(default))]
pub macro Default($item:item) {}

macro_rules! default { ($($t:ty)*) => {$( impl Default for $t { fn default() -> $t { loop {} } } )*}; }
default!(() bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

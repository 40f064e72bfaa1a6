//! Turning values into text.
/// A failure to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Error;
pub type Result = crate::result::Result<(), Error>;

/// Formatting for users: `{}`.
pub trait Display {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}
/// Formatting for programmers: `{:?}`.
pub trait Debug {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}
pub(crate) mod macros {
    #[rustc_builtin_macro]
    pub macro Debug($item:item) {}
}
pub use macros::Debug;
pub trait Binary { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait Octal { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait LowerHex { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait UpperHex { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait LowerExp { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait UpperExp { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }
pub trait Pointer { fn fmt(&self, f: &mut Formatter<'_>) -> Result; }

/// Something that text can be written to.
pub trait Write {
    fn write_str(&mut self, s: &str) -> Result;
    fn write_char(&mut self, c: char) -> Result { loop {} }
    fn write_fmt(&mut self, args: Arguments<'_>) -> Result { loop {} }
}
impl<W: Write + ?Sized> Write for &mut W { fn write_str(&mut self, s: &str) -> Result { loop {} } }

/// What `format_args!` makes.
#[lang = "format_arguments"]
#[derive(Clone, Copy)]
pub struct Arguments<'a>(&'a [Argument<'a>]);
#[lang = "format_argument"]
struct Argument<'a>(&'a ());

/// The output and the options of one formatting.
pub struct Formatter<'a>(&'a mut (dyn Write + 'a));
impl<'a> Formatter<'a> {
    pub fn write_str(&mut self, data: &str) -> Result { loop {} }
    pub fn write_fmt(&mut self, fmt: Arguments<'_>) -> Result { loop {} }
    pub fn pad(&mut self, s: &str) -> Result { loop {} }
    pub fn alternate(&self) -> bool { loop {} }
    pub fn width(&self) -> Option<usize> { loop {} }
    pub fn debug_struct<'b>(&'b mut self, name: &str) -> DebugStruct<'b, 'a> { loop {} }
    pub fn debug_tuple<'b>(&'b mut self, name: &str) -> DebugTuple<'b, 'a> { loop {} }
    pub fn debug_list<'b>(&'b mut self) -> DebugList<'b, 'a> { loop {} }
}
impl Write for Formatter<'_> { fn write_str(&mut self, s: &str) -> Result { loop {} } }
pub struct DebugStruct<'a, 'b: 'a>(&'a mut Formatter<'b>);
impl<'a, 'b: 'a> DebugStruct<'a, 'b> {
    pub fn field(&mut self, name: &str, value: &dyn Debug) -> &mut Self { self }
    pub fn finish(&mut self) -> Result { loop {} }
}
pub struct DebugTuple<'a, 'b: 'a>(&'a mut Formatter<'b>);
impl<'a, 'b: 'a> DebugTuple<'a, 'b> {
    pub fn field(&mut self, value: &dyn Debug) -> &mut Self { self }
    pub fn finish(&mut self) -> Result { loop {} }
}
pub struct DebugList<'a, 'b: 'a>(&'a mut Formatter<'b>);
impl<'a, 'b: 'a> DebugList<'a, 'b> {
    pub fn entries<D: Debug, I: IntoIterator<Item = D>>(&mut self, entries: I) -> &mut Self { self }
    pub fn finish(&mut self) -> Result { loop {} }
}

macro_rules! formats {
    ($Trait:ident: $($t:ty),*) => {$( impl $Trait for $t { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } } )*};
}
macro_rules! printable { ($($t:ty),*) => { formats!(Debug: $($t),*); formats!(Display: $($t),*); }; }
macro_rules! through_references {
    ($($Trait:ident)*) => {$(
        impl<T: ?Sized + $Trait> $Trait for &T { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }
        impl<T: ?Sized + $Trait> $Trait for &mut T { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }
    )*};
}
printable!(bool, char, str, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, !, Arguments<'_>);
formats!(Debug: ());
formats!(Binary: u8, u16, u32, u64, usize, i32, i64);
formats!(LowerHex: u8, u16, u32, u64, usize, i32, i64);
formats!(UpperHex: u8, u16, u32, u64, usize, i32, i64);
through_references!(Debug Display LowerHex);
impl<T: Debug> Debug for [T] { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }
impl<T: Debug, const N: usize> Debug for [T; N] { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }
impl<T: ?Sized> Debug for *const T { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }
impl<T: ?Sized> Debug for *mut T { fn fmt(&self, f: &mut Formatter<'_>) -> Result { loop {} } }

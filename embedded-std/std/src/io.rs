//! Reading and writing bytes.
use crate::{fmt, fs::File};

pub type Result<T> = crate::result::Result<T, Error>;
/// A failed input or output.
#[derive(Debug)]
pub struct Error(ErrorKind);
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    NotFound, PermissionDenied, BrokenPipe, AlreadyExists, WouldBlock, InvalidInput, InvalidData, TimedOut, Interrupted,
    UnexpectedEof, Other,
}
impl Error {
    pub fn new<E>(kind: ErrorKind, error: E) -> Error where E: Into<Box<dyn crate::error::Error + Send + Sync>> { loop {} }
    pub fn other<E>(error: E) -> Error where E: Into<Box<dyn crate::error::Error + Send + Sync>> { loop {} }
    pub fn kind(&self) -> ErrorKind { self.0 }
}
error!(Error);
impl From<ErrorKind> for Error { fn from(kind: ErrorKind) -> Error { Error(kind) } }

/// A source of bytes.
pub trait Read {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize>;
    fn read_to_end(&mut self, buf: &mut Vec<u8>) -> Result<usize> { loop {} }
    fn read_to_string(&mut self, buf: &mut String) -> Result<usize> { loop {} }
    fn read_exact(&mut self, buf: &mut [u8]) -> Result<()> { loop {} }
}
/// A sink for bytes.
pub trait Write {
    fn write(&mut self, buf: &[u8]) -> Result<usize>;
    fn flush(&mut self) -> Result<()>;
    fn write_all(&mut self, buf: &[u8]) -> Result<()> { loop {} }
    fn write_fmt(&mut self, args: fmt::Arguments<'_>) -> Result<()> { loop {} }
}
pub trait BufRead: Read {
    fn fill_buf(&mut self) -> Result<&[u8]>;
    fn consume(&mut self, amount: usize);
    fn read_line(&mut self, buf: &mut String) -> Result<usize> { loop {} }
    fn lines(self) -> Lines<Self> where Self: Sized { loop {} }
}
pub mod prelude { pub use super::{BufRead, Read, Write}; }

pub struct Lines<B>(B);
impl<B: BufRead> Iterator for Lines<B> { type Item = Result<String>; fn next(&mut self) -> Option<Result<String>> { loop {} } }
pub struct BufReader<R: ?Sized>(R);
impl<R: Read> BufReader<R> { pub fn new(inner: R) -> BufReader<R> { BufReader(inner) } }
impl<R: ?Sized + Read> BufRead for BufReader<R> { fn fill_buf(&mut self) -> Result<&[u8]> { loop {} } fn consume(&mut self, amount: usize) {} }
pub struct BufWriter<W: ?Sized + Write>(W);
impl<W: Write> BufWriter<W> { pub fn new(inner: W) -> BufWriter<W> { BufWriter(inner) } }

pub struct Stdin(());
pub struct Stdout(());
pub struct Stderr(());
pub fn stdin() -> Stdin { Stdin(()) }
pub fn stdout() -> Stdout { Stdout(()) }
pub fn stderr() -> Stderr { Stderr(()) }
impl Stdin { pub fn read_line(&self, buf: &mut String) -> Result<usize> { loop {} } }
#[doc(hidden)]
pub fn _print(args: fmt::Arguments<'_>) {}
#[doc(hidden)]
pub fn _eprint(args: fmt::Arguments<'_>) {}

macro_rules! readers {
    ($([$($generics:tt)*] $t:ty),*) => {$(
        impl<$($generics)*> Read for $t { fn read(&mut self, buf: &mut [u8]) -> Result<usize> { loop {} } }
    )*};
}
macro_rules! writers {
    ($([$($generics:tt)*] $t:ty),*) => {$(
        impl<$($generics)*> Write for $t {
            fn write(&mut self, buf: &[u8]) -> Result<usize> { loop {} }
            fn flush(&mut self) -> Result<()> { loop {} }
        }
    )*};
}
readers!([] File, [] Stdin, [] &[u8], [R: Read + ?Sized] &mut R, [R: Read + ?Sized] Box<R>, [R: Read + ?Sized] BufReader<R>);
writers!([] File, [] Stdout, [] Stderr, [] Vec<u8>, [W: Write + ?Sized] &mut W, [W: Write + ?Sized] Box<W>, [W: Write + ?Sized] BufWriter<W>);

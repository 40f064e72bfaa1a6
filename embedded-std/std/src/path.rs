//! Names of files.
use crate::borrow::{Borrow, Cow};
use crate::{ffi::OsStr, fmt};

/// A borrowed file name.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Path([u8]);
impl Path {
    pub fn new<S: AsRef<OsStr> + ?Sized>(s: &S) -> &Path { loop {} }
    pub fn to_str(&self) -> Option<&str> { loop {} }
    pub fn to_string_lossy(&self) -> Cow<'_, str> { loop {} }
    pub fn to_path_buf(&self) -> PathBuf { loop {} }
    pub fn parent(&self) -> Option<&Path> { loop {} }
    pub fn file_name(&self) -> Option<&OsStr> { loop {} }
    pub fn extension(&self) -> Option<&OsStr> { loop {} }
    pub fn join<P: AsRef<Path>>(&self, path: P) -> PathBuf { loop {} }
    pub fn exists(&self) -> bool { loop {} }
    pub fn is_file(&self) -> bool { loop {} }
    pub fn is_dir(&self) -> bool { loop {} }
    pub fn display(&self) -> Display<'_> { Display(self) }
}
pub struct Display<'a>(&'a Path);
impl fmt::Display for Display<'_> { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { loop {} } }

/// An owned file name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PathBuf(Vec<u8>);
impl PathBuf {
    pub const fn new() -> PathBuf { loop {} }
    pub fn as_path(&self) -> &Path { loop {} }
    pub fn push<P: AsRef<Path>>(&mut self, path: P) {}
    pub fn pop(&mut self) -> bool { loop {} }
}
impl crate::ops::Deref for PathBuf { type Target = Path; fn deref(&self) -> &Path { loop {} } }
impl Borrow<Path> for PathBuf { fn borrow(&self) -> &Path { loop {} } }
impl ToOwned for Path { type Owned = PathBuf; fn to_owned(&self) -> PathBuf { loop {} } }
impl<T: ?Sized + AsRef<OsStr>> From<&T> for PathBuf { fn from(s: &T) -> PathBuf { loop {} } }
impl From<String> for PathBuf { fn from(s: String) -> PathBuf { loop {} } }
impl AsRef<OsStr> for Path { fn as_ref(&self) -> &OsStr { loop {} } }
impl AsRef<Path> for Path { fn as_ref(&self) -> &Path { self } }
impl AsRef<Path> for PathBuf { fn as_ref(&self) -> &Path { loop {} } }
impl AsRef<Path> for str { fn as_ref(&self) -> &Path { loop {} } }
impl AsRef<Path> for String { fn as_ref(&self) -> &Path { loop {} } }

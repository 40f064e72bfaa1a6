//! A small stand-in for `std`: the signatures of its most used items, without their code.
#![no_std]

pub mod prelude;
#[prelude_import]
use prelude::rust_2024::*;

extern crate alloc as alloc_crate;

#[macro_use]
mod macros;

pub mod collections;
pub mod io;
pub mod path;
pub mod sync;

pub use alloc_crate::{alloc, borrow, boxed, fmt, format, rc, slice, str, string, vec};
pub use core::{
    any, arch, array, cell, char, clone, cmp, convert, default, error, f32, f64, future, hint, iter, marker, mem, num,
    ops, option, pin, primitive, ptr, result, task,
};
pub use core::{
    assert, assert_eq, assert_ne, cfg, cfg_select, column, compile_error, concat, const_format_args, debug_assert,
    debug_assert_eq, debug_assert_ne, env, file, format_args, format_args_nl, include, include_bytes, include_str, line,
    matches, module_path, option_env, stringify, todo, r#try, unimplemented, unreachable, write, writeln,
};

pub mod env {
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum VarError { NotPresent, NotUnicode(crate::ffi::OsString) }
    error!(VarError);
    pub struct Args(());
    impl Iterator for Args { type Item = String; fn next(&mut self) -> Option<String> { loop {} } }
    /// The program's name and arguments.
    pub fn args() -> Args { loop {} }
    /// The value of an environment variable.
    pub fn var<K: AsRef<crate::ffi::OsStr>>(key: K) -> Result<String, VarError> { loop {} }
    pub fn current_dir() -> crate::io::Result<crate::path::PathBuf> { loop {} }
}

pub mod ffi {
    pub use core::ffi::*;

    /// Borrowed text as the operating system has it.
    #[derive(Debug, PartialEq, Eq)]
    pub struct OsStr([u8]);
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct OsString(Vec<u8>);
    impl OsStr {
        pub fn to_str(&self) -> Option<&str> { loop {} }
        pub fn to_string_lossy(&self) -> crate::borrow::Cow<'_, str> { loop {} }
    }
    impl crate::ops::Deref for OsString { type Target = OsStr; fn deref(&self) -> &OsStr { loop {} } }
    impl AsRef<OsStr> for OsStr { fn as_ref(&self) -> &OsStr { self } }
    impl AsRef<OsStr> for str { fn as_ref(&self) -> &OsStr { loop {} } }
    impl AsRef<OsStr> for String { fn as_ref(&self) -> &OsStr { loop {} } }
}

pub mod fs {
    use crate::{io, path::Path};

    /// An open file.
    #[derive(Debug)]
    pub struct File(i32);
    impl File {
        pub fn open<P: AsRef<Path>>(path: P) -> io::Result<File> { loop {} }
        pub fn create<P: AsRef<Path>>(path: P) -> io::Result<File> { loop {} }
    }
    impl Drop for File { fn drop(&mut self) {} }
    pub fn read<P: AsRef<Path>>(path: P) -> io::Result<Vec<u8>> { loop {} }
    /// The whole text of a file.
    pub fn read_to_string<P: AsRef<Path>>(path: P) -> io::Result<String> { loop {} }
    pub fn write<P: AsRef<Path>, C: AsRef<[u8]>>(path: P, contents: C) -> io::Result<()> { loop {} }
    pub fn remove_file<P: AsRef<Path>>(path: P) -> io::Result<()> { loop {} }
    pub fn create_dir_all<P: AsRef<Path>>(path: P) -> io::Result<()> { loop {} }
}

pub mod hash {
    pub use core::hash::*;

    #[derive(Clone, Default)]
    pub struct RandomState(u64, u64);
    #[derive(Clone, Default)]
    pub struct DefaultHasher(u64);
    impl DefaultHasher { pub fn new() -> DefaultHasher { loop {} } }
    impl Hasher for DefaultHasher { fn finish(&self) -> u64 { self.0 } fn write(&mut self, bytes: &[u8]) {} }
    impl BuildHasher for RandomState { type Hasher = DefaultHasher; fn build_hasher(&self) -> DefaultHasher { loop {} } }
}

pub mod panic {
    pub use core::panic::{Location, RefUnwindSafe, UnwindSafe};
    #[doc(hidden)]
    pub use core::panic::panic_2021;

    #[doc(hidden)]
    pub macro panic_2015 {
        () => { $crate::panic::panic_any("explicit panic") },
        ($payload:expr $(,)?) => { $crate::panic::panic_any($payload) },
        ($($arg:tt)+) => { $crate::panic::panic_2021!($($arg)+) },
    }
    pub fn panic_any<M: 'static + Send>(msg: M) -> ! { loop {} }
    pub fn catch_unwind<F: FnOnce() -> R + UnwindSafe, R>(f: F) -> crate::thread::Result<R> { loop {} }
}

pub mod process {
    /// Ends the process at once.
    pub fn exit(code: i32) -> ! { loop {} }
    pub fn abort() -> ! { loop {} }
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct ExitCode(u8);
    impl ExitCode { pub const SUCCESS: ExitCode = ExitCode(0); pub const FAILURE: ExitCode = ExitCode(1); }
    /// What `main` may return.
    #[lang = "termination"]
    pub trait Termination { fn report(self) -> ExitCode; }
    impl Termination for () { fn report(self) -> ExitCode { ExitCode::SUCCESS } }
    impl Termination for ExitCode { fn report(self) -> ExitCode { self } }
    impl<T: Termination, E: crate::fmt::Debug> Termination for Result<T, E> { fn report(self) -> ExitCode { loop {} } }
}

pub mod thread {
    pub type Result<T> = crate::result::Result<T, Box<dyn crate::any::Any + Send + 'static>>;
    pub struct JoinHandle<T>(Option<T>);
    impl<T> JoinHandle<T> { pub fn join(self) -> Result<T> { loop {} } }
    /// Runs `f` on a new thread.
    pub fn spawn<F, T>(f: F) -> JoinHandle<T> where F: FnOnce() -> T + Send + 'static, T: Send + 'static { loop {} }
    pub fn sleep(dur: crate::time::Duration) {}
    pub struct LocalKey<T: 'static>(fn() -> T);
    impl<T: 'static> LocalKey<T> {
        #[doc(hidden)]
        pub const fn new(init: fn() -> T) -> LocalKey<T> { LocalKey(init) }
        pub fn with<F, R>(&'static self, f: F) -> R where F: FnOnce(&T) -> R { loop {} }
    }
}

pub mod time {
    pub use core::time::Duration;
    /// A moment on a clock that never goes back.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Instant(Duration);
    impl Instant {
        pub fn now() -> Instant { loop {} }
        pub fn elapsed(&self) -> Duration { loop {} }
    }
}

macro_rules! float_functions {
    ($($t:ty)*) => {$(
        impl $t {
            #[rustc_allow_incoherent_impl] pub fn floor(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn ceil(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn round(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn sqrt(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn powi(self, n: i32) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn powf(self, n: $t) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn exp(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn ln(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn sin(self) -> $t { loop {} }
            #[rustc_allow_incoherent_impl] pub fn cos(self) -> $t { loop {} }
        }
    )*};
}
float_functions!(f32 f64);

//! A small stand-in for `core`: the signatures of its most used items, without their code.
#![no_core]

extern crate self as core;

pub mod prelude;
#[prelude_import]
use prelude::rust_2024::*;

#[macro_use]
mod macros;
pub use macros::cfg_select;

pub mod any;
pub mod array;
pub mod borrow;
pub mod cell;
pub mod char;
pub mod clone;
pub mod cmp;
pub mod convert;
pub mod default;
pub mod error;
pub mod fmt;
pub mod future;
pub mod hash;
pub mod iter;
pub mod marker;
pub mod mem;
pub mod num;
pub mod ops;
pub mod option;
pub mod panic;
pub mod pin;
pub mod ptr;
pub mod result;
pub mod slice;
pub mod str;
pub mod sync;
pub mod task;
pub mod time;
mod tuple;

pub mod arch {
    #[rustc_builtin_macro]
    pub macro asm($($input:tt)*) {}
    #[rustc_builtin_macro]
    pub macro global_asm($($input:tt)*) {}
    #[rustc_builtin_macro]
    pub macro naked_asm($($input:tt)*) {}
}

pub mod ffi {
    pub type c_char = i8;
    pub type c_int = i32;
    pub type c_uint = u32;
    #[lang = "c_void"]
    #[repr(u8)]
    pub enum c_void { #[doc(hidden)] First, #[doc(hidden)] Second }
    /// Borrowed bytes that end with a zero, as C wants them.
    #[lang = "CStr"]
    pub struct CStr { inner: [c_char] }
    impl CStr {
        pub const fn as_ptr(&self) -> *const c_char { loop {} }
        pub const fn to_bytes(&self) -> &[u8] { loop {} }
    }
}

pub mod hint {
    pub const fn black_box<T>(dummy: T) -> T { dummy }
    pub const unsafe fn unreachable_unchecked() -> ! { loop {} }
}

#[doc(hidden)]
pub mod panicking {
    #[lang = "panic"]
    pub const fn panic(expr: &'static str) -> ! { loop {} }
    #[lang = "panic_fmt"]
    pub const fn panic_fmt(fmt: crate::fmt::Arguments<'_>) -> ! { loop {} }
    #[lang = "panic_display"]
    pub const fn panic_display<T: crate::fmt::Display>(x: &T) -> ! { loop {} }
}

pub mod primitive {
    pub use {bool, char, f32, f64, i8, i16, i32, i64, i128, isize, str, u8, u16, u32, u64, u128, usize};
}

pub mod f32 { pub mod consts { pub const PI: f32 = 3.1415927; pub const E: f32 = 2.7182817; } }
pub mod f64 { pub mod consts { pub const PI: f64 = 3.141592653589793; pub const E: f64 = 2.718281828459045; } }

impl bool {
    /// `Some(f())` if true, else `None`.
    pub fn then<T, F: FnOnce() -> T>(self, f: F) -> Option<T> { loop {} }
    pub fn then_some<T>(self, t: T) -> Option<T> { loop {} }
}

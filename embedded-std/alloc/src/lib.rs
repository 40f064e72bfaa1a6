//! A small stand-in for `alloc`: the signatures of its most used items, without their code.
#![no_std]

#[macro_use]
mod macros;

pub mod borrow;
pub mod boxed;
pub mod collections;
pub mod rc;
pub mod slice;
pub mod str;
pub mod string;
pub mod sync;
pub mod vec;

pub mod alloc {
    /// A source of memory.
    pub unsafe trait Allocator {}
    /// The allocator that collections use by default.
    #[lang = "global_alloc_ty"]
    #[derive(Clone, Copy, Debug, Default)]
    pub struct Global;
    unsafe impl Allocator for Global {}
}

pub mod fmt {
    pub use core::fmt::*;
    pub fn format(args: Arguments<'_>) -> crate::string::String { loop {} }
}

#[doc(hidden)]
pub mod __export {
    pub use core::format_args;
}

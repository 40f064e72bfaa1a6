use crate::{borrow::ToOwned, string::String};
pub use core::str::*;

impl str {
    #[rustc_allow_incoherent_impl]
    pub fn replace<P: pattern::Pattern>(&self, from: P, to: &str) -> String { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn to_lowercase(&self) -> String { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn to_uppercase(&self) -> String { loop {} }
    #[rustc_allow_incoherent_impl]
    pub fn repeat(&self, n: usize) -> String { loop {} }
}
impl ToOwned for str { type Owned = String; fn to_owned(&self) -> String { loop {} } }

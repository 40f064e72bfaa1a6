//! Stands in for the one third-party macro that the real standard library calls.
#![no_std]

/// Keeps the contents of the first branch whose predicate holds.
#[macro_export]
macro_rules! cfg_if {
    (
        $(if #[cfg($($predicate:tt)*)] $branch:tt)else+
        $(else $otherwise:tt)?
    ) => {
        ::core::cfg_select! {
            $(all($($predicate)*) => $branch)+
            $(_ => $otherwise)?
            _ => {}
        }
    };
}

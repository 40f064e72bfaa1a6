/// Stops the thread with a formatted message.
#[macro_export]
#[rustc_builtin_macro(core_panic)]
macro_rules! panic { ($($arg:tt)*) => {}; }
/// Panics, on a path that cannot be taken.
#[macro_export]
#[rustc_builtin_macro(unreachable)]
macro_rules! unreachable { ($($arg:tt)*) => {}; }
/// Panics, in place of code that is still to be written.
#[macro_export]
macro_rules! todo {
    () => { $crate::panicking::panic("not yet implemented") };
    ($($arg:tt)+) => { $crate::panicking::panic_fmt($crate::format_args!($($arg)+)) };
}
#[macro_export]
macro_rules! unimplemented {
    () => { $crate::panicking::panic("not implemented") };
    ($($arg:tt)+) => { $crate::panicking::panic_fmt($crate::format_args!($($arg)+)) };
}
/// Panics unless the two values are equal.
#[macro_export]
macro_rules! assert_eq {
    ($left:expr, $right:expr $(,)?) => { $crate::assert_eq!($left, $right, "not equal") };
    ($left:expr, $right:expr, $($arg:tt)+) => {
        match (&$left, &$right) {
            (left, right) => if !(*left == *right) { $crate::panicking::panic_fmt($crate::format_args!($($arg)+)) }
        }
    };
}
/// Panics if the two values are equal.
#[macro_export]
macro_rules! assert_ne {
    ($left:expr, $right:expr $(,)?) => { $crate::assert_ne!($left, $right, "equal") };
    ($left:expr, $right:expr, $($arg:tt)+) => {
        match (&$left, &$right) {
            (left, right) => if *left == *right { $crate::panicking::panic_fmt($crate::format_args!($($arg)+)) }
        }
    };
}
#[macro_export]
#[allow_internal_unstable(edition_panic)]
macro_rules! debug_assert { ($($arg:tt)*) => { if $crate::cfg!(debug_assertions) { $crate::assert!($($arg)*); } }; }
#[macro_export]
macro_rules! debug_assert_eq { ($($arg:tt)*) => { if $crate::cfg!(debug_assertions) { $crate::assert_eq!($($arg)*); } }; }
#[macro_export]
macro_rules! debug_assert_ne { ($($arg:tt)*) => { if $crate::cfg!(debug_assertions) { $crate::assert_ne!($($arg)*); } }; }
/// Whether a value fits a pattern.
#[macro_export]
macro_rules! matches {
    ($value:expr, $pattern:pat $(if $guard:expr)? $(,)?) => { match $value { $pattern $(if $guard)? => true, _ => false } };
}
/// Formats into anything with a `write_fmt` method.
#[macro_export]
macro_rules! write { ($out:expr, $($arg:tt)*) => { $out.write_fmt($crate::format_args!($($arg)*)) }; }
/// Like `write!`, and ends the line.
#[macro_export]
macro_rules! writeln {
    ($out:expr $(,)?) => { $crate::write!($out, "\n") };
    ($out:expr, $($arg:tt)*) => { $out.write_fmt($crate::format_args_nl!($($arg)*)) };
}
#[macro_export]
#[deprecated(note = "write `?` instead")]
macro_rules! r#try {
    ($value:expr $(,)?) => {
        match $value {
            $crate::result::Result::Ok(value) => value,
            $crate::result::Result::Err(error) => return $crate::result::Result::Err($crate::convert::From::from(error)),
        }
    };
}
#[rustc_builtin_macro]
pub macro cfg_select($($arms:tt)*) {}

pub(crate) mod builtin {
    /// Panics unless the condition holds.
    #[rustc_builtin_macro] #[macro_export]
    macro_rules! assert { ($cond:expr $(,)?) => {}; ($cond:expr, $($arg:tt)+) => {}; }
    /// Pairs a format string with its arguments, without allocating.
    #[rustc_builtin_macro] #[macro_export]
    macro_rules! format_args { ($fmt:expr) => {}; ($fmt:expr, $($args:tt)*) => {}; }
    #[doc(hidden)] #[rustc_builtin_macro] #[macro_export]
    macro_rules! const_format_args { ($fmt:expr) => {}; ($fmt:expr, $($args:tt)*) => {}; }
    #[doc(hidden)] #[rustc_builtin_macro] #[macro_export]
    macro_rules! format_args_nl { ($fmt:expr) => {}; ($fmt:expr, $($args:tt)*) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! cfg { ($($predicate:tt)*) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! column { () => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! compile_error { ($message:expr $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! concat { ($($part:expr),* $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! env { ($name:expr $(, $message:expr)? $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! file { () => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! include { ($file:expr $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! include_bytes { ($file:expr $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! include_str { ($file:expr $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! line { () => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! module_path { () => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! option_env { ($name:expr $(,)?) => {}; }
    #[rustc_builtin_macro] #[macro_export] macro_rules! stringify { ($($tokens:tt)*) => {}; }

    /// Has the listed traits implemented for a type.
    #[rustc_builtin_macro] pub macro derive($item:item) {}
    /// Makes a function a unit test.
    #[rustc_builtin_macro] pub macro test($item:item) {}
    #[rustc_builtin_macro] pub macro bench($item:item) {}
    #[rustc_builtin_macro] pub macro global_allocator($item:item) {}
}

macro_rules! iterators {
    ($([$($generics:tt)*] $t:ty => $item:ty;)*) => {$(
        impl<$($generics)*> Iterator for $t { type Item = $item; fn next(&mut self) -> Option<$item> { loop {} } }
    )*};
}
macro_rules! double_ended {
    ($([$($generics:tt)*] $t:ty;)*) => {$(
        impl<$($generics)*> DoubleEndedIterator for $t { fn next_back(&mut self) -> Option<Self::Item> { loop {} } }
    )*};
}

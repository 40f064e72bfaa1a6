/// Stops the thread with a formatted message.
#[macro_export]
#[rustc_builtin_macro(std_panic)]
macro_rules! panic { ($($arg:tt)*) => {}; }
/// Formats to standard output.
#[macro_export]
macro_rules! print { ($($arg:tt)*) => {{ $crate::io::_print($crate::format_args!($($arg)*)); }}; }
/// Formats a line to standard output.
#[macro_export]
macro_rules! println {
    () => { $crate::print!("\n") };
    ($($arg:tt)*) => {{ $crate::io::_print($crate::format_args_nl!($($arg)*)); }};
}
/// Formats to standard error.
#[macro_export]
macro_rules! eprint { ($($arg:tt)*) => {{ $crate::io::_eprint($crate::format_args!($($arg)*)); }}; }
/// Formats a line to standard error.
#[macro_export]
macro_rules! eprintln {
    () => { $crate::eprint!("\n") };
    ($($arg:tt)*) => {{ $crate::io::_eprint($crate::format_args_nl!($($arg)*)); }};
}
/// Shows a value on standard error, and passes it on.
#[macro_export]
macro_rules! dbg {
    () => { $crate::eprintln!() };
    ($value:expr $(,)?) => { match $value { value => { $crate::eprintln!("{:#?}", &value); value } } };
    ($($value:expr),+ $(,)?) => { ($($crate::dbg!($value)),+,) };
}
/// Declares statics of which each thread has its own.
#[macro_export]
macro_rules! thread_local {
    ($($(#[$attr:meta])* $vis:vis static $name:ident: $t:ty = $init:expr);* $(;)?) => {$(
        $(#[$attr])* $vis const $name: $crate::thread::LocalKey<$t> = $crate::thread::LocalKey::new(|| $init);
    )*};
}

macro_rules! error {
    ($t:ty) => {
        impl crate::error::Error for $t {}
        impl crate::fmt::Display for $t { fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result { loop {} } }
    };
}

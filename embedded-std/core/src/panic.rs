// The built-in `panic!` and `unreachable!` forward to these, by the edition of their caller.
#[doc(hidden)]
pub macro panic_2015 {
    () => { $crate::panicking::panic("explicit panic") },
    ($message:expr $(,)?) => { $crate::panicking::panic_display(&$message) },
    ($($arg:tt)+) => { $crate::panicking::panic_fmt($crate::const_format_args!($($arg)+)) },
}
#[doc(hidden)]
pub macro panic_2021 {
    () => { $crate::panicking::panic("explicit panic") },
    ("{}", $message:expr $(,)?) => { $crate::panicking::panic_display(&$message) },
    ($($arg:tt)+) => { $crate::panicking::panic_fmt($crate::const_format_args!($($arg)+)) },
}
#[doc(hidden)]
pub macro unreachable_2015($($arg:tt)*) { $crate::panic::panic_2015!($($arg)*) }
#[doc(hidden)]
pub macro unreachable_2021($($arg:tt)*) { $crate::panic::panic_2021!($($arg)*) }

#[lang = "panic_info"]
pub struct PanicInfo<'a>(&'a Location<'a>);
#[lang = "panic_location"]
pub struct Location<'a> { file: &'a str, line: u32, column: u32 }
pub auto trait UnwindSafe {}
pub auto trait RefUnwindSafe {}

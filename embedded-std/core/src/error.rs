use crate::fmt::{self, Debug, Display, Formatter};

/// What error types have in common.
#[rustc_has_incoherent_inherent_impls]
pub trait Error: Debug + Display {
    /// The error that caused this one.
    fn source(&self) -> Option<&(dyn Error + 'static)> { None }
}
impl dyn Error {
    pub fn is<T: Error + 'static>(&self) -> bool { loop {} }
    pub fn downcast_ref<T: Error + 'static>(&self) -> Option<&T> { loop {} }
}

macro_rules! errors {
    ($($t:ty),*) => {$(
        impl Error for $t {}
        impl Display for $t { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
    )*};
}
errors!(fmt::Error, crate::convert::Infallible, crate::num::ParseIntError, crate::num::ParseFloatError,
    crate::num::TryFromIntError, crate::str::ParseBoolError, crate::str::Utf8Error);
impl !Error for &str {}

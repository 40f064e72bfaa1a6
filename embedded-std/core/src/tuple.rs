use crate::cmp::Ordering;
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};

// `Clone` and `Copy` for tuples come from the compiler.
macro_rules! tuple {
    ($(($($T:ident)+))*) => {$(
        impl<$($T: PartialEq),+> PartialEq for ($($T,)+) { fn eq(&self, other: &Self) -> bool { loop {} } }
        impl<$($T: Eq),+> Eq for ($($T,)+) {}
        impl<$($T: PartialOrd),+> PartialOrd for ($($T,)+) { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { loop {} } }
        impl<$($T: Ord),+> Ord for ($($T,)+) { fn cmp(&self, other: &Self) -> Ordering { loop {} } }
        impl<$($T: Default),+> Default for ($($T,)+) { fn default() -> Self { loop {} } }
        impl<$($T: Debug),+> Debug for ($($T,)+) { fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { loop {} } }
        impl<$($T: Hash),+> Hash for ($($T,)+) { fn hash<H: Hasher>(&self, state: &mut H) {} }
    )*};
}
tuple!((A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E F));

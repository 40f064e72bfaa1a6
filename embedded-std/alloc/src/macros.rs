/// Makes a `Vec` of the listed elements, or of `n` copies of one.
#[macro_export]
macro_rules! vec {
    () => { $crate::vec::Vec::new() };
    ($elem:expr; $n:expr) => { $crate::vec::from_elem($elem, $n) };
    ($($x:expr),+ $(,)?) => { $crate::vec::from_array([$($x),+]) };
}
/// Formats into a new `String`.
#[macro_export]
macro_rules! format { ($($arg:tt)*) => { $crate::fmt::format($crate::__export::format_args!($($arg)*)) }; }

/// The traits that a smart pointer passes on to its target.
macro_rules! pointer {
    ($Pointer:ident) => {
        impl<T: ?Sized, A: Allocator> core::ops::Deref for $Pointer<T, A> { type Target = T; fn deref(&self) -> &T { loop {} } }
        impl<T: ?Sized, A: Allocator> core::ops::LegacyReceiver for $Pointer<T, A> {}
        impl<T: ?Sized + core::marker::Unsize<U>, U: ?Sized, A: Allocator> core::ops::CoerceUnsized<$Pointer<U, A>> for $Pointer<T, A> {}
        unsafe impl<#[may_dangle] T: ?Sized, A: Allocator> Drop for $Pointer<T, A> { fn drop(&mut self) {} }
        impl<T: ?Sized, A: Allocator> Unpin for $Pointer<T, A> {}
        impl<T: ?Sized, A: Allocator> AsRef<T> for $Pointer<T, A> { fn as_ref(&self) -> &T { loop {} } }
        impl<T: ?Sized, A: Allocator> core::borrow::Borrow<T> for $Pointer<T, A> { fn borrow(&self) -> &T { loop {} } }
        impl<T: Default> Default for $Pointer<T> { fn default() -> Self { loop {} } }
        impl<T> From<T> for $Pointer<T> { fn from(t: T) -> Self { loop {} } }
        impl From<&str> for $Pointer<str> { fn from(s: &str) -> Self { loop {} } }
        impl From<crate::string::String> for $Pointer<str> { fn from(s: crate::string::String) -> Self { loop {} } }
        impl<T> From<crate::vec::Vec<T>> for $Pointer<[T]> { fn from(v: crate::vec::Vec<T>) -> Self { loop {} } }
        impl<T: ?Sized + PartialEq, A: Allocator> PartialEq for $Pointer<T, A> { fn eq(&self, other: &Self) -> bool { loop {} } }
        impl<T: ?Sized + Eq, A: Allocator> Eq for $Pointer<T, A> {}
        impl<T: ?Sized + core::hash::Hash, A: Allocator> core::hash::Hash for $Pointer<T, A> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {}
        }
        impl<T: ?Sized + core::fmt::Debug, A: Allocator> core::fmt::Debug for $Pointer<T, A> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result { loop {} }
        }
        impl<T: ?Sized + core::fmt::Display, A: Allocator> core::fmt::Display for $Pointer<T, A> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result { loop {} }
        }
    };
}

/// What `Rc` and `Arc` have in common.
macro_rules! counted {
    ($Pointer:ident) => {
        pointer!($Pointer);
        impl<T: ?Sized, A: Allocator + Clone> Clone for $Pointer<T, A> { fn clone(&self) -> Self { loop {} } }
        impl<T: ?Sized, A: Allocator> $Pointer<T, A> {
            pub fn downgrade(this: &Self) -> Weak<T, A> { loop {} }
            pub fn strong_count(this: &Self) -> usize { loop {} }
            pub fn ptr_eq(this: &Self, other: &Self) -> bool { loop {} }
            pub fn get_mut(this: &mut Self) -> Option<&mut T> { loop {} }
        }
        /// A pointer that does not keep its target alive.
        pub struct Weak<T: ?Sized, A: Allocator = Global>(core::ptr::NonNull<T>, A);
        impl<T> Weak<T> { pub const fn new() -> Weak<T> { loop {} } }
        impl<T: ?Sized, A: Allocator> Weak<T, A> { pub fn upgrade(&self) -> Option<$Pointer<T, A>> { loop {} } }
        impl<T: ?Sized, A: Allocator + Clone> Clone for Weak<T, A> { fn clone(&self) -> Self { loop {} } }
    };
}

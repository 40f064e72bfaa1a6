pub mod atomic {
    use crate::cell::UnsafeCell;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Ordering { Relaxed, Release, Acquire, AcqRel, SeqCst }

    macro_rules! atomics {
        ($($(#[$attr:meta])* $Atomic:ident $t:ty, $($update:ident)*;)*) => {$(
            $(#[$attr])* pub struct $Atomic(UnsafeCell<$t>);
            unsafe impl Sync for $Atomic {}
            impl $Atomic {
                pub const fn new(v: $t) -> Self { loop {} }
                pub fn load(&self, order: Ordering) -> $t { loop {} }
                pub fn store(&self, val: $t, order: Ordering) {}
                $( pub fn $update(&self, val: $t, order: Ordering) -> $t { loop {} } )*
            }
        )*};
    }
    atomics! {
        AtomicBool bool, swap;
        #[repr(align(4))] AtomicU32 u32, swap fetch_add fetch_sub;
        #[repr(align(8))] AtomicU64 u64, swap fetch_add fetch_sub;
        AtomicUsize usize, swap fetch_add fetch_sub;
    }
}

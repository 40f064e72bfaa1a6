//! Traits that state a property and have no methods.
/// Types that can have a pointer to them.
#[lang = "pointee_sized"] #[fundamental]
pub trait PointeeSized {}
/// Types whose size follows from a pointer to them.
#[lang = "meta_sized"] #[fundamental]
pub trait MetaSized: PointeeSized {}
/// Types whose size is known when compiling.
#[lang = "sized"] #[fundamental]
pub trait Sized: MetaSized {}
#[lang = "unsize"]
#[unstable(feature = "unsize", issue = "none")]
pub trait Unsize<T: ?Sized> {}
#[lang = "tuple_trait"]
pub trait Tuple {}
#[lang = "destruct"]
pub trait Destruct {}
#[lang = "structural_peq"]
pub trait StructuralPartialEq {}
#[lang = "discriminant_kind"]
pub trait DiscriminantKind {
    #[lang = "discriminant_type"]
    type Discriminant: Copy + Eq;
}
#[lang = "fn_ptr_trait"]
pub trait FnPtr: Copy {}

/// Types whose values stay usable after being passed on.
#[lang = "copy"]
pub trait Copy: Clone {}
#[rustc_builtin_macro]
pub macro Copy($item:item) {}

/// Types that may move to another thread.
pub unsafe auto trait Send {}
impl<T: ?Sized> !Send for *const T {}
impl<T: ?Sized> !Send for *mut T {}
unsafe impl<T: Sync + ?Sized> Send for &T {}

/// Types that threads may share.
#[lang = "sync"]
pub unsafe auto trait Sync {}
impl<T: ?Sized> !Sync for *const T {}
impl<T: ?Sized> !Sync for *mut T {}

/// Types that may still move once pinned.
#[lang = "unpin"]
pub auto trait Unpin {}
impl<T: ?Sized> Unpin for &T {}
impl<T: ?Sized> Unpin for &mut T {}
pub struct PhantomPinned;
impl !Unpin for PhantomPinned {}

#[lang = "freeze"]
pub unsafe auto trait Freeze {}

/// Takes no space, and makes its owner act as if it held a `T`.
#[lang = "phantom_data"]
pub struct PhantomData<T: ?Sized>;
impl<T: ?Sized> Copy for PhantomData<T> {}
impl<T: ?Sized> Clone for PhantomData<T> { fn clone(&self) -> Self { PhantomData } }
impl<T: ?Sized> Default for PhantomData<T> { fn default() -> Self { PhantomData } }
impl<T: ?Sized> PartialEq for PhantomData<T> { fn eq(&self, other: &Self) -> bool { true } }
impl<T: ?Sized> Eq for PhantomData<T> {}
impl<T: ?Sized> crate::fmt::Debug for PhantomData<T> { fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result { loop {} } }

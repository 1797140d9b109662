//! Recognising, in generic code, a value that borrows.

/// Names a type that has one lifetime, and shows that the lifetime can be shortened.
pub trait Borrowing: 'static {
    type Of<'a>;

    fn shorten<'a, 'long: 'a>(value: &'a Self::Of<'long>) -> &'a Self::Of<'a>;
}

/// A value that [`recognise`] can find again.
pub struct Marked<'a, B: Borrowing>(pub B::Of<'a>);

/// What `value` holds, if it is a `Marked<B>`.
#[inline(always)] // The answer is a constant.
pub fn recognise<'a, B: Borrowing, T>(value: &'a T) -> Option<&'a B::Of<'a>> {
    if typeid::of::<T>() != typeid::of::<Marked<'static, B>>() {
        return None;
    }
    // SAFETY: `typeid::of` ignores lifetimes and nothing else, so `T` is `Marked<'x, B>` for some
    // `'x`, which outlives `'a` since `&'a T` exists. Only `shorten` sees `'static` in its place,
    // and that must do the same for every lifetime that outlives `'a`.
    let marked = unsafe { &*core::ptr::from_ref(value).cast::<Marked<'static, B>>() };
    Some(B::shorten(&marked.0))
}

//! How fonts and bitmaps reach the blitter through embedded-graphics' generic traits.
//!
//! A text style or image cannot see what kind of target it draws on. So it first calls
//! `fill_contiguous` with an [`Offer`]: an iterator that yields no colours, and so draws nothing
//! on a foreign target. Our frames recognise its type, take the job that it carries and say so;
//! if nobody does, the caller draws dots. `translated` and `cropped` pass the iterator on
//! untouched, as does `clipped` when it has nothing to cut. All of this folds away when inlined.
//!
//! This is the crate's only `unsafe`. `docs/performance.md` shows what it earns.

#![allow(unsafe_code)]

use core::cell::Cell;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use crate::{Bitmap, font::Run};

#[derive(Clone, Copy)]
pub enum Job<'a> {
    Background(BinaryColor),
    Glyphs(&'a Run<'a>, BinaryColor),
    /// The part of a bitmap from the given column and row.
    Image(&'a Bitmap<'a>, (usize, usize)),
}

struct Offer<'a> {
    job: Job<'a>,
    taken: &'a Cell<bool>,
}

impl Iterator for Offer<'_> {
    type Item = BinaryColor;

    fn next(&mut self) -> Option<BinaryColor> {
        None
    }
}

/// Offers `job` to `target`, and tells whether it was done.
#[inline(always)]
pub fn make<D>(target: &mut D, area: &Rectangle, job: Job<'_>) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let taken = Cell::new(false);
    target.fill_contiguous(area, Offer { job, taken: &taken })?;
    Ok(taken.get())
}

/// Takes the job if `colors` is an offer.
#[inline(always)]
pub fn accept<'a, I>(colors: &'a I) -> Option<Job<'a>> {
    if typeid::of::<I>() != typeid::of::<Offer<'static>>() {
        return None;
    }
    // SAFETY: `typeid::of` ignores lifetimes and nothing else, so `I` is `Offer<'x>` for some
    // `'x`. `&'a I` exists, so `'x` outlives `'a`. `Offer` is covariant (the compiler checks this
    // just below), so a `&'a Offer<'x>` is a valid `&'a Offer<'a>`.
    let offer = unsafe { &*core::ptr::from_ref(colors).cast::<Offer<'a>>() };
    offer.taken.set(true);
    Some(offer.job)
}

const _: for<'a> fn(&'a Offer<'static>) -> &'a Offer<'a> = |offer| offer;

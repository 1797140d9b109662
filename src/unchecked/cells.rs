//! A frame's memory, as bytes or as a column of larger units.
//!
//! A Cortex-M0 has too few registers to check the bounds in each row of a column, so they are
//! checked once. Text on a row frame takes about a quarter longer without that.

use core::cell::Cell;

use bytemuck::Pod;

/// The bytes of a `[u32]`, which are therefore aligned as it is.
#[derive(Clone, Copy)]
pub struct Cells<'a>(&'a [Cell<u8>]);

impl<'a> Cells<'a> {
    #[inline]
    pub fn new(words: &'a mut [u32]) -> Self {
        Self(Cell::from_mut(bytemuck::cast_slice_mut(words)).as_slice_of_cells())
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [Cell<u8>] {
        self.0
    }

    /// `count` units from byte `start`, `step` bytes apart, each with its number and the last one
    /// first. `start` and `step` are rounded down to the units' alignment.
    #[inline(always)]
    pub fn column<T: Pod>(
        self,
        start: usize,
        step: u16,
        count: usize,
    ) -> Option<impl Iterator<Item = (usize, &'a Cell<T>)>> {
        const { assert!(align_of::<T>() <= align_of::<u32>()) };
        let aligned = !(align_of::<T>() - 1);
        let (start, step) = (start & aligned, usize::from(step) & aligned);
        let rows = u8::try_from(count.checked_sub(1)?).ok()?;
        let last = start.checked_add(step.checked_mul(rows.into())?)?;
        if last.checked_add(size_of::<T>())? > self.0.len() {
            return None;
        }
        let (mut next, mut left) = (self.0.as_ptr().wrapping_add(last), count);
        Some(core::iter::from_fn(
            #[inline(always)]
            move || {
                left = left.checked_sub(1)?;
                // SAFETY: `next` is byte `start + left * step`, which is aligned for a `T` and no
                // later than `last`, so the unit lies within the cells. Any bytes make a `T`, and
                // a cell may be changed through any of its references.
                let unit = unsafe {
                    core::hint::assert_unchecked(!next.is_null());
                    &*next.cast::<Cell<T>>()
                };
                next = next.wrapping_sub(step);
                Some((left, unit))
            },
        ))
    }
}

//! The innermost loops, for bitmaps that need little or no clipping.

use core::hint::assert_unchecked;

use super::Kernel;
use crate::{
    frame::{Layout, keep_shape, layout::Order},
    table::flash::Bytes,
};

impl Kernel<'_> {
    /// The frame must have layout `L`. The box of `thickness` (1 to 8) by `dots.len()` (at least
    /// 1), from `at` and `along` on the frame's own axes, must be within the limits.
    #[inline(always)]
    pub(super) unsafe fn mark_whole<L: Layout>(
        &self,
        at: usize,
        thickness: usize,
        along: usize,
        dots: Bytes<'_>,
    ) {
        // The loops start from the end, which in a page frame is quicker for them to find.
        let place = self.place::<L>(at, along + if L::ORDER.is_page() { 0 } else { dots.len() });
        // SAFETY: the second line is touched only if the box reaches it.
        unsafe {
            match L::ORDER {
                Order::Page if at % 8 + thickness <= 8 => self.mark_one_page(place, dots),
                Order::Row if at % 32 + thickness <= 32 => self.mark_words(place, dots),
                _ => self.mark_two_lines::<L>(place, dots),
            }
        }
    }

    /// A byte's index and the number of a dot in it, together in one register.
    #[inline(always)]
    pub(super) fn place<L: Layout>(&self, at: usize, along: usize) -> usize {
        match L::ORDER {
            Order::Page => (at / 8 * self.stride + along) * 8 + at % 8,
            Order::Row => along * self.stride * 8 + at,
        }
    }

    /// How far up to shift a byte that starts `dots` into a line, and where its low and high bits
    /// then go if the next line is `next` bytes on.
    #[inline(always)]
    pub(super) fn straddle<L: Layout>(dots: usize, next: usize) -> (usize, usize, usize) {
        if L::ORDER.is_page() { (dots, 0, next) } else { (8 - dots, next, 0) }
    }

    // Out of line, the loops below have a Cortex-M0's few registers to themselves. They count down
    // because that saves it a comparison.

    #[inline(never)]
    unsafe fn mark_one_page(&self, place: usize, dots: Bytes<'_>) {
        let mut byte = self.bytes.wrapping_add(place / 8 + dots.len());
        // SAFETY: see `mark_whole`.
        unsafe {
            assert_unchecked(dots.len() > 0);
            in_color!(self.color, |mark: u8| for dots in dots.backwards() {
                byte = byte.wrapping_sub(1);
                mark(byte, usize::from(dots) << (place % 8));
                keep_shape();
            });
        }
    }

    #[inline(never)]
    unsafe fn mark_words(&self, place: usize, dots: Bytes<'_>) {
        let mut word = self.bytes.cast::<u32>().wrapping_add(place / 32);
        // SAFETY: see `mark_whole`. A frame is aligned, and its lines are whole words.
        unsafe {
            assert_unchecked(dots.len() > 0);
            in_color!(self.color, |mark: u32| for dots in dots.backwards() {
                word = word.wrapping_byte_sub(self.stride);
                mark(word, u32::from(dots).rotate_right(place as u32 + 8).to_be() as usize);
                keep_shape();
            });
        }
    }

    #[inline(never)]
    unsafe fn mark_two_lines<L: Layout>(&self, place: usize, dots: Bytes<'_>) {
        let (next, step) = L::ORDER.steps(self.stride);
        let (shift, low, high) = Self::straddle::<L>(place % 8, next);
        let mut byte =
            self.bytes.wrapping_add(place / 8 + if L::ORDER.is_page() { dots.len() } else { 0 });
        // SAFETY: see `mark_whole`.
        unsafe {
            assert_unchecked(dots.len() > 0);
            in_color!(self.color, |mark: u8| for dots in dots.backwards().map(usize::from) {
                byte = byte.wrapping_sub(step);
                mark(byte.add(low), dots << shift);
                mark(byte.add(high), dots << shift >> 8);
                keep_shape();
            });
        }
    }

    /// Two pages of a bitmap, which lie within the limits and within two pages of the frame.
    #[inline(never)]
    pub(super) unsafe fn mark_pairs(&self, place: usize, dots: Bytes<'_>) {
        let (mut column, shift) = (dots.len() / 2, place % 8);
        let (first, lower) = (self.bytes.wrapping_add(place / 8), dots.tail(column));
        let second = first.wrapping_add(self.stride);
        // SAFETY: the caller has checked both pages, and each has `column` bytes, at least one.
        unsafe {
            in_color!(self.color, |mark: u8| loop {
                column -= 1;
                let byte = |page: Bytes<'_>| usize::from(page.get(column).unwrap_unchecked());
                let dots = (byte(lower) << 8 | byte(dots)) << shift;
                mark(first.add(column), dots);
                mark(second.add(column), dots >> 8);
                keep_shape();
                if column == 0 {
                    break;
                }
            });
        }
    }

    /// One page of a bitmap or two, whose rows in `mask` lie within the limits. Rotating them right
    /// by `turn` must bring the first to `place`.
    #[inline(never)]
    pub(super) unsafe fn mark_cut_pages(
        &self,
        place: usize,
        dots: Bytes<'_>,
        columns: usize,
        mask: usize,
        turn: u32,
    ) {
        let mut byte = self.bytes.wrapping_add(place / 8);
        let lower = dots.part(dots.len().wrapping_sub(columns), columns);
        let (Some(upper), Some(lower)) = (dots.part(0, columns), lower) else { return };
        // SAFETY: the pages after the first are touched only for dots that the mask leaves.
        unsafe {
            in_color!(
                self.color,
                |mark: u8| for (upper, lower) in upper.iter().zip(lower.iter()) {
                    let dots =
                        ((usize::from(lower) << 8 | usize::from(upper)) & mask).rotate_right(turn);
                    mark(byte, dots);
                    if dots >> 8 != 0 {
                        mark(byte.add(self.stride), dots >> 8);
                        if dots >> 8 >> 8 != 0 {
                            mark(byte.add(2 * self.stride), dots >> 8 >> 8);
                        }
                    }
                    byte = byte.wrapping_add(1);
                    keep_shape();
                }
            );
        }
    }
}

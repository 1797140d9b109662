//! The general blitter: any bitmap, mode and mask, clipped on all sides.
//!
//! A page frame takes each byte from the two source pages that straddle it, shifted together. A
//! row frame takes up to 32 source dots at once and rotates them into place; the two words that
//! they straddle then use the same value under different masks.

use embedded_graphics::{prelude::*, primitives::Rectangle};

use super::{Frame, Layout, area::Area, layout::Walk};
use crate::Bitmap;

/// How [`Frame::blit`] combines a bitmap with what is already there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BlitMode {
    /// Replace it.
    Copy,
    /// Light the dots that are set in the bitmap.
    Or,
    /// Darken the dots that are set in the bitmap.
    AndNot,
    /// Invert the dots that are set in the bitmap. Doing so twice restores the picture.
    Xor,
}

/// Gives the new frame bits from the old ones, the source bits and the mask of those to touch.
trait Combine: Fn(u32, u32, u32) -> u32 + Copy {}
impl<F: Fn(u32, u32, u32) -> u32 + Copy> Combine for F {}

/// A dot's position in a bitmap.
type From = (usize, usize);

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Fills `area` with the part of `bitmap` whose top left dot is `from`.
    #[inline(always)] // A constant mode then links one kernel, not four.
    pub(super) fn blit_part(
        &mut self,
        bitmap: &Bitmap<'_>,
        from: From,
        area: &Rectangle,
        mode: BlitMode,
    ) {
        match mode {
            BlitMode::Copy => self.combine(bitmap, from, area, |old, new, m| old ^ (old ^ new) & m),
            BlitMode::Or => self.combine(bitmap, from, area, |old, new, m| old | new & m),
            BlitMode::AndNot => self.combine(bitmap, from, area, |old, new, m| old & !(new & m)),
            BlitMode::Xor => self.combine(bitmap, from, area, |old, new, m| old ^ new & m),
        };
    }

    fn combine(
        &mut self,
        bitmap: &Bitmap<'_>,
        from: From,
        area: &Rectangle,
        op: impl Combine,
    ) -> Option<()> {
        let left = Size::new(
            bitmap.width().checked_sub(from.0)? as u32,
            bitmap.height().checked_sub(from.1)? as u32,
        );
        let area = Rectangle::new(area.top_left, area.size.component_min(left));
        let visible = self.visible_area(&area)?;
        let from = (
            from.0 + visible.x.cut(area.top_left.x) as usize,
            from.1 + visible.y.cut(area.top_left.y) as usize,
        );
        if self.orientation.swapped || bitmap.order() != L::ORDER {
            self.combine_dots(bitmap, from, visible, op)
        } else if L::ORDER.is_page() {
            self.combine_pages(bitmap, from, visible, op)
        } else {
            self.combine_rows(bitmap, from, visible, op)
        }
    }

    #[inline(always)]
    fn combine_pages<'a>(
        &mut self,
        bitmap: &Bitmap<'a>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let last_page = (bitmap.height() - 1) / 8;
        for page in y.octets() {
            // The source row for bit 0, counted from a page above the bitmap to stay positive.
            let row = from.1 + page * 8 + 8 - y.start;
            // Where one of the pair is off the bitmap, the other stands in and is masked out.
            let upper = (row / 8).saturating_sub(1) * bitmap.width() + from.0;
            let lower = (row / 8).min(last_page) * bitmap.width() + from.0;
            let line =
                self.buffer.0.get_mut(page * Self::STRIDE + x.start..)?.get_mut(..x.len())?;
            let straddled = |bytes: &'a [u8]| {
                Some(Straddle {
                    upper: bytes.get(upper..)?,
                    lower: bytes.get(lower..)?,
                    shift: row % 8,
                })
            };
            let (dots, edge) = (straddled(bitmap.dots())?, u32::from(y.octet_mask(page)));
            match bitmap.mask() {
                None if edge == 0xFF => {
                    combine_line(line, dots, move |old, new| op(old, new, 0xFF))
                }
                None => combine_line(line, dots, move |old, new| op(old, new, edge)),
                Some(mask) => combine_masked_line(line, dots, straddled(mask)?, edge, op),
            }
        }
        Some(())
    }

    #[inline(always)]
    fn combine_rows(
        &mut self,
        bitmap: &Bitmap<'_>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let stride = bitmap.stride();
        let rows =
            self.words_mut().get_mut(y.start * Self::STRIDE_WORDS..y.end * Self::STRIDE_WORDS)?;
        let mut at = x.start;
        while at < x.end {
            let source_x = from.0 + (at - x.start);
            let count = (32 - source_x % 8).min(x.end - at);
            let turn = (at.wrapping_sub(source_x % 8) % 32) as u32;
            let both = (u32::MAX << (32 - count)).rotate_right((at % 32) as u32);
            let left_mask = (both & u32::MAX >> (at % 32)).to_be();
            let right_mask = both.to_be() ^ left_mask;
            let left = (at / 32).min(Self::STRIDE_WORDS - 1);
            let right = (left + 1).min(Self::STRIDE_WORDS - 1);

            let mut index = from.1 * stride + source_x / 8;
            for row in rows.chunks_exact_mut(Self::STRIDE_WORDS) {
                let fetch = |bytes| word_at(bytes, index).rotate_right(turn).to_be();
                let new = fetch(bitmap.dots());
                let mask = bitmap.mask().map_or(u32::MAX, fetch);
                row[left] = op(row[left], new, mask & left_mask);
                row[right] = op(row[right], new, mask & right_mask);
                index += stride;
            }
            at += count;
        }
        Some(())
    }

    #[inline(never)]
    fn combine_dots(
        &mut self,
        bitmap: &Bitmap<'_>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let swapped = self.orientation.swapped;
        for row in 0..y.len() {
            let (index, bit) = match swapped {
                true => L::ORDER.locate(y.start + row, x.start, Self::STRIDE),
                false => L::ORDER.locate(x.start, y.start + row, Self::STRIDE),
            };
            let mut target = Walk::new(L::ORDER, index, bit, Self::STRIDE, swapped);
            for done in (0..x.len()).step_by(32) {
                let (source, count) =
                    (bitmap.walk(from.0 + done, from.1 + row), (x.len() - done).min(32));
                let dots = source.gather(bitmap.dots(), count);
                let mask = bitmap
                    .mask()
                    .map_or(u32::MAX >> (32 - count), |mask| source.gather(mask, count));
                scatter(&mut self.buffer.0, &mut target, dots, mask, count, op);
            }
        }
        Some(())
    }
}

/// Combines `count` dots with those along `walk`, the first from bit 0.
#[inline(never)]
fn scatter<const N: usize>(
    bytes: &mut [u8; N],
    walk: &mut Walk,
    mut dots: u32,
    mut mask: u32,
    count: usize,
    op: impl Combine,
) {
    let mut at = *walk;
    for _ in 0..count {
        if mask & 1 != 0
            && let Some(byte) = bytes.get_mut(at.index)
        {
            *byte = op((*byte).into(), (dots & 1).wrapping_neg(), at.bit) as u8;
        }
        (dots, mask) = (dots >> 1, mask >> 1);
        at.step();
    }
    *walk = at;
}

/// The bytes that lie `shift` rows into the page `upper`, and go on into the page `lower`.
#[derive(Clone, Copy)]
struct Straddle<'a> {
    upper: &'a [u8],
    lower: &'a [u8],
    shift: usize,
}

impl Straddle<'_> {
    #[inline(always)]
    fn bytes(self) -> impl Iterator<Item = u32> {
        let pairs = self.upper.iter().zip(self.lower);
        pairs.map(move |(&upper, &lower)| {
            (u32::from(lower) << 8 | u32::from(upper)) >> (self.shift % 8)
        })
    }
}

// Out of line, these loops have a Cortex-M0's few registers to themselves.
#[inline(never)]
fn combine_line(line: &mut [u8], dots: Straddle<'_>, op: impl Fn(u32, u32) -> u32) {
    for (byte, new) in line.iter_mut().zip(dots.bytes()) {
        *byte = op(u32::from(*byte), new) as u8;
    }
}

#[inline(never)]
fn combine_masked_line(
    line: &mut [u8],
    dots: Straddle<'_>,
    mask: Straddle<'_>,
    edge: u32,
    op: impl Combine,
) {
    for ((byte, new), mask) in line.iter_mut().zip(dots.bytes()).zip(mask.bytes()) {
        *byte = op(u32::from(*byte), new, mask & edge) as u8;
    }
}

/// The 32 dots from `index`, leftmost in bit 31, and blank past the end.
#[inline(always)]
fn word_at(bytes: &[u8], index: usize) -> u32 {
    match bytes.get(index..index.wrapping_add(4)) {
        Some(&[a, b, c, d]) => u32::from_be_bytes([a, b, c, d]),
        _ => last_word(bytes, index),
    }
}

#[cold]
fn last_word(bytes: &[u8], index: usize) -> u32 {
    (0..4).fold(0, |word, i| word << 8 | bytes.get(index + i).map_or(0, |&byte| u32::from(byte)))
}

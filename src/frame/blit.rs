//! The general blitter: any bitmap, mode and mask, clipped on all sides.
//!
//! A page frame takes each byte from the two source pages that straddle it, shifted together. A
//! row frame takes up to 32 source dots at once and rotates them into place; the two words that
//! they straddle then use the same value under different masks. A turned bitmap, or one in the
//! other layout, is repacked eight bytes at a time.

use embedded_graphics::{prelude::*, primitives::Rectangle};

use super::{
    Frame, Layout, Raster, Word,
    area::{Area, Span},
    layout::Order,
    transpose::{Tile, transpose},
};
use crate::table::flash::Bytes;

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
trait Combine: Fn(Word, Word, Word) -> Word + Copy {}
impl<F: Fn(Word, Word, Word) -> Word + Copy> Combine for F {}

/// A dot's column and row in a bitmap.
type From = (usize, usize);

const BITS: usize = Word::BITS as usize;

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Draws the part of `raster` that lies in `area` when its top left dot is at `origin`.
    #[inline(always)] // A constant mode then links one kernel, not four.
    pub(crate) fn blit_raster(
        &mut self,
        raster: &Raster<'_>,
        origin: Point,
        area: &Rectangle,
        mode: BlitMode,
    ) {
        match mode {
            BlitMode::Copy => self.combine(raster, origin, area, |old, new, m| old & !m | new & m),
            BlitMode::Or => self.combine(raster, origin, area, |old, new, m| old | new & m),
            BlitMode::AndNot => self.combine(raster, origin, area, |old, new, m| old & !(new & m)),
            BlitMode::Xor => self.combine(raster, origin, area, |old, new, m| old ^ new & m),
        };
    }

    fn combine(
        &mut self,
        raster: &Raster<'_>,
        origin: Point,
        area: &Rectangle,
        op: impl Combine,
    ) -> Option<()> {
        let Area { x, y } = self.visible_area(area)?;
        // A wrapper may have made the area larger than the bitmap.
        let within = |span: Span, origin, length: u16| {
            let from = span.cut(origin);
            let room = u32::from(length).checked_sub(from).filter(|&room| room > 0)? as usize;
            Some((from as usize, Span { end: span.start + span.len().min(room), ..span }))
        };
        let (from_x, x) = within(x, origin.x, raster.width)?;
        let (from_y, y) = within(y, origin.y, raster.height)?;
        let (from, area) = ((from_x, from_y), Area { x, y });
        if self.orientation.swapped || raster.order != L::ORDER {
            self.combine_tiles(raster, from, area, op)
        } else if L::ORDER.is_page() {
            self.combine_pages(raster, from, area, op)
        } else {
            self.combine_rows(raster, from, area, op)
        }
    }

    #[inline(always)]
    fn combine_pages(
        &mut self,
        raster: &Raster<'_>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let width = usize::from(raster.width);
        let (mut top, mut row) = (y.start, from.1);
        while top < y.end {
            let rows = (8 - top % 8).min(y.end - top);
            let edge = (0xFF >> (8 - rows) << (top % 8)) as Word;
            let line = self.buffer.0.get_mut(top / 8 * Self::STRIDE + x.start..)?;
            let line = line.get_mut(..x.len())?;
            let upper = (row / 8).wrapping_mul(width).wrapping_add(from.0);
            let shift = (row % 8).wrapping_sub(top % 8) as u32;
            if row % 8 + rows <= 8 {
                let page = |bytes| OnePage::new(bytes, upper, x.len(), shift);
                combine_line(line, page(raster.dots)?, raster.mask.and_then(page), edge, op);
            } else {
                let pages = |bytes| TwoPages::new(bytes, upper, width, x.len(), shift);
                combine_line(line, pages(raster.dots)?, raster.mask.and_then(pages), edge, op);
            }
            (top, row) = (top + rows, row + rows);
        }
        Some(())
    }

    #[inline(always)]
    fn combine_rows(
        &mut self,
        raster: &Raster<'_>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let stride = raster.stride();
        let rows =
            self.words_mut().get_mut(y.start * Self::STRIDE_WORDS..y.end * Self::STRIDE_WORDS)?;
        let mut at = x.start;
        while at < x.end {
            let source_x = from.0 + (at - x.start);
            let count = (BITS - source_x % 8).min(x.end - at);
            let turn = (at.wrapping_sub(source_x % 8) % BITS) as u32;
            let both = (Word::MAX << (BITS - count)).rotate_right((at % BITS) as u32);
            let left_mask = (both & Word::MAX >> (at % BITS)).to_be();
            let right_mask = both.to_be() ^ left_mask;
            let left = (at / BITS).min(Self::STRIDE_WORDS - 1);
            let right = (left + 1).min(Self::STRIDE_WORDS - 1);

            let mut index = from.1 * stride + source_x / 8;
            for row in rows.chunks_exact_mut(Self::STRIDE_WORDS) {
                let fetch = |bytes| word_at(bytes, index).rotate_right(turn).to_be();
                let new = fetch(raster.dots);
                let mask = raster.mask.map_or(Word::MAX, fetch);
                row[left] = op(row[left], new, mask & left_mask);
                row[right] = op(row[right], new, mask & right_mask);
                index += stride;
            }
            at += count;
        }
        Some(())
    }

    /// Cuts the source where the frame's bytes begin, so that each byte of a tile changes one.
    #[inline(never)]
    fn combine_tiles(
        &mut self,
        raster: &Raster<'_>,
        from: From,
        Area { x, y }: Area,
        op: impl Combine,
    ) -> Option<()> {
        let swapped = self.orientation.swapped;
        let (x, y) = ((x, from.0), (y, from.1));
        let ((packed, packed_from), (plain, plain_from)) =
            if swapped { L::ORDER.axes(y, x) } else { L::ORDER.axes(x, y) };
        let is_across = swapped == (raster.order == L::ORDER);
        let (octet_step, step) = L::ORDER.steps(Self::STRIDE);
        for octet in packed.octets() {
            let edge = L::ORDER.in_bit_order(packed.octet_mask(octet));
            let across = (packed_from + 8 * octet).wrapping_sub(packed.start);
            let mut index = octet * octet_step + plain.start * step;
            let (mut along, end) = (plain_from, plain_from + plain.len());
            while along < end {
                let tile = |bytes| repack(raster, bytes, across, along / 8, is_across, L::ORDER);
                let (dots, mask) = (tile(raster.dots), raster.mask.map_or([!0; 2], tile));
                let [dots, mask]: [[u8; 8]; 2] = bytemuck::cast([dots, mask]);
                for place in along % 8..(end - along / 8 * 8).min(8) {
                    let byte = self.buffer.0.get_mut(index)?;
                    let mask = mask[place] & edge;
                    *byte = op((*byte).into(), dots[place].into(), mask.into()) as u8;
                    index += step;
                }
                along = (along | 7) + 1;
            }
        }
        Some(())
    }
}

/// Eight bytes in order `to`: the `octet`-th eight along the frame's plain axis, each with the
/// dots from `across` on its packed axis. Those off the bitmap are junk, to be masked out.
#[inline(never)]
fn repack(
    raster: &Raster<'_>,
    bytes: Bytes<'_>,
    across: usize,
    octet: usize,
    is_across: bool,
    to: Order,
) -> Tile {
    let (octet_step, step) = raster.order.steps(raster.stride());
    let mut tile = [0; 2];
    if is_across {
        let start = across.wrapping_mul(step).wrapping_add(octet * octet_step);
        transpose(bytes, (start, step, 8), (raster.order, to), &mut tile);
        return tile;
    }
    // Turned and in the other layout too, the bytes lie the right way, with their bits reversed.
    // `across` is at least -7.
    let first = (across.wrapping_add(8) / 8).wrapping_sub(1);
    let mut index = first.wrapping_mul(octet_step).wrapping_add(8 * octet * step);
    for byte in bytemuck::bytes_of_mut(&mut tile) {
        let [this, next] =
            [index, index.wrapping_add(octet_step)].map(|at| bytes.get(at).unwrap_or(0));
        *byte = (raster.order.straddle(this, next, across % 8)).reverse_bits();
        index = index.wrapping_add(step);
    }
    tile
}

/// Source bytes for a line of a page frame, shifted into place. The bits above the eighth are junk.
trait Shifted: Copy {
    fn bytes(self) -> impl Iterator<Item = Word>;
}

#[derive(Clone, Copy)]
struct OnePage<'a> {
    page: Bytes<'a>,
    /// How many rows to move up, in wrapping arithmetic.
    shift: u32,
}

impl<'a> OnePage<'a> {
    #[inline(always)]
    fn new(bytes: Bytes<'a>, start: usize, length: usize, shift: u32) -> Option<Self> {
        Some(Self { page: bytes.part(start, length)?, shift })
    }
}

impl Shifted for OnePage<'_> {
    #[inline(always)]
    fn bytes(self) -> impl Iterator<Item = Word> {
        self.page.iter().map(move |byte| Word::from(byte).rotate_right(self.shift))
    }
}

#[derive(Clone, Copy)]
struct TwoPages<'a> {
    upper: Bytes<'a>,
    lower: Bytes<'a>,
    /// How many rows to move up: 1 to 7.
    shift: u32,
}

impl<'a> TwoPages<'a> {
    #[inline(always)]
    fn new(
        bytes: Bytes<'a>,
        start: usize,
        width: usize,
        length: usize,
        shift: u32,
    ) -> Option<Self> {
        let lower = bytes.part(start.wrapping_add(width), length)?;
        Some(Self { upper: bytes.part(start, length)?, lower, shift })
    }
}

impl Shifted for TwoPages<'_> {
    #[inline(always)]
    fn bytes(self) -> impl Iterator<Item = Word> {
        let pairs = self.upper.iter().zip(self.lower.iter());
        pairs.map(move |(upper, lower)| {
            ((usize::from(lower) << 8 | usize::from(upper)) >> (self.shift % 8)) as Word
        })
    }
}

#[inline(always)]
fn combine_line<S: Shifted>(
    line: &mut [u8],
    dots: S,
    mask: Option<S>,
    edge: Word,
    op: impl Combine,
) {
    match mask {
        None if edge == 0xFF => combine_bytes(line, dots, move |old, new| op(old, new, 0xFF)),
        None => combine_bytes(line, dots, move |old, new| op(old, new, edge)),
        Some(mask) if edge == 0xFF => combine_masked_bytes(line, dots, mask, op),
        Some(mask) => {
            combine_masked_bytes(line, dots, mask, move |old, new, m| op(old, new, m & edge))
        }
    }
}

// Out of line, these loops have a Cortex-M0's few registers to themselves.
#[inline(never)]
fn combine_bytes(line: &mut [u8], dots: impl Shifted, op: impl Fn(Word, Word) -> Word) {
    for (byte, new) in line.iter_mut().zip(dots.bytes()) {
        *byte = op(Word::from(*byte), new) as u8;
    }
}

#[inline(never)]
fn combine_masked_bytes<S: Shifted>(line: &mut [u8], dots: S, mask: S, op: impl Combine) {
    for ((byte, new), mask) in line.iter_mut().zip(dots.bytes()).zip(mask.bytes()) {
        *byte = op(Word::from(*byte), new, mask) as u8;
    }
}

/// A word of dots from `index`, leftmost in the top bit, and blank past the end.
#[inline(always)]
fn word_at(bytes: Bytes<'_>, index: usize) -> Word {
    match bytes.chunk(index) {
        Some(chunk) => Word::from_be_bytes(*chunk),
        None => last_word(bytes, index),
    }
}

#[cold]
fn last_word(bytes: Bytes<'_>, index: usize) -> Word {
    Word::from_be_bytes(core::array::from_fn(|offset| bytes.get(index + offset).unwrap_or(0)))
}

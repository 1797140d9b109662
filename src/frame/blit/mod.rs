//! The general blitter: any bitmap, mode and mask, clipped on all sides.
//!
//! A page frame takes each byte from the two source pages that straddle it, shifted together. A
//! row frame takes up to 32 source dots at once and rotates them into place; the two words that
//! they straddle then use the same value under different masks. A turned bitmap, or one in the
//! other layout, is repacked eight bytes at a time.

mod pages;

use embedded_graphics::{prelude::*, primitives::Rectangle};

use super::{
    Frame, Layout, Raster, Word,
    area::{Area, Span},
    keep_shape,
    layout::Order,
    transpose::Tile,
};
use crate::table::flash::Bytes;
use pages::Pages;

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
            BlitMode::Copy => {
                self.combine(raster, origin, area, |old, new, m| old ^ (old ^ new) & m)
            }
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
        let width = raster.width;
        // The source's row at the top of the first page, which is at least -7.
        let row = from.1.wrapping_sub(y.start % 8) as isize;
        let upper = ((row >> 3) as usize).wrapping_mul(width.into()).wrapping_add(from.0);
        let source = &mut Pages {
            dots: raster.dots,
            mask: raster.mask,
            width,
            upper,
            shift: row as usize % 8,
        };
        let lines = self.buffer.0.get_mut(y.start / 8 * Self::STRIDE + x.start..)?;
        source.combine(lines, Self::STRIDE, x.len(), y.start % 8..y.end - y.start / 8 * 8, op)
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
            let (left, index) = (at / BITS, from.1 * stride + source_x / 8);
            let column = &Column { index, stride, turn, left_mask, right_mask };
            match raster.mask {
                None => Self::combine_column(rows, left, column, raster.dots, |_| Word::MAX, op),
                Some(mask) => {
                    let mask = move |index| word_at(mask, index);
                    Self::combine_column(rows, left, column, raster.dots, mask, op)
                }
            }
            at += count;
        }
        Some(())
    }

    /// Changes word `left` of each row, and the word after it.
    #[inline(never)]
    fn combine_column(
        rows: &mut [Word],
        left: usize,
        &Column { mut index, stride, turn, left_mask, right_mask }: &Column,
        dots: Bytes<'_>,
        mask: impl Fn(usize) -> Word,
        op: impl Combine,
    ) {
        let left = left.min(Self::STRIDE_WORDS - 1);
        let right = (left + 1).min(Self::STRIDE_WORDS - 1);
        for row in rows.chunks_exact_mut(Self::STRIDE_WORDS) {
            let new = word_at(dots, index).rotate_right(turn).to_be();
            let mask = mask(index).rotate_right(turn).to_be();
            row[left] = op(row[left], new, mask & left_mask);
            row[right] = op(row[right], new, mask & right_mask);
            index += stride;
            keep_shape();
        }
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
                let (dots, mask) = (tile(raster.dots), raster.mask.map(tile));
                let (dots, mask) = (dots.bytes(), mask.as_ref().map_or(&[0xFF; 8], Tile::bytes));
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
    let mut tile = Tile::default();
    if is_across {
        let mut index = across.wrapping_mul(step).wrapping_add(octet * octet_step);
        for byte in tile.bytes_mut() {
            *byte = bytes.get(index).unwrap_or(0);
            index = index.wrapping_add(step);
        }
        tile.transpose(raster.order, to);
        return tile;
    }
    // Turned and in the other layout too, the bytes lie the right way, with their bits reversed.
    // `across` is at least -7.
    let first = (across.wrapping_add(8) / 8).wrapping_sub(1);
    let mut index = first.wrapping_mul(octet_step).wrapping_add(8 * octet * step);
    for byte in tile.bytes_mut() {
        let [this, next] =
            [index, index.wrapping_add(octet_step)].map(|at| bytes.get(at).unwrap_or(0));
        *byte = (raster.order.straddle(this, next, across % 8)).reverse_bits();
        index = index.wrapping_add(step);
    }
    tile
}

/// Up to a word of each source row, and where it goes in two words of a row frame.
struct Column {
    index: usize,
    stride: usize,
    turn: u32,
    left_mask: Word,
    right_mask: Word,
}

/// A word of dots from `index`, leftmost in the top bit, and blank past the end.
#[inline(always)]
fn word_at(bytes: Bytes<'_>, index: usize) -> Word {
    match bytes.part(index, 4).and_then(|bytes| bytes.chunk(0)) {
        Some(chunk) => Word::from_be_bytes(*chunk),
        None => last_word(bytes, index),
    }
}

#[cold]
#[inline(never)]
fn last_word(bytes: Bytes<'_>, index: usize) -> Word {
    Word::from_be_bytes(core::array::from_fn(|offset| bytes.get(index + offset).unwrap_or(0)))
}

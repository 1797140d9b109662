//! The glyph kernel: sets or clears the dots that are set in a run of glyphs.
//!
//! Text is many tiny blits, so getting started costs more than the bytes do. The kernel therefore
//! takes all the neighbouring glyphs of one size at once, and makes one pass over them for each
//! page (or each column of bytes) that they have. A glyph needs no edge masks, because its padding
//! bits are clear. The few that cross an edge of the frame are drawn dot by dot, as are rotated
//! ones and those in the other layout.

use core::cell::Cell;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};

use super::{Frame, Layout};
use crate::font::Run;

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    #[inline(always)]
    pub(super) fn stamp(&mut self, run: &Run<'_>, at: Point, color: BinaryColor) {
        let packed = !self.orientation.swapped
            && run.order == L::ORDER
            && fits(at.y, run.height as u32, H)
            && run.width > 0;
        if packed {
            match (L::ORDER.is_page(), color.is_on()) {
                (true, true) => self.stamp_pages::<true>(run, at.x, at.y as usize),
                (true, false) => self.stamp_pages::<false>(run, at.x, at.y as usize),
                (false, true) => self.stamp_rows::<true>(run, at.x, at.y as usize),
                (false, false) => self.stamp_rows::<false>(run, at.x, at.y as usize),
            };
        }
        if !packed || !fits(at.x, run.size().width, W) {
            self.stamp_dots(run, at, color, packed);
        }
    }

    /// One pass for each two source pages, which land on up to three of the frame's.
    fn stamp_pages<const LIT: bool>(&mut self, run: &Run<'_>, left: i32, top: usize) -> Option<()> {
        let cells = Cell::from_mut(&mut self.buffer.0[..]).as_slice_of_cells();
        // Nothing spills out of the frame's last page, so it can stand in for those below it.
        let line = |page: usize| {
            cells.get((top / 8 + page).min(Self::LINES - 1) * Self::STRIDE..)?.first_chunk::<W>()
        };
        let (pages, mut page) = (run.height.div_ceil(8), 0);
        while page < pages {
            // A last page with no partner is read twice, and weighs nothing the second time.
            let (partner, weight) = if page + 1 < pages { (page + 1, 256) } else { (page, 0) };
            let sources = [page, partner].map(|page| page * run.width);
            let lines = [line(page)?, line(page + 1)?, line(page + 2)?];
            stamp_page_pair::<LIT, W>(run, sources, weight, left, top % 8, lines)?;
            page += 2;
        }
        Some(())
    }

    /// Each column of source bytes lands in one column of words, or now and then two.
    fn stamp_rows<const LIT: bool>(&mut self, run: &Run<'_>, left: i32, top: usize) -> Option<()> {
        let rows = top * Self::STRIDE_WORDS..(top + run.height) * Self::STRIDE_WORDS;
        let rows = self.words_mut().get_mut(rows)?;
        let (last_x, stride) = (W.checked_sub(run.width)?, run.width.div_ceil(8));
        let last_start = run.bitmaps.len().checked_sub(run.length)?;
        let mut pen = left as u32;
        for &code in run.codes {
            let start = run.start_of(code);
            if pen <= last_x as u32 && start <= last_start && code != run.blank {
                let (glyph, x) = (run.bitmaps.get(start..)?.get(..run.length)?, pen as usize);
                if stride == 1 {
                    Self::stamp_column::<LIT>(rows, glyph.iter(), x, run.width);
                } else {
                    Self::stamp_columns::<LIT>(rows, glyph, x, run.width);
                }
            }
            pen = pen.wrapping_add(run.advance);
        }
        Some(())
    }

    #[inline(never)]
    fn stamp_columns<const LIT: bool>(rows: &mut [u32], glyph: &[u8], x: usize, width: usize) {
        let stride = width.div_ceil(8);
        for column in 0..stride {
            let indices = core::iter::successors(Some(column), |index| Some(index + stride));
            let bytes = indices.map_while(|index| glyph.get(index));
            Self::stamp_column::<LIT>(rows, bytes, x + 8 * column, (width - 8 * column).min(8));
        }
    }

    #[inline(always)]
    fn stamp_column<'a, const LIT: bool>(
        rows: &mut [u32],
        bytes: impl Iterator<Item = &'a u8> + Clone,
        x: usize,
        width: usize,
    ) {
        let (mut column, mut mask) = (x / 32, (u32::MAX >> (x % 32)).to_be());
        while column < Self::STRIDE_WORDS {
            for (row, &dots) in rows.chunks_exact_mut(Self::STRIDE_WORDS).zip(bytes.clone()) {
                let dots = u32::from(dots).rotate_right(x as u32 + 8).to_be();
                if let Some(word) = row.get_mut(column) {
                    *word = mark::<LIT>(*word, dots & mask);
                }
            }
            (column, mask) = (column + 1, !mask);
            if column * 32 >= x + width {
                break;
            }
        }
    }

    /// Draws the glyphs that the passes left out: all of them, unless the run was `packed`.
    fn stamp_dots(&mut self, run: &Run<'_>, mut at: Point, color: BinaryColor, packed: bool) {
        let reach = self.size().width + run.width as u32;
        for ink in run.inks() {
            let near = (at.x as u32).wrapping_add(run.width as u32) < reach;
            if near && !(packed && fits(at.x, run.width as u32, W)) {
                // Nested loops take half the flash of a flattened iterator.
                for dots in ink.lit_dots_by_byte() {
                    for dot in dots {
                        let point = Point::new(at.x.wrapping_add(dot.x), at.y.wrapping_add(dot.y));
                        self.plot(point, color.is_on());
                    }
                }
            }
            at.x = at.x.wrapping_add(run.advance as i32);
        }
    }
}

#[inline(never)]
fn stamp_page_pair<const LIT: bool, const W: usize>(
    run: &Run<'_>,
    sources: [usize; 2],
    weight: u32,
    left: i32,
    shift: usize,
    [top, middle, bottom]: [&[Cell<u8>; W]; 3],
) -> Option<()> {
    let (width, last_x) = (run.width, W.checked_sub(run.width)?);
    let lower = run.bitmaps.get(sources[1]..)?;
    let upper = run.bitmaps.get(sources[0]..)?.get(..lower.len())?;
    let last_start = lower.len().checked_sub(width)?;
    let apply = |byte: &Cell<u8>, dots| byte.set(mark::<LIT>(byte.get().into(), dots) as u8);
    let mut pen = left as u32;
    for &code in run.codes {
        let (start, x) = (run.start_of(code), pen as usize);
        if pen <= last_x as u32 && start <= last_start && code != run.blank {
            let (upper, lower) =
                (upper.get(start..)?.get(..width)?, lower.get(start..)?.get(..width)?);
            let (top, middle) = (top.get(x..)?.get(..width)?, middle.get(x..)?.get(..width)?);
            for i in 0..width {
                let dots = (u32::from(lower[i]) * weight + u32::from(upper[i])) << shift;
                apply(&top[i], dots);
                apply(&middle[i], dots >> 8);
                if dots >> 16 != 0 {
                    apply(bottom.get(x + i)?, dots >> 16);
                }
            }
        }
        pen = pen.wrapping_add(run.advance);
    }
    Some(())
}

#[inline(always)]
fn fits(start: i32, length: u32, limit: usize) -> bool {
    (limit as u32).checked_sub(start as u32).is_some_and(|room| length <= room)
}

#[inline(always)]
fn mark<const LIT: bool>(old: u32, dots: u32) -> u32 {
    if LIT { old | dots } else { old & !dots }
}

//! The loops that put a bitmap of pages on a frame of pages.

use core::ops::Range;

use super::Combine;
use crate::{
    frame::{IS_WIDE, Word, keep_shape},
    table::flash::Bytes,
};

/// The two source pages that straddle a line of a page frame. One that is not needed may not exist.
pub struct Pages<'a> {
    pub dots: Bytes<'a>,
    pub mask: Option<Bytes<'a>>,
    pub width: u16,
    /// The index of the upper one's first byte.
    pub upper: usize,
    /// How many rows to move them up.
    pub shift: usize,
}

/// Sets each byte of `$line` to `$new`, in which `$old` and each source stand for one of theirs.
/// It takes them `$count` at a time while it can, since `$index` fits in a load's offset.
macro_rules! for_each_byte {
    ($line:ident, by 8, $($rest:tt)*) => {
        for_each_byte!($line, 8 [0 1 2 3 4 5 6 7], $($rest)*)
    };
    ($line:ident, by 16, $($rest:tt)*) => {
        for_each_byte!($line, 16 [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15], $($rest)*)
    };
    ($line:ident, $count:literal [$($index:literal)*], |$old:ident $(, $source:ident)*| $new:expr) => {{
        let mut line = $line;
        $(let mut $source = $source;)*
        macro_rules! change {
            ($at:literal) => {
                line[$at] = {
                    let $old = Word::from(line[$at]);
                    $(let $source = Word::from($source.get($at)?);)*
                    $new as u8
                }
            };
        }
        while IS_WIDE && line.len() >= $count {
            $($source.part(0, $count)?;)*
            $(change!($index);)*
            line = &mut line[$count..];
            $($source = $source.skip($count)?;)*
            keep_shape();
        }
        while !line.is_empty() {
            change!(0);
            line = &mut line[1..];
            $($source = $source.skip(1)?;)*
            keep_shape();
        }
        Some(())
    }};
}

impl Pages<'_> {
    /// Changes the first `length` bytes of each of `lines`, in `rows` from the top of the first.
    #[inline(always)]
    pub fn combine(
        &mut self,
        mut lines: &mut [u8],
        stride: usize,
        length: usize,
        rows: Range<usize>,
        op: impl Combine,
    ) -> Option<()> {
        let (mut edge, mut end) = (0xFF << rows.start & 0xFF, rows.end);
        loop {
            let line = lines.get_mut(..length)?;
            if end < 8 {
                edge &= (1 << end) - 1;
            }
            match (IS_WIDE && edge == 0xFF && self.shift > 0, self.mask) {
                (true, None) => self.two_pages(line, op),
                (true, Some(_)) => self.two_masked_pages(line, op),
                (false, _) => self.each_page(line, edge, op),
            };
            if end <= 8 {
                return Some(());
            }
            (lines, end, edge) = (lines.get_mut(stride..)?, end - 8, 0xFF);
            self.upper = self.lower();
        }
    }

    /// Changes the rows of `line` that are set in `edge`, in a pass for each page that has any.
    #[inline(never)]
    fn each_page(&self, line: &mut [u8], edge: Word, op: impl Combine) -> Option<()> {
        let (upper, turn) = (edge & 0xFF >> (self.shift % 8), self.shift as u32);
        if upper != 0 {
            self.page(line, self.upper, turn, upper, op);
        }
        if upper != edge {
            self.page(line, self.lower(), turn.wrapping_sub(8), edge ^ upper, op);
        }
        Some(())
    }

    #[inline]
    fn lower(&self) -> usize {
        self.upper.wrapping_add(self.width.into())
    }

    /// The first `length` bytes of the upper page and of the lower one.
    #[inline(always)]
    fn both<'b>(&self, bytes: Bytes<'b>, length: usize) -> Option<(Bytes<'b>, Bytes<'b>)> {
        let width = usize::from(self.width);
        let both = bytes.part(self.upper, width.checked_add(length)?)?;
        Some((both.part(0, length)?, both.part(width, length)?))
    }

    /// Takes the rows in `edge` from the page at `start`, rotated right by `turn`.
    #[inline(always)]
    fn page(&self, line: &mut [u8], start: usize, turn: u32, edge: Word, op: impl Combine) {
        match self.mask {
            None => self.one_page(line, start, turn, edge, op),
            Some(_) => self.one_masked_page(line, start, turn, edge, op),
        };
    }

    // Out of line, these loops have a Cortex-M0's few registers to themselves.

    #[inline(never)]
    fn two_pages(&self, line: &mut [u8], op: impl Combine) -> Option<()> {
        let (dots, shift) = (self.dots, self.shift);
        let (upper, lower) = self.both(dots, line.len())?;
        for_each_byte!(line, by 16, |old, upper, lower| op(old, (lower << 8 | upper).rotate_right(shift as u32), 0xFF))
    }

    #[inline(never)]
    fn two_masked_pages(&self, line: &mut [u8], op: impl Combine) -> Option<()> {
        let (dots, mask, turn) = (self.dots, self.mask?, self.shift as u32);
        let (upper, lower) = self.both(dots, line.len())?;
        let (upper_mask, lower_mask) = self.both(mask, line.len())?;
        for_each_byte!(line, by 16, |old, upper, lower, upper_mask, lower_mask| op(
            old,
            (lower << 8 | upper).rotate_right(turn),
            (lower_mask << 8 | upper_mask).rotate_right(turn)
        ))
    }

    #[inline(never)]
    fn one_page(
        &self,
        line: &mut [u8],
        start: usize,
        turn: u32,
        edge: Word,
        op: impl Combine,
    ) -> Option<()> {
        let dots = self.dots.part(start, line.len())?;
        for_each_byte!(line, by 8, |old, dots| op(old, dots.rotate_right(turn), edge))
    }

    #[inline(never)]
    fn one_masked_page(
        &self,
        line: &mut [u8],
        start: usize,
        turn: u32,
        edge: Word,
        op: impl Combine,
    ) -> Option<()> {
        let (dots, mask) =
            (self.dots.part(start, line.len())?, self.mask?.part(start, line.len())?);
        for_each_byte!(line, by 8, |old, dots, mask| op(old, dots.rotate_right(turn), mask.rotate_right(turn) & edge))
    }
}

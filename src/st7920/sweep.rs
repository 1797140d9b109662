//! Going through GDRAM row by row, and making runs of the words that the glass lacks.

use core::ops::Range;

use crate::{
    bus::{
        plan::{RunBuffer, Slots},
        run::Access,
    },
    graphic::{
        allowance::Allowance,
        picture::{Picture, Span},
    },
};

pub const ROWS: u8 = 32;
/// The words in a line of a 128x64 panel, whose lower half continues the upper half's rows.
const FOLD: u8 = 8;
/// No picture has the lines from this one on, so they are blank.
const BLANK_LINES: u8 = 0x80;

/// A place in the 32 rows that are on the glass, or in the 32 spare ones that scrolling brings in.
///
/// It outlasts a flush that runs out of budget, and the next one goes on from there, so a busy
/// corner of the screen cannot starve the rest.
#[derive(Debug, Clone, Copy)]
pub struct Sweep {
    /// The words of `row` that are still to be sent, with `word` in bit 0.
    pending: u16,
    row: u8,
    word: u8,
    /// How many more rows are sent whether or not they seem stale.
    forced: u8,
}

/// One update's way through a sweep.
pub struct Pass<P> {
    pub picture: P,
    /// In bytes of data.
    pub allowance: Allowance,
    pub rows_left: u8,
    /// Whether two unchanged words cost less than a new address.
    pub bridges: bool,
    /// Whether to send blanks in place of the picture.
    pub blank: bool,
}

impl Sweep {
    pub const START: Self = Self { pending: 0, row: ROWS - 1, word: 0, forced: 0 };

    pub fn repaint(&mut self) {
        self.forced = ROWS;
    }

    pub fn is_unfinished(&self) -> bool {
        self.forced > 0 || self.pending != 0
    }

    /// Fills `run` with an address and its words, unless the pass is over or cannot pay for any.
    #[inline]
    pub fn load<P: Picture>(&mut self, pass: &mut Pass<P>, spare: bool, run: &mut RunBuffer) {
        let folded = P::HEIGHT == 64;
        let first_line = if spare { BLANK_LINES } else { 0 };
        if pass.rows_left == ROWS && self.row == Self::START.row && !self.is_unfinished() {
            // A fresh sweep need only go through the rows that have changed.
            let Range { start, end } = pass.picture.lines();
            if end - start + start % ROWS <= ROWS {
                (self.row, pass.rows_left) = (start.wrapping_sub(1) % ROWS, end - start);
            }
        }
        while self.pending == 0 {
            if pass.rows_left == 0 {
                self.row = Self::START.row;
                return;
            }
            pass.rows_left -= 1;
            (self.row, self.word) = ((self.row + 1) % ROWS, 0);
            self.pending = if self.forced > 0 {
                self.forced -= 1;
                u16::MAX >> (16 - P::WIDTH * P::HEIGHT / 16 / usize::from(ROWS))
            } else {
                pass.stale_words(first_line + self.row)
            };
        }
        while self.pending & 1 == 0 {
            (self.pending, self.word) = (self.pending >> 1, self.word + 1);
        }
        while self.pending & 1 != 0 {
            let (mut line, mut word) = (first_line + self.row, self.word);
            if folded && word >= FOLD {
                (line, word) = (line + ROWS, word - FOLD);
            }
            let (mut count, mut bits) = match (word, self.pending as u8) {
                (0, u8::MAX) => (8, self.pending >> 8),
                _ => (0, self.pending),
            };
            while bits & 1 != 0 && !(folded && word + count == FOLD) {
                (count, bits) = (count + 1, bits >> 1);
            }
            let affordable = pass.allowance.afford(count, !run.is_empty());
            if affordable == 0 {
                return;
            }
            if run.is_empty() {
                let first = run.grow(2);
                run.set(first, Access::command(0x80 | self.row | if spare { ROWS } else { 0 }, 0));
                run.set(first + 1, Access::command(0x80 | self.word, 0));
            }
            self.pending = if affordable == count { bits } else { self.pending >> affordable };
            self.word += affordable;
            let span = Span { line, column: 2 * word, length: 2 * affordable };
            let slots = Slots { first: run.grow(span.length), run, stride: 1, select: 0 };
            pass.picture.take(span, pass.blank, slots);
        }
    }
}

impl<P: Picture> Pass<P> {
    #[inline]
    fn stale_words(&self, row: u8) -> u16 {
        let (lines, mut words) = (self.picture.lines(), 0);
        if lines.contains(&row) {
            words = self.picture.stale_words(row);
        }
        if P::HEIGHT == 64 && lines.contains(&(row + ROWS)) {
            words |= self.picture.stale_words(row + ROWS) << FOLD;
        }
        if self.bridges && words != 0 {
            words |= (words << 1 | words << 2) & words >> 1 | words << 1 & words >> 2;
        }
        words
    }
}

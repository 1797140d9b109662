//! Finding the next part of a chip's RAM to send.

use super::COLUMNS;
use crate::graphic::picture::{Picture, Span};

/// The bytes of one chip.
pub const RAM: u16 = 8 * COLUMNS as u16;

/// A place in RAM. It outlasts a flush that runs out of budget, and the next one goes on from
/// there, so a busy corner of the screen cannot starve the rest.
#[derive(Debug, Clone, Copy)]
pub struct Scan {
    at: u16,
    /// How many bytes from here on are sent whether or not they seem stale.
    forced: u16,
}

impl Scan {
    pub const START: Self = Self { at: 0, forced: 0 };

    pub fn repaint(&mut self) {
        self.forced = RAM;
    }

    pub fn is_repainting(&self) -> bool {
        self.forced > 0
    }

    /// Moves to the next bytes to send, looking at no more than `left` of them. `chip` is the
    /// chip's part of any page.
    #[inline]
    pub fn seek(&mut self, chip: Span, picture: &impl Picture, left: &mut u16) -> Span {
        while *left > 0 {
            let (line, column) = ((self.at / u16::from(COLUMNS)) as u8, self.at as u8 % COLUMNS);
            let rest = Span { line, ..chip.after(column) };
            let stale = if self.forced > 0 { rest } else { picture.first_stale(rest) };
            if stale.length > 0 {
                self.advance(stale.column - rest.column, left);
                return stale;
            }
            self.advance(COLUMNS - column, left);
        }
        self.at = 0;
        Span::EMPTY
    }

    pub fn advance(&mut self, bytes: u8, left: &mut u16) {
        self.at = (self.at + u16::from(bytes)) % RAM;
        self.forced = self.forced.saturating_sub(bytes.into());
        *left = left.saturating_sub(bytes.into());
    }
}

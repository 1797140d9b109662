//! Fonts for a controller's character generator RAM.

use core::fmt;

use embedded_graphics::prelude::Size;

use super::table::{self, Shape, look_up};
use crate::{
    TableError,
    table::{const_try, flash::Bytes},
};

const CGRAM_LAYOUT: u8 = 2;

/// Glyphs or icons for CGRAM: 5x8, 5x10 or 6x8 on character displays, 16x16 on the ST7920.
///
/// An image converted to the cgram layout is one too. Its tiles, in reading order, are the
/// characters from U+E000 up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CellFont<'a> {
    table: Bytes<'a>,
    width: u8,
    height: u8,
}

impl<'a> CellFont<'a> {
    /// Reads a converted font or image. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let header = const_try!(table::open(table));
        if header.flags() & 3 != CGRAM_LAYOUT {
            return Err(TableError::WrongLayout);
        }
        let Shape { width, height, .. } = header.shared_shape();
        Ok(Self { table: Bytes::new(table), width, height })
    }

    /// The size of every glyph.
    pub fn cell_size(&self) -> Size {
        Size::new(self.width.into(), self.height.into())
    }

    /// The glyph's rows from the top, as CGRAM takes them, if the font has `character`.
    /// A row of 16 dots is two bytes, the left one first.
    pub fn rows(
        &self,
        character: char,
    ) -> Option<impl ExactSizeIterator<Item = u8> + Clone + use<'a>> {
        self.bitmap(character).map(Bytes::iter)
    }

    /// The same as [`rows`](Self::rows), as a slice. No slice can point into an AVR's program
    /// memory, so there it is `None` for a [`table!`](crate::table).
    #[cfg_attr(target_arch = "avr", deprecated = "it cannot read program memory: use `rows`")]
    pub fn glyph(&self, character: char) -> Option<&'a [u8]> {
        self.bitmap(character)?.as_slice()
    }

    pub(crate) fn bitmap(&self, character: char) -> Option<Bytes<'a>> {
        look_up(self.table, character, |header, number| {
            self.table.part(header.shared_start(number), header.shared_length())
        })
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self { table: self.table.in_program_memory(), ..self }
    }
}

impl fmt::Debug for CellFont<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CellFont").field("cell_size", &self.cell_size()).finish_non_exhaustive()
    }
}

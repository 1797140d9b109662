//! Fonts for a controller's character generator RAM.

use core::fmt;

use embedded_graphics::prelude::Size;

use super::lookup::FontTable;
use crate::{TableError, table::const_try};

const CGRAM_LAYOUT: u8 = 2;

/// Glyphs or icons for CGRAM: 5x8, 5x10 or 6x8 on character displays, 16x16 on the ST7920.
///
/// An image converted to the cgram layout is one too. Its tiles, in reading order, are the
/// characters from U+E000 up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CellFont<'a>(FontTable<'a>);

impl<'a> CellFont<'a> {
    /// Reads a converted font or image. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let table = const_try!(FontTable::open(table));
        if table.flags() & 3 != CGRAM_LAYOUT {
            return Err(TableError::WrongLayout);
        }
        Ok(Self(table))
    }

    /// The size of every glyph.
    pub fn cell_size(&self) -> Size {
        self.0.index().glyph(0).size()
    }

    /// The glyph's rows from the top, as CGRAM takes them, if the font has `character`.
    pub fn glyph(&self, character: char) -> Option<&'a [u8]> {
        let index = self.0.index();
        index.glyph(index.find(character)?).bitmap(0)
    }
}

impl fmt::Debug for CellFont<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CellFont").field("cell_size", &self.cell_size()).finish_non_exhaustive()
    }
}

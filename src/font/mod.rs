//! Fonts: glyph lookup, and the text style that draws with them.

mod cell;
mod ink;
mod layout;
mod lookup;
mod style;
#[allow(dead_code)]
mod table;
mod text_buffer;

pub use cell::CellFont;
pub(crate) use ink::Run;
pub use style::FontStyle;
pub use text_buffer::TextBuffer;

use core::fmt;

use crate::{
    TableError,
    table::{const_try, graphic_order},
};
use lookup::FontTable;

/// A fixed or proportional font for graphic displays. Draw with it through a [`FontStyle`].
///
/// A font in the frame's own layout is drawn a byte at a time. One in the other layout gives the
/// same picture, several times more slowly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Font<'a>(FontTable<'a>);

impl<'a> Font<'a> {
    /// Reads a converted font. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let table = const_try!(FontTable::open(table));
        const_try!(graphic_order(table.flags()));
        Ok(Self(table))
    }

    /// Whether the font has a glyph for `character`. Others are drawn as a visible replacement.
    pub fn contains(&self, character: char) -> bool {
        self.0.index().find(character).is_some()
    }
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").field("height", &self.0.height()).finish_non_exhaustive()
    }
}

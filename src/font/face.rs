//! Fonts for graphic displays.

use core::fmt;

use super::{line::Glyphs, table};
use crate::{TableError, frame::layout::Order, table::const_try};

/// A fixed or proportional font for graphic displays. Draw with it through a
/// [`FontStyle`](crate::FontStyle).
///
/// A font in the frame's own layout is the fastest. One in the other layout gives the same
/// picture, dot by dot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Font<'a> {
    pub(super) glyphs: Glyphs<'a>,
    pub(super) height: u8,
    pub(super) ascent: u8,
}

impl<'a> Font<'a> {
    /// Reads a converted font. [`table!`](crate::table) does so at compile time, and then only
    /// the code for that kind of font is linked.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let header = const_try!(table::open(table));
        let order = const_try!(Order::of_table(header.flags()));
        let (height, ascent) = (header.height(), header.ascent());
        Ok(Self { glyphs: Glyphs::new(table, header, order), height, ascent })
    }

    /// Whether the font has a glyph for `character`. Others are drawn as a visible replacement.
    pub fn contains(&self, character: char) -> bool {
        table::look_up(self.glyphs.table, character, |_, _| Some(())).is_some()
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self { glyphs: self.glyphs.in_program_memory(), ..self }
    }
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").field("height", &self.height).finish_non_exhaustive()
    }
}

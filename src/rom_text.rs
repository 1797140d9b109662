//! Chinese text, encoded at build time for the ST7920's character ROM.

use crate::{
    TableError,
    table::{self, const_try},
};

/// Text in the ST7920's own Big5 or GB2312 codes, so that no encoding table reaches the device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RomText<'a>(&'a [u8]);

impl<'a> RomText<'a> {
    /// Reads a converted text. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        Ok(Self(const_try!(table::open::<4>(table, b'T')).1))
    }

    /// One byte for each half-width character, and two for each full-width one.
    pub const fn codes(&self) -> &'a [u8] {
        self.0
    }
}

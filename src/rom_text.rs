//! Chinese text, encoded at build time for the ST7920's character ROM.

use crate::{
    TableError,
    table::{self, const_try, flash::Bytes},
};

/// Text in the ST7920's own Big5 or GB2312 codes, so that no encoding table reaches the device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RomText<'a>(Bytes<'a>);

impl<'a> RomText<'a> {
    /// Reads a converted text. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        Ok(Self(Bytes::new(const_try!(table::open::<4>(table, b'T')).1)))
    }

    /// One byte for each half-width character, and two for each full-width one.
    pub fn bytes(&self) -> impl ExactSizeIterator<Item = u8> + Clone + use<'a> {
        self.0.iter()
    }

    /// The same as [`bytes`](Self::bytes), as a slice. No slice can point into an AVR's program
    /// memory, so there it is empty for a [`table!`](crate::table).
    #[cfg_attr(target_arch = "avr", deprecated = "it cannot read program memory: use `bytes`")]
    pub const fn codes(&self) -> &'a [u8] {
        match self.0.as_slice() {
            Some(codes) => codes,
            None => &[],
        }
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self(self.0.in_program_memory())
    }
}

//! Packed dots outside a frame, as the blitter reads them.

use super::layout::Order;
use crate::table::flash::Bytes;

/// Each page or row starts on a new byte, and padding bits may be anything.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Raster<'a> {
    pub dots: Bytes<'a>,
    /// Set where the dots are opaque.
    pub mask: Option<Bytes<'a>>,
    pub width: u16,
    pub height: u16,
    pub order: Order,
}

impl Raster<'_> {
    #[inline]
    pub fn stride(&self) -> usize {
        self.order.line_bytes(self.width.into())
    }
}

//! What the glyph kernels take: small bitmaps, one by one or in runs.

use crate::table::flash::Bytes;

/// How far right of the pen a bitmap starts (signed) and how far below it, its width and height,
/// and how far it moves the pen.
pub type Shape = [u8; 5];

/// Something that draws small bitmaps along a row. Their padding bits are clear.
pub trait Stamp {
    /// Draws the bitmap at the start of `dots`.
    fn stamp(&mut self, shape: &Shape, pen: i32, dots: Bytes<'_>);

    fn stamp_run(&mut self, run: &Run<'_>) {
        let mut pen = run.pen;
        for &code in run.codes {
            self.stamp(run.shape, pen, run.sheet.tail(run.start_of(code)));
            pen += i32::from(run.shape[4]);
        }
    }
}

/// Bitmaps of one shape, one after another.
pub struct Run<'a> {
    /// Bitmaps of `pitch` bytes each, for the codes from `first` up.
    pub sheet: Bytes<'a>,
    pub pitch: usize,
    pub first: u8,
    pub codes: &'a [u8],
    /// A code whose bitmap has no dots, or one that is not used.
    pub blank: u8,
    pub shape: &'a Shape,
    pub pen: i32,
}

impl Run<'_> {
    #[inline(always)]
    pub(super) fn start_of(&self, code: u8) -> usize {
        usize::from(code).wrapping_sub(self.first.into()).wrapping_mul(self.pitch)
    }
}

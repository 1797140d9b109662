//! Text that was shaped at build time.

use embedded_graphics::{image::Image, prelude::*};

use crate::{
    Bitmap, TableError,
    table::{self, const_try},
};

const RIGHT_TO_LEFT: u8 = 1;
const BITMAP_HEADER: usize = 8;

/// The way that a line of text is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TextDirection {
    /// As English, Hindi and Thai are.
    LeftToRight,
    /// As Arabic and Hebrew are.
    RightToLeft,
}

/// One line of text in any script, as a bitmap with its baseline and direction.
///
/// `monolcd label` and `assets::LabelSource` make them. Like text with no background, a label draws
/// only its lit dots.
///
/// ```
/// use embedded_graphics::prelude::*;
/// use monolcd::{Frame, Label, Page, TextDirection};
///
/// # static TITLE: Label = monolcd::table!(Label, b"ML\x01\x01\x01\0MB\x01\0\x01\0\x01\0\x01");
/// let mut frame = Frame::<Page>::new();
/// let x = match TITLE.direction() {
///     TextDirection::LeftToRight => 0,
///     TextDirection::RightToLeft => 127,
/// };
/// TITLE.at(Point::new(x, 7)).draw(&mut frame)?;
/// # assert_eq!(frame.bytes().nth(127), Some(0x80));
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Label<'a> {
    bitmap: Bitmap<'a>,
    ascent: u16,
    direction: TextDirection,
}

impl<'a> Label<'a> {
    /// Reads a converted label. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let (&[_, _, _, flags, low, high], body) = const_try!(table::open(table, b'L'));
        let bitmap = const_try!(Bitmap::from_table(body));
        Ok(Self {
            // The dots are their own mask.
            bitmap: const_try!(bitmap.with_mask(body.split_at(BITMAP_HEADER).1)),
            ascent: u16::from_le_bytes([low, high]),
            direction: match flags & RIGHT_TO_LEFT {
                0 => TextDirection::LeftToRight,
                _ => TextDirection::RightToLeft,
            },
        })
    }

    /// The way that it is read, and so the side of the screen that it belongs at.
    pub const fn direction(&self) -> TextDirection {
        self.direction
    }

    /// Its dots, to measure, or to [blit](crate::Frame::blit) in another mode.
    pub const fn bitmap(&self) -> &Bitmap<'a> {
        &self.bitmap
    }

    /// Where its bitmap goes, for reading to begin in the column of `start` and the letters to stand
    /// on its row. That row is the one that `Text` takes with the default baseline.
    pub fn top_left(&self, start: Point) -> Point {
        let columns = match self.direction {
            TextDirection::LeftToRight => 0,
            TextDirection::RightToLeft => self.bitmap.size().width as i32 - 1,
        };
        let rows = i32::from(self.ascent) - 1;
        Point::new(start.x.saturating_sub(columns), start.y.saturating_sub(rows))
    }

    /// An image of it that begins at `start`, as for [`top_left`](Self::top_left).
    pub fn at(&self, start: Point) -> Image<'_, Bitmap<'a>> {
        Image::new(&self.bitmap, self.top_left(start))
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self { bitmap: self.bitmap.__in_program_memory(), ..self }
    }
}

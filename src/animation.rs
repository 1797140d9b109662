//! Frames of one size, each with its duration.

use crate::{
    Bitmap, TableError,
    table::{self, const_try, flash::Bytes},
};

const BITMAP_HEADER: usize = 8;

/// The frames of a converted GIF or animated PNG.
///
/// ```
/// use embedded_graphics::{image::Image, prelude::*};
/// use monolcd::{Animation, Frame, Page};
///
/// # static SPINNER: Animation =
/// #     monolcd::table!(Animation, b"MA\x01\0\x02\0\x64\0\x32\0MB\x01\0\x01\0\x02\0\x01\x02");
/// let mut screen = Frame::<Page>::new();
/// for (frame, duration_ms) in SPINNER.frames() {
///     Image::new(&frame, Point::zero()).draw(&mut screen)?;
///     // Flush, then wait for `duration_ms`.
/// }
/// assert_eq!(SPINNER.frame(SPINNER.frame_count()), None);
/// # assert_eq!(screen.bytes().next(), Some(2));
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Animation<'a> {
    first: Bitmap<'a>,
    durations: Bytes<'a>,
    frames: Bytes<'a>,
    frame_bytes: usize,
}

impl<'a> Animation<'a> {
    /// Reads a converted animation. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let (&[.., low, high], body) = const_try!(table::open::<6>(table, b'A'));
        let count = u16::from_le_bytes([low, high]) as usize;
        let Some((durations, body)) = body.split_at_checked(count.saturating_mul(2)) else {
            return Err(TableError::Truncated);
        };
        let first = const_try!(Bitmap::from_table(body));
        let (frames, frame_bytes) = (body.split_at(BITMAP_HEADER).1, first.data_len());
        if count == 0 || frames.len() / count < frame_bytes {
            return Err(TableError::Truncated);
        }
        Ok(Self {
            first,
            durations: Bytes::new(durations),
            frames: Bytes::new(frames),
            frame_bytes,
        })
    }

    /// The number of frames, which is at least 1.
    pub const fn frame_count(&self) -> usize {
        self.durations.len() / 2
    }

    /// The frame at `index`, counting from 0.
    pub fn frame(&self, index: usize) -> Option<Bitmap<'a>> {
        let start = (index < self.frame_count()).then(|| index * self.frame_bytes)?;
        self.first.with_data(self.frames.skip(start)?)
    }

    /// The milliseconds that the frame at `index` is shown for.
    pub fn duration_ms(&self, index: usize) -> Option<u16> {
        Some(u16::from_le_bytes(*self.durations.chunk(index.checked_mul(2)?)?))
    }

    /// Each frame in turn, with its milliseconds.
    pub fn frames(&self) -> impl Iterator<Item = (Bitmap<'a>, u16)> + Clone + use<'a> {
        let animation = *self;
        (0..).map_while(move |index| animation.frame(index).zip(animation.duration_ms(index)))
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self {
            first: self.first.__in_program_memory(),
            durations: self.durations.in_program_memory(),
            frames: self.frames.in_program_memory(),
            ..self
        }
    }
}

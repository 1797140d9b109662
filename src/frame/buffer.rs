//! What the drivers need from a frame, whatever its size.

use core::{convert::Infallible, ops::Range};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{
    Frame, Layout,
    area::Span,
    orientation::{Flips, Orientation},
};

/// A [`Frame`] of any size, for generic code. It cannot be implemented outside this crate.
pub trait Buffer:
    DrawTarget<Color = BinaryColor, Error = Infallible> + OriginDimensions + Packed
{
    /// The frame's byte order.
    type Layout: Layout;
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Buffer for Frame<L, W, H, N> {
    type Layout = L;
}

/// A block of a panel's bytes.
#[derive(Clone)]
pub struct Window {
    pub lines: Range<usize>,
    pub columns: Range<usize>,
}

impl Window {
    pub const EMPTY: Self = Self { lines: 0..0, columns: 0..0 };
}

/// Lines and columns are the panel's, after rotation and mirroring. A `shadow` must have
/// the same flips as the frame.
pub trait Packed: Sized + 'static {
    const BLANK: Self;
    const WIDTH: usize;
    const HEIGHT: usize;
    const LINES: usize;
    const BYTES_PER_LINE: usize;
    /// A few rows of the same width.
    type Band: Buffer;

    fn orientation(&self) -> Orientation;
    fn set_orientation(&mut self, orientation: Orientation);
    /// Takes on an orientation, and goes blank.
    fn reset(&mut self, orientation: Orientation);
    /// Takes on new flips without moving any bytes, and tells whether they differed.
    fn adopt_flips(&mut self, flips: Flips) -> bool;
    /// One byte as the panel takes it, on a frame of any size.
    fn byte(&self, line: usize, column: usize) -> u8;
    /// From the first line that differs to the last.
    fn changed_lines(&self, shadow: &Self) -> Range<usize>;
    fn line_differs(&self, shadow: &Self, line: usize) -> bool;
    /// A line's bytes as they are stored: backwards if x is flipped. Empty if there is no such line.
    fn line(&self, line: usize) -> &[u8];
    fn line_mut(&mut self, line: usize) -> &mut [u8];
    /// Whether the panel takes each stored byte with its bits in the opposite order.
    fn is_bit_reversed(&self) -> bool;
    /// The bytes that hold an area given in drawing coordinates.
    fn window(&self, area: &Rectangle) -> Window;
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Packed for Frame<L, W, H, N> {
    const BLANK: Self = Self::new();
    const WIDTH: usize = W;
    const HEIGHT: usize = H;
    const LINES: usize = L::ORDER.lines(H);
    const BYTES_PER_LINE: usize = Self::LINE_BYTES;
    type Band = L::Band<W>;

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn set_orientation(&mut self, orientation: Orientation) {
        self.reorient(orientation);
    }

    fn reset(&mut self, orientation: Orientation) {
        self.adopt(orientation);
        self.fill_all(BinaryColor::Off);
    }

    fn adopt_flips(&mut self, flips: Flips) -> bool {
        core::mem::replace(&mut self.orientation.flips, flips) != flips
    }

    fn byte(&self, line: usize, column: usize) -> u8 {
        self.panel_byte(line, column)
    }

    fn changed_lines(&self, shadow: &Self) -> Range<usize> {
        // A page is long enough to repay a loop of its own, and a row is not.
        if L::ORDER.is_page() {
            let differs = |&line: &usize| self.line_differs(shadow, line);
            let Some(first) = (0..Self::LINES).find(differs) else { return 0..0 };
            return first..(first..Self::LINES).rfind(differs).unwrap_or(first) + 1;
        }
        let pairs = || self.words().iter().zip(shadow.words());
        let Some(first) = pairs().position(|(new, old)| new != old) else { return 0..0 };
        let last = pairs().rposition(|(new, old)| new != old).unwrap_or(first);
        let (start, end) = (first / Self::STRIDE_WORDS, last / Self::STRIDE_WORDS + 1);
        if self.orientation.flips.y { Self::LINES - end..Self::LINES - start } else { start..end }
    }

    fn line_differs(&self, shadow: &Self, line: usize) -> bool {
        let line = Self::flipped_line(self.orientation.flips, line).min(Self::LINES - 1);
        let words = line * Self::STRIDE_WORDS..(line + 1) * Self::STRIDE_WORDS;
        // Slice comparison would call memcmp, which goes byte by byte on a Cortex-M0.
        self.words()[words.clone()].iter().zip(&shadow.words()[words]).any(|(new, old)| new != old)
    }

    #[inline]
    fn line(&self, line: usize) -> &[u8] {
        self.stored_line(line).and_then(|bytes| self.buffer.0.get(bytes)).unwrap_or_default()
    }

    #[inline]
    fn line_mut(&mut self, line: usize) -> &mut [u8] {
        self.stored_line(line).and_then(|bytes| self.buffer.0.get_mut(bytes)).unwrap_or_default()
    }

    fn is_bit_reversed(&self) -> bool {
        Self::reverses_bits(self.orientation.flips)
    }

    fn window(&self, area: &Rectangle) -> Window {
        let Some(area) = self.stored_area(area) else { return Window::EMPTY };
        let flip = |span: Span, flipped, size: usize| match flipped {
            true => Span { start: size - span.end, end: size - span.start },
            false => span,
        };
        let x = flip(area.x, self.orientation.flips.x, W);
        let y = flip(area.y, self.orientation.flips.y, H);
        match L::ORDER.is_page() {
            true => Window { lines: y.octets(), columns: x.start..x.end },
            false => Window { lines: y.start..y.end, columns: x.octets() },
        }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    #[inline]
    fn stored_line(&self, line: usize) -> Option<Range<usize>> {
        let line = Self::flipped_line(self.orientation.flips, line);
        (line < Self::LINES).then(|| line * Self::STRIDE..line * Self::STRIDE + Self::LINE_BYTES)
    }
}

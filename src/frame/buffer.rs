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

/// Lines and units are the panel's, after rotation and mirroring. A `shadow` must have
/// the same flips as the frame.
pub trait Packed: Sized + 'static {
    const BLANK: Self;
    const WIDTH: usize;
    const HEIGHT: usize;
    const LINES: usize;
    /// A few rows of the same width.
    type Band: Buffer;

    fn orientation(&self) -> Orientation;
    fn set_orientation(&mut self, orientation: Orientation);
    /// Takes on new flips without moving any bytes, and tells whether they differed.
    fn adopt_flips(&mut self, flips: Flips) -> bool;
    /// One byte as the panel takes it, on a frame of any size.
    fn byte(&self, line: usize, column: usize) -> u8;
    fn differs(&self, shadow: &Self) -> bool;
    fn line_differs(&self, shadow: &Self, line: usize) -> bool;
    /// The `unit`-th group of `U` bytes in a line, as it is stored.
    fn unit<const U: usize>(&self, line: usize, unit: usize) -> Option<&[u8; U]>;
    fn unit_mut<const U: usize>(&mut self, line: usize, unit: usize) -> Option<&mut [u8; U]>;
    /// Turns a stored unit of one or two bytes into what the panel takes, first byte highest.
    fn for_panel<const U: usize>(&self, unit: [u8; U]) -> u16;
    /// The bytes that hold an area given in drawing coordinates.
    fn window(&self, area: &Rectangle) -> Window;
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Packed for Frame<L, W, H, N> {
    const BLANK: Self = Self::new();
    const WIDTH: usize = W;
    const HEIGHT: usize = H;
    const LINES: usize = L::ORDER.lines(H);
    type Band = L::Band<W>;

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn set_orientation(&mut self, orientation: Orientation) {
        self.reorient(orientation);
    }

    fn adopt_flips(&mut self, flips: Flips) -> bool {
        core::mem::replace(&mut self.orientation.flips, flips) != flips
    }

    fn byte(&self, line: usize, column: usize) -> u8 {
        self.panel_byte(line, column)
    }

    fn differs(&self, shadow: &Self) -> bool {
        words_differ(self.words(), shadow.words())
    }

    fn line_differs(&self, shadow: &Self, line: usize) -> bool {
        let line = Self::flipped_line(self.orientation.flips, line).min(Self::LINES - 1);
        let words = line * Self::STRIDE_WORDS..(line + 1) * Self::STRIDE_WORDS;
        words_differ(&self.words()[words.clone()], &shadow.words()[words])
    }

    #[inline]
    fn unit<const U: usize>(&self, line: usize, unit: usize) -> Option<&[u8; U]> {
        self.buffer.0.as_chunks().0.get(Self::flipped_index::<U>(
            self.orientation.flips,
            line,
            unit,
        ))
    }

    #[inline]
    fn unit_mut<const U: usize>(&mut self, line: usize, unit: usize) -> Option<&mut [u8; U]> {
        let index = Self::flipped_index::<U>(self.orientation.flips, line, unit);
        self.buffer.0.as_chunks_mut().0.get_mut(index)
    }

    #[inline]
    fn for_panel<const U: usize>(&self, unit: [u8; U]) -> u16 {
        let dots = unit.iter().fold(0, |dots, &byte| dots << 8 | u32::from(byte));
        if !Self::reverses_bits(self.orientation.flips) {
            return dots as u16;
        }
        // A loop is a fraction of the size of `reverse_bits` on a Cortex-M0.
        (0..8 * U).fold(0, |reversed, bit| reversed << 1 | dots >> bit & 1) as u16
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

/// Slice comparison would call memcmp, which goes byte by byte on a Cortex-M0.
fn words_differ(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).fold(0, |difference, (a, b)| difference | a ^ b) != 0
}

//! The two ways in which the controllers pack dots into bytes.

use super::{Buffer, Frame};

/// A byte order for a [`Frame`] or [`Bitmap`](crate::Bitmap): [`Page`] or [`Row`].
pub trait Layout: Sealed + 'static {}

pub trait Sealed {
    const ORDER: Order;
    /// As many rows of a `W`-dot panel as fit in `W` bytes.
    type Band<const W: usize>: Buffer;
}

/// KS0108 order: a byte is a column of eight dots, bit 0 at the top.
#[derive(Debug, Clone, Copy)]
pub enum Page {}

/// ST7920 GDRAM order: a byte is a row of eight dots, bit 7 at the left.
#[derive(Debug, Clone, Copy)]
pub enum Row {}

impl Page {
    /// The buffer size `N` that a `Frame<Page, W, H, N>` needs.
    pub const fn bytes(width: usize, height: usize) -> usize {
        Order::Page.frame_bytes(width, height)
    }
}

impl Row {
    /// The buffer size `N` that a `Frame<Row, W, H, N>` needs.
    pub const fn bytes(width: usize, height: usize) -> usize {
        Order::Row.frame_bytes(width, height)
    }
}

impl Layout for Page {}
impl Layout for Row {}

impl Sealed for Page {
    const ORDER: Order = Order::Page;
    type Band<const W: usize> = Frame<Self, W, 8, W>;
}

impl Sealed for Row {
    const ORDER: Order = Order::Row;
    // Not eight, to leave room for padding on panels such as 144x32.
    type Band<const W: usize> = Frame<Self, W, 7, W>;
}

/// A layout as a value. A *line* is a run of adjacent bytes: a page, or a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Page,
    Row,
}

impl Order {
    #[inline(always)]
    pub const fn is_page(self) -> bool {
        matches!(self, Self::Page)
    }

    #[inline(always)]
    pub const fn lines(self, height: usize) -> usize {
        match self {
            Self::Page => height.div_ceil(8),
            Self::Row => height,
        }
    }

    #[inline(always)]
    pub const fn line_bytes(self, width: usize) -> usize {
        match self {
            Self::Page => width,
            Self::Row => width.div_ceil(8),
        }
    }

    /// Frames pad each line to whole words, so that kernels can work on words.
    pub const fn frame_stride(self, width: usize) -> usize {
        self.line_bytes(width).next_multiple_of(4)
    }

    const fn frame_bytes(self, width: usize, height: usize) -> usize {
        self.frame_stride(width) * self.lines(height)
    }

    /// The index of the byte that holds a dot, and the dot's bit in it.
    #[inline(always)]
    pub const fn locate(self, x: usize, y: usize, stride: usize) -> (usize, u8) {
        match self {
            Self::Page => (y / 8 * stride + x, 1 << (y % 8)),
            Self::Row => (y * stride + x / 8, 0x80 >> (x % 8)),
        }
    }
}

/// Steps from dot to dot through packed bytes, more cheaply than locating each one.
#[derive(Clone, Copy)]
pub struct Walk {
    pub index: usize,
    /// The dot's bit in each of the four bytes, so that rotating the word rotates the byte.
    pub bit: u32,
    /// How far a step rotates the bit to the right.
    turn: u32,
    /// The bit at which a step has entered a new byte.
    entry: u32,
    step: usize,
}

impl Walk {
    #[inline(always)]
    pub fn new(order: Order, index: usize, bit: u8, stride: usize, downwards: bool) -> Self {
        let (turn, entry) = match (order, downwards) {
            (Order::Page, true) => (7, 0x01),
            (Order::Row, false) => (1, 0x80),
            _ => (0, bit),
        };
        let [bit, entry] = [bit, entry].map(|bit| u32::from(bit) * 0x0101_0101);
        Self { index, bit, turn, entry, step: if downwards { stride } else { 1 } }
    }

    #[inline(always)]
    pub fn is_set(&self, bytes: &[u8]) -> bool {
        bytes.get(self.index).is_some_and(|&byte| u32::from(byte) & self.bit != 0)
    }

    #[inline(always)]
    pub fn step(&mut self) {
        self.bit = self.bit.rotate_right(self.turn);
        if self.bit == self.entry {
            self.index += self.step;
        }
    }

    /// The next 1 to 32 dots, the first in bit 0.
    #[inline(never)]
    pub fn gather(mut self, bytes: &[u8], count: usize) -> u32 {
        let mut dots = 0;
        for _ in 0..count {
            dots = dots >> 1 | u32::from(self.is_set(bytes)) << 31;
            self.step();
        }
        dots >> (32 - count)
    }
}

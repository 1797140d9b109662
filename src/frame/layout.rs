//! The two ways in which the controllers pack dots into bytes.

use super::{Buffer, Frame};
use crate::TableError;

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
    /// The layout that a table's flags name.
    pub const fn of_table(flags: u8) -> Result<Self, TableError> {
        match flags & 3 {
            0 => Ok(Self::Page),
            1 => Ok(Self::Row),
            _ => Err(TableError::WrongLayout),
        }
    }

    #[inline]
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

    /// Turns x and y into the *packed* axis, which runs through a byte's bits, and the *plain*
    /// one, or turns them back.
    #[inline(always)]
    pub fn axes<T>(self, x: T, y: T) -> (T, T) {
        match self {
            Self::Page => (y, x),
            Self::Row => (x, y),
        }
    }

    /// How far apart the bytes are along the packed axis and along the plain one.
    #[inline]
    pub fn steps(self, stride: usize) -> (usize, usize) {
        self.axes(1, stride)
    }

    /// The bit that holds a byte's `index`-th dot.
    #[inline]
    pub const fn bit(self, index: usize) -> u8 {
        if self.is_page() { 1 << index } else { 0x80 >> index }
    }

    /// All of a byte's dots but the first `count`, which is at most 8.
    #[inline]
    pub const fn without_first(self, count: usize) -> u8 {
        (if self.is_page() { 0xFF_usize << count } else { 0xFF >> count }) as u8
    }

    /// Eight dots, the first in bit 0, as a byte of this layout.
    #[inline]
    pub fn in_bit_order(self, dots: u8) -> u8 {
        if self.is_page() { dots } else { dots.reverse_bits() }
    }

    /// The eight dots that start `shift` into the byte `this`, and go on into `next`.
    #[inline(always)]
    pub fn straddle(self, this: u8, next: u8, shift: usize) -> u8 {
        match self {
            Self::Page => (u16::from_le_bytes([this, next]) >> shift) as u8,
            Self::Row => (u16::from_be_bytes([this, next]) >> (8 - shift)) as u8,
        }
    }
}

//! The two ways in which the controllers pack dots into bytes.

/// A byte order for a [`Frame`](crate::Frame) or [`Bitmap`](crate::Bitmap): [`Page`] or [`Row`].
pub trait Layout: Sealed + 'static {}

pub trait Sealed {
    const ORDER: Order;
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
}

impl Sealed for Row {
    const ORDER: Order = Order::Row;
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
    pub bit: u8,
    /// Steps pass through the bits of a byte if this is 1 (downwards) or 7 (rightwards).
    turn: u32,
    /// The bit at which a step has entered a new byte.
    entry: u8,
    step: usize,
}

impl Walk {
    #[inline(always)]
    pub fn new(order: Order, index: usize, bit: u8, stride: usize, downwards: bool) -> Self {
        let (turn, entry) = match (order, downwards) {
            (Order::Page, true) => (1, 0x01),
            (Order::Row, false) => (7, 0x80),
            _ => (0, bit),
        };
        Self { index, bit, turn, entry, step: if downwards { stride } else { 1 } }
    }

    #[inline(always)]
    pub fn is_set(&self, bytes: &[u8]) -> bool {
        bytes.get(self.index).is_some_and(|byte| byte & self.bit != 0)
    }

    #[inline(always)]
    pub fn step(&mut self) {
        self.bit = self.bit.rotate_left(self.turn);
        if self.bit == self.entry {
            self.index += self.step;
        }
    }
}

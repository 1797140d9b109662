//! Glyphs' bitmaps, alone and in runs.

use embedded_graphics::prelude::*;

use crate::frame::layout::Order;

/// One or more glyphs of the same size, evenly spaced.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// Bitmaps of `length` bytes each, for the codes from `first` up.
    pub bitmaps: &'a [u8],
    pub length: usize,
    pub first: u8,
    pub codes: &'a [u8],
    /// A code that need not be drawn.
    pub blank: u8,
    pub width: usize,
    pub height: usize,
    pub advance: u32,
    pub order: Order,
    /// The first glyph's top left corner, from the pen at the top of the line.
    pub offset: Point,
}

impl<'a> Run<'a> {
    /// The size of the box around all the glyphs.
    #[inline(always)]
    pub fn size(&self) -> Size {
        Size::new(self.total_advance() - self.advance + self.width as u32, self.height as u32)
    }

    #[inline(always)]
    pub fn total_advance(&self) -> u32 {
        self.codes.len() as u32 * self.advance
    }

    #[inline(always)]
    pub fn start_of(&self, code: u8) -> usize {
        usize::from(code).wrapping_sub(self.first.into()).wrapping_mul(self.length)
    }

    #[inline(always)]
    pub fn bitmap(&self, code: u8) -> Option<&'a [u8]> {
        self.bitmaps.get(self.start_of(code)..)?.get(..self.length)
    }

    #[inline(always)]
    pub fn inks(&self) -> impl Iterator<Item = Ink<'a>> {
        let &Self { width, height, order, .. } = self;
        let bitmaps = self.codes.iter().map(|&code| self.bitmap(code).unwrap_or_default());
        bitmaps.map(move |bytes| Ink { bytes, width, height, order })
    }

    /// Each glyph as a run of its own, its offset still counted from the same pen.
    pub fn glyphs(&self) -> impl Iterator<Item = Self> {
        self.codes.chunks(1).zip(0..).map(|(codes, index)| Self {
            codes,
            offset: self.offset + Point::new(index * self.advance as i32, 0),
            ..*self
        })
    }
}

/// A packed bitmap, at most 255 dots on a side, whose padding bits are clear.
#[derive(Clone, Copy)]
pub struct Ink<'a> {
    pub bytes: &'a [u8],
    pub width: usize,
    pub height: usize,
    pub order: Order,
}

impl Ink<'_> {
    pub fn is_lit(&self, dot: Point) -> bool {
        (dot.x as u32) < self.width as u32 && (dot.y as u32) < self.height as u32 && {
            let stride = self.order.line_bytes(self.width);
            let (index, bit) = self.order.locate(dot.x as usize, dot.y as usize, stride);
            self.bytes.get(index).is_some_and(|byte| byte & bit != 0)
        }
    }

    pub fn lit_dots(self) -> impl Iterator<Item = Point> {
        self.lit_dots_by_byte().flatten()
    }

    /// Blank bytes, and the blank ends of bytes, cost next to nothing.
    #[inline(always)]
    pub fn lit_dots_by_byte(self) -> impl Iterator<Item = impl Iterator<Item = Point>> {
        let paged = self.order.is_page();
        let stride = self.order.line_bytes(self.width) as i32;
        let (mut line, mut column) = (0, -1);
        self.bytes.iter().map(move |&byte| {
            column += 1;
            if column == stride {
                (line, column) = (line + 1, 0);
            }
            let (mut rest, mut bit) = (u32::from(byte), -1);
            core::iter::from_fn(move || {
                while rest != 0 {
                    let lit = rest & 1 != 0;
                    (rest, bit) = (rest >> 1, bit + 1);
                    if lit {
                        return Some(match paged {
                            true => Point::new(column, line * 8 + bit),
                            false => Point::new(column * 8 + 7 - bit, line),
                        });
                    }
                }
                None
            })
        })
    }
}

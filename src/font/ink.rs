//! A glyph's bitmap.

use embedded_graphics::prelude::*;

use crate::frame::layout::Order;

/// A packed bitmap, at most 255 dots on a side, whose padding bits are clear.
#[derive(Clone, Copy)]
pub struct Ink<'a> {
    pub bytes: &'a [u8],
    pub width: usize,
    pub height: usize,
    pub order: Order,
}

impl Ink<'_> {
    #[inline(always)]
    pub fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }

    pub fn is_lit(&self, dot: Point) -> bool {
        (dot.x as u32) < self.width as u32 && (dot.y as u32) < self.height as u32 && {
            let stride = self.order.line_bytes(self.width);
            let (index, bit) = self.order.locate(dot.x as usize, dot.y as usize, stride);
            self.bytes.get(index).is_some_and(|byte| byte & bit != 0)
        }
    }

    /// The lit dots, in storage order. Blank bytes and the blank ends of bytes cost nothing.
    #[inline(always)]
    pub fn lit_dots(self) -> impl Iterator<Item = Point> {
        let paged = self.order.is_page();
        let stride = self.order.line_bytes(self.width) as i32;
        let mut bytes = self.bytes.iter();
        let (mut line, mut column, mut bit, mut rest) = (0, -1, 0, 0_u8);
        core::iter::from_fn(move || {
            while rest == 0 {
                (rest, bit) = (*bytes.next()?, -1);
                column += 1;
                if column == stride {
                    (line, column) = (line + 1, 0);
                }
            }
            loop {
                let lit = rest & 1 != 0;
                (rest, bit) = (rest >> 1, bit + 1);
                if lit {
                    return Some(match paged {
                        true => Point::new(column, line * 8 + bit),
                        false => Point::new(column * 8 + 7 - bit, line),
                    });
                }
            }
        })
    }
}

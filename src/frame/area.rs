//! Clipping. `Rectangle::intersection` overflows near `i32::MAX`, so it is not used.

use embedded_graphics::{prelude::*, primitives::Rectangle};

use super::IS_WIDE;

/// A run of dots along one axis, never empty.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The part of `start..start + length` that lies in `0..limit`.
    #[inline(always)]
    pub fn clip(start: i32, length: u32, limit: usize) -> Option<Self> {
        // An 8-bit chip shares one copy, whose result is small enough to come back in registers.
        #[inline(never)]
        fn shared(start: i32, length: u32, limit: usize) -> Span {
            Span::clip_here(start, length, limit).unwrap_or(Span { start: 0, end: 0 })
        }
        match IS_WIDE {
            true => Self::clip_here(start, length, limit),
            false => Some(shared(start, length, limit)).filter(|span| span.end > 0),
        }
    }

    #[inline(always)]
    fn clip_here(start: i32, length: u32, limit: usize) -> Option<Self> {
        let (start, length) = match start < 0 {
            true => (0, length.checked_sub(start.unsigned_abs())?),
            false => (start as u32, length),
        };
        if start >= limit as u32 || length == 0 {
            return None;
        }
        let end = start + length.min(limit as u32 - start);
        Some(Self { start: start as usize, end: end as usize })
    }

    #[inline]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// How many dots clipping cut from a run that began at `origin`.
    #[inline]
    pub fn cut(self, origin: i32) -> u32 {
        (self.start as u32).wrapping_sub(origin as u32)
    }

    /// The groups of eight dots that the span touches.
    #[inline]
    pub fn octets(self) -> core::ops::Range<usize> {
        self.start / 8..(self.end + 7) >> 3
    }

    /// The span's dots within one of its octets, the first dot in bit 0.
    #[inline(always)]
    pub fn octet_mask(self, octet: usize) -> u8 {
        let mut mask = 0xFF;
        if octet == self.start / 8 {
            mask <<= self.start % 8;
        }
        if octet == self.end / 8 {
            mask &= !(0xFF << (self.end % 8));
        }
        mask
    }
}

/// A rectangle inside a frame, never empty.
#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub x: Span,
    pub y: Span,
}

impl Area {
    #[inline(always)]
    pub fn clip(rectangle: &Rectangle, width: usize, height: usize) -> Option<Self> {
        let Rectangle { top_left, size } = rectangle;
        Some(Self {
            x: Span::clip(top_left.x, size.width, width)?,
            y: Span::clip(top_left.y, size.height, height)?,
        })
    }
}

#[inline]
pub fn swap_axes(rectangle: &Rectangle) -> Rectangle {
    let Rectangle { top_left, size } = rectangle;
    Rectangle::new(Point::new(top_left.y, top_left.x), Size::new(size.height, size.width))
}

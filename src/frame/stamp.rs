//! The glyph kernel: sets or clears the dots that are set in a small bitmap.
//!
//! Text is many tiny blits, so the cost of getting started matters as much as the loop. A glyph
//! needs no edge masks, because its padding bits are clear, and almost always lies wholly inside
//! the frame. The few that do not are drawn dot by dot, as are rotated ones.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};

use super::{Frame, Layout};
use crate::font::Ink;

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    #[inline(always)]
    pub(super) fn stamp(&mut self, ink: Ink<'_>, at: Point, color: BinaryColor) {
        let (x, y) = (at.x as u32, at.y as u32);
        let inside = x < W as u32
            && y < H as u32
            && x + ink.width as u32 <= W as u32
            && y + ink.height as u32 <= H as u32;
        if inside && !self.orientation.swapped && ink.order == L::ORDER {
            let (x, y) = (x as usize, y as usize);
            match color {
                BinaryColor::On => self.stamp_inside(ink, x, y, |old, new| old | new),
                BinaryColor::Off => self.stamp_inside(ink, x, y, |old, new| old & !new),
            };
        } else {
            self.stamp_dots(ink, at, color);
        }
    }

    #[inline(always)]
    fn stamp_inside(
        &mut self,
        ink: Ink<'_>,
        x: usize,
        y: usize,
        op: impl Fn(u32, u32) -> u32,
    ) -> Option<()> {
        if L::ORDER.is_page() {
            self.stamp_pages(ink, x, y, op)
        } else {
            self.stamp_rows(ink, x, y, op)
        }
    }

    #[inline(always)]
    fn stamp_pages(
        &mut self,
        ink: Ink<'_>,
        x: usize,
        y: usize,
        op: impl Fn(u32, u32) -> u32,
    ) -> Option<()> {
        let mut index = y / 8 * Self::STRIDE + x;
        let mut rest = ink.bytes;
        while !rest.is_empty() {
            let page;
            (page, rest) = rest.split_at_checked(ink.width)?;
            for (i, &column) in page.iter().enumerate() {
                if column != 0 {
                    let dots = u32::from(column) << (y % 8);
                    let upper = self.buffer.0.get_mut(index + i)?;
                    *upper = op(u32::from(*upper), dots) as u8;
                    if let Some(lower) = self.buffer.0.get_mut(index + i + Self::STRIDE) {
                        *lower = op(u32::from(*lower), dots >> 8) as u8;
                    }
                }
            }
            index += Self::STRIDE;
        }
        Some(())
    }

    #[inline(always)]
    fn stamp_rows(
        &mut self,
        ink: Ink<'_>,
        x: usize,
        y: usize,
        op: impl Fn(u32, u32) -> u32,
    ) -> Option<()> {
        let stride = ink.width.div_ceil(8);
        for column in 0..stride {
            let mut index = y * Self::STRIDE + x / 8 + column;
            let mut from = column;
            while let Some(&row) = ink.bytes.get(from) {
                if row != 0 {
                    let dots = u32::from(row) << (8 - x % 8);
                    let left = self.buffer.0.get_mut(index)?;
                    *left = op(u32::from(*left), dots >> 8) as u8;
                    if let Some(right) = self.buffer.0.get_mut(index + 1) {
                        *right = op(u32::from(*right), dots) as u8;
                    }
                }
                index += Self::STRIDE;
                from += stride;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn stamp_dots(&mut self, ink: Ink<'_>, at: Point, color: BinaryColor) {
        for dot in ink.lit_dots() {
            let point = Point::new(at.x.wrapping_add(dot.x), at.y.wrapping_add(dot.y));
            self.plot(point, color.is_on());
        }
    }
}

//! The kernel's two ways in, which choose between a short cut and the general way.

use core::marker::PhantomData;

use super::{
    Kernel,
    band::clip,
    loops::{self, Loop},
    turned,
};
use crate::{
    frame::{IS_WIDE, Layout, keep_shape},
    table::flash::Bytes,
};

/// Draws bitmaps of one size and in layout `L`, anywhere along one row.
pub struct Stencil<'a, L> {
    kernel: &'a Kernel<'a>,
    y: isize,
    width: u8,
    height: u8,
    /// The rows that show, counted from the bitmap's top.
    above: usize,
    rows: usize,
    /// How many columns from the left limit on can take a short cut.
    places: u32,
    /// The loop that draws at `base` and onwards, unless rows must be cut or a row frame is upright.
    mark: Option<Loop>,
    base: usize,
    layout: PhantomData<L>,
}

impl<L: Layout> Stencil<'_, L> {
    /// Draws the bitmap that begins at byte `start` of `sheet`, from column `x`. Its padding bits
    /// should be clear.
    #[inline(always)]
    pub fn stamp(&self, x: i32, sheet: Bytes<'_>, start: usize) {
        let &Self { kernel, y, width, height, above, rows, .. } = self;
        if x.wrapping_sub(kernel.x.start as i32) as u32 >= self.places {
            if rows > 0 && kernel.shows_columns(x, width) {
                clip::<L>(kernel, x as isize, y, width, height, sheet.tail(start));
            }
            return;
        }
        let (x, top, columns) = (x as usize, (y as usize).wrapping_add(above), usize::from(width));
        let place = self.base.wrapping_add(x * 8);
        let dots = match L::ORDER.is_page() {
            true => sheet.part(start, columns << u8::from(height > 8)),
            false => sheet.part(start.wrapping_add(above), rows),
        };
        let Some(dots) = dots else { return };
        match self.mark {
            Some(mark) => mark(kernel, place, dots),
            None if !L::ORDER.is_page() => kernel.mark_whole::<L>(x, columns, top, dots),
            None => {
                let (mask, turn) = (((1 << rows) - 1) << above, above.wrapping_sub(top % 8) as u32);
                loops::mark_cut_pages(kernel, place, dots, columns, mask, turn);
            }
        }
    }
}

impl Kernel<'_> {
    /// For bitmaps that start `below` rows under the top of the line.
    #[inline(always)]
    pub fn stencil<L: Layout>(&self, below: u8, width: u8, height: u8) -> Stencil<'_, L> {
        let y = self.top.wrapping_add(below.into());
        let none = Stencil {
            kernel: self,
            y,
            width,
            height,
            above: 0,
            rows: 0,
            places: 0,
            mark: None,
            base: 0,
            layout: PhantomData,
        };
        let (first, end) = (y.max(self.y.start), y.wrapping_add(height.into()).min(self.y.end));
        if first >= end {
            return none;
        }
        keep_shape();
        if width == 0 {
            return none;
        }
        let (above, rows) = (first.wrapping_sub(y) as usize, (end - first) as usize);
        let room = self.room::<L>();
        let is_small = if L::ORDER.is_page() { height <= 16 } else { width <= 8 };
        if !is_small || room <= width.into() {
            return Stencil { above, rows, ..none };
        }
        let (first, is_whole) = (first as usize, rows == height.into());
        let (mark, base) = match self.turned {
            None if !L::ORDER.is_page() => (None, 0),
            None => {
                let mark =
                    if is_whole { loops::for_pages(first % 8, rows, self.color) } else { None };
                (mark, self.place::<L>(first, 0))
            }
            Some(_) if L::ORDER.is_page() && !is_whole => return Stencil { above, rows, ..none },
            Some(turned) => {
                let is_tall = L::ORDER.is_page() && height > 8;
                (
                    Some(if is_tall { turned.two_bands } else { turned.one_band }),
                    turned::place(0, first),
                )
            }
        };
        Stencil { above, rows, places: (room - usize::from(width)) as u32, mark, base, ..none }
    }

    /// Draws one bitmap as a stencil would, but sooner if it is one band that shows whole.
    #[inline(always)]
    pub fn stamp<L: Layout>(
        &self,
        x: i32,
        below: u8,
        (width, height): (u8, u8),
        sheet: Bytes<'_>,
        start: usize,
    ) {
        let (thickness, length) = L::ORDER.axes(usize::from(width), usize::from(height));
        let y = self.top.wrapping_add(below.into());
        let then = |holds: bool| {
            keep_shape();
            holds
        };
        let column = x.wrapping_sub(self.x.start as i32);
        if IS_WIDE
            && thickness.wrapping_sub(1) < 8
            && then(y >= self.y.start)
            && then(y <= self.y.end - isize::from(height))
            && then(column >= 0)
            && then(column < self.room::<L>() as i32 - i32::from(width))
        {
            if let Some(dots) = sheet.part(start, length) {
                let (at, along) = L::ORDER.axes(x as usize, y as usize);
                keep_shape();
                match self.turned {
                    Some(turned) => {
                        (turned.one_band)(self, turned::place(x as usize, y as usize), dots)
                    }
                    None => self.mark_whole::<L>(at, thickness, along, dots),
                }
            }
        } else if then(width > 0) && self.shows_columns(x, width) {
            self.stamp_any::<L>(x, below, width, height, sheet.tail(start));
        }
    }

    #[inline(never)]
    fn stamp_any<L: Layout>(&self, x: i32, below: u8, width: u8, height: u8, dots: Bytes<'_>) {
        match IS_WIDE {
            true => self.stencil::<L>(below, width, height).stamp(x, dots, 0),
            false => clip::<L>(
                self,
                x as isize,
                self.top.wrapping_add(below.into()),
                width,
                height,
                dots,
            ),
        }
    }
}

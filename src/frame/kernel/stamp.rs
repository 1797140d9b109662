//! The kernel's two ways in, which choose between a short cut and the general way.

use core::marker::PhantomData;

use super::{Kernel, band::Band};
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
    /// How many columns from the left limit on can take the short cut.
    places: u32,
    /// The rows that show, counted from the bitmap's top.
    above: usize,
    rows: usize,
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
                kernel.clip::<L>(x as isize, y, width, height, sheet.tail(start));
            }
            return;
        }
        let (x, top, columns) = (x as usize, (y as usize).wrapping_add(above), usize::from(width));
        // SAFETY: `places` keeps the columns within the limits, and `above` and `rows` the rows.
        unsafe {
            if !L::ORDER.is_page() {
                let Some(dots) = sheet.part(start.wrapping_add(above), rows) else { return };
                return kernel.mark_thin::<L>(x, columns, top, dots);
            }
            if rows != height.into() {
                keep_shape();
                return match kernel.is_turned {
                    true => kernel.clip::<L>(x as isize, y, width, height, sheet.tail(start)),
                    false => self.stamp_cut(x, sheet, start),
                };
            }
            if height <= 8 {
                let Some(dots) = sheet.part(start, columns) else { return };
                return kernel.mark_thin::<L>(top, rows, x, dots);
            }
            let Some(dots) = sheet.part(start, 2 * columns) else { return };
            keep_shape();
            if kernel.is_turned {
                kernel.mark_turned::<L>(&Band::whole(top, 8, x, dots.head(columns)));
                return kernel.mark_turned::<L>(&Band::whole(
                    top + 8,
                    rows - 8,
                    x,
                    dots.tail(columns),
                ));
            }
            if top % 8 + rows <= 16 {
                return kernel.mark_pairs(kernel.place::<L>(top, x), dots);
            }
            self.stamp_cut(x, sheet, start);
        }
    }

    /// The frame must be upright with pages, and `x` one of the places.
    #[inline(always)]
    unsafe fn stamp_cut(&self, x: usize, sheet: Bytes<'_>, start: usize) {
        let &Self { kernel, above, rows, .. } = self;
        let (top, columns) = ((self.y as usize).wrapping_add(above), usize::from(self.width));
        let Some(dots) = sheet.part(start, columns << u8::from(self.height > 8)) else { return };
        let (mask, turn) = (((1 << rows) - 1) << above, above.wrapping_sub(top % 8) as u32);
        // SAFETY: the mask leaves the rows that show.
        unsafe { kernel.mark_cut_pages(kernel.place::<L>(top, x), dots, columns, mask, turn) }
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
            places: 0,
            above: 0,
            rows: 0,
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
        let room = self.room[L::ORDER as usize];
        let is_small = if L::ORDER.is_page() { height <= 16 } else { width <= 8 };
        if IS_WIDE && is_small && room > width.into() {
            return Stencil { places: (room - usize::from(width)) as u32, above, rows, ..none };
        }
        Stencil { above, rows, ..none }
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
            && then(column < self.room[L::ORDER as usize] as i32 - i32::from(width))
        {
            if then(length > 0)
                && let Some(dots) = sheet.part(start, length)
            {
                let (at, along) = L::ORDER.axes(x as usize, y as usize);
                // SAFETY: the whole box is within the limits, and `room` shows the layout is `L`.
                unsafe { self.mark_thin::<L>(at, thickness, along, dots) }
            }
        } else if then(width > 0) && self.shows_columns(x, width) {
            self.stamp_any::<L>(x, below, width, height, sheet.tail(start));
        }
    }

    #[inline(never)]
    fn stamp_any<L: Layout>(&self, x: i32, below: u8, width: u8, height: u8, dots: Bytes<'_>) {
        match IS_WIDE {
            true => self.stencil::<L>(below, width, height).stamp(x, dots, 0),
            false => {
                self.clip::<L>(x as isize, self.top.wrapping_add(below.into()), width, height, dots)
            }
        }
    }

    /// The same as `mark_whole`, but on the axes of the drawing.
    #[inline(always)]
    unsafe fn mark_thin<L: Layout>(
        &self,
        at: usize,
        thickness: usize,
        along: usize,
        dots: Bytes<'_>,
    ) {
        keep_shape();
        // SAFETY: the caller has found the box within the limits.
        unsafe {
            match self.is_turned {
                true => self.mark_turned::<L>(&Band::whole(at, thickness, along, dots)),
                false => self.mark_whole::<L>(at, thickness, along, dots),
            }
        }
    }
}

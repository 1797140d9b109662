//! The glyph kernel: it lights or darkens the dots that are set in a small bitmap.
//!
//! A layout has a *packed* axis, which runs through a byte's bits, and a *plain* one, which runs
//! from byte to byte; the kernel is written once in those terms. `band` draws any bitmap anywhere:
//! it clips, and takes eight dots of the packed axis at a time. But getting started that way costs
//! more than a glyph's few bytes do. So `stamp`, which is inlined into the caller's loop over
//! glyphs, sends a small bitmap whose columns all show straight to one of the `loops`. On a frame
//! that is turned by 90 degrees, both go through `turned` on the way.

/// Runs `$body` with `$mark` bound to a function that lights or darkens dots of a byte or a word.
macro_rules! in_color {
    ($color:expr, |$mark:ident: $unit:ty| $body:expr) => {
        if !$crate::frame::IS_WIDE {
            let lit = <$unit>::from($color.is_on()).wrapping_neg();
            let $mark = |unit: &core::cell::Cell<$unit>, dots: usize| {
                unit.set(unit.get() ^ (unit.get() ^ lit) & dots as $unit)
            };
            $body
        } else if $color.is_on() {
            let $mark =
                |unit: &core::cell::Cell<$unit>, dots: usize| unit.set(unit.get() | dots as $unit);
            $body
        } else {
            let $mark = |unit: &core::cell::Cell<$unit>, dots: usize| {
                unit.set(unit.get() & !(dots as $unit))
            };
            $body
        }
    };
}

mod band;
mod loops;
mod stamp;
mod turned;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::Point, primitives::Rectangle};

pub use turned::Turned;

use super::{Frame, IS_WIDE, Layout, area::Area, layout::Order};
use crate::unchecked::cells::Cells;

/// It draws on a frame of any size and layout, with a colour to draw in and an area to stay within.
#[repr(C)] // Keeps the bytes within reach of a Cortex-M0's short load offsets.
pub struct Kernel<'a> {
    color: BinaryColor,
    order: Order,
    is_turned: bool,
    /// The bytes in a line.
    stride: u16,
    cells: Cells<'a>,
    /// Where bitmaps may show, in drawing coordinates.
    x: Limits,
    y: Limits,
    /// By a bitmap's order: one more than the width of `x` if the frame has that order, or else 0.
    /// An 8-bit chip takes no short cuts, and so needs neither.
    room: [usize; 2 * IS_WIDE as usize],
    /// Where the line starts.
    left: i32,
    top: isize,
    turned: Option<&'static Turned>,
}

#[derive(Clone, Copy)]
struct Limits {
    start: isize,
    end: isize,
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// A kernel for a line of bitmaps that starts at `origin`, unless none of them could show.
    #[inline(always)] // Most of an area is usually constant.
    pub(super) fn kernel(
        &mut self,
        area: &Rectangle,
        origin: Point,
        color: BinaryColor,
    ) -> Option<Kernel<'_>> {
        let Area { x, y } = self.visible_area(area)?;
        let room = |order| if order == L::ORDER as usize { x.len() + 1 } else { 0 };
        Some(Kernel {
            color,
            order: L::ORDER,
            is_turned: self.orientation.swapped,
            stride: Self::STRIDE as u16,
            x: Limits { start: x.start as isize, end: x.end as isize },
            y: Limits { start: y.start as isize, end: y.end as isize },
            room: core::array::from_fn(room),
            left: origin.x,
            top: origin.y.try_into().ok()?,
            turned: self.turned,
            cells: Cells::new(self.words_mut()),
        })
    }
}

impl Kernel<'_> {
    /// The column where the line starts.
    pub fn left(&self) -> i32 {
        self.left
    }

    #[inline]
    fn stride(&self) -> usize {
        self.stride.into()
    }

    #[inline]
    fn room<L: Layout>(&self) -> usize {
        self.room.get(L::ORDER as usize).copied().unwrap_or(0)
    }

    #[inline]
    fn shows_columns(&self, x: i32, width: u8) -> bool {
        x < self.x.end as i32 && x > (self.x.start - isize::from(width)) as i32
    }
}

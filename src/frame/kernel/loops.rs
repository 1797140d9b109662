//! The innermost loops, for bitmaps that need little or no clipping.

use core::cell::Cell;

use embedded_graphics::pixelcolor::BinaryColor;

use super::Kernel;
use crate::{
    frame::{Layout, keep_shape, layout::Order},
    table::flash::Bytes,
};

/// A loop that draws a bitmap at a place.
pub type Loop = fn(&Kernel<'_>, usize, Bytes<'_>);

impl Kernel<'_> {
    /// Draws a box of `thickness` (1 to 8) by `dots.len()`, from `at` and `along` on the frame's
    /// own axes, with no clipping. The frame has layout `L`.
    #[inline(always)]
    pub(super) fn mark_whole<L: Layout>(
        &self,
        at: usize,
        thickness: usize,
        along: usize,
        dots: Bytes<'_>,
    ) {
        let place = self.place::<L>(at, along);
        match L::ORDER {
            Order::Page if at % 8 + thickness <= 8 => mark_one_page(self, place, dots),
            Order::Page => mark_two_pages(self, place, dots),
            Order::Row if at % 32 + thickness <= 32 => mark_words(self, place, dots),
            Order::Row => mark_byte_pairs(self, place, dots),
        };
    }

    /// A byte's index and the number of a dot in it, together in one register.
    #[inline(always)]
    pub(super) fn place<L: Layout>(&self, at: usize, along: usize) -> usize {
        match L::ORDER {
            Order::Page => (at / 8 * self.stride() + along) * 8 + at % 8,
            Order::Row => along * self.stride() * 8 + at,
        }
    }

    /// `columns` bytes from byte `start`.
    #[inline]
    fn part(&self, start: usize, columns: usize) -> Option<&[Cell<u8>]> {
        self.cells.bytes().get(start..start.wrapping_add(columns))
    }

    /// The same, and those in the page below.
    #[inline]
    fn two_parts(&self, start: usize, columns: usize) -> Option<[&[Cell<u8>]; 2]> {
        let both = self.part(start, self.stride() + columns)?;
        Some([both.get(..columns)?, both.get(self.stride()..)?])
    }
}

/// The loop, if there is one, for bitmaps of pages that start `shift` rows down a page.
#[inline(always)]
pub fn for_pages(shift: usize, height: usize, color: BinaryColor) -> Option<Loop> {
    match (height, shift + height) {
        (_, ..=8) => Some(mark_one_page),
        (..=8, _) => Some(mark_two_pages),
        (_, ..=16) if color.is_on() => Some(mark_tall::<true>),
        (_, ..=16) => Some(mark_tall::<false>),
        _ => None,
    }
}

// Out of line, the loops below have a Cortex-M0's few registers to themselves. They count down,
// and return nothing, because each saves it instructions. The checks within them compile away.

/// `?` for a function that returns nothing.
macro_rules! sure {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return,
        }
    };
}

/// From the last byte to the first, each with its index.
#[inline(always)]
fn backwards(dots: Bytes<'_>) -> impl Iterator<Item = (usize, u8)> {
    let mut index = dots.len();
    core::iter::from_fn(
        #[inline(always)]
        move || {
            index = index.checked_sub(1)?;
            keep_shape();
            Some((index, dots.get(index)?))
        },
    )
}

#[inline(never)]
fn mark_one_page(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let page = sure!(kernel.part(place / 8, dots.len()));
    in_color!(kernel.color, |mark: u8| for (column, dots) in backwards(dots) {
        mark(sure!(page.get(column)), usize::from(dots) << (place % 8));
        keep_shape();
    });
}

#[inline(never)]
fn mark_two_pages(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let [first, second] = sure!(kernel.two_parts(place / 8, dots.len()));
    in_color!(kernel.color, |mark: u8| for (column, dots) in backwards(dots) {
        let dots = usize::from(dots) << (place % 8);
        mark(sure!(first.get(column)), dots);
        mark(sure!(second.get(column)), dots >> 8);
        keep_shape();
    });
}

/// Two pages of a bitmap, which lie within two pages of the frame.
#[inline(never)]
fn mark_tall<const LIT: bool>(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let columns = dots.len() / 2;
    let [first, second] = sure!(kernel.two_parts(place / 8, columns));
    let (upper, lower) = (dots.head(columns), sure!(dots.skip(dots.len() - columns)));
    in_color!(BinaryColor::from(LIT), |mark: u8| for (column, upper) in backwards(upper) {
        let dots = (usize::from(sure!(lower.get(column))) << 8 | usize::from(upper)) << (place % 8);
        mark(sure!(first.get(column)), dots);
        mark(sure!(second.get(column)), dots >> 8);
        keep_shape();
    });
}

/// The rows in `mask` of one page of a bitmap or two. Rotating them right by `turn` brings the
/// first to `place`.
#[inline(never)]
pub fn mark_cut_pages(
    kernel: &Kernel<'_>,
    place: usize,
    dots: Bytes<'_>,
    columns: usize,
    mask: usize,
    turn: u32,
) {
    let upper = sure!(dots.part(0, columns));
    let lower = sure!(dots.skip(dots.len() - columns));
    let first = sure!(kernel.part(place / 8, columns));
    // The mask leaves no dots for a page that does not exist.
    let second = kernel.part(place / 8 + kernel.stride(), columns).unwrap_or(first);
    in_color!(kernel.color, |mark: u8| for (column, upper) in backwards(upper) {
        let dots = usize::from(sure!(lower.get(column))) << 8 | usize::from(upper);
        let dots = (dots & mask).rotate_right(turn);
        mark(sure!(first.get(column)), dots);
        if dots >> 8 != 0 {
            mark(sure!(second.get(column)), dots >> 8);
            if dots >> 8 >> 8 != 0 {
                let third = place / 8 + 2 * kernel.stride() + column;
                mark(sure!(kernel.cells.bytes().get(third)), dots >> 8 >> 8);
            }
        }
        keep_shape();
    });
}

#[inline(never)]
fn mark_words(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let column = sure!(kernel.cells.column(place / 8, kernel.stride, dots.len()));
    in_color!(kernel.color, |mark: u32| for (row, word) in column {
        let dots = u32::from(sure!(dots.get(row)));
        mark(word, dots.rotate_right(place as u32 + 8).to_be() as usize);
        keep_shape();
    });
}

#[inline(never)]
fn mark_byte_pairs(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let column = sure!(kernel.cells.column::<[u8; 2]>(place / 8, kernel.stride, dots.len()));
    in_color!(kernel.color, |mark: u8| for (row, pair) in column {
        let [left, right] = Cell::<[u8]>::as_slice_of_cells(pair) else { return };
        let dots = usize::from(sure!(dots.get(row))) << (8 - place % 8);
        mark(right, dots);
        mark(left, dots >> 8);
        keep_shape();
    });
}

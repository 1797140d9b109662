//! Any bitmap, clipped on all sides, a band at a time.

use super::Kernel;
use crate::{
    frame::{IS_WIDE, Layout, layout::Order},
    table::flash::Bytes,
};

/// The part of a bitmap that shows and lies in one of its bytes on the packed axis.
pub struct Band<'a> {
    /// It ends with the band's last byte, and the bytes are `step` apart.
    pub dots: Bytes<'a>,
    pub step: usize,
    /// How many dots of each byte are hidden, and how many then show.
    pub hidden: usize,
    pub shown: usize,
    /// Where the first dot that shows goes, on the packed axis and on the plain one.
    pub at: usize,
    pub along: usize,
}

impl Band<'_> {
    /// `step`, which the compiler then knows for pages.
    #[inline]
    pub fn step<L: Layout>(&self) -> usize {
        if L::ORDER.is_page() { 1 } else { self.step }
    }

    #[inline]
    pub fn mask(&self, order: Order) -> u8 {
        order.without_first(self.hidden) ^ order.without_first(self.hidden + self.shown)
    }
}

/// Draws the visible part of any bitmap, band by band.
#[inline(never)]
pub fn clip<L: Layout>(
    kernel: &Kernel<'_>,
    x: isize,
    y: isize,
    width: u8,
    height: u8,
    dots: Bytes<'_>,
) {
    let ((origin, thickness, packed), (along, length, plain)) =
        L::ORDER.axes((x, width, kernel.x), (y, height, kernel.y));
    let (first, end) = (along.max(plain.start), along.wrapping_add(length.into()).min(plain.end));
    if first >= end {
        return;
    }
    let (band_step, step) = L::ORDER.steps(L::ORDER.line_bytes(width.into()));
    let (start, span) = ((first - along) as usize * step, (end - first - 1) as usize * step + 1);
    let (mut at, stop) =
        (origin.max(packed.start), origin.wrapping_add(thickness.into()).min(packed.end));
    let band = &mut Band { dots, step, hidden: 0, shown: 0, at: 0, along: first as usize };
    while at < stop {
        let from = (at - origin) as usize;
        let Some(dots) = dots.part(start + from / 8 * band_step, span) else { return };
        (band.dots, band.at, band.hidden) = (dots, at as usize, from % 8);
        band.shown = (8 - from % 8).min((stop - at) as usize);
        at += band.shown as isize;
        match kernel.turned {
            _ if kernel.order != L::ORDER || !IS_WIDE && kernel.is_turned => {
                kernel.mark_dots::<L>(band)
            }
            Some(turned) if IS_WIDE => (turned.cut_band)(kernel, band),
            _ => kernel.mark_band::<L>(band),
        }
    }
}

impl Kernel<'_> {
    /// For an upright frame in layout `L`.
    #[inline(never)]
    fn mark_band<L: Layout>(&self, band: &Band<'_>) {
        let (next, step) = L::ORDER.steps(self.stride());
        let (at, mask) = (band.at as isize - band.hidden as isize, band.mask(L::ORDER));
        let mut first = ((at >> 3) as usize).wrapping_mul(next).wrapping_add(band.along * step);
        // How far up to shift a byte, and where its low and high bits then go.
        let (shift, low, high) = match L::ORDER {
            Order::Page => (at as usize % 8, 0, next),
            Order::Row => (8 - at as usize % 8, next, 0),
        };
        let (bytes, mut index) = (self.cells.bytes(), 0);
        in_color!(self.color, |mark: u8| while let Some(dots) = band.dots.get(index) {
            let dots = usize::from(dots & mask) << shift;
            if dots != 0 {
                if let Some(byte) = bytes.get(first.wrapping_add(low)) {
                    mark(byte, dots);
                }
                if let Some(byte) = bytes.get(first.wrapping_add(high)) {
                    mark(byte, dots >> 8);
                }
            }
            first = first.wrapping_add(step);
            index += band.step::<L>();
        });
    }

    /// For any frame.
    #[inline(never)]
    fn mark_dots<L: Layout>(&self, band: &Band<'_>) {
        let (mut index, mut along, mask) = (0, band.along, band.mask(L::ORDER));
        while let Some(dots) = band.dots.get(index) {
            let (mut dots, mut at) = (dots & mask, band.at.wrapping_sub(band.hidden));
            while dots != 0 {
                if dots & L::ORDER.bit(0) != 0 {
                    let (x, y) = L::ORDER.axes(at, along);
                    let (x, y) = if self.is_turned { (y, x) } else { (x, y) };
                    let (index, bit) = self.order.locate(x, y, self.stride());
                    if let Some(byte) = self.cells.bytes().get(index) {
                        in_color!(self.color, |mark: u8| mark(byte, bit.into()));
                    }
                }
                dots = if L::ORDER.is_page() { dots >> 1 } else { dots << 1 };
                at = at.wrapping_add(1);
            }
            (index, along) = (index + band.step::<L>(), along + 1);
        }
    }
}

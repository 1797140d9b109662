//! Any bitmap, clipped on all sides, a band at a time.

use super::Kernel;
use crate::{
    frame::{IS_WIDE, Layout, keep_shape, layout::Order, transpose::Tile},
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

impl<'a> Band<'a> {
    /// Adjacent bytes, whose first `shown` dots all show.
    #[inline(always)]
    pub fn whole(at: usize, shown: usize, along: usize, dots: Bytes<'a>) -> Self {
        Self { dots, step: 1, hidden: 0, shown, at, along }
    }

    #[inline(always)]
    fn mask(&self, order: Order) -> u8 {
        order.without_first(self.hidden) ^ order.without_first(self.hidden + self.shown)
    }
}

impl Kernel<'_> {
    /// Draws the visible part of any bitmap, band by band.
    #[inline(never)]
    pub(super) fn clip<L: Layout>(
        &self,
        x: isize,
        y: isize,
        width: u8,
        height: u8,
        dots: Bytes<'_>,
    ) {
        let ((origin, thickness, packed), (along, length, plain)) =
            L::ORDER.axes((x, width, self.x), (y, height, self.y));
        let (first, end) =
            (along.max(plain.start), along.wrapping_add(length.into()).min(plain.end));
        if first >= end {
            return;
        }
        let (band_step, step) = L::ORDER.steps(L::ORDER.line_bytes(width.into()));
        let (start, span) =
            ((first - along) as usize * step, (end - first - 1) as usize * step + 1);
        let (mut at, stop) =
            (origin.max(packed.start), origin.wrapping_add(thickness.into()).min(packed.end));
        let band = &mut Band { dots, step, hidden: 0, shown: 0, at: 0, along: first as usize };
        while at < stop {
            let from = (at - origin) as usize;
            let Some(dots) = dots.part(start + from / 8 * band_step, span) else { return };
            (band.dots, band.at, band.hidden) = (dots, at as usize, from % 8);
            band.shown = (8 - from % 8).min((stop - at) as usize);
            at += band.shown as isize;
            if self.order == L::ORDER && !self.is_turned {
                self.mark_band::<L>(band);
            } else if IS_WIDE && self.order == L::ORDER {
                self.mark_turned::<L>(band);
            } else {
                self.mark_dots::<L>(band);
            }
        }
    }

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
            index += if L::ORDER.is_page() { 1 } else { band.step };
        });
    }

    /// For a turned frame in layout `L`.
    #[inline(never)]
    pub(super) fn mark_turned<L: Layout>(&self, band: &Band<'_>) {
        let (mut index, mut along) = (0, band.along);
        while let Some(byte) = band.dots.get(index) {
            if byte == 0 {
                (index, along) = (index + band.step, along + 1);
            } else {
                (index, along) = (self.mark_tile::<L>(band, index, along), along + 8);
            }
        }
    }

    /// Draws up to eight bytes of a turned band from `index`, and returns the index after them.
    #[inline(never)]
    fn mark_tile<L: Layout>(&self, band: &Band<'_>, mut index: usize, along: usize) -> usize {
        let (mut tile, mut taken) = (Tile::default(), 0);
        while let Some(byte) = band.dots.get(index) {
            tile.bytes_mut()[taken] = byte;
            (index, taken) = (index + band.step, taken + 1);
            if taken == 8 {
                break;
            }
            keep_shape();
        }
        tile.transpose(L::ORDER, L::ORDER);
        if let Some(dots) = Bytes::new(tile.bytes()).part(band.hidden, band.shown) {
            self.mark_whole::<L>(along, taken, band.at, dots)
        }
        index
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
            (index, along) = (index + band.step, along + 1);
        }
    }
}

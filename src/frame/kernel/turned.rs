//! Bitmaps on a frame that is turned by 90 degrees, eight dots by eight.

use super::{Kernel, band::Band, loops::Loop};
use crate::{
    frame::{Layout, keep_shape, transpose::Tile},
    table::flash::Bytes,
};

/// The code for bitmaps in a turned frame's own layout. Turning a frame points it here, so a
/// firmware that turns none links none of this.
pub struct Turned {
    /// These draw one band of adjacent bytes, or two, at a [`place`], with no clipping.
    pub(super) one_band: Loop,
    pub(super) two_bands: Loop,
    pub(super) cut_band: fn(&Kernel<'_>, &Band<'_>),
}

impl Turned {
    pub const fn of<L: Layout>() -> &'static Self {
        const { &Self { one_band: one_band::<L>, two_bands: two_bands::<L>, cut_band: cut_band::<L> } }
    }
}

/// Two drawing coordinates of 15 bits. As in a page frame's own places, a column counts eight.
#[inline]
pub fn place(x: usize, y: usize) -> usize {
    ((y as u32).rotate_left(18) as usize).wrapping_add(x * 8)
}

#[inline]
fn point(place: usize) -> (usize, usize) {
    let both = (place as u32).rotate_right(3);
    ((both & 0x7FFF) as usize, (both >> 15) as usize)
}

fn one_band<L: Layout>(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let (x, y) = point(place);
    let (at, along) = L::ORDER.axes(x, y);
    mark_tiles::<L>(kernel, at, along, dots);
}

fn two_bands<L: Layout>(kernel: &Kernel<'_>, place: usize, dots: Bytes<'_>) {
    let ((x, y), length) = (point(place), dots.len() / 2);
    let (at, along) = L::ORDER.axes(x, y);
    mark_tiles::<L>(kernel, at, along, dots.head(length));
    mark_tiles::<L>(kernel, at + 8, along, dots.tail(length));
}

fn cut_band<L: Layout>(kernel: &Kernel<'_>, band: &Band<'_>) {
    let (mut index, mut along, mask) = (0, band.along, band.mask(L::ORDER));
    while index < band.dots.len() {
        let (mut bytes, mut taken) = ([0; 8], 0);
        while let (Some(to), Some(byte)) = (bytes.get_mut(taken), band.dots.get(index)) {
            let byte = byte & mask;
            *to = if L::ORDER.is_page() { byte >> band.hidden } else { byte << band.hidden };
            (index, taken) = (index + band.step::<L>(), taken + 1);
            keep_shape();
        }
        mark_tiles::<L>(kernel, band.at, along, Bytes::new(&bytes).head(taken));
        along += 8;
    }
}

/// Skips blank bytes, so that most glyphs of more than eight are still one tile.
#[inline(always)]
fn mark_tiles<L: Layout>(kernel: &Kernel<'_>, at: usize, along: usize, dots: Bytes<'_>) {
    let mut index = 0;
    while let Some(byte) = dots.get(index) {
        if byte != 0 {
            mark_tile::<L>(kernel, (along + index) << 15 | at, dots.tail(index));
            index += 7;
        }
        index += 1;
    }
}

#[inline(never)]
fn mark_tile<L: Layout>(kernel: &Kernel<'_>, corner: usize, dots: Bytes<'_>) {
    let mut tile = Tile::default();
    let bytes = tile.bytes_mut();
    let mut take = |index: usize| dots.get(index).map(|byte| bytes[index] = byte).is_some();
    _ = take(0) && take(1) && take(2) && take(3) && take(4) && take(5) && take(6) && take(7);
    tile.transpose(L::ORDER, L::ORDER);
    // The blank bytes at its end may lie beyond the frame.
    let mut bytes = &tile.bytes()[..];
    while let [rest @ .., 0] = bytes {
        bytes = rest;
        keep_shape();
    }
    kernel.mark_whole::<L>(corner >> 15, dots.len().min(8), corner & 0x7FFF, Bytes::new(bytes));
}

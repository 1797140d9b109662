//! Swapping the axes of packed dots, eight by eight.
//!
//! Each layout has a *packed* axis, which runs through a byte's bits, and a *plain* one, which
//! runs from byte to byte. Turning a bitmap by 90 degrees and changing its layout are the same
//! job: its packed axis becomes the plain one, and the other way round.

use super::layout::Order;
use crate::table::flash::Bytes;

/// Eight bytes along the plain axis, aligned so that they can be loaded as words.
pub type Tile = [u32; 2];

/// Transposes `count` bytes, `step` apart from `start`; the rest of the eight are blank, as are
/// those that are not in `source`.
#[inline(always)]
pub fn transpose(
    source: Bytes<'_>,
    (mut start, step, count): (usize, usize, usize),
    (from, to): (Order, Order),
    tile: &mut Tile,
) {
    *tile = [0; 2];
    let bytes: &mut [u8; 8] = bytemuck::cast_mut(tile);
    let flip = if to.is_page() { 0 } else { 7 };
    for index in 0..count {
        if let Some(byte) = source.get(start) {
            bytes[(index ^ flip) % 8] = byte;
        }
        start = start.wrapping_add(step);
    }
    if *tile == [0; 2] {
        return;
    }
    // Swap the corners of each 2x2 block, then of each 4x4 block, then of the whole.
    let quarters = |word: u32| {
        let differing = (word ^ word >> 7) & 0x00AA_00AA;
        let word = word ^ differing ^ differing << 7;
        let differing = (word ^ word >> 14) & 0x0000_CCCC;
        word ^ differing ^ differing << 14
    };
    let (low, high) = (quarters(u32::from_le(tile[0])), quarters(u32::from_le(tile[1])));
    let differing = (low >> 4 ^ high) & 0x0F0F_0F0F;
    let (low, high) = (low ^ differing << 4, high ^ differing);
    *tile = if from.is_page() { [low.to_le(), high.to_le()] } else { [high.to_be(), low.to_be()] };
}

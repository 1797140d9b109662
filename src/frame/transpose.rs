//! Swapping the axes of packed dots, eight by eight.
//!
//! Turning a bitmap by 90 degrees and changing its layout are the same job: its packed axis
//! becomes the plain one, and the other way round.

use super::layout::Order;

/// Eight bytes along the plain axis, in words so that they can be loaded as such.
#[derive(Clone, Copy, Default)]
pub struct Tile([u32; 2]);

impl Tile {
    #[inline]
    pub fn bytes(&self) -> &[u8; 8] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8; 8] {
        bytemuck::cast_mut(&mut self.0)
    }

    #[inline(always)]
    pub fn transpose(&mut self, from: Order, to: Order) {
        // Swap the corners of each 2x2 block, then of each 4x4 block, then of the whole.
        let quarters = |word: u32| {
            let differing = (word ^ word >> 7) & 0x00AA_00AA;
            let word = word ^ differing ^ differing << 7;
            let differing = (word ^ word >> 14) & 0x0000_CCCC;
            word ^ differing ^ differing << 14
        };
        let [first, second] = self.0;
        let (low, high) = match to {
            Order::Page => (u32::from_le(first), u32::from_le(second)),
            Order::Row => (u32::from_be(second), u32::from_be(first)),
        };
        let (low, high) = (quarters(low), quarters(high));
        let differing = (low >> 4 ^ high) & 0x0F0F_0F0F;
        let (low, high) = (low ^ differing << 4, high ^ differing);
        self.0 = match from {
            Order::Page => [low.to_le(), high.to_le()],
            Order::Row => [high.to_be(), low.to_be()],
        };
    }
}

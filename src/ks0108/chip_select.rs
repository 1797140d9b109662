//! How a panel's select lines choose a chip.

use embedded_hal::digital::PinState::{self, High as H, Low as L};

/// The levels of CS1, CS2 and CS3 that select each of a panel's chips, from left to right.
///
/// Makers wire these in many ways. With the wrong table, parts of the picture are blank, doubled
/// or swapped: [`TestImage`](crate::TestImage) shows which.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ChipSelect<const CHIPS: usize>([u8; 4]);

impl<const CHIPS: usize> ChipSelect<CHIPS> {
    /// A table of your own: for each chip, the level of each line from CS1.
    pub const fn new<const LINES: usize>(table: [[PinState; LINES]; CHIPS]) -> Self {
        const { assert!(CHIPS <= 4 && LINES <= 3, "at most four chips on three lines") }
        let mut levels = [0; 4];
        let mut index = 0;
        while index < CHIPS * LINES {
            let (chip, line) = (index / LINES, index % LINES);
            levels[chip] |= (matches!(table[chip][line], H) as u8) << line;
            index += 1;
        }
        Self(levels)
    }

    pub(super) const fn levels(self) -> [u8; 4] {
        self.0
    }
}

impl ChipSelect<2> {
    /// HL, LH: the commonest wiring.
    pub const TWO_ACTIVE_HIGH: Self = Self::new([[H, L], [L, H]]);
    /// LH, HL.
    pub const TWO_ACTIVE_LOW: Self = Self::new([[L, H], [H, L]]);
    /// L, H.
    pub const TWO_ON_ONE_LINE: Self = Self::new([[L], [H]]);
}

impl ChipSelect<3> {
    /// HLL, LHL, LLH.
    pub const THREE_ACTIVE_HIGH: Self = Self::new([[H, L, L], [L, H, L], [L, L, H]]);
    /// LHH, HLH, HHL, as on the ERM19264.
    pub const THREE_ACTIVE_LOW: Self = Self::new([[L, H, H], [H, L, H], [H, H, L]]);
    /// LL, LH, HL.
    pub const HJ19264A: Self = Self::new([[L, L], [L, H], [H, L]]);
    /// LL, HL, LH.
    pub const JHD19264A: Self = Self::new([[L, L], [H, L], [L, H]]);
}

impl ChipSelect<4> {
    /// LL, HL, HH, LH.
    pub const FOUR_ON_TWO_LINES: Self = Self::new([[L, L], [H, L], [H, H], [L, H]]);
}

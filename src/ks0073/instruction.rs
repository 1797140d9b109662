//! What the KS0073 adds to the HD44780's instruction set.

use crate::{
    Chip, Switch,
    hd44780::{
        self,
        instruction::{Location, Ram},
    },
};

/// A KS0073 or KS0074 instruction. The driver sets RE for it, remembers it, and restores it after
/// an error. The module decides the number of lines and the font's width.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// One that the HD44780 has too. [`send`](crate::CharacterLcd::send) also takes those bare.
    Basic(hd44780::Instruction),
    /// Turns the drive voltages off to save power. RAM is kept. Needs IE high.
    PowerDown(Switch),
    /// Reverses the order of the segments, which mirrors the picture. Needs IE high.
    MirrorSegments(Switch),
    /// Makes the cursor a cell that inverts in time, in place of any other cursor.
    InvertingCursor(Switch),
    /// Swaps lit and dark dots. Needs IE high.
    Reverse(Switch),
    /// Lets icons and CGRAM rows blink, as their top two bits say.
    Blink(Switch),
    /// Chooses what `ShiftDisplay` moves. At first that is everything. Needs IE high.
    ShiftLines(Lines),
    /// Chooses what `Scroll` moves. At first that is everything.
    ScrollLines(Lines),
    /// Scrolls left, counted from the unscrolled position.
    Scroll {
        /// 0-48. More counts as 48.
        dots: u8,
    },
    /// Writes one byte of SEGRAM.
    Icons {
        /// 0-15.
        byte: u8,
        /// Five icons from bit 4 down, or six from bit 5 in the six-dot font.
        lit: u8,
        /// Which of them blink, once `Blink` is on.
        blink: IconBlink,
    },
    /// Any command byte, with RE set. It is not remembered.
    RawExtended(u8),
}

impl From<hd44780::Instruction> for Instruction {
    fn from(instruction: hd44780::Instruction) -> Self {
        Self::Basic(instruction)
    }
}

/// A set of the four bands of eight dot rows. On a four-row panel each is a row. On a smaller one
/// each is half a row, so the top row is `FIRST | SECOND`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lines(pub(super) u8);

impl Lines {
    /// None of them.
    pub const NONE: Self = Self(0);
    /// COM1 to COM8.
    pub const FIRST: Self = Self(1);
    /// COM9 to COM16.
    pub const SECOND: Self = Self(2);
    /// COM17 to COM24.
    pub const THIRD: Self = Self(4);
    /// COM25 to COM32.
    pub const FOURTH: Self = Self(8);
    /// All four.
    pub const ALL: Self = Self(15);
}

impl core::ops::BitOr for Lines {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Which icons of a SEGRAM byte blink.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum IconBlink {
    /// None of them.
    Steady,
    /// The one in the top bit.
    First,
    /// All that are lit.
    All,
}

/// A byte of the controller's RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Address {
    /// In DDRAM.
    Text {
        /// Four lines of 20 start at 0x00, 0x20, 0x40 and 0x60; fewer are as on an HD44780.
        byte: u8,
    },
    /// In CGRAM.
    Glyph {
        /// 0-63: eight to a glyph.
        byte: u8,
    },
    /// In SEGRAM.
    Icons {
        /// 0-15.
        byte: u8,
    },
}

impl Address {
    pub(super) const fn location(self) -> Location {
        let (ram, byte) = match self {
            Self::Text { byte } => (Ram::Text, byte),
            Self::Glyph { byte } => (Ram::Glyphs, byte),
            Self::Icons { byte } => (Ram::Icons, byte),
        };
        Location { chip: Chip::First, ram, byte }
    }
}

//! The HD44780's instruction set.

use crate::{Chip, Cursor, Direction, Switch};

pub const CLEAR: u8 = 0x01;
pub const HOME: u8 = 0x02;
/// The entry mode that a flush needs.
pub const RIGHTWARDS: u8 = entry_mode(Direction::Right, Switch::Off);
pub const FUNCTION_SET: u8 = 0x20;
pub const EIGHT_BIT: u8 = 0x10;
pub const TWO_LINES: u8 = 0x08;
pub const TALL_FONT: u8 = 0x04;
pub const CGRAM: u8 = 0x40;
pub const DDRAM: u8 = 0x80;

pub const fn entry_mode(direction: Direction, shift: Switch) -> u8 {
    0x04 | (direction as u8) << 1 | shift as u8
}

pub const fn move_cursor(direction: Direction) -> u8 {
    0x10 | (direction as u8) << 2
}

pub const fn shift_display(direction: Direction) -> u8 {
    0x18 | (direction as u8) << 2
}

/// An HD44780 instruction. The module and the bus decide the function set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Blanks the glass until the next flush, and undoes any display shift. To blank the text,
    /// use [`clear_text`](crate::CharacterLcd::clear_text).
    Clear,
    /// Moves the address counter to the first cell, and undoes any display shift.
    Home,
    /// Sets what follows each `Data`. A flush sets it back to rightwards, with no shift; written
    /// text follows [`set_direction`](crate::CharacterLcd::set_direction).
    EntryMode {
        /// Which way the address counter moves.
        direction: Direction,
        /// Whether the text shifts to keep the cursor in place.
        shift: Switch,
    },
    /// Shows or hides the picture. RAM is kept.
    Display(Switch),
    /// Shows or hides the cursor, at the text's position.
    Cursor(Cursor),
    /// Moves the address counter by one cell.
    MoveCursor(Direction),
    /// Shifts the picture by one cell. Each line of RAM goes round in a ring.
    ShiftDisplay(Direction),
    /// Sets the address for `Data`.
    Address(Address),
    /// Writes a byte at the address, on the chip that was last addressed.
    Data(u8),
    /// Any command byte.
    Raw(u8),
}

/// A byte of the controller's RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Address {
    /// In DDRAM.
    Text {
        /// `Second` for the lower half of a 40x4 panel.
        chip: Chip,
        /// 0x00-0x27 or 0x40-0x67; 0x00-0x4F on a one-line panel.
        byte: u8,
    },
    /// In CGRAM.
    Glyph {
        /// `Second` for the lower half of a 40x4 panel.
        chip: Chip,
        /// 0-63: eight to a glyph, or sixteen in the 5x10 font.
        byte: u8,
    },
}

impl Address {
    pub(crate) const fn location(self) -> Location {
        match self {
            Self::Text { chip, byte } => Location { chip, ram: Ram::Text, byte },
            Self::Glyph { chip, byte } => Location { chip, ram: Ram::Glyphs, byte },
        }
    }
}

#[derive(Clone, Copy)]
pub enum Ram {
    Text,
    Glyphs,
    Icons,
}

/// An address of any of the controllers.
#[derive(Clone, Copy)]
pub struct Location {
    pub chip: Chip,
    pub ram: Ram,
    pub byte: u8,
}

/// The status register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(u8);

impl Status {
    /// The address counter moves some time after the busy flag has cleared, so only a read that
    /// follows a clear flag has it right.
    pub(crate) const fn settled([first, second]: [u8; 2]) -> Self {
        Self(if Self(first).is_busy() { first } else { second })
    }

    /// Whether the chip is still carrying out an instruction.
    pub const fn is_busy(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// The address counter. While the chip is busy, it may still be the old one.
    pub const fn address_counter(self) -> u8 {
        self.0 & 0x7F
    }
}

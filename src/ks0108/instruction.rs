//! The KS0108's instruction set.

use crate::{Chip, Switch, bus::run::Access};

/// A KS0108 instruction. Numbers wrap to the range that the chip has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Shows or hides the picture. RAM is kept.
    Display(Switch),
    /// Scrolls the picture up, wrapping round. Drawing coordinates scroll with it.
    StartLine {
        /// The row of RAM to show at the top, 0-63.
        line: u8,
    },
    /// Sets the page address.
    Page {
        /// 0-7.
        page: u8,
    },
    /// Sets the column address.
    Column {
        /// 0-63.
        column: u8,
    },
    /// Writes eight dots at the address, and steps the column.
    Data(u8),
    /// Any command byte.
    Raw(u8),
}

impl Instruction {
    #[inline]
    pub(super) const fn access(self, select: u8) -> Access {
        let command = match self {
            Self::Display(switch) => 0x3E | switch as u8,
            Self::StartLine { line } => 0xC0 | line & 0x3F,
            Self::Page { page } => 0xB8 | page & 0x07,
            Self::Column { column } => 0x40 | column & 0x3F,
            Self::Data(byte) => return Access::data(byte, select),
            Self::Raw(byte) => byte,
        };
        Access::command(command, select)
    }
}

/// A byte of display RAM. A read may go on to the end of its page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address {
    /// The chip, from the left.
    pub chip: Chip,
    /// 0-7.
    pub page: u8,
    /// 0-63.
    pub column: u8,
}

/// One chip's status register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(pub(super) u8);

impl Status {
    /// Whether it is still carrying out an instruction.
    pub const fn is_busy(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// Whether it shows its picture.
    pub const fn display(self) -> Switch {
        if self.0 & 0x20 == 0 { Switch::On } else { Switch::Off }
    }

    /// Whether it is being reset.
    pub const fn is_resetting(self) -> bool {
        self.0 & 0x10 != 0
    }
}

//! The ST7920's instruction sets.

use crate::{Cursor, Direction, Switch, control::display_control};

/// An ST7920 instruction. The driver selects the basic or extended set for it, and numbers wrap
/// to the range that the chip has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Fills text RAM with spaces. Graphics are untouched.
    Clear,
    /// Moves the cursor to the first cell, and undoes any display shift.
    Home,
    /// Sets what follows each write. A flush sets it back to rightwards, with no shift.
    EntryMode {
        /// Which way the cursor moves.
        direction: Direction,
        /// Whether the text shifts to keep the cursor in place.
        shift: Switch,
    },
    /// Shows or hides the picture. RAM is kept.
    Display(Switch),
    /// Shows or hides the text cursor.
    Cursor(Cursor),
    /// Moves the cursor by one full-width cell.
    MoveCursor(Direction),
    /// Shifts the text by one full-width cell.
    ShiftDisplay(Direction),
    /// Sets the address for `Data`.
    Address(Address),
    /// Writes a byte at the address. Each address takes two, the high byte first.
    Data(u8),
    /// Blanks the glass until the next instruction.
    Standby,
    /// Scrolls up through the 64 rows of RAM, of which the lower 32 are blank. The two halves of
    /// a 128x64 panel scroll separately.
    Scroll {
        /// 0-63.
        rows: u8,
    },
    /// Toggles one line of text RAM between normal and reverse. On a 128x64 panel, line 0 is text
    /// rows 0 and 2, and line 1 is rows 1 and 3.
    ///
    /// The chip offers only the toggle, so only a reset pin can bring it to a known state. To
    /// reverse any part of the text, light the graphics behind it instead.
    ReverseLine {
        /// 0-3.
        line: u8,
    },
    /// Shows or hides the graphics, leaving the text.
    Graphics(Switch),
    /// Any command byte, in the basic set.
    RawBasic(u8),
    /// Any command byte, in the extended set.
    RawExtended(u8),
    /// An instruction that Sitronix does not list.
    Unverified(Unverified),
}

/// Instructions that only the NHD-12864EZ's guide lists, encoded as it prints them.
///
/// **Unverified on hardware.** The guide may describe an early revision of the chip. The driver
/// never sends these by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Unverified {
    /// Divides graphics RAM into two pages, or makes it one again.
    TwoPages(Switch),
    /// Sleeps or wakes, and chooses the graphics pages. The next flush sends everything.
    SleepAndPages {
        /// Whether to sleep.
        sleep: Switch,
        /// The page on the glass.
        shown: GraphicsPage,
        /// The page that writes go to.
        written: GraphicsPage,
    },
    /// Shifts the text by one dot.
    ShiftByDot {
        /// Which way.
        direction: Direction,
        /// One line, 0-3, or all of them.
        line: Option<u8>,
    },
    /// Sets an icon RAM address for `Data`.
    IconAddress {
        /// 0-63.
        word: u8,
    },
}

/// One of the two pages of [`Unverified::TwoPages`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum GraphicsPage {
    /// Page 0.
    First,
    /// Page 1.
    Second,
}

/// A 16-bit word of the controller's RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Address {
    /// In GDRAM. On a 128x64 panel, the lower half of the glass is words 8-15 of rows 0-31.
    Graphics {
        /// 0-63.
        row: u8,
        /// 0-15.
        word: u8,
    },
    /// In DDRAM.
    Text {
        /// 0-63: sixteen to a line.
        word: u8,
    },
    /// In CGRAM.
    Glyph {
        /// 0-63: sixteen to a glyph.
        word: u8,
    },
}

/// The status register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(pub(super) u8);

impl Status {
    /// Whether the chip is still carrying out an instruction.
    pub const fn is_busy(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// The address counter.
    pub const fn address_counter(self) -> u8 {
        self.0 & 0x7F
    }
}

pub(super) const CLEAR: u8 = 0x01;
pub(super) const DISPLAY_OFF: u8 = 0x08;
/// In a function set: the extended set.
pub(super) const RE: u8 = 0x04;
pub(super) const HOME: u8 = 0x02;
pub(super) const SHIFT_LEFT: u8 = 0x18;
pub(super) const CGRAM: u8 = 0x40;
pub(super) const DDRAM: u8 = 0x80;
pub(super) const ENTER_RIGHTWARDS: u8 = 0x06;
/// In the extended set: 0x40 and up address CGRAM or icon RAM.
pub(super) const SELECT_RAM: u8 = 0x02;
/// In the extended set: 0x40 and up set the scroll.
pub(super) const SELECT_SCROLL: u8 = 0x03;

/// The settings that the driver restores.
#[derive(Debug, Clone, Copy)]
pub(super) struct Modes {
    pub display: Switch,
    pub cursor: Cursor,
    pub graphics: Switch,
    pub two_pages: Switch,
    pub scroll: u8,
}

impl Modes {
    pub const DEFAULT: Self = Self {
        display: Switch::On,
        cursor: Cursor::Hidden,
        graphics: Switch::On,
        two_pages: Switch::Off,
        scroll: 0,
    };

    /// Function set for the basic set. It carries G along, because only one of DL, RE and G may
    /// change in a write.
    #[inline]
    pub fn basic(&self, data_length: u8) -> u8 {
        data_length | (self.graphics as u8) << 1
    }

    #[inline]
    pub fn extended(&self, data_length: u8) -> u8 {
        self.basic(data_length) | RE | self.two_pages as u8
    }

    #[inline]
    pub fn display_control(&self) -> u8 {
        display_control(self.display, self.cursor)
    }

    #[inline]
    pub fn select_at_rest(&self) -> u8 {
        if self.scroll == 0 { SELECT_RAM } else { SELECT_SCROLL }
    }

    /// The command bytes for `instruction`, from a function set onwards, with its effect noted.
    pub fn encode(&mut self, instruction: Instruction, data_length: u8) -> [Option<u8>; 4] {
        let (basic, extended) = (self.basic(data_length), self.extended(data_length));
        let in_basic = |byte| [Some(basic), Some(byte), None, None];
        let in_extended = |byte| [Some(extended), Some(byte), None, None];
        match instruction {
            Instruction::Clear => in_basic(CLEAR),
            Instruction::Home => in_basic(HOME),
            Instruction::EntryMode { direction, shift } => {
                in_basic(0x04 | (direction as u8) << 1 | shift as u8)
            }
            Instruction::Display(display) => {
                self.display = display;
                in_basic(self.display_control())
            }
            Instruction::Cursor(cursor) => {
                self.cursor = cursor;
                in_basic(self.display_control())
            }
            Instruction::MoveCursor(direction) => in_basic(0x10 | (direction as u8) << 2),
            Instruction::ShiftDisplay(direction) => in_basic(SHIFT_LEFT | (direction as u8) << 2),
            Instruction::Address(Address::Text { word }) => in_basic(0x80 | word & 0x3F),
            Instruction::Address(Address::Glyph { word }) => {
                [extended, SELECT_RAM, basic, 0x40 | word & 0x3F].map(Some)
            }
            Instruction::Address(Address::Graphics { row, word }) => {
                [Some(extended), Some(0x80 | row & 0x3F), Some(0x80 | word & 0x0F), None]
            }
            Instruction::Data(_) => [None; 4],
            Instruction::Standby => in_extended(0x01),
            Instruction::Scroll { rows } => {
                self.scroll = rows & 0x3F;
                [extended, SELECT_SCROLL, 0x40 | self.scroll, self.select_at_rest()].map(Some)
            }
            Instruction::ReverseLine { line } => in_extended(0x04 | line & 0x03),
            Instruction::Graphics(graphics) => {
                self.graphics = graphics;
                in_extended(self.extended(data_length))
            }
            Instruction::RawBasic(byte) => in_basic(byte),
            Instruction::RawExtended(byte) => in_extended(byte),
            Instruction::Unverified(Unverified::TwoPages(two_pages)) => {
                self.two_pages = two_pages;
                in_extended(self.extended(data_length))
            }
            Instruction::Unverified(Unverified::SleepAndPages { sleep, shown, written }) => {
                let awake = u8::from(sleep == Switch::Off);
                in_extended(0x08 | awake << 2 | (shown as u8) << 1 | written as u8)
            }
            Instruction::Unverified(Unverified::ShiftByDot { direction, line }) => in_extended(
                0x10 | (direction as u8) << 2 | line.map_or(0, |line| 0x08 | line & 0x03),
            ),
            Instruction::Unverified(Unverified::IconAddress { word }) => {
                [Some(extended), Some(SELECT_RAM), Some(0x40 | word & 0x3F), None]
            }
        }
    }
}

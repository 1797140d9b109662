//! Small values and traits that all the controller families share.

mod flush;
#[cfg(not(feature = "async"))]
pub(crate) mod without_async;

#[cfg(feature = "async")]
pub use flush::AsyncFlush;
pub use flush::Flush;

/// The state of something that is on or off.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Switch {
    /// Off.
    Off,
    /// On.
    On,
}

/// A way to move along a line of text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Leftwards.
    Left,
    /// Rightwards.
    Right,
}

/// How the controller marks the cursor's cell.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Cursor {
    /// Not at all.
    #[default]
    Hidden,
    /// With a blinking block.
    Blink,
    /// With a line under the character.
    Underline,
    /// With both.
    UnderlineAndBlink,
}

/// A character cell, counted from 0 at the top left.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cell {
    /// Cells from the left.
    pub column: u8,
    /// Rows from the top.
    pub row: u8,
}

/// One of a panel's controllers, counted from the left or the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Chip {
    /// The first, or only one.
    First,
    /// The second.
    Second,
    /// The third.
    Third,
    /// The fourth.
    Fourth,
}

/// Whether a flush with a time budget finished.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// The glass shows what was drawn.
    Done,
    /// There is more to send: call again.
    Pending,
}

/// The display control instruction, which the ST7920 and the HD44780 encode alike.
pub(crate) const fn display_control(display: Switch, cursor: Cursor) -> u8 {
    0x08 | (display as u8) << 2 | cursor as u8
}

//! The module's input and output lines.

use core::fmt;

/// A line between the MCU and the module.
///
/// Left unconnected, the data lines and reset are high, the serial chip select is active, the
/// serial clock is idle, the backlight is on, and the rest are low. So 4-bit wiring is simply D4 to
/// D7 alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// Data bit 0.
    D0,
    /// Data bit 1.
    D1,
    /// Data bit 2.
    D2,
    /// Data bit 3.
    D3,
    /// Data bit 4.
    D4,
    /// Data bit 5.
    D5,
    /// Data bit 6.
    D6,
    /// Data bit 7.
    D7,
    /// Register select, also called D/I: high for data.
    Rs,
    /// High to read.
    Rw,
    /// Enable.
    E,
    /// Enable of the second controller of a 40x4 panel.
    E2,
    /// First chip select of a KS0108 panel.
    Cs1,
    /// Second chip select of a KS0108 panel.
    Cs2,
    /// Third chip select of a KS0108 panel.
    Cs3,
    /// Fourth chip select of a KS0108 panel.
    Cs4,
    /// Serial chip select: active high on an ST7920, active low on a KS0073. On a shift register
    /// it is the latch.
    Cs,
    /// Serial data into the controller.
    Sid,
    /// Serial data out of a KS0073.
    Sod,
    /// Serial clock.
    Sclk,
    /// Reset, active low. An HD44780 has none and ignores it.
    Reset,
    /// The backlight, on when high.
    Backlight,
}

/// One bit for each [`Line`], with the data bus in the low byte.
pub(super) type Lines = u32;

pub(super) const DATA: Lines = 0xFF;
pub(super) const UPPER_DATA: Lines = 0xF0;
pub(super) const RS: Lines = Line::Rs.bit();
pub(super) const RW: Lines = Line::Rw.bit();
pub(super) const ENABLES: [Lines; 2] = [Line::E.bit(), Line::E2.bit()];
pub(super) const CS: Lines = Line::Cs.bit();
pub(super) const SID: Lines = Line::Sid.bit();
pub(super) const SCLK: Lines = Line::Sclk.bit();
pub(super) const SERIAL: Lines = CS | SID | SCLK | Line::Sod.bit();
pub(super) const RESET: Lines = Line::Reset.bit();
pub(super) const BACKLIGHT: Lines = Line::Backlight.bit();

impl Line {
    /// D0 to D7.
    pub const DATA: [Line; 8] =
        [Self::D0, Self::D1, Self::D2, Self::D3, Self::D4, Self::D5, Self::D6, Self::D7];

    pub(super) const fn bit(self) -> Lines {
        1 << self as u32
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reset => f.pad("RST"),
            _ => f.pad(&std::format!("{self:?}").to_uppercase()),
        }
    }
}

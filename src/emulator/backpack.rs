//! How I2C backpacks are wired.

use super::Line::{self, Backlight, D4, D5, D6, D7, E, E2, Rs, Rw};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Pcf8574,
    Mcp23008,
}

/// An I2C port expander and its wiring to a character module.
///
/// It answers at every address that its chip can have, unless it is given [one](Self::at).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Backpack {
    pub(super) part: Part,
    pub(super) pins: [Option<Line>; 8],
    pub(super) inverted_backlight: bool,
    address: Option<u8>,
}

impl Backpack {
    /// The common PCF8574 board.
    pub const PCF8574: Self = Self::pcf8574([
        Some(Rs),
        Some(Rw),
        Some(E),
        Some(Backlight),
        Some(D4),
        Some(D5),
        Some(D6),
        Some(D7),
    ]);
    /// The LCM1602 board: the common one with an active-low backlight.
    pub const LCM1602: Self = Self::PCF8574.with_active_low_backlight();
    /// The mjkdz board.
    pub const MJKDZ: Self = Self::pcf8574([
        Some(D4),
        Some(D5),
        Some(D6),
        Some(D7),
        Some(E),
        Some(Rw),
        Some(Rs),
        Some(Backlight),
    ])
    .with_active_low_backlight();
    /// The common board on a 40x4 panel, with the second enable in place of R/W.
    pub const PCF8574_40X4: Self = Self::pcf8574([
        Some(Rs),
        Some(E2),
        Some(E),
        Some(Backlight),
        Some(D4),
        Some(D5),
        Some(D6),
        Some(D7),
    ]);
    /// Adafruit's MCP23008 board.
    pub const ADAFRUIT: Self = Self::mcp23008([
        None,
        Some(Rs),
        Some(E),
        Some(D4),
        Some(D5),
        Some(D6),
        Some(D7),
        Some(Backlight),
    ]);

    /// A PCF8574 or PCF8574A with these lines on P0 to P7.
    pub const fn pcf8574(pins: [Option<Line>; 8]) -> Self {
        Self { part: Part::Pcf8574, pins, inverted_backlight: false, address: None }
    }

    /// An MCP23008 with these lines on GP0 to GP7.
    pub const fn mcp23008(pins: [Option<Line>; 8]) -> Self {
        Self { part: Part::Mcp23008, ..Self::pcf8574(pins) }
    }

    /// Lights the backlight when its pin is low.
    pub const fn with_active_low_backlight(self) -> Self {
        Self { inverted_backlight: true, ..self }
    }

    /// Answers at this 7-bit address only.
    pub const fn at(self, address: u8) -> Self {
        Self { address: Some(address), ..self }
    }

    pub(super) fn answers(&self, address: u8) -> bool {
        match self.address {
            Some(own) => address == own,
            None => matches!((self.part, address), (_, 0x20..=0x27) | (Part::Pcf8574, 0x38..=0x3F)),
        }
    }
}

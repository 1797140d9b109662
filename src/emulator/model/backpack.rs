//! How backpacks are wired.

use crate::emulator::line::Line::{self, Backlight, D4, D5, D6, D7, E, E2, Rs, Rw};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Pcf8574,
    Mcp23008,
    Mcp23017,
    Hc595,
}

/// An I2C port expander or a shift register, and its wiring to a character module.
///
/// An expander answers at every address that its chip can have, unless it is given [one](Self::at).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Backpack {
    pub(crate) part: Part,
    pub(crate) pins: [Option<Line>; 16],
    pub(crate) inverted_backlight: bool,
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
    /// The 74HC595 on the same board.
    pub const ADAFRUIT_SPI: Self = Self::hc595([
        None,
        Some(Rs),
        Some(E),
        Some(D7),
        Some(D6),
        Some(D5),
        Some(D4),
        Some(Backlight),
    ]);
    /// Adafruit's RGB LCD shield and Pi plate, on an MCP23017. Any of the three colours counts as
    /// the backlight.
    #[rustfmt::skip]
    pub const ADAFRUIT_RGB_SHIELD: Self = Self::mcp23017([
        None, None, None, None, None, None, Some(Backlight), Some(Backlight),
        Some(Backlight), Some(D7), Some(D6), Some(D5), Some(D4), Some(E), Some(Rw), Some(Rs),
    ])
    .with_active_low_backlight();

    pub(crate) const fn of(part: Part, first_pins: &[Option<Line>]) -> Self {
        let mut pins = [None; 16];
        pins.split_at_mut(first_pins.len()).0.copy_from_slice(first_pins);
        Self { part, pins, inverted_backlight: false, address: None }
    }

    /// A PCF8574 or PCF8574A with these lines on P0 to P7.
    pub const fn pcf8574(pins: [Option<Line>; 8]) -> Self {
        Self::of(Part::Pcf8574, &pins)
    }

    /// An MCP23008 with these lines on GP0 to GP7.
    pub const fn mcp23008(pins: [Option<Line>; 8]) -> Self {
        Self::of(Part::Mcp23008, &pins)
    }

    /// An MCP23017 with these lines on GPA0 to GPA7, then GPB0 to GPB7.
    pub const fn mcp23017(pins: [Option<Line>; 16]) -> Self {
        Self::of(Part::Mcp23017, &pins)
    }

    /// A 74HC595 with these lines on Q0 to Q7, for
    /// [`Model::with_shift_register`](super::Model::with_shift_register).
    pub const fn hc595(pins: [Option<Line>; 8]) -> Self {
        Self::of(Part::Hc595, &pins)
    }

    /// Lights the backlight when its pin is low.
    pub const fn with_active_low_backlight(self) -> Self {
        Self { inverted_backlight: true, ..self }
    }

    /// Answers at this 7-bit address only.
    pub const fn at(self, address: u8) -> Self {
        Self { address: Some(address), ..self }
    }

    pub(crate) fn answers(&self, address: u8) -> bool {
        match self.address {
            Some(own) => address == own,
            None => matches!((self.part, address), (_, 0x20..=0x27) | (Part::Pcf8574, 0x38..=0x3F)),
        }
    }
}

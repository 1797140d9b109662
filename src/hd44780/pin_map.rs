//! How an I2C backpack's expander is wired to the module.

use crate::Switch;

/// The expander pin, 0-7, that each of the module's lines is on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ExpanderPins {
    /// RS.
    pub rs: u8,
    /// R/W, unless it is grounded.
    pub rw: Option<u8>,
    /// E, or E1 of a 40x4 panel.
    pub e: u8,
    /// E2 of a 40x4 panel.
    pub e2: Option<u8>,
    /// DB4, DB5, DB6 and DB7.
    pub data: [u8; 4],
    /// The backlight's switch.
    pub backlight: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Expander {
    Pcf8574,
    Mcp23008,
}

/// The expander chip of a [`Backpack`](super::Backpack), and its wiring.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PinMap {
    pub(super) expander: Expander,
    // Masks, which are zero for a line that is not wired.
    pub(super) rs: u8,
    pub(super) rw: u8,
    pub(super) enables: [u8; 2],
    data: [u8; 4],
    pub(super) backlight: u8,
    inverted: u8,
}

const COMMON: ExpanderPins =
    ExpanderPins { rs: 0, rw: Some(1), e: 2, e2: None, data: [4, 5, 6, 7], backlight: Some(3) };

impl PinMap {
    /// The common PCF8574 board, usually at 0x27, or at 0x3F with a PCF8574A.
    pub const PCF8574: Self = Self::pcf8574(COMMON);

    /// The LCM1602 board: the common one with an active-low backlight.
    pub const LCM1602: Self = Self::PCF8574.with_active_low_backlight();

    /// The mjkdz board, usually at 0x20.
    pub const MJKDZ: Self = Self::pcf8574(ExpanderPins {
        rs: 6,
        rw: Some(5),
        e: 4,
        e2: None,
        data: [0, 1, 2, 3],
        backlight: Some(7),
    })
    .with_active_low_backlight();

    /// The common board on a 40x4 panel, with E2 in place of R/W.
    pub const PCF8574_40X4: Self = Self::pcf8574(ExpanderPins { rw: None, e2: Some(1), ..COMMON });

    /// Adafruit's MCP23008 board, usually at 0x20.
    pub const ADAFRUIT: Self = Self::mcp23008(ExpanderPins {
        rs: 1,
        rw: None,
        e: 2,
        e2: None,
        data: [3, 4, 5, 6],
        backlight: Some(7),
    });

    /// Your own wiring of a PCF8574 or PCF8574A. A pin above 7 counts as not wired.
    pub const fn pcf8574(pins: ExpanderPins) -> Self {
        const fn mask(pin: Option<u8>) -> u8 {
            match pin {
                Some(pin @ 0..8) => 1 << pin,
                _ => 0,
            }
        }
        let [d4, d5, d6, d7] = pins.data;
        Self {
            expander: Expander::Pcf8574,
            rs: mask(Some(pins.rs)),
            rw: mask(pins.rw),
            enables: [mask(Some(pins.e)), mask(pins.e2)],
            data: [mask(Some(d4)), mask(Some(d5)), mask(Some(d6)), mask(Some(d7))],
            backlight: mask(pins.backlight),
            inverted: 0,
        }
    }

    /// Your own wiring of an MCP23008. All eight of its pins become outputs.
    pub const fn mcp23008(pins: ExpanderPins) -> Self {
        Self { expander: Expander::Mcp23008, ..Self::pcf8574(pins) }
    }

    /// Lights the backlight when its pin is low.
    #[must_use]
    pub const fn with_active_low_backlight(self) -> Self {
        Self { inverted: self.backlight, ..self }
    }

    /// Whether each line that a write needs has a pin, and one of its own.
    pub(super) fn is_complete(&self) -> bool {
        let needed = self.nibble(0xF0) | self.rs | self.enables[0];
        needed.count_ones() == 6
    }

    /// The port's levels for the high nibble of `byte`.
    pub(super) fn nibble(&self, byte: u8) -> u8 {
        let bits = self.data.iter().enumerate();
        bits.fold(0, |port, (bit, pin)| if byte & 0x10 << bit != 0 { port | pin } else { port })
    }

    pub(super) fn light(&self, backlight: Switch) -> u8 {
        self.inverted ^ if backlight == Switch::On { self.backlight } else { 0 }
    }
}

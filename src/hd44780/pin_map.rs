//! How a backpack's expander is wired to the module.

use crate::{
    Error, Switch,
    bus::{Register, run::Access},
};

/// The expander pin that each of the module's lines is on: 0-7, or 0-15 on an MCP23017.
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
    /// With the module on port A, or on port B.
    Mcp23017A,
    Mcp23017B,
}

/// The chip of a [`Backpack`](super::Backpack) or [`ShiftRegister`](super::ShiftRegister), and its
/// wiring.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PinMap {
    pub(super) expander: Expander,
    // Masks, which are zero for a line that is not wired.
    rs: u8,
    rw: u8,
    enables: [u8; 2],
    data: [u8; 4],
    /// On the module's port, and on an MCP23017's other one.
    pub(super) backlight: [u8; 2],
    /// The state of the backlight when its pins are high.
    high_means: Switch,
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

    /// The same Adafruit board with its SPI jumper closed, which selects its 74HC595.
    pub const ADAFRUIT_SPI: Self = Self::hc595(ExpanderPins {
        rs: 1,
        rw: None,
        e: 2,
        e2: None,
        data: [6, 5, 4, 3],
        backlight: Some(7),
    });

    /// Adafruit's MCP23017 shield and plate, at 0x20. The backlight switches all three colours.
    pub const ADAFRUIT_RGB_SHIELD: Self = Self {
        backlight: [0b0000_0001, 0b1100_0000],
        ..Self::mcp23017(ExpanderPins {
            rs: 15,
            rw: Some(14),
            e: 13,
            e2: None,
            data: [12, 11, 10, 9],
            backlight: None,
        })
        .with_active_low_backlight()
    };

    /// Your own wiring of a PCF8574 or PCF8574A. A pin above 7 counts as not wired.
    pub const fn pcf8574(pins: ExpanderPins) -> Self {
        Self::on_port(Expander::Pcf8574, 0, pins)
    }

    /// Your own wiring of an MCP23008. All eight of its pins become outputs.
    pub const fn mcp23008(pins: ExpanderPins) -> Self {
        Self::on_port(Expander::Mcp23008, 0, pins)
    }

    /// Your own wiring of an MCP23017, whose GPA0 is pin 0 and GPB0 pin 8. The module's lines have
    /// to be on one port, all of whose pins become outputs. The backlight may be on the other,
    /// whose remaining pins then become inputs.
    ///
    /// The driver sets IOCON.BANK, so that one transfer can write a port many times. To read
    /// buttons on the other port, use that layout: GPIOA is register 0x09, and GPIOB 0x19.
    pub const fn mcp23017(pins: ExpanderPins) -> Self {
        let port = pins.e / 8 % 2;
        let expander = if port == 0 { Expander::Mcp23017A } else { Expander::Mcp23017B };
        let mut map = Self::on_port(expander, port, pins);
        map.backlight[1] = mask(pins.backlight, port ^ 1);
        map
    }

    /// Your own wiring of a 74HC595, whose QA is pin 0.
    pub const fn hc595(pins: ExpanderPins) -> Self {
        Self::pcf8574(pins)
    }

    /// Lights the backlight when its pin is low.
    #[must_use]
    pub const fn with_active_low_backlight(self) -> Self {
        Self { high_means: Switch::Off, ..self }
    }

    const fn on_port(expander: Expander, port: u8, pins: ExpanderPins) -> Self {
        let [d4, d5, d6, d7] = pins.data;
        Self {
            expander,
            rs: mask(Some(pins.rs), port),
            rw: mask(pins.rw, port),
            enables: [mask(Some(pins.e), port), mask(pins.e2, port)],
            data: [
                mask(Some(d4), port),
                mask(Some(d5), port),
                mask(Some(d6), port),
                mask(Some(d7), port),
            ],
            backlight: [mask(pins.backlight, port), 0],
            high_means: Switch::On,
        }
    }

    /// Checks that each line that a write needs has a pin, and one of its own.
    pub(super) fn check(&self) -> Result<(), Error> {
        let needed = self.nibble(0xF0) | self.rs | self.enables[0];
        if needed.count_ones() == 6 { Ok(()) } else { Err(Error::MissingPin) }
    }

    /// The port's levels for the high nibble of `byte`.
    fn nibble(&self, byte: u8) -> u8 {
        let bits = self.data.iter().enumerate();
        bits.fold(0, |port, (bit, pin)| if byte & 0x10 << bit != 0 { port | pin } else { port })
    }

    /// The levels of the backlight's pins, on each port.
    pub(super) fn light(&self, backlight: Switch) -> [u8; 2] {
        if backlight == self.high_means { self.backlight } else { [0; 2] }
    }

    /// The level of RS for a register.
    pub(super) fn rs(&self, register: Register) -> u8 {
        if register == Register::Data { self.rs } else { 0 }
    }

    /// The port's levels for the two pulses of a write, without the backlight. Data may change as
    /// E rises, but RS has to be there before.
    pub(super) fn pulses(&self, access: Access) -> Result<[u8; 4], Error> {
        let enable = self.enables[usize::from(access.select() & 2 != 0)];
        let rs = self.rs(access.register());
        let (high, low) = (rs | self.nibble(access.byte), rs | self.nibble(access.byte << 4));
        if enable == 0 {
            Err(Error::MissingPin)
        } else {
            Ok([high | enable, high, low | enable, low])
        }
    }

    /// The levels in `port` with E low, without the backlight.
    pub(super) fn lowered(&self, port: u8) -> u8 {
        // With R/W high, the data that was read is the controller's and not the expander's.
        let floating = if port & self.rw != 0 { self.nibble(0xF0) } else { 0 };
        (port | floating) & !(self.enables[0] | self.enables[1] | self.backlight[0])
    }
}

const fn mask(pin: Option<u8>, port: u8) -> u8 {
    match pin {
        Some(pin) if pin / 8 == port => 1 << (pin % 8),
        _ => 0,
    }
}

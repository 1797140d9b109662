//! What stands between the probed wires and a character controller.

use core::fmt;
use std::string::ToString;
use std::vec::Vec;

use super::nibbles::PinMasks;
use crate::emulator::line::Line;
use crate::emulator::model::{Backpack, Interface, Model, Part, Variant};

/// The known boards, the commonest first, by their names on the command line.
pub const BACKPACKS: [(&str, Backpack); 7] = [
    ("pcf8574", Backpack::PCF8574),
    ("lcm1602", Backpack::LCM1602),
    ("mjkdz", Backpack::MJKDZ),
    ("pcf8574-40x4", Backpack::PCF8574_40X4),
    ("adafruit", Backpack::ADAFRUIT),
    ("adafruit-rgb-shield", Backpack::ADAFRUIT_RGB_SHIELD),
    ("adafruit-spi", Backpack::ADAFRUIT_SPI),
];

/// A backpack, or a controller's own I2C.
#[derive(Clone, Copy, PartialEq)]
pub struct Front(pub(super) Kind);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Backpack { backpack: Backpack, banked: bool },
    Native(Variant),
}

impl Front {
    /// A board that the user has named.
    pub fn of_backpack(backpack: Backpack) -> Self {
        Self(Kind::Backpack { backpack, banked: false })
    }

    /// The model's own I2C, if it has that.
    pub fn of_model(model: &Model) -> Option<Self> {
        (model.interface == Interface::I2c).then_some(Self(Kind::Native(model.variant)))
    }

    /// The same chip with other lines on its pins.
    pub fn rewired(self, pins: &[Option<Line>]) -> Self {
        let part = match self.0 {
            Kind::Backpack { backpack, .. } => backpack.part,
            Kind::Native(_) => Part::Pcf8574,
        };
        Self::of_backpack(Backpack::of(if pins.len() > 8 { Part::Mcp23017 } else { part }, pins))
    }

    /// The same, with its registers arranged as the firmware has those of `found`.
    pub fn set_up_like(mut self, found: Self) -> Self {
        if let (Kind::Backpack { banked, .. }, Kind::Backpack { banked: found, .. }) =
            (&mut self.0, found.0)
        {
            *banked = found;
        }
        self
    }

    /// Whether it is a 74HC595.
    pub fn is_shift_register(self) -> bool {
        matches!(self.0, Kind::Backpack { backpack, .. } if backpack.part == Part::Hc595)
    }

    /// Whether it is one of [`BACKPACKS`], or needs no pin map.
    pub fn is_known(self) -> bool {
        self.name().is_some() || matches!(self.0, Kind::Native(_))
    }

    fn name(self) -> Option<&'static str> {
        let Kind::Backpack { backpack, .. } = self.0 else { return None };
        BACKPACKS.iter().find(|(_, known)| *known == backpack).map(|(name, _)| *name)
    }

    /// Whether traffic for `other` would put the same text on this.
    pub fn understands(self, other: Self) -> bool {
        let essentials = |backpack: Backpack| {
            let PinMasks { rs, enables: [enable, _], data, .. } = masks(&backpack);
            (backpack.part, rs, enable, data)
        };
        match (self.0, other.0) {
            (Kind::Backpack { backpack, .. }, Kind::Backpack { backpack: other, .. }) => {
                essentials(backpack) == essentials(other)
            }
            (Kind::Native(own), Kind::Native(other)) => {
                own == Variant::St7032 || other != Variant::St7032
            }
            _ => false,
        }
    }

    /// `model` with this in front of it.
    pub(super) fn before(self, model: Model) -> Model {
        match self.0 {
            Kind::Native(variant) if model.interface != Interface::I2c => model.on_i2c(variant),
            Kind::Backpack { backpack, .. } if self.is_shift_register() => {
                model.with_shift_register(backpack)
            }
            _ => model,
        }
    }
}

impl fmt::Display for Front {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Backpack { part, pins, .. } = match self.0 {
            Kind::Native(Variant::St7032) => return f.write_str("an ST7032"),
            Kind::Native(_) => return f.write_str("an AiP31068"),
            Kind::Backpack { backpack, .. } => backpack,
        };
        let (chip, count) = match part {
            Part::Pcf8574 => ("a PCF8574", 8),
            Part::Mcp23008 => ("an MCP23008", 8),
            Part::Mcp23017 => ("an MCP23017", 16),
            Part::Hc595 => ("a 74HC595", 8),
        };
        let names = pins[..count].iter().map(|pin| match pin {
            None => "-".to_string(),
            Some(Line::Backlight) => "BL".to_string(),
            Some(line) => line.to_string(),
        });
        write!(f, "{chip} with {} on its pins", names.collect::<Vec<_>>().join(","))?;
        self.name().map_or(Ok(()), |name| write!(f, " (the {name} board)"))
    }
}

pub(super) fn masks(backpack: &Backpack) -> PinMasks {
    PinMasks::from_fn(|line| {
        backpack.pins.iter().position(|&pin| pin == Some(line)).map_or(0, |pin| 1 << pin)
    })
}

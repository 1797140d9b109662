//! What stands between the probed wires and a character controller, as told by the traffic.

use core::cmp::Reverse;
use core::fmt;
use std::string::ToString;
use std::vec::Vec;

use super::i2c::Device;
use super::nibbles::{Pairing, PinMasks, State, likeness};
use super::sample::Sample;
use crate::emulator::line::{CS, Line, SCLK, SID};
use crate::emulator::model::{Backpack, Family, Interface, Model, Part, Variant};
use crate::emulator::time::nanos;
use crate::emulator::wires::{Expander, NativeI2c};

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

/// How many of a port's states are judged. Every pin map is tried on them.
const JUDGED: usize = 1024;

/// The highest register of an MCP23017.
const LAST_REGISTER: u8 = 0x1A;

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

/// The front that explains some traffic best.
#[derive(Clone)]
pub struct Fit {
    /// What it is.
    pub front: Front,
    /// Positive if the traffic reads as a display's.
    pub likeness: i32,
    /// The first levels of its pins.
    pub(super) states: Vec<State>,
}

impl Fit {
    /// For the writes to `address`, unless no display can have that.
    pub fn of_i2c(model: &Model, address: u8, device: &Device) -> Option<Self> {
        let writes = &device.opening;
        let all_open = |with: fn(u8) -> bool| writes.iter().all(|write| with(write[0].1));
        let is_native = address == NativeI2c::ADDRESS
            && all_open(|control| control & 0x3F == 0)
            && writes.iter().any(|write| write.len() > 1);
        if is_native && model.family() == Family::Hd44780 && model.chips() == 1 {
            return Some(Self::native(device));
        }
        let has_registers = all_open(|register| register <= LAST_REGISTER)
            && writes.iter().any(|write| write.len() > 1);
        let chips: &[_] = match address {
            0x20..=0x27 if has_registers => {
                &[(Part::Mcp23008, false), (Part::Mcp23017, false), (Part::Mcp23017, true)]
            }
            0x20..=0x27 | 0x38..=0x3F => &[(Part::Pcf8574, false)],
            _ => return None,
        };
        let ports = chips
            .iter()
            .map(|&(part, banked)| (part, banked, expander_states(device, part, banked)));
        Self::best(model, &ports.collect::<Vec<_>>())
    }

    /// For a 74HC595's three lines.
    pub fn of_shift_register(
        model: &Model,
        mut samples: impl Iterator<Item = Sample>,
    ) -> Option<Self> {
        let (mut before, mut shifted) = (samples.next().unwrap_or_default().high, 0);
        let latched = samples.filter_map(|Sample { time, high, .. }| {
            let rose = high & !core::mem::replace(&mut before, high);
            if rose & SCLK != 0 {
                shifted = (shifted << 1 | u32::from(high & SID != 0)) & 0xFF;
            }
            (rose & CS != 0).then_some((nanos(time), shifted))
        });
        Self::best(model, &[(Part::Hc595, false, latched.take(JUDGED).collect())])
    }

    fn native(device: &Device) -> Self {
        let mut bytes = Vec::new();
        for write in &device.opening {
            let mut control = None;
            for &(_, byte) in write {
                bytes.extend(
                    NativeI2c::register_of(&mut control, byte).map(|is_data| (is_data, byte)),
                );
            }
        }
        // Only an ST7032 has a use for the lowest bit of a function set.
        let uses_table_1 = bytes.iter().any(|&(is_data, byte)| !is_data && byte & 0xE1 == 0x21);
        Self {
            front: Front(Kind::Native(if uses_table_1 {
                Variant::St7032
            } else {
                Variant::Aip31068
            })),
            likeness: bytes.iter().map(|&(is_data, byte)| likeness(is_data, byte).max(1)).sum(),
            states: Vec::new(),
        }
    }

    /// A known board, unless a map of the firmware's own reads far better.
    fn best(model: &Model, ports: &[(Part, bool, Vec<State>)]) -> Option<Self> {
        let fit = |backpack: Backpack, banked, states: &[State]| Self {
            front: Front(Kind::Backpack { backpack, banked }),
            likeness: reading(&masks(&backpack), states),
            states: states.to_vec(),
        };
        let known = ports.iter().flat_map(|(part, banked, states)| {
            let boards =
                BACKPACKS.iter().map(|(_, board)| *board).filter(|board| board.part == *part);
            let has_enables = |board: &Backpack| {
                (masks(board).enables[1] != 0) == (model.chips() > 1) || *part != Part::Pcf8574
            };
            boards.filter(has_enables).map(|board| fit(board, *banked, states)).collect::<Vec<_>>()
        });
        let known = known.min_by_key(|fit| Reverse(fit.likeness))?;
        let own =
            ports.iter().map(|(part, banked, states)| fit(own_map(*part, states), *banked, states));
        let own = own.min_by_key(|fit| Reverse(fit.likeness))?;
        Some(if own.likeness > known.likeness.max(0) * 3 / 2 + 10 { own } else { known })
    }
}

fn expander_states(device: &Device, part: Part, banked: bool) -> Vec<State> {
    let mut expander = Expander::running(part, banked);
    let mut states: Vec<State> = Vec::new();
    for write in &device.opening {
        expander.start(false);
        for &(time, byte) in write {
            expander.write(byte);
            states.push((time, expander.port().high.into()));
        }
    }
    states.dedup_by_key(|(_, pins)| *pins);
    states.truncate(JUDGED);
    states
}

fn reading(masks: &PinMasks, states: &[State]) -> i32 {
    let [first, second] = Pairing::both(&masks.nibbles(states));
    first.likeness.max(second.likeness)
}

/// Takes the busiest pin for E, and tries every order of the next seven for RS and the data.
fn own_map(part: Part, states: &[State]) -> Backpack {
    let edges = |pin: usize| {
        states.windows(2).filter(|pair| (pair[0].1 ^ pair[1].1) >> pin & 1 != 0).count()
    };
    let mut pins: Vec<usize> = (0..if part == Part::Mcp23017 { 16 } else { 8 }).collect();
    pins.sort_by_cached_key(|&pin| Reverse(edges(pin)));
    let wired = |order: u32| {
        let (mut lines, mut free, mut order) = ([None; 16], pins[1..8].to_vec(), order as usize);
        lines[pins[0]] = Some(Line::E);
        for line in [Line::Rs, Line::D4, Line::D5, Line::D6, Line::D7] {
            let choices = free.len();
            lines[free.remove(order % choices)] = Some(line);
            order /= choices;
        }
        Backpack::of(part, &lines)
    };
    let opening = &states[..states.len().min(JUDGED / 4)];
    let orders = 0..7 * 6 * 5 * 4 * 3;
    wired(orders.max_by_key(|&order| reading(&masks(&wired(order)), opening)).unwrap_or(0))
}

//! Finds the front that a firmware's traffic is meant for.

use core::cmp::Reverse;
use std::vec::Vec;

use super::front::{BACKPACKS, Front, Kind, masks};
use super::i2c::Device;
use super::nibbles::{Pairing, PinMasks, State, likeness};
use super::sample::Sample;
use crate::emulator::line::{CS, Line, SCLK, SID};
use crate::emulator::model::{Backpack, Family, Model, Part, Variant};
use crate::emulator::time::nanos;
use crate::emulator::wires::{Expander, NativeI2c};

/// How many of a port's states are judged. Every pin map is tried on them.
const JUDGED: usize = 1024;

/// The highest register of an MCP23017.
const LAST_REGISTER: u8 = 0x1A;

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
        let all_open_with = |first: fn(u8) -> bool| {
            writes.iter().any(|write| write.len() > 1)
                && writes.iter().all(|write| first(write[0].1))
        };
        let has_control_bytes = all_open_with(|control| control & 0x3F == 0);
        let chips: &[_] = match address {
            NativeI2c::ADDRESS
                if has_control_bytes && model.family() == Family::Hd44780 && model.chips() == 1 =>
            {
                return Some(Self::native(device));
            }
            // An OLED.
            0x3C | 0x3D if has_control_bytes => return None,
            0x20..=0x27 if all_open_with(|register| register <= LAST_REGISTER) => &[
                (Part::Mcp23008, false),
                (Part::Mcp23017, false),
                (Part::Mcp23017, true),
                (Part::Pcf8574, false),
            ],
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

    fn bytes(&self) -> usize {
        let Kind::Backpack { backpack, .. } = self.front.0 else { return 0 };
        masks(&backpack).nibbles(&self.states).len() / 2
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
        // Of so many maps, one makes a little sense of anything.
        let is_clear = own.likeness > 15 + (own.bytes() as i32).max(known.likeness * 3 / 2);
        Some(if is_clear { own } else { known })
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

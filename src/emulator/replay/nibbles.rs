//! How much a run of levels looks like a character module's 4-bit bus.
//!
//! One measure serves both to find a backpack's pin map and to pair up the nibbles of a capture
//! that starts in mid-stream.

use std::vec::Vec;

use crate::emulator::line::Line;
use crate::emulator::time::Nanos;

/// The levels of some pins from one time on.
pub type State = (Nanos, u32);

/// Which pins are which lines.
#[derive(Clone, Copy, PartialEq)]
pub struct PinMasks {
    pub rs: u32,
    pub rw: u32,
    pub enables: [u32; 2],
    pub data: [u32; 4],
}

impl PinMasks {
    pub fn from_fn(mask: impl Fn(Line) -> u32) -> Self {
        Self {
            rs: mask(Line::Rs),
            rw: mask(Line::Rw),
            enables: [Line::E, Line::E2].map(&mask),
            data: [Line::D4, Line::D5, Line::D6, Line::D7].map(&mask),
        }
    }

    pub fn nibbles(&self, states: &[State]) -> Vec<Nibble> {
        let [first, second] = self.enables;
        let held = self.data.iter().fold(self.rs | self.rw, |all, pin| all | pin);
        let strobes =
            states.windows(2).filter(|pair| pair[0].1 & !pair[1].1 & (first | second) != 0);
        strobes
            .map(|pair| {
                let ((_, pins), (time, after)) = (pair[0], pair[1]);
                Nibble {
                    time,
                    chip: usize::from(pins & !after & first == 0),
                    is_data: pins & self.rs != 0,
                    is_read: pins & self.rw != 0,
                    is_held: (pins ^ after) & held == 0,
                    value: self
                        .data
                        .iter()
                        .rev()
                        .fold(0, |all, pin| all << 1 | u8::from(pins & pin != 0)),
                }
            })
            .collect()
    }
}

#[derive(Clone, Copy)]
pub struct Nibble {
    time: Nanos,
    pub chip: usize,
    is_data: bool,
    is_read: bool,
    /// Whether the other lines kept their levels as E fell.
    is_held: bool,
    value: u8,
}

/// What comes of pairing nibbles from one start.
#[derive(Default)]
pub struct Pairing {
    /// Bytes whose halves differ in RS or R/W.
    pub split: u32,
    /// Bytes whose halves are clearly closer to each other than to the next byte.
    pub paced: u32,
    /// Positive for what drivers send, negative for what they do not.
    pub likeness: i32,
}

impl Pairing {
    pub fn of(mut nibbles: &[Nibble]) -> Self {
        let mut pairing = Self::default();
        while let [first, second, rest @ ..] = nibbles {
            let instructions = nibbles.iter().take(3).filter(|n| !n.is_data && !n.is_read);
            let opens = |values: [u8; 3]| instructions.clone().map(|n| n.value).eq(values);
            // Initialisation by instruction sends lone nibbles.
            if opens([3, 3, 3]) {
                nibbles = &nibbles[1..];
                continue;
            } else if opens([3, 3, 2]) {
                pairing.likeness += 10;
                nibbles = &nibbles[3..];
                continue;
            }
            let is_split = (first.is_data, first.is_read) != (second.is_data, second.is_read);
            let within = second.time - first.time;
            pairing.split += u32::from(is_split);
            pairing.paced += u32::from(
                rest.first().is_some_and(|next| 2 * (next.time - second.time) > 3 * within),
            );
            pairing.likeness += match (is_split || !first.is_held || !second.is_held, first.is_read)
            {
                (true, _) => -3,
                (false, true) => 0,
                (false, false) => likeness(first.is_data, first.value << 4 | second.value),
            };
            nibbles = rest;
        }
        pairing
    }

    /// From the first nibble, and from the second.
    pub fn both(nibbles: &[Nibble]) -> [Self; 2] {
        [0, 1].map(|skipped| Self::of(nibbles.get(skipped..).unwrap_or_default()))
    }
}

/// How usual a byte is.
pub fn likeness(is_data: bool, byte: u8) -> i32 {
    match (is_data, byte) {
        (true, b' ' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z') => 2,
        (true, b'!'..=b'~') => 1,
        (true, ..b' ') => 0,
        (false, 0x01 | 0x02 | 0x06 | 0x08 | 0x0C | 0x28 | 0x40 | 0x80 | 0xC0 | 0x94 | 0xD4) => 3,
        (false, 0x04..=0x0F | 0x18 | 0x1C | 0x80..=0xA7 | 0xC0..=0xE7) => 1,
        _ => -1,
    }
}

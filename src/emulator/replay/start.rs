//! The state that a running module was in when the capture began.

use std::vec::Vec;

use super::fit::Fit;
use super::front::{Front, Kind, masks};
use super::nibbles::{Nibble, Pairing, PinMasks};
use super::sample::Sample;
use crate::emulator::checks::{Access, Transfer};
use crate::emulator::line::{ENABLES, Line};
use crate::emulator::model::{Family, Model, Panel, Variant};
use crate::emulator::time::nanos;

/// How many changes or bytes at the start of a capture are looked at.
const OPENING: usize = 1 << 14;

/// How well the traffic shows something.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// Nothing else fits.
    Shown,
    /// It reads better so.
    Guessed,
    /// Nothing tells.
    Unknown,
}

/// What the usual initialisation leaves open.
#[derive(Clone, Copy, Default)]
pub struct Running {
    /// Whether bytes come as two nibbles.
    pub four_bit: bool,
    /// The chip whose first nibble is the second half of a byte.
    pub mid_byte: Option<usize>,
    /// Whether an ST7920 is in its extended set, with graphics on.
    pub graphics: bool,
}

impl Running {
    /// Pairs up the nibbles on the module's own pins.
    pub fn pair_nibbles(&mut self, samples: impl Iterator<Item = Sample>) -> Certainty {
        let states = samples.map(|sample| (nanos(sample.time), sample.high));
        // On a shared bus, the data lines may be busy for long before the first strobe.
        let mut previous = 0;
        let near_strobes = states.filter(|&(_, pins)| {
            (core::mem::replace(&mut previous, pins) | pins) & (ENABLES[0] | ENABLES[1]) != 0
        });
        let states: Vec<_> = near_strobes.take(OPENING).collect();
        self.pair(&PinMasks::from_fn(Line::bit).nibbles(&states))
    }

    /// Pairs up those that reach it through `front`, if that is a backpack.
    pub fn pair_nibbles_behind(&mut self, front: Front, fit: &Fit) -> Option<Certainty> {
        let Kind::Backpack { backpack, .. } = front.0 else { return None };
        Some(self.pair(&masks(&backpack).nibbles(&fit.states)))
    }

    fn pair(&mut self, nibbles: &[Nibble]) -> Certainty {
        let [whole, cut] = Pairing::both(nibbles);
        let outweighs = |a: u32, b: u32| a.max(b) >= 3 * a.min(b) + 2;
        let (is_cut, certainty) = if whole.split != cut.split {
            let is_clean = whole.split.min(cut.split) == 0;
            (cut.split < whole.split, if is_clean { Certainty::Shown } else { Certainty::Guessed })
        } else if outweighs(whole.paced, cut.paced) {
            (cut.paced > whole.paced, Certainty::Shown)
        } else if (whole.likeness - cut.likeness).abs() > 3 {
            (cut.likeness > whole.likeness, Certainty::Guessed)
        } else {
            (false, Certainty::Unknown)
        };
        self.four_bit = true;
        self.mid_byte = nibbles.first().filter(|_| is_cut).map(|nibble| nibble.chip);
        certainty
    }

    /// Tells an ST7920's graphics, which take two addresses before their data, from its text, which
    /// takes one. `None` if a function set settles it before it matters.
    pub fn tell_graphics(
        &mut self,
        transfers: impl Iterator<Item = Transfer>,
    ) -> Option<Certainty> {
        let writes = transfers.filter(|t| matches!(t.access, Access::Command | Access::Data));
        let (mut singles, mut pairs, mut addresses, mut matters) = (0, 0, 0, false);
        // The capture may have begun between the two.
        let mut is_whole = false;
        let mut cut_single = false;
        for Transfer { access, byte, .. } in writes.take(OPENING) {
            match (access, byte) {
                (Access::Command, 0x20..=0x3F) => break,
                (Access::Command, 0x80..) => addresses += 1,
                (Access::Command, _) => (addresses, is_whole) = (0, true),
                _ => {
                    singles += u32::from(addresses == 1 && is_whole);
                    cut_single |= addresses == 1 && !is_whole;
                    pairs += u32::from(addresses >= 2);
                    (addresses, is_whole, matters) = (0, true, true);
                }
            }
        }
        self.graphics = pairs > singles;
        matters.then_some(match (singles, pairs) {
            (0, 0) if !cut_single => Certainty::Unknown,
            (0, 1..) | (1.., 0) => Certainty::Shown,
            _ => Certainty::Guessed,
        })
    }

    pub(super) fn instructions(&self, model: &Model) -> Vec<u8> {
        let function_set = if self.four_bit { 0x20 } else { 0x30 };
        match (model.family(), &model.panel) {
            (Family::Ks0108, _) => std::vec![0x3F],
            (Family::St7920, _) if self.graphics => std::vec![0x0C, function_set | 0x06],
            (Family::St7920, _) => std::vec![0x0C, function_set],
            (_, Panel::Ks0073 { geometry, .. }) if geometry.rows == 4 => {
                std::vec![function_set | 0x0C, 0x09, function_set | 0x08, 0x0C]
            }
            _ if model.variant == Variant::St7032 => std::vec![0x39, 0x56, 0x6C, 0x38, 0x0C],
            _ => std::vec![function_set | 0x08, 0x0C],
        }
    }
}

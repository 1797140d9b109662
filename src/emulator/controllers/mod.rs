//! The instruction sets: what each byte does to RAM and registers, and what those show.

mod character_rom;
mod hd44780;
mod hd44780_paint;
mod ks0108;
mod st7920;
mod st7920_paint;
mod st7920_rom;

use std::boxed::Box;
use std::vec::Vec;

use fastrand::Rng;

use super::model::Panel;
use super::{Glass, Model, Nanos, WarningKind};

/// The outcome of one access.
pub(super) struct Effect {
    pub name: &'static str,
    /// How long the chip stays busy with the oscillator that its datasheet assumes.
    pub time: Nanos,
    pub warning: Option<WarningKind>,
}

impl Effect {
    fn new(name: &'static str, time: Nanos) -> Self {
        Self { name, time, warning: None }
    }

    fn unknown() -> Self {
        Self::new("unknown instruction", 0).warn_if(true, WarningKind::UnknownInstruction)
    }

    fn warn_if(self, condition: bool, warning: WarningKind) -> Self {
        Self { warning: condition.then_some(warning), ..self }
    }
}

pub(super) trait Controller {
    fn command(&mut self, byte: u8) -> Effect;
    fn write(&mut self, byte: u8) -> Effect;
    /// The output register, which a data read returns.
    fn output(&self) -> u8;
    /// Moves on after a data read.
    fn read(&mut self) -> Effect;
    /// The status byte without its busy flag.
    fn status(&self, in_reset: bool) -> u8;
    fn is_four_bit(&self) -> bool;
    fn reset(&mut self);
    /// Sets everything that is undefined at power-on.
    fn fill_ram(&mut self, byte: &mut dyn FnMut() -> u8);
    fn scramble_modes(&mut self, rng: &mut Rng);
    /// Draws this chip's part of the panel, in one phase of a blink or the other.
    fn paint(&self, glass: &mut Glass, blink: bool);
}

pub(super) fn of(model: &Model) -> Vec<Box<dyn Controller>> {
    fn boxed(controller: impl Controller + 'static) -> Box<dyn Controller> {
        Box::new(controller)
    }
    match &model.panel {
        Panel::Ks0108 { selects, mirrored } => (0..selects.chips())
            .map(|chip| boxed(ks0108::Ks0108::new(chip, mirrored[chip])))
            .collect(),
        Panel::St7920 { guide_instructions, .. } => {
            std::vec![boxed(st7920::St7920::new(model, *guide_instructions))]
        }
        Panel::Hd44780 { geometry, cell } | Panel::Ks0073 { geometry, cell, .. } => (0..geometry
            .chips())
            .map(|chip| boxed(hd44780::Hd44780::new(model, geometry, *cell, chip)))
            .collect(),
    }
}

fn bit(byte: u8, position: u8) -> bool {
    byte >> position & 1 != 0
}

/// One step up or down, in a range that wraps at `length`.
fn stepped(value: usize, up: bool, length: usize) -> usize {
    (value + if up { 1 } else { length - 1 }) % length
}

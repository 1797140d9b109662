//! What every instruction set offers.

use fastrand::Rng;

use crate::emulator::checks::WarningKind;
use crate::emulator::glass::Glass;
use crate::emulator::time::Nanos;

/// The parts of the RAM address that have been set.
#[derive(Clone, Copy, PartialEq)]
pub struct Locates(u8);

impl Locates {
    pub const NEITHER: Self = Self(0);
    pub const ROW: Self = Self(1);
    pub const COLUMN: Self = Self(2);
    pub const BOTH: Self = Self(3);

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The outcome of one access.
pub struct Effect {
    pub name: &'static str,
    /// How long the chip stays busy with the oscillator that its datasheet assumes.
    pub time: Nanos,
    pub warning: Option<WarningKind>,
    pub locates: Locates,
}

impl Effect {
    pub fn new(name: &'static str, time: Nanos) -> Self {
        Self { name, time, warning: None, locates: Locates::NEITHER }
    }

    pub fn unknown() -> Self {
        Self::new("unknown instruction", 0).warn_if(true, WarningKind::UnknownInstruction)
    }

    pub fn locating(self, locates: Locates) -> Self {
        Self { locates, ..self }
    }

    pub fn warn_if(self, condition: bool, warning: WarningKind) -> Self {
        Self { warning: condition.then_some(warning), ..self }
    }
}

pub trait Paint {
    /// Draws this chip's part of the panel, in one phase of a blink or the other.
    fn paint(&self, glass: &mut Glass, blink: bool);
}

pub trait Controller: Paint {
    fn command(&mut self, byte: u8) -> Effect;
    fn write(&mut self, byte: u8) -> Effect;
    /// Takes a byte of data that goes to no known address.
    fn skip_write(&mut self) {}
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
}

pub fn bit(byte: u8, position: u8) -> bool {
    byte >> position & 1 != 0
}

/// One step up or down, in a range that wraps at `length`.
pub fn stepped(value: usize, up: bool, length: usize) -> usize {
    (value + if up { 1 } else { length - 1 }) % length
}

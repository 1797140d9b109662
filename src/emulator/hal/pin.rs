//! Pins and the delay.

use embedded_hal::{delay, digital};

use super::handle::{Fault, Handle};
use crate::emulator::line::{DATA, Line};
use crate::emulator::wires::Outputs;

/// A GPIO pin, from [`pin`](crate::emulator::Emulator::pin). It drives its line from the first
/// time that it is set.
#[derive(Clone, Debug)]
pub struct Pin {
    emulator: Handle,
    line: Line,
    released: bool,
    open_drain: bool,
}

impl Pin {
    pub(crate) fn new(emulator: Handle, line: Line) -> Self {
        Self { emulator, line, released: false, open_drain: false }
    }

    /// Makes this an open-drain pin: setting it high lets go of a data line, which floats high.
    #[must_use]
    pub fn into_open_drain(self) -> Self {
        Self { open_drain: true, ..self }
    }

    /// Makes the pin an input, so that the controller can drive the line. Setting it then only
    /// chooses the level that [`drive`](Self::drive) will put out.
    pub fn release(&mut self) {
        self.released = true;
        self.put_out_again();
    }

    /// Makes the pin an output again.
    pub fn drive(&mut self) {
        self.released = false;
        self.put_out_again();
    }

    fn put_out_again(&self) {
        let high = self.emulator.board().levels.latched & self.line.bit() != 0;
        self.put_out(high);
    }

    fn put_out(&self, high: bool) {
        let lines = self.line.bit();
        let floats = self.released || self.open_drain && high && lines & DATA != 0;
        let [driven, high] = [!floats, high].map(|is_set| if is_set { lines } else { 0 });
        self.emulator.board().drive(Outputs { lines, driven, high });
    }
}

impl digital::ErrorType for Pin {
    type Error = Fault;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Fault> {
        self.emulator.step().map(|()| self.put_out(false))
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        self.emulator.step().map(|()| self.put_out(true))
    }
}

impl digital::InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Fault> {
        self.emulator.step()?;
        Ok(self.emulator.board().sample(self.line))
    }

    fn is_low(&mut self) -> Result<bool, Fault> {
        self.is_high().map(|high| !high)
    }
}

/// A delay on the virtual clock, from [`delay`](crate::emulator::Emulator::delay).
#[derive(Clone, Debug)]
pub struct Delay {
    emulator: Handle,
}

impl Delay {
    pub(crate) fn new(emulator: Handle) -> Self {
        Self { emulator }
    }
}

impl delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.emulator.board().module.checks.wait(ns.into());
    }
}

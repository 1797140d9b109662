//! The I2C bus.

use embedded_hal::i2c::{self, Operation};

use super::handle::{Fault, Handle};
use crate::emulator::model::Backpack;
use crate::emulator::time::Frequency;

/// An I2C bus, from [`i2c`](crate::emulator::Emulator::i2c) or
/// [`native_i2c`](crate::emulator::Emulator::native_i2c).
///
/// A byte takes nine clocks, and takes effect at its acknowledge. A start and a stop take one clock
/// each.
#[derive(Clone, Debug)]
pub struct I2c {
    emulator: Handle,
    backpack: Option<Backpack>,
    clock: Frequency,
}

impl I2c {
    pub(crate) fn new(emulator: Handle, backpack: Option<Backpack>, clock: Frequency) -> Self {
        Self { emulator, backpack, clock }
    }

    fn spend(&self, clocks: i64) {
        self.emulator.board().module.checks.wait(self.clock.half_periods(2 * clocks));
    }

    /// Sends a start and the address, unless the operation continues the one before.
    pub(super) fn start(
        &self,
        address: u8,
        operation: &Operation<'_>,
        was_reading: &mut Option<bool>,
    ) -> Result<(), Fault> {
        let reading = matches!(operation, Operation::Read(_));
        if was_reading.replace(reading) == Some(reading) {
            return Ok(());
        }
        self.emulator.step()?;
        self.spend(10);
        let period = self.clock.half_periods(2);
        let answered = self.emulator.board().i2c_start(self.backpack, address, reading, period);
        if answered { Ok(()) } else { Err(Fault::NoAcknowledge) }
    }

    pub(super) fn stop(&self) {
        self.spend(1);
    }

    pub(super) fn send(&self, bytes: &[u8]) -> Result<(), Fault> {
        for &byte in bytes {
            self.emulator.step()?;
            self.spend(9);
            self.emulator.board().i2c_write(byte);
        }
        Ok(())
    }

    pub(super) fn receive(&self, bytes: &mut [u8]) -> Result<(), Fault> {
        for byte in bytes {
            self.emulator.step()?;
            *byte = self.emulator.board().i2c_read();
            self.spend(9);
        }
        Ok(())
    }
}

impl i2c::ErrorType for I2c {
    type Error = Fault;
}

impl i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        let mut was_reading = None;
        for operation in operations {
            self.start(address, operation, &mut was_reading)?;
            match operation {
                Operation::Read(bytes) => self.receive(bytes)?,
                Operation::Write(bytes) => self.send(bytes)?,
            }
        }
        self.stop();
        Ok(())
    }
}

//! The SPI bus, and a device on it.

use embedded_hal::spi::{self, Operation, SpiBus};

use super::handle::{Fault, Handle};
use crate::emulator::line::{CS, Line, SCLK, SID};
use crate::emulator::time::{Frequency, Nanos};
use crate::emulator::wires::Outputs;

/// An SPI bus, from [`spi`](crate::emulator::Emulator::spi). A transfer takes its wire time and
/// nothing more.
#[derive(Clone, Debug)]
pub struct Spi {
    emulator: Handle,
    clock: Frequency,
}

impl Spi {
    pub(crate) fn new(emulator: Handle, clock: Frequency) -> Self {
        let mut board = emulator.board();
        let idle = Outputs::driving(SCLK, board.levels.resting(SCLK));
        board.preset(idle);
        drop(board);
        Self { emulator, clock }
    }

    fn exchange(&mut self, byte: u8) -> Result<u8, Fault> {
        self.emulator.step()?;
        let board = &mut *self.emulator.board();
        // Edges are placed from the start of the byte, so that rounding does not add up.
        let start = board.module.checks.now;
        let mut answer = 0;
        for bit in 0..8 {
            board
                .drive(Outputs::driving(SCLK | SID, if byte << bit & 0x80 != 0 { SID } else { 0 }));
            board.module.checks.now = start + self.clock.half_periods(2 * bit + 1);
            answer = answer << 1 | u8::from(board.sample(Line::Sod));
            board.drive(Outputs::driving(SCLK, SCLK));
            board.module.checks.now = start + self.clock.half_periods(2 * bit + 2);
        }
        board.drive(Outputs::driving(SCLK, board.levels.resting(SCLK)));
        Ok(answer)
    }
}

impl spi::ErrorType for Spi {
    type Error = Fault;
}

impl SpiBus for Spi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Fault> {
        self.transfer(words, &[])
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Fault> {
        self.transfer(&mut [], words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Fault> {
        for index in 0..read.len().max(write.len()) {
            let answer = self.exchange(write.get(index).copied().unwrap_or(0))?;
            if let Some(word) = read.get_mut(index) {
                *word = answer;
            }
        }
        Ok(())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Fault> {
        for word in words {
            *word = self.exchange(*word)?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Fault> {
        Ok(())
    }
}

/// An SPI bus with its select, from [`spi_device`](crate::emulator::Emulator::spi_device).
///
/// As with most real devices, dropping an async transaction leaves the chip selected.
#[derive(Clone, Debug)]
pub struct SpiDevice {
    pub(super) bus: Spi,
}

impl SpiDevice {
    pub(crate) fn new(bus: Spi) -> Self {
        let mut board = bus.emulator.board();
        let idle = Outputs::driving(CS, !board.levels.resting(CS));
        board.preset(idle);
        drop(board);
        Self { bus }
    }

    pub(super) fn select(&self) -> Result<(), Fault> {
        self.bus.emulator.step()?;
        let board = &mut *self.bus.emulator.board();
        board.drive(Outputs::driving(CS, board.levels.resting(CS)));
        Ok(())
    }

    pub(super) fn deselect(&self) -> Result<(), Fault> {
        self.bus.emulator.step()?;
        let board = &mut *self.bus.emulator.board();
        // A latch needs a pulse, and no real device moves its select twice at once.
        let pause = self.bus.clock.half_periods(board.module.model.shift_register.is_some().into());
        board.module.checks.wait(pause);
        board.drive(Outputs::driving(CS, !board.levels.resting(CS)));
        board.module.checks.wait(pause);
        Ok(())
    }

    pub(super) fn perform(&mut self, operation: &mut Operation<'_, u8>) -> Result<(), Fault> {
        match operation {
            Operation::Read(words) => self.bus.read(words),
            Operation::Write(words) => self.bus.write(words),
            Operation::Transfer(read, write) => self.bus.transfer(read, write),
            Operation::TransferInPlace(words) => self.bus.transfer_in_place(words),
            Operation::DelayNs(nanos) => {
                self.bus.emulator.board().module.checks.wait(Nanos::from(*nanos));
                Ok(())
            }
        }
    }
}

impl spi::ErrorType for SpiDevice {
    type Error = Fault;
}

impl spi::SpiDevice for SpiDevice {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        self.select()?;
        let result = operations.iter_mut().try_for_each(|operation| self.perform(operation));
        result.and(self.deselect())
    }
}

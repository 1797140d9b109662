//! embedded-hal pins, delay and SPI on the virtual clock.

use core::fmt;

use embedded_hal::{delay, digital, i2c, spi};

use super::line::{SCLK, SID};
use super::{Emulator, Family, Frequency, Line};

/// The error of every emulated pin and bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The failure that [`Emulator::fail_after`] asked for.
    Injected,
    /// The backpack does not have the I2C address that was used.
    NoAcknowledge,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Injected => "injected bus fault",
            Self::NoAcknowledge => "no device at that I2C address",
        })
    }
}

impl core::error::Error for Fault {}

impl digital::Error for Fault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        match self {
            Self::Injected => i2c::ErrorKind::Other,
            Self::NoAcknowledge => i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address),
        }
    }
}

/// A GPIO pin, from [`Emulator::pin`]. It drives its line from the first time that it is set.
#[derive(Clone, Debug)]
pub struct Pin {
    emulator: Emulator,
    line: Line,
    released: bool,
    open_drain: bool,
}

impl Pin {
    pub(super) fn new(emulator: Emulator, line: Line) -> Self {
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
        let high = self.emulator.board().latched & self.line.bit() != 0;
        self.put_out(high, false).expect("only a counted step can fail");
    }

    fn put_out(&self, high: bool, counted: bool) -> Result<(), Fault> {
        let mut board = self.emulator.board();
        if counted {
            board.step()?;
        }
        let bit = self.line.bit();
        let floats = self.released || self.open_drain && high && bit & super::line::DATA != 0;
        board.drive(bit, if floats { 0 } else { bit }, if high { bit } else { 0 });
        Ok(())
    }
}

impl digital::ErrorType for Pin {
    type Error = Fault;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Fault> {
        self.put_out(false, true)
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        self.put_out(true, true)
    }
}

impl digital::InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Fault> {
        let mut board = self.emulator.board();
        board.step()?;
        Ok(board.sample(self.line))
    }

    fn is_low(&mut self) -> Result<bool, Fault> {
        self.is_high().map(|high| !high)
    }
}

/// A delay on the virtual clock, from [`Emulator::delay`].
#[derive(Clone, Debug)]
pub struct Delay {
    emulator: Emulator,
}

impl Delay {
    pub(super) fn new(emulator: Emulator) -> Self {
        Self { emulator }
    }
}

impl delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.emulator.board().wait(ns.into());
    }
}

/// An SPI bus, from [`Emulator::spi`]. A transfer takes its wire time and nothing more.
#[derive(Clone, Debug)]
pub struct Spi {
    emulator: Emulator,
    clock: Frequency,
    idles_high: bool,
}

impl Spi {
    pub(super) fn new(emulator: Emulator, clock: Frequency) -> Self {
        let idles_high = emulator.board().model.family() == Family::Ks0073;
        emulator.board().preset(SCLK, SCLK, if idles_high { SCLK } else { 0 });
        Self { emulator, clock, idles_high }
    }

    fn exchange(&mut self, byte: u8) -> Result<u8, Fault> {
        let mut board = self.emulator.board();
        board.step()?;
        // Edges are placed from the start of the byte, so that rounding does not add up.
        let (start, hertz) = (board.now, self.clock.0);
        let edge = |half_periods: i64| start + (half_periods * 500_000_000 + hertz - 1) / hertz;
        let mut answer = 0;
        for bit in 0..8 {
            board.drive(SCLK | SID, SCLK | SID, if byte << bit & 0x80 != 0 { SID } else { 0 });
            board.now = edge(2 * bit + 1);
            answer = answer << 1 | u8::from(board.serial_output());
            board.drive(SCLK, SCLK, SCLK);
            board.now = edge(2 * bit + 2);
        }
        if !self.idles_high {
            board.drive(SCLK, SCLK, 0);
        }
        Ok(answer)
    }
}

impl spi::ErrorType for Spi {
    type Error = Fault;
}

impl spi::SpiBus for Spi {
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

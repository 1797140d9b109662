//! An I2C bus with a port expander on it.

use embedded_hal::i2c::{self, Operation};

use super::backpack::Part;
use super::board::Board;
use super::line::{BACKLIGHT, DATA, Lines};
use super::{Backpack, Emulator, Fault, Frequency};

// MCP23008 registers. A PCF8574 is modelled as one with only the output latch.
const IODIR: usize = 0x00;
const IPOL: usize = 0x01;
const IOCON: usize = 0x05;
const GPIO: usize = 0x09;
const OLAT: usize = 0x0A;
const IOCON_SEQOP: u8 = 0x20;

/// The state of the expander, which outlives any one [`I2c`] as it outlives a restart of the MCU.
#[derive(Clone, Copy)]
pub(super) struct Expander {
    registers: [u8; OLAT + 1],
    pointer: usize,
    expects_pointer: bool,
}

impl Expander {
    fn new(part: Part) -> Self {
        let mut registers = [0; OLAT + 1];
        registers[if part == Part::Pcf8574 { OLAT } else { IODIR }] = 0xFF;
        Self { registers, pointer: 0, expects_pointer: false }
    }

    fn write(&mut self, part: Part, byte: u8) {
        if part == Part::Pcf8574 {
            self.registers[OLAT] = byte;
        } else if core::mem::take(&mut self.expects_pointer) {
            self.pointer = byte.into();
        } else {
            let index = if self.pointer == GPIO { OLAT } else { self.pointer };
            if let Some(register) = self.registers.get_mut(index) {
                *register = byte;
            }
            self.advance();
        }
    }

    fn advance(&mut self) {
        if self.registers[IOCON] & IOCON_SEQOP == 0 {
            self.pointer = if self.pointer >= OLAT { 0 } else { self.pointer + 1 };
        }
    }

    /// The lines that the backpack is wired to, those that it drives, and their levels.
    fn outputs(&self, backpack: &Backpack) -> (Lines, Lines, Lines) {
        let (mut wired, mut driven, mut levels) = (0, 0, 0);
        for (pin, line) in backpack.pins.iter().enumerate() {
            let Some(line) = line.map(|line| line.bit()) else {
                continue;
            };
            let is_output = self.registers[IODIR] >> pin & 1 == 0;
            let high = self.registers[OLAT] >> pin & 1 != 0;
            wired |= line;
            if line == BACKLIGHT {
                driven |= line;
                levels |= if is_output && high != backpack.inverted_backlight { line } else { 0 };
            } else {
                // A PCF8574's high is a weak pull-up, which a controller can overcome.
                let weak = backpack.part == Part::Pcf8574 && high && line & DATA != 0;
                driven |= if is_output && !weak { line } else { 0 };
                levels |= if high { line } else { 0 };
            }
        }
        (wired, driven, levels)
    }
}

/// An I2C bus, from [`Emulator::i2c`].
///
/// A byte takes nine clocks, and reaches the expander's pins at its acknowledge. A start and a stop
/// take one clock each.
#[derive(Clone, Debug)]
pub struct I2c {
    emulator: Emulator,
    backpack: Backpack,
    clock: Frequency,
}

impl I2c {
    pub(super) fn new(emulator: Emulator, backpack: Backpack, clock: Frequency) -> Self {
        let mut board = emulator.board();
        if board.expander.is_none() {
            let (wired, driven, levels) =
                board.expander.insert(Expander::new(backpack.part)).outputs(&backpack);
            board.preset(wired, driven, levels);
        }
        drop(board);
        Self { emulator, backpack, clock }
    }

    fn spend(&self, board: &mut Board, clocks: i64) {
        board.wait((clocks * 1_000_000_000 + self.clock.0 - 1) / self.clock.0);
    }

    fn expander<'a>(&self, board: &'a mut Board) -> &'a mut Expander {
        board.expander.get_or_insert_with(|| Expander::new(self.backpack.part))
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
        let board = &mut *self.emulator.board();
        board.step()?;
        self.spend(board, 10);
        self.expander(board).expects_pointer = !reading;
        if self.backpack.answers(address) { Ok(()) } else { Err(Fault::NoAcknowledge) }
    }

    pub(super) fn stop(&self) {
        self.spend(&mut self.emulator.board(), 1);
    }

    pub(super) fn send(&self, bytes: &[u8]) -> Result<(), Fault> {
        let board = &mut *self.emulator.board();
        for &byte in bytes {
            board.step()?;
            self.spend(board, 9);
            let expander = self.expander(board);
            expander.write(self.backpack.part, byte);
            let (wired, driven, levels) = expander.outputs(&self.backpack);
            board.drive(wired, driven, levels);
        }
        Ok(())
    }

    pub(super) fn receive(&self, bytes: &mut [u8]) -> Result<(), Fault> {
        let board = &mut *self.emulator.board();
        for byte in bytes {
            board.step()?;
            let Expander { registers, pointer, .. } = *self.expander(board);
            *byte = if self.backpack.part == Part::Pcf8574 || pointer == GPIO {
                self.read_port(board, registers[OLAT]) ^ registers[IPOL] & registers[IODIR]
            } else {
                registers.get(pointer).copied().unwrap_or(0)
            };
            self.expander(board).advance();
            self.spend(board, 9);
        }
        Ok(())
    }

    fn read_port(&self, board: &mut Board, latch: u8) -> u8 {
        self.backpack.pins.iter().enumerate().fold(0, |port, (pin, line)| match line {
            Some(line) if line.bit() & DATA != 0 => port | u8::from(board.sample(*line)) << pin,
            _ => port | latch & 1 << pin,
        })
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

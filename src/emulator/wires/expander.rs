//! The I2C port expanders. A PCF8574 is modelled as an MCP23008 with only the output latch.

use super::levels::Port;
use crate::emulator::model::Part;

const IODIR: usize = 0x00;
const IPOL: usize = 0x01;
const IOCON: usize = 0x05;
const GPIO: usize = 0x09;
const OLAT: usize = 0x0A;
/// Keeps the register pointer from stepping.
const SEQOP: u8 = 0x20;
/// Puts an MCP23017's two ports in separate banks, instead of interleaving their registers.
const BANK: u8 = 0x80;

#[derive(Clone, Copy)]
pub struct Expander {
    part: Part,
    /// Each register of port A and port B.
    registers: [[u8; 2]; OLAT + 1],
    pointer: usize,
    expects_pointer: bool,
}

impl Expander {
    pub fn new(part: Part) -> Self {
        let mut registers = [[0; 2]; OLAT + 1];
        registers[if part == Part::Pcf8574 { OLAT } else { IODIR }] = [0xFF; 2];
        Self { part, registers, pointer: 0, expects_pointer: false }
    }

    /// One that a driver has set up to write a port many times in one transfer.
    #[cfg(feature = "cli")]
    pub fn running(part: Part, banked: bool) -> Self {
        let mut registers = [[0; 2]; OLAT + 1];
        registers[IOCON] = [SEQOP | if banked { BANK } else { 0 }; 2];
        Self { registers, ..Self::new(part) }
    }

    pub fn start(&mut self, reading: bool) {
        self.expects_pointer = !reading;
    }

    fn is_interleaved(&self) -> bool {
        self.part == Part::Mcp23017 && self.registers[IOCON][0] & BANK == 0
    }

    /// The register that the pointer is at, and its port.
    fn addressed(&self) -> Option<(usize, usize)> {
        let (register, port) = match self.part {
            Part::Mcp23017 if self.is_interleaved() => (self.pointer / 2, self.pointer % 2),
            Part::Mcp23017 => (self.pointer % 16, self.pointer / 16),
            Part::Mcp23008 => (self.pointer, 0),
            _ => (GPIO, 0),
        };
        (register <= OLAT && port < 2).then_some((register, port))
    }

    fn advance(&mut self) {
        let steps = self.registers[IOCON][0] & SEQOP == 0;
        self.pointer = match (self.is_interleaved(), steps) {
            (true, true) => (self.pointer + 1) % (2 * OLAT + 2),
            (true, false) => self.pointer ^ 1,
            (false, false) => self.pointer,
            (false, true) => match self.addressed() {
                Some((OLAT, 0)) if self.part == Part::Mcp23017 => 0x10,
                Some((..OLAT, _)) => self.pointer + 1,
                _ => 0,
            },
        };
    }

    pub fn write(&mut self, byte: u8) {
        if core::mem::take(&mut self.expects_pointer) && self.part != Part::Pcf8574 {
            self.pointer = byte.into();
            return;
        }
        match self.addressed() {
            Some((IOCON, _)) => self.registers[IOCON] = [byte; 2],
            Some((GPIO, port)) => self.registers[OLAT][port] = byte,
            Some((register, port)) => self.registers[register][port] = byte,
            None => {}
        }
        self.advance();
    }

    /// `sample` gives the levels on the eight pins from the one that it is given.
    pub fn read(&mut self, sample: impl FnOnce(usize) -> u8) -> u8 {
        let registers = &self.registers;
        let byte = match self.addressed() {
            Some((GPIO, port)) => sample(8 * port) ^ registers[IPOL][port] & registers[IODIR][port],
            Some((register, port)) => registers[register][port],
            None => 0,
        };
        self.advance();
        byte
    }

    pub fn port(&self) -> Port {
        Port {
            outputs: !u16::from_le_bytes(self.registers[IODIR]),
            high: u16::from_le_bytes(self.registers[OLAT]),
        }
    }
}

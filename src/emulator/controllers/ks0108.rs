//! The KS0108B: 64 columns of eight pages.

use fastrand::Rng;

use super::controller::{Controller, Effect, Locates, Paint, bit};
use crate::emulator::checks::WarningKind;
use crate::emulator::glass::Glass;
use crate::emulator::time::{MICROS, Nanos};

/// Up to three periods of a 250 kHz CLK1.
const BUSY: Nanos = 12 * MICROS;

pub(super) struct Ks0108 {
    left: usize,
    mirrored: bool,
    ram: [[u8; 64]; 8],
    on: bool,
    start_line: usize,
    page: usize,
    column: usize,
    /// Whether the column has run past 63 since it was last set.
    wrapped: bool,
    output: u8,
}

impl Ks0108 {
    pub fn new(chip: usize, mirrored: bool) -> Self {
        Self {
            left: 64 * chip,
            mirrored,
            ram: [[0; 64]; 8],
            on: false,
            start_line: 0,
            page: 0,
            column: 0,
            wrapped: false,
            output: 0,
        }
    }

    fn advance(&mut self) {
        self.column = (self.column + 1) % 64;
        self.wrapped |= self.column == 0;
    }
}

impl Controller for Ks0108 {
    fn command(&mut self, byte: u8) -> Effect {
        let name = match byte {
            0b0011_1110..=0b0011_1111 => {
                self.on = bit(byte, 0);
                if self.on { "display on" } else { "display off" }
            }
            0b0100_0000..=0b0111_1111 => {
                (self.column, self.wrapped) = (usize::from(byte % 64), false);
                return Effect::new("set column", BUSY).locating(Locates::COLUMN);
            }
            0b1011_1000..=0b1011_1111 => {
                self.page = usize::from(byte % 8);
                return Effect::new("set page", BUSY).locating(Locates::ROW);
            }
            0b1100_0000.. => {
                self.start_line = usize::from(byte % 64);
                "set start line"
            }
            _ => return Effect::unknown(),
        };
        Effect::new(name, BUSY)
    }

    fn write(&mut self, byte: u8) -> Effect {
        let wrapped = core::mem::take(&mut self.wrapped);
        self.ram[self.page][self.column] = byte;
        self.advance();
        Effect::new("write RAM", BUSY).warn_if(wrapped, WarningKind::ColumnWrap)
    }

    fn output(&self) -> u8 {
        self.output
    }

    fn read(&mut self) -> Effect {
        self.output = self.ram[self.page][self.column];
        self.advance();
        Effect::new("read RAM", BUSY)
    }

    fn status(&self, in_reset: bool) -> u8 {
        u8::from(!self.on) << 5 | u8::from(in_reset) << 4
    }

    fn is_four_bit(&self) -> bool {
        false
    }

    fn reset(&mut self) {
        (self.on, self.start_line) = (false, 0);
    }

    fn fill_ram(&mut self, byte: &mut dyn FnMut() -> u8) {
        self.ram.as_flattened_mut().fill_with(&mut *byte);
        // The chip has no power-on reset of its own.
        self.start_line = usize::from(byte() % 64);
        self.page = usize::from(byte() % 8);
        self.column = usize::from(byte() % 64);
        self.output = byte();
    }

    fn scramble_modes(&mut self, rng: &mut Rng) {
        self.on = rng.bool();
    }
}

impl Paint for Ks0108 {
    fn paint(&self, glass: &mut Glass, _blink: bool) {
        if !self.on {
            return;
        }
        for y in 0..64 {
            let line = (y + self.start_line) % 64;
            for (column, &byte) in self.ram[line / 8].iter().enumerate() {
                let x = if self.mirrored { 63 - column } else { column };
                glass.set(self.left + x, y, bit(byte, line as u8 % 8));
            }
        }
    }
}

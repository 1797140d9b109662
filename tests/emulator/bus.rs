//! A slow, obviously correct MCU, which tests use to play datasheet sequences.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::SpiBus;
use monolcd::emulator::{Emulator, Family, Frequency, Glass, Interface, Line, Model};

pub struct Mcu {
    pub lcd: Emulator,
    pub four_bit: bool,
    pub enable: Line,
}

impl Mcu {
    /// Powers the module up, and waits until it is ready.
    pub fn new(model: Model) -> Self {
        let lcd = Emulator::new(model);
        lcd.wait(Duration::from_millis(50));
        Self { lcd, four_bit: false, enable: Line::E }
    }

    pub fn set(&self, line: Line, high: bool) {
        self.lcd.pin(line).set_state(high.into()).unwrap();
    }

    pub fn wait(&self, nanos: u64) {
        self.lcd.wait(Duration::from_nanos(nanos));
    }

    fn first_data_line(&self) -> usize {
        if self.four_bit { 4 } else { 0 }
    }

    pub fn put(&self, byte: u8) {
        for bit in self.first_data_line()..8 {
            self.set(Line::DATA[bit], byte >> bit & 1 != 0);
        }
    }

    /// One write cycle: E falls after 2 µs, and the cycle ends 1 µs later.
    pub fn strobe(&self, rs: bool, bus: u8) {
        self.set(Line::Rs, rs);
        self.set(Line::Rw, false);
        self.put(bus);
        self.wait(1000);
        self.set(self.enable, true);
        self.wait(1000);
        self.set(self.enable, false);
        self.wait(1000);
    }

    /// Writes a byte without waiting for it to execute.
    pub fn send(&self, rs: bool, byte: u8) {
        let model = self.lcd.model();
        if model.interface() == Interface::Serial {
            let byte = if model.family() == Family::Ks0073 { byte.reverse_bits() } else { byte };
            self.spi(&[if rs { 0xFA } else { 0xF8 }, byte & 0xF0, byte << 4]);
        } else {
            self.strobe(rs, byte);
            if self.four_bit {
                self.strobe(rs, byte << 4);
            }
        }
    }

    pub fn spi(&self, bytes: &[u8]) {
        self.lcd.spi(Frequency::mhz(1)).write(bytes).unwrap();
    }

    pub fn commands(&self, bytes: &[u8]) {
        for &byte in bytes {
            self.send(false, byte);
            self.wait(5_000_000);
        }
    }

    pub fn data(&self, bytes: &[u8]) {
        for &byte in bytes {
            self.send(true, byte);
            self.wait(100_000);
        }
    }

    fn read_cycle(&self, rs: bool) -> u8 {
        Line::DATA.iter().for_each(|&line| self.lcd.pin(line).release());
        self.set(Line::Rs, rs);
        self.set(Line::Rw, true);
        self.wait(1000);
        self.set(self.enable, true);
        self.wait(1000);
        let level = |bit: usize| u8::from(self.lcd.pin(Line::DATA[bit]).is_high().unwrap()) << bit;
        let byte = (self.first_data_line()..8).map(level).sum();
        self.set(self.enable, false);
        self.wait(1000);
        byte
    }

    fn read(&self, rs: bool) -> u8 {
        let first = self.read_cycle(rs);
        if self.four_bit { first | self.read_cycle(rs) >> 4 } else { first }
    }

    pub fn status(&self) -> u8 {
        self.read(false)
    }

    pub fn read_data<const N: usize>(&self) -> [u8; N] {
        [(); N].map(|()| {
            let byte = self.read(true);
            self.wait(100_000);
            byte
        })
    }

    /// Waits for the first moment at which blinking things are, or are not, in their other phase.
    pub fn wait_for_blink(&self, blinked: bool) {
        while (self.lcd.now().as_millis() / 375 % 2 == 1) != blinked {
            self.wait(1_000_000);
        }
    }

    pub fn lit(&self) -> Vec<(i32, i32)> {
        let glass = self.lcd.glass();
        glass.bounding_box().points().filter(|&point| glass.is_lit(point)).map(Into::into).collect()
    }

    pub fn area(&self, x: i32, y: i32, width: u32, height: u32) -> Glass {
        self.lcd.glass().crop(Rectangle::new(Point::new(x, y), Size::new(width, height)))
    }

    #[track_caller]
    pub fn assert_art(&self, x: i32, y: i32, rows: &[&str]) {
        let expected = Glass::from_art(rows);
        self.area(x, y, expected.size().width, expected.size().height).assert_matches(expected);
    }

    #[track_caller]
    pub fn assert_text(&self, rows: &[&str]) {
        self.lcd.glass().assert_text(rows);
        self.lcd.assert_no_violations();
    }
}

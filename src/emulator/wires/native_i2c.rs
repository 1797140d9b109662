//! The I2C port of the AiP31068 and the ST7032, and the Grove module's LED driver beside it.
//!
//! A control byte carries RS. With its Co bit set, one byte and then another control byte follow;
//! otherwise every byte does, up to the stop.

use crate::emulator::controllers::Module;
use crate::emulator::model::{Model, Variant};

const CONTINUES: u8 = 0x80;
const REGISTER_SELECT: u8 = 0x40;

const LED_DRIVER_ADDRESS: u8 = 0x62;

#[derive(Clone, Copy)]
enum Expects {
    /// A control byte, or with one at hand, what it announces.
    Stream(Option<u8>),
    LedPointer,
    LedRegister,
}

pub struct NativeI2c {
    expects: Expects,
    light: Option<Pca9633>,
}

impl NativeI2c {
    pub const ADDRESS: u8 = 0x3E;

    pub fn new(model: &Model) -> Self {
        let light = (model.variant == Variant::GroveRgb).then(Pca9633::new);
        Self { expects: Expects::Stream(None), light }
    }

    /// Returns whether anything acknowledges. The controller cannot be read.
    pub fn start(&mut self, address: u8, reading: bool) -> bool {
        self.expects = match address {
            Self::ADDRESS if !reading => Expects::Stream(None),
            LED_DRIVER_ADDRESS if self.light.is_some() => Expects::LedPointer,
            _ => return false,
        };
        true
    }

    /// Takes a byte of the controller's stream. Returns its RS, unless it is a control byte.
    pub fn register_of(control: &mut Option<u8>, byte: u8) -> Option<bool> {
        let Some(announced) = *control else {
            *control = Some(byte);
            return None;
        };
        control.take_if(|_| announced & CONTINUES != 0);
        Some(announced & REGISTER_SELECT != 0)
    }

    pub fn write(&mut self, byte: u8, module: &mut Module) {
        match (&mut self.expects, &mut self.light) {
            (Expects::Stream(control), _) => {
                if let Some(is_data) = Self::register_of(control, byte) {
                    module.write_whole(0, is_data, byte);
                }
            }
            (Expects::LedPointer, Some(light)) => {
                (light.pointer, self.expects) = (byte, Expects::LedRegister);
            }
            (_, Some(light)) => *light.access() = byte,
            (_, None) => {}
        }
    }

    pub fn read(&mut self) -> u8 {
        self.light.as_mut().map_or(0xFF, |light| *light.access())
    }

    /// `None` if the light is on a line of its own.
    pub fn is_lit(&self) -> Option<bool> {
        self.light.as_ref().map(Pca9633::is_lit)
    }
}

const MODE1: usize = 0x00;
const MODE2: usize = 0x01;
const PWM0: usize = 0x02;
const GRPPWM: usize = 0x06;
const LEDOUT: usize = 0x08;
const SLEEP: u8 = 0x10;

struct Pca9633 {
    registers: [u8; 16],
    /// The register in the low nibble, and how to step in the top three bits.
    pointer: u8,
}

impl Pca9633 {
    fn new() -> Self {
        let mut registers = [0; 16];
        (registers[MODE1], registers[MODE2], registers[GRPPWM]) = (SLEEP | 0x01, 0x05, 0xFF);
        Self { registers, pointer: 0 }
    }

    /// The addressed register, after which the pointer moves on.
    fn access(&mut self) -> &mut u8 {
        let register = self.pointer & 0x0F;
        let (first, last) = match self.pointer >> 5 {
            0b100 => (0x00, 0x0C),
            0b101 => (0x02, 0x05),
            0b110 => (0x06, 0x07),
            0b111 => (0x02, 0x07),
            _ => (register, register),
        };
        self.pointer = self.pointer & 0xF0 | if register >= last { first } else { register + 1 };
        &mut self.registers[usize::from(register)]
    }

    /// The colours are on the first three outputs.
    fn is_lit(&self) -> bool {
        let registers = &self.registers;
        (0..3).any(|led| {
            let pulses = registers[MODE1] & SLEEP == 0 && registers[PWM0 + led] > 0;
            match registers[LEDOUT] >> (2 * led) & 0b11 {
                0b00 => false,
                0b01 => true,
                0b10 => pulses,
                _ => pulses && registers[GRPPWM] > 0,
            }
        })
    }
}

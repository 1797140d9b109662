//! The ST7920, after Sitronix's V4.0 datasheet, with the NHD-12864EZ guide's extras as an option.

use fastrand::Rng;

use super::controller::{Controller, Effect, Locates, bit, stepped};
use crate::emulator::checks::WarningKind;
use crate::emulator::model::{Interface, Model, Rom};
use crate::emulator::time::{MICROS, Nanos};

const BUSY: Nanos = 72 * MICROS;
const CLEAR: Nanos = 1600 * MICROS;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Memory {
    #[default]
    Ddram,
    Cgram,
    Gdram,
    Icons,
}

/// Everything that a reset clears.
#[derive(Default)]
pub(super) struct Registers {
    pub four_bit: bool,
    pub extended: bool,
    pub graphics: bool,
    pub display: bool,
    pub cursor: bool,
    pub blink: bool,
    pub standby: bool,
    pub decrement: bool,
    pub shift_on_write: bool,
    /// SR: whether `01xxxxxx` is a scroll address.
    pub scroll_select: bool,
    pub scroll: usize,
    /// How many words the text has moved left.
    pub shift: usize,
    pub reversed: [bool; 4],
    pub memory: Memory,
    /// A word address. In GDRAM it is sixteen times the row, plus the word.
    pub address: usize,
    pub second_byte: bool,
    pub expects_gdram_word: bool,
    // The guide's additions.
    pub asleep: bool,
    pub two_pages: bool,
    pub shown_page: usize,
    pub written_page: usize,
    /// How many dots each line has moved left.
    pub dot_shift: [usize; 4],
}

type Word = [u8; 2];

pub(super) struct St7920 {
    pub rom: Rom,
    pub guide_instructions: bool,
    serial: bool,
    /// Whether display on works with RE=1, as Marlin shows that it does on real chips.
    lenient: bool,
    pub registers: Registers,
    pub ddram: [Word; 64],
    pub cgram: [Word; 64],
    pub icons: [Word; 64],
    pub gdram: [[Word; 64 * 16]; 2],
    output: u8,
}

impl St7920 {
    pub fn new(model: &Model, guide_instructions: bool, lenient: bool) -> Self {
        Self {
            rom: model.rom.unwrap_or(Rom::Big5),
            lenient,
            guide_instructions,
            serial: model.interface == Interface::Serial,
            registers: Registers::default(),
            ddram: [[b' '; 2]; 64],
            cgram: [[0; 2]; 64],
            icons: [[0; 2]; 64],
            gdram: [[[0; 2]; 64 * 16]; 2],
            output: 0,
        }
    }

    fn point_at(&mut self, memory: Memory, address: usize) {
        let registers = &mut self.registers;
        (registers.memory, registers.address, registers.second_byte) = (memory, address, false);
    }

    fn function_set(&mut self, byte: u8) -> Effect {
        let registers = &mut self.registers;
        let before = [registers.four_bit, registers.extended, registers.graphics];
        registers.extended = bit(byte, 2);
        let as_in_guide = registers.extended && self.guide_instructions;
        // In the guide's extended function set, bit 4 is CL and not DL.
        if !self.serial && !as_in_guide {
            registers.four_bit = !bit(byte, 4);
        }
        if registers.extended {
            registers.graphics = bit(byte, 1);
            registers.two_pages = as_in_guide && bit(byte, 0);
        }
        let after = [registers.four_bit, registers.extended, registers.graphics];
        let changes = before.iter().zip(after).filter(|&(&before, after)| before != after).count();
        let name = if registers.extended { "extended function set" } else { "function set" };
        Effect::new(name, BUSY).warn_if(changes > 1, WarningKind::SeveralModeBits)
    }

    fn basic(&mut self, byte: u8) -> Effect {
        let registers = &mut self.registers;
        let name = match byte.ilog2() {
            0 => {
                (registers.decrement, registers.shift) = (false, 0);
                self.ddram = [[b' '; 2]; 64];
                self.point_at(Memory::Ddram, 0);
                return Effect::new("clear", CLEAR).locating(Locates::BOTH);
            }
            1 => {
                registers.shift = 0;
                self.point_at(Memory::Ddram, 0);
                return Effect::new("home", BUSY).locating(Locates::BOTH);
            }
            2 => {
                (registers.decrement, registers.shift_on_write) = (!bit(byte, 1), bit(byte, 0));
                "entry mode"
            }
            3 => {
                (registers.display, registers.cursor, registers.blink) =
                    (bit(byte, 2), bit(byte, 1), bit(byte, 0));
                "display control"
            }
            4 if bit(byte, 3) => {
                registers.shift = stepped(registers.shift, !bit(byte, 2), 16);
                "shift display"
            }
            4 => {
                self.next_word(bit(byte, 2));
                "move cursor"
            }
            6 if registers.scroll_select => return Effect::unknown(),
            6 => {
                self.point_at(Memory::Cgram, usize::from(byte % 64));
                return Effect::new("set CGRAM address", BUSY).locating(Locates::BOTH);
            }
            _ => {
                self.point_at(Memory::Ddram, usize::from(byte % 64));
                return Effect::new("set DDRAM address", BUSY).locating(Locates::BOTH);
            }
        };
        Effect::new(name, BUSY)
    }

    fn extended(&mut self, byte: u8, expects_gdram_word: bool) -> Effect {
        let registers = &mut self.registers;
        let name = match byte.ilog2() {
            0 => {
                registers.standby = true;
                "standby"
            }
            1 => {
                registers.scroll_select = bit(byte, 0);
                "scroll or RAM address select"
            }
            2 => {
                registers.reversed[usize::from(byte % 4)] ^= true;
                "reverse line"
            }
            6 if registers.scroll_select => {
                registers.scroll = usize::from(byte % 64);
                "set scroll address"
            }
            7 if expects_gdram_word => {
                registers.address += usize::from(byte % 16);
                return Effect::new("set GDRAM horizontal address", BUSY).locating(Locates::BOTH);
            }
            7 => {
                registers.expects_gdram_word = true;
                self.point_at(Memory::Gdram, usize::from(byte % 64) * 16);
                "set GDRAM vertical address"
            }
            _ if self.guide_instructions => self.guide_instruction(byte),
            3 if self.lenient && bit(byte, 2) => {
                return self.basic(byte).warn_if(true, WarningKind::UnknownInstruction);
            }
            _ => return Effect::unknown(),
        };
        Effect::new(name, BUSY)
    }

    fn guide_instruction(&mut self, byte: u8) -> &'static str {
        let registers = &mut self.registers;
        match byte.ilog2() {
            3 => {
                registers.asleep = !bit(byte, 2);
                (registers.shown_page, registers.written_page) =
                    (bit(byte, 1).into(), bit(byte, 0).into());
                "sleep and graphic page"
            }
            4 => {
                for (line, shift) in registers.dot_shift.iter_mut().enumerate() {
                    if !bit(byte, 3) || line == usize::from(byte % 4) {
                        *shift = stepped(*shift, !bit(byte, 2), 256);
                    }
                }
                "shift by dot"
            }
            _ => {
                self.point_at(Memory::Icons, usize::from(byte % 64));
                "set icon RAM address"
            }
        }
    }

    fn next_word(&mut self, up: bool) {
        let Registers { memory, address, .. } = self.registers;
        let next = match memory {
            Memory::Gdram => address / 16 * 16 + stepped(address % 16, up, 16),
            _ => stepped(address, up, 64),
        };
        self.point_at(memory, next);
    }

    /// The addressed byte, after which the address moves on.
    fn access(&mut self) -> &mut u8 {
        let Registers { memory, address, second_byte, decrement, two_pages, written_page, .. } =
            self.registers;
        self.registers.expects_gdram_word = false;
        self.registers.standby = false;
        if second_byte {
            self.next_word(!decrement);
        } else {
            self.registers.second_byte = true;
        }
        let words: &mut [Word] = match memory {
            Memory::Ddram => &mut self.ddram,
            Memory::Cgram => &mut self.cgram,
            Memory::Icons => &mut self.icons,
            Memory::Gdram => &mut self.gdram[if two_pages { written_page } else { 0 }],
        };
        &mut words[address][usize::from(second_byte)]
    }
}

impl Controller for St7920 {
    fn command(&mut self, byte: u8) -> Effect {
        if byte == 0 {
            return Effect::new("no operation", 0);
        }
        self.registers.standby = false;
        let expects_gdram_word = core::mem::take(&mut self.registers.expects_gdram_word);
        match byte.ilog2() {
            5 => self.function_set(byte),
            _ if self.registers.extended => self.extended(byte, expects_gdram_word),
            _ => self.basic(byte),
        }
    }

    fn write(&mut self, byte: u8) -> Effect {
        let registers = &mut self.registers;
        if registers.memory == Memory::Ddram && registers.shift_on_write && registers.second_byte {
            registers.shift = stepped(registers.shift, !registers.decrement, 16);
        }
        *self.access() = byte;
        let name = match self.registers.memory {
            Memory::Ddram => "write DDRAM",
            Memory::Cgram => "write CGRAM",
            Memory::Gdram => "write GDRAM",
            Memory::Icons => "write icon RAM",
        };
        Effect::new(name, BUSY)
    }

    fn skip_write(&mut self) {
        self.registers.expects_gdram_word = false;
    }

    fn output(&self) -> u8 {
        self.output
    }

    fn read(&mut self) -> Effect {
        self.output = *self.access();
        Effect::new("read RAM", BUSY)
    }

    fn status(&self, _in_reset: bool) -> u8 {
        let length = if self.registers.memory == Memory::Gdram { 16 } else { 64 };
        (self.registers.address % length) as u8
    }

    fn is_four_bit(&self) -> bool {
        self.registers.four_bit
    }

    fn reset(&mut self) {
        self.registers = Registers::default();
    }

    fn fill_ram(&mut self, byte: &mut dyn FnMut() -> u8) {
        let [first_page, second_page] = &mut self.gdram;
        for words in [&mut self.cgram[..], &mut self.icons, first_page, second_page] {
            words.as_flattened_mut().fill_with(&mut *byte);
        }
        // Flipping a bit keeps the values random, and makes all-zero RAM blank.
        self.ddram.as_flattened_mut().fill_with(|| byte() ^ b' ');
        self.output = byte();
    }

    fn scramble_modes(&mut self, rng: &mut Rng) {
        let guide = self.guide_instructions;
        let memory = [Memory::Ddram, Memory::Cgram, Memory::Gdram][rng.usize(..3)];
        let expects_gdram_word = memory == Memory::Gdram && rng.bool();
        self.registers = Registers {
            four_bit: !self.serial && rng.bool(),
            extended: expects_gdram_word || rng.bool(),
            graphics: rng.bool(),
            display: rng.bool(),
            cursor: rng.bool(),
            blink: rng.bool(),
            standby: rng.bool(),
            decrement: rng.bool(),
            shift_on_write: rng.bool(),
            scroll_select: rng.bool(),
            scroll: rng.usize(..64),
            shift: rng.usize(..16),
            memory,
            address: if expects_gdram_word { 16 * rng.usize(..64) } else { rng.usize(..64) },
            second_byte: rng.bool(),
            expects_gdram_word,
            asleep: guide && rng.bool(),
            two_pages: guide && rng.bool(),
            ..self.registers
        };
    }
}

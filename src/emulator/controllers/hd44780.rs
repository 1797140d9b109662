//! The HD44780U, and the chips that copy or extend it.

use std::vec::Vec;

use embedded_hal::digital::PinState;
use fastrand::Rng;

use super::character_rom::CharacterRom;
use super::controller::{Controller, Effect, Locates, bit, stepped};
use super::st7032::Drive;
use crate::emulator::checks::WarningKind;
use crate::emulator::model::{CellSize, Geometry, Model, Panel, Run, Supply, Variant};
use crate::emulator::time::Nanos;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum InstructionSet {
    Hd44780,
    Aip31068,
    St7032,
    /// The KS0073's set 1, with IE high.
    Full,
    /// The KS0073's set 2, with IE low.
    Reduced,
}

impl InstructionSet {
    pub fn is_ks0073(self) -> bool {
        matches!(self, Self::Full | Self::Reduced)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Memory {
    #[default]
    Ddram,
    Cgram,
    Segram,
}

#[derive(Clone, Copy)]
enum Work {
    Instruction,
    Data,
    Clear,
}

/// Everything that a reset clears.
#[derive(Default)]
pub(super) struct Registers {
    four_bit: bool,
    two_lines: bool,
    pub display: bool,
    pub cursor: bool,
    pub blink: bool,
    decrement: bool,
    shift_on_write: bool,
    memory: Memory,
    pub address: usize,
    /// How many cells each band has moved left.
    pub shift: [usize; 4],
    /// The HD44780's F.
    tall_font: bool,
    /// The KS0073's RE, or the ST7032's IS.
    extended: bool,
    // The ST7032's additions.
    double_height: bool,
    pub drive: Drive,
    // The KS0073's additions.
    four_lines: bool,
    pub six_dots: bool,
    pub inverting_cursor: bool,
    pub powered_down: bool,
    pub segments_reversed: bool,
    pub reverse: bool,
    pub pattern_blink: bool,
    /// DH: whether `0001xxxx` sets the shift mask or the scroll mask.
    shift_select: bool,
    shift_mask: u8,
    pub scroll_mask: u8,
    pub scroll: usize,
}

impl Registers {
    pub fn lines(&self) -> usize {
        if self.four_lines { 4 } else { 1 + usize::from(self.two_lines) }
    }

    /// The 80 bytes of DDRAM are shared equally between the lines.
    pub fn line_length(&self) -> usize {
        80 / self.lines()
    }

    pub fn line_start(&self, line: usize) -> usize {
        line * 128 / self.lines()
    }

    pub fn uses_tall_font(&self) -> bool {
        self.tall_font && !self.two_lines
    }

    pub fn uses_double_height(&self) -> bool {
        self.double_height && !self.two_lines
    }

    /// The position of the address among the 80 bytes, if it is one of them.
    fn ddram_index(&self) -> Option<usize> {
        let pitch = self.line_start(1);
        let (line, column) = (self.address / pitch, self.address % pitch);
        (column < self.line_length()).then(|| line * self.line_length() + column)
    }

    fn step_address(&mut self, up: bool) {
        self.address = match (self.memory, self.ddram_index()) {
            (Memory::Cgram, _) => stepped(self.address, up, 64),
            (Memory::Segram, _) => stepped(self.address, up, 16),
            (Memory::Ddram, None) => stepped(self.address, up, 128),
            (Memory::Ddram, Some(index)) => {
                let next = stepped(index, up, 80);
                self.line_start(next / self.line_length()) + next % self.line_length()
            }
        };
    }
}

pub(super) struct Hd44780 {
    pub set: InstructionSet,
    pub rom: CharacterRom,
    pub runs: Vec<Run>,
    pub cell: CellSize,
    pub supply: Supply,
    pub registers: Registers,
    pub ddram: [u8; 128],
    pub cgram: [u8; 64],
    pub segram: [u8; 16],
    output: u8,
}

impl Hd44780 {
    pub fn new(model: &Model, geometry: &Geometry, cell: CellSize, chip: usize) -> Self {
        let set = match (&model.panel, model.variant) {
            (Panel::Ks0073 { ie: PinState::High, .. }, _) => InstructionSet::Full,
            (Panel::Ks0073 { .. }, _) => InstructionSet::Reduced,
            (_, Variant::St7032) => InstructionSet::St7032,
            (_, Variant::Aip31068 | Variant::GroveRgb) => InstructionSet::Aip31068,
            _ => InstructionSet::Hd44780,
        };
        let runs = geometry.runs.iter().filter(|run| run.chip == chip).copied().collect();
        let registers = Registers::default();
        let mut chip = Self {
            set,
            rom: CharacterRom::of(model),
            supply: model.supply,
            runs,
            cell,
            registers,
            ddram: [0; 128],
            cgram: [0; 64],
            segram: [0; 16],
            output: 0,
        };
        chip.reset();
        chip
    }

    fn effect(&self, name: &'static str, work: Work) -> Effect {
        let times: [Nanos; 3] = match self.set {
            // The address counter moves 4 µs after the 37.
            InstructionSet::Hd44780 => [37_000, 41_000, 1_520_000],
            InstructionSet::St7032 => [18_500, 18_500, 760_000],
            _ => [39_000, 43_000, 1_530_000],
        };
        Effect::new(name, times[work as usize] * if self.registers.six_dots { 6 } else { 5 } / 5)
    }

    fn addressed(&mut self) -> &mut u8 {
        let address = self.registers.address;
        match self.registers.memory {
            Memory::Ddram => &mut self.ddram[address],
            Memory::Cgram => &mut self.cgram[address],
            Memory::Segram => &mut self.segram[address],
        }
    }

    fn point_at(&mut self, memory: Memory, address: u8) {
        (self.registers.memory, self.registers.address) = (memory, address.into());
        self.output = *self.addressed();
    }

    fn shift_display(&mut self, left: bool) {
        let mask = if self.set == InstructionSet::Full { self.registers.shift_mask } else { 0xF };
        for (band, shift) in (0..).zip(&mut self.registers.shift) {
            if bit(mask, band) {
                *shift = stepped(*shift, left, 80);
            }
        }
    }

    fn function_set(&mut self, byte: u8) -> &'static str {
        let registers = &mut self.registers;
        let on_i2c = matches!(self.set, InstructionSet::Aip31068 | InstructionSet::St7032);
        (registers.four_bit, registers.two_lines) = (!on_i2c && !bit(byte, 4), bit(byte, 3));
        if self.set == InstructionSet::St7032 {
            (registers.double_height, registers.extended) = (bit(byte, 2), bit(byte, 0));
            return if registers.extended { "function set, IS=1" } else { "function set, IS=0" };
        }
        if !self.set.is_ks0073() {
            registers.tall_font = bit(byte, 2);
            return "function set";
        }
        registers.extended = bit(byte, 2);
        if registers.extended {
            registers.pattern_blink = bit(byte, 1);
            return "function set, RE=1";
        }
        if self.set == InstructionSet::Full {
            (registers.shift_select, registers.reverse) = (bit(byte, 1), bit(byte, 0));
        }
        "function set, RE=0"
    }

    fn basic(&mut self, byte: u8) -> (&'static str, Work) {
        let registers = &mut self.registers;
        let name = match byte.ilog2() {
            0 | 1 => {
                registers.shift = [0; 4];
                if byte == 1 {
                    (self.ddram, registers.decrement) = ([b' '; 128], false);
                }
                self.point_at(Memory::Ddram, 0);
                return (if byte == 1 { "clear" } else { "home" }, Work::Clear);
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
                self.shift_display(!bit(byte, 2));
                "shift display"
            }
            4 => {
                registers.step_address(bit(byte, 2));
                self.output = *self.addressed();
                "move cursor"
            }
            5 => self.function_set(byte),
            6 => {
                self.point_at(Memory::Cgram, byte % 64);
                "set CGRAM address"
            }
            _ => {
                self.point_at(Memory::Ddram, byte % 128);
                "set DDRAM address"
            }
        };
        (name, Work::Instruction)
    }

    /// The instructions that RE=1 or IS=1 changes, or `None` for one that it leaves as it is.
    fn extended(&mut self, byte: u8) -> Option<&'static str> {
        if self.set == InstructionSet::St7032 {
            if byte >> 4 != 4 {
                return self.registers.drive.command(byte);
            }
            self.point_at(Memory::Segram, byte % 16);
            return Some("set icon address");
        }
        let (registers, full) = (&mut self.registers, self.set == InstructionSet::Full);
        Some(match byte.ilog2() {
            1 if full => {
                registers.powered_down = bit(byte, 0);
                "power down mode"
            }
            2 if full => {
                registers.segments_reversed = bit(byte, 0);
                "segment direction"
            }
            3 => {
                (registers.six_dots, registers.inverting_cursor, registers.four_lines) =
                    (bit(byte, 2), bit(byte, 1), bit(byte, 0));
                "extended function set"
            }
            4 if registers.shift_select => {
                registers.shift_mask = byte % 16;
                "shift enable"
            }
            4 => {
                registers.scroll_mask = byte % 16;
                "scroll enable"
            }
            6 => {
                self.point_at(Memory::Segram, byte % 16);
                "set SEGRAM address"
            }
            7 => {
                registers.scroll = usize::from(byte % 64).min(48);
                "set scroll quantity"
            }
            _ => return None,
        })
    }
}

impl Controller for Hd44780 {
    fn command(&mut self, byte: u8) -> Effect {
        match (byte, self.set, self.registers.extended) {
            (0, ..) => return Effect::new("no operation", 0),
            // Segment direction must have bit 1 set.
            (0b100 | 0b101, InstructionSet::Full, true) => return Effect::unknown(),
            _ => {}
        }
        // The datasheet does not say which speed a change of font width runs at: take the faster.
        let before = self.effect("", Work::Instruction).time;
        if self.registers.extended
            && let Some(name) = self.extended(byte)
        {
            return Effect::new(name, before.min(self.effect(name, Work::Instruction).time));
        }
        let (name, work) = self.basic(byte);
        let locates = if matches!(byte, 1..=3 | 0x40..) { Locates::BOTH } else { Locates::NEITHER };
        self.effect(name, work).locating(locates)
    }

    fn write(&mut self, byte: u8) -> Effect {
        let Registers { memory, decrement, shift_on_write, .. } = self.registers;
        let outside = memory == Memory::Ddram && self.registers.ddram_index().is_none();
        if outside {
            // Undocumented, but firmware in the field reaches the second line through address 28.
            let pitch = self.registers.line_start(1);
            self.registers.address = self.registers.address.next_multiple_of(pitch) % 128;
        }
        *self.addressed() = byte;
        // One register serves both directions, so a read with no new address returns this byte.
        self.output = byte;
        self.registers.step_address(!decrement);
        if memory == Memory::Ddram && shift_on_write {
            self.shift_display(!decrement);
        }
        let name = match memory {
            Memory::Ddram => "write DDRAM",
            Memory::Cgram => "write CGRAM",
            Memory::Segram => "write SEGRAM",
        };
        self.effect(name, Work::Data).warn_if(outside, WarningKind::NoSuchAddress)
    }

    fn output(&self) -> u8 {
        self.output
    }

    fn read(&mut self) -> Effect {
        self.registers.step_address(!self.registers.decrement);
        self.output = *self.addressed();
        self.effect("read RAM", Work::Data)
    }

    fn status(&self, in_reset: bool) -> u8 {
        u8::from(in_reset) << 7 | self.registers.address as u8
    }

    fn is_four_bit(&self) -> bool {
        self.registers.four_bit
    }

    fn reset(&mut self) {
        self.registers = Registers { two_lines: self.set.is_ks0073(), ..Registers::default() };
        self.ddram = [b' '; 128];
    }

    fn fill_ram(&mut self, byte: &mut dyn FnMut() -> u8) {
        // The power-on reset clears DDRAM only if the supply rises fast enough, so assume not.
        // Flipping a bit keeps the values random, and makes all-zero RAM blank.
        self.ddram.fill_with(|| byte() ^ b' ');
        self.cgram.fill_with(&mut *byte);
        self.segram.fill_with(byte);
    }

    fn scramble_modes(&mut self, rng: &mut Rng) {
        // Instructions reach every state that the chip can be in, and no other.
        for _ in 0..200 {
            match rng.u8(..) >> rng.u8(..7) {
                // Clear and home would undo most of the damage.
                1 => {}
                2 | 3 if !(self.registers.extended && self.set == InstructionSet::Full) => {}
                byte => drop(self.command(byte)),
            }
        }
    }
}

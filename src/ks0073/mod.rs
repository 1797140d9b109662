//! The KS0073 and KS0074: an HD44780 with four lines, icons, dot scroll and a serial interface.
//!
//! The display type is [`CharacterLcd`](crate::CharacterLcd). In parallel mode, use the
//! [`hd44780`] buses. An input is high from 0.7 VDD, so 3.3 V logic is outside the datasheet on a
//! 5 V module.

mod instruction;
mod serial;

pub use instruction::{Address, IconBlink, Instruction, Lines};
pub use serial::{BitBang, Spi};

use crate::{
    CharacterController, CharacterModule, Direction, Switch,
    bus::plan::Action,
    character::{
        FiveByEight,
        controller::{Memory, Scripts, Start},
        geometry::{self, Geometry},
        script::Script,
        tile::Shape,
    },
    hd44780::{self, Rom, Timing, instruction::Location},
};

const RE: u8 = 0x04;
// With RE set.
const POWER_DOWN: u8 = 0x02;
const SEGMENT_DIRECTION: u8 = 0x06;
const EXTENDED_FUNCTION: u8 = 0x08;
const ENABLE_LINES: u8 = 0x10;
const SEGRAM: u8 = 0x40;
const SCROLL: u8 = 0x80;
const LONGEST_SCROLL: u8 = 48;

/// The DH bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Motion {
    Scroll,
    Shift,
}

/// The controller of a KS0073 or KS0074 module with a font 5 or 6 dots wide.
#[derive(Debug, Clone, Copy)]
pub struct Ks0073<const FONT_WIDTH: usize = 5> {
    power_down: Switch,
    mirror: Switch,
    inverting_cursor: Switch,
    reverse: Switch,
    blink: Switch,
    motion: Motion,
    shift_lines: Lines,
    scroll_lines: Lines,
    scroll: u8,
    /// How many cells each band has moved left.
    shifts: [u8; 4],
    icons: [u8; 16],
}

impl<const COLUMNS: usize, const ROWS: usize> CharacterModule<Ks0073, COLUMNS, ROWS> {
    /// A KS0073 or KS0074 panel of up to 80x1, 40x2 or 20x4 cells. Its ROM is [`Rom::Unknown`],
    /// which suits both chips; if yours is a KS0073, add `with_rom(Rom::Ks0073)`.
    pub const fn ks0073() -> Self {
        Self::of(Ks0073::NEW, Self::ks0073_geometry(), Timing::KS0073, Rom::Unknown)
    }

    /// The same in the six-dot font, for glass that has no gaps between its columns.
    pub const fn ks0073_six_dot() -> CharacterModule<Ks0073<6>, COLUMNS, ROWS> {
        CharacterModule::of(Ks0073::NEW, Self::ks0073_geometry(), Timing::KS0073, Rom::Unknown)
    }

    const fn ks0073_geometry() -> Geometry {
        const { assert!(COLUMNS * ROWS.next_power_of_two() <= 80, "the rows are too long") }
        let (lines, starts) = match ROWS {
            1 => (geometry::Lines::ONE, [0; 4]),
            2 => (geometry::Lines::TWO, [0x00, 0x40, 0, 0]),
            _ => (geometry::Lines::FOUR, [0x00, 0x20, 0x40, 0x60]),
        };
        Geometry::new(COLUMNS, ROWS, lines, starts)
    }
}

impl FiveByEight for Ks0073<5> {}

impl<const FONT_WIDTH: usize> Ks0073<FONT_WIDTH> {
    const NEW: Self = Self {
        power_down: Switch::Off,
        mirror: Switch::Off,
        inverting_cursor: Switch::Off,
        reverse: Switch::Off,
        blink: Switch::Off,
        motion: Motion::Scroll,
        shift_lines: Lines::ALL,
        scroll_lines: Lines::ALL,
        scroll: 0,
        shifts: [0; 4],
        icons: [0; 16],
    };

    fn extended_function(&self, script: &Script<'_>) -> u8 {
        let four_lines = u8::from(script.setup.geometry.lines == geometry::Lines::FOUR);
        let six_dots = u8::from(FONT_WIDTH == 6);
        EXTENDED_FUNCTION | six_dots << 2 | (self.inverting_cursor as u8) << 1 | four_lines
    }

    /// The function set that sets RE.
    fn opening(&self, script: &Script<'_>) -> u8 {
        script.function_set() | RE | (self.blink as u8) << 1
    }

    fn extended(&self, script: &mut Script<'_>, command: u8) {
        script.command(self.opening(script));
        script.command(command);
        script.command(self.function_set(script));
    }

    fn select(&mut self, motion: Motion, script: &mut Script<'_>) {
        if core::mem::replace(&mut self.motion, motion) != motion {
            script.command(self.function_set(script));
        }
    }

    fn write_icons(&self, script: &mut Script<'_>, first: u8, bytes: &[u8]) {
        script.command(self.opening(script));
        script.command(SEGRAM | first);
        bytes.iter().for_each(|&byte| script.data(byte));
        script.command(self.function_set(script));
    }
}

impl<const FONT_WIDTH: usize> CharacterController for Ks0073<FONT_WIDTH> {
    type Instruction = Instruction;
    type Address = Address;
}

impl<const FONT_WIDTH: usize> Scripts<Self> for Ks0073<FONT_WIDTH> {
    const SHAPE: Shape = Shape { width: FONT_WIDTH as u8, height: 8 };
    const RESET_PULSE: Option<u32> = Some(10_000);
    type Memories = [Memory; 1];
    const MEMORIES: [Memory; 1] = [Memory::NEW];

    fn function_set(&self, script: &Script<'_>) -> u8 {
        script.function_set() | (self.motion as u8) << 1 | self.reverse as u8
    }

    /// Until the first two have run, the chip may be in its slower low-power or six-dot mode.
    fn configure(&self, _: Start, script: &mut Script<'_>) {
        let slow = script.setup.unknown_mode;
        script.timed(Action::Write, self.opening(script), slow);
        script.timed(Action::Write, self.extended_function(script), slow);
        script.command(POWER_DOWN | self.power_down as u8);
        script.command(SEGMENT_DIRECTION | self.mirror as u8);
        script.command(self.function_set(script));
    }

    fn restore(&self, script: &mut Script<'_>) {
        let mut chip = *self;
        chip.select(Motion::Shift, script);
        // Bands that have moved equally go together, so that this is also right with IE low.
        let mut restored = 0;
        for shift in self.shifts {
            let bands = self.shifts.iter().rev();
            let equal = bands.fold(0, |lines, &other| lines << 1 | u8::from(other == shift));
            if shift != 0 && restored & equal == 0 {
                chip.extended(script, ENABLE_LINES | equal);
                script.shift_left(shift);
                restored |= equal;
            }
        }
        script.command(self.opening(script));
        script.command(ENABLE_LINES | self.shift_lines.0);
        chip.select(Motion::Scroll, script);
        script.command(self.opening(script));
        script.command(ENABLE_LINES | self.scroll_lines.0);
        script.command(SCROLL | self.scroll);
        self.write_icons(script, 0, &self.icons);
    }

    fn shift(&mut self, direction: Direction, script: &mut Script<'_>) {
        self.select(Motion::Shift, script);
        for (band, shift) in self.shifts.iter_mut().enumerate() {
            if self.shift_lines.0 >> band & 1 != 0 {
                *shift = script.setup.geometry.lines.shifted(*shift, direction);
            }
        }
    }

    fn unshift(&mut self) {
        self.shifts = [0; 4];
    }

    fn encode(
        &mut self,
        instruction: Instruction,
        script: &mut Script<'_>,
    ) -> Option<hd44780::Instruction> {
        let command = match instruction {
            Instruction::Basic(basic) => return Some(basic),
            Instruction::Reverse(switch) => {
                self.reverse = switch;
                script.command(self.function_set(script));
                return None;
            }
            Instruction::Blink(switch) => {
                self.blink = switch;
                script.command(self.opening(script));
                script.command(self.function_set(script));
                return None;
            }
            Instruction::Icons { byte, lit, blink } => {
                let (byte, pattern) = (byte % 16, (blink as u8) << 6 | lit & 0x3F);
                self.icons[usize::from(byte)] = pattern;
                self.write_icons(script, byte, &[pattern]);
                return None;
            }
            Instruction::PowerDown(switch) => {
                self.power_down = switch;
                POWER_DOWN | switch as u8
            }
            Instruction::MirrorSegments(switch) => {
                self.mirror = switch;
                SEGMENT_DIRECTION | switch as u8
            }
            Instruction::InvertingCursor(switch) => {
                self.inverting_cursor = switch;
                self.extended_function(script)
            }
            Instruction::ShiftLines(lines) => {
                self.select(Motion::Shift, script);
                self.shift_lines = lines;
                ENABLE_LINES | lines.0
            }
            Instruction::ScrollLines(lines) => {
                self.select(Motion::Scroll, script);
                self.scroll_lines = lines;
                ENABLE_LINES | lines.0
            }
            Instruction::Scroll { dots } => {
                self.select(Motion::Scroll, script);
                self.scroll = dots.min(LONGEST_SCROLL);
                SCROLL | self.scroll
            }
            Instruction::RawExtended(command) => command,
        };
        self.extended(script, command);
        None
    }

    fn locate(address: Address) -> Location {
        address.location()
    }

    fn address_icons(&self, byte: u8, script: &mut Script<'_>) {
        self.extended(script, SEGRAM | byte);
    }

    fn always_shows_cursor(&self) -> bool {
        self.inverting_cursor == Switch::On
    }
}

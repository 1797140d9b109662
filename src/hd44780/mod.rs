//! The HD44780 and its equivalents, such as the KS0066 and the SPLC780.
//!
//! The display type is [`CharacterLcd`](crate::CharacterLcd). The buses here also serve a
//! [KS0073 or KS0074](crate::ks0073).

mod backpack;
pub(crate) mod instruction;
mod pin_map;
mod pins;
pub(crate) mod rom;
mod timing;

pub use backpack::Backpack;
pub use instruction::{Address, Instruction, Status};
pub use pin_map::{ExpanderPins, PinMap};
pub use pins::Pins;
pub use rom::Rom;
pub use timing::Timing;

use crate::{
    CharacterController, CharacterModule, Direction,
    bus::pacer::Family,
    character::{
        controller::{Location, Scripts, Setup},
        geometry::{Geometry, Lines},
        script::{Kind, Script},
        slots::Bank,
        tile::Shape,
    },
};

const TALL_FONT: u8 = 0x04;

/// The controller of a module with a font 8 or 10 dots high, and one or two chips.
///
/// Plain `Hd44780` is also the `C` of every character module's [`Bus<C>`](crate::bus::Bus).
#[derive(Debug, Clone, Copy)]
pub struct Hd44780<const FONT_HEIGHT: usize = 8, const CHIPS: usize = 1> {
    /// How many cells the display has moved left.
    shift: u8,
}

impl Family for Hd44780 {
    const CHIPS: usize = 2;
}

impl<const COLUMNS: usize, const ROWS: usize> CharacterModule<Hd44780, COLUMNS, ROWS> {
    /// A panel of up to 80 cells with the A00 ROM and the usual wiring: rows start at 0x00 and
    /// 0x40, and a third and fourth continue them.
    pub const fn hd44780() -> Self {
        const { assert!(COLUMNS * ROWS.next_multiple_of(2) <= 80 || ROWS == 1, "use hd44780_dual") }
        let lines = if ROWS == 1 { Lines::One } else { Lines::Two };
        let starts = [0x00, 0x40, COLUMNS as u8, 0x40 + COLUMNS as u8];
        Self::of(Geometry::new(COLUMNS, ROWS, lines, starts), Timing::DATASHEET, Rom::A00)
    }
}

impl<const COLUMNS: usize> CharacterModule<Hd44780<8, 2>, COLUMNS, 4> {
    /// A four-row panel whose lower half has a second chip, on E2.
    pub const fn hd44780_dual() -> Self {
        Self::of(Geometry::dual(COLUMNS), Timing::DATASHEET, Rom::A00)
    }
}

impl<const COLUMNS: usize> CharacterModule<Hd44780, COLUMNS, 1> {
    /// A row that is two lines to the controller, as on most 16x1 panels: its right half starts
    /// at 0x40.
    pub const fn hd44780_split() -> Self {
        Self::of(Geometry::split(COLUMNS), Timing::DATASHEET, Rom::A00)
    }

    /// A row of cells 11 dots high, in the 5x10 font. It has four CGRAM slots.
    pub const fn hd44780_5x10() -> CharacterModule<Hd44780<10>, COLUMNS, 1> {
        let geometry = Geometry::new(COLUMNS, 1, Lines::One, [0; 4]);
        CharacterModule::of(geometry, Timing::DATASHEET, Rom::A00)
    }
}

impl<const FONT_HEIGHT: usize, const CHIPS: usize> CharacterController
    for Hd44780<FONT_HEIGHT, CHIPS>
{
    type Instruction = Instruction;
    type Address = Address;
}

impl<const FONT_HEIGHT: usize, const CHIPS: usize> Scripts<Self> for Hd44780<FONT_HEIGHT, CHIPS> {
    const NEW: Self = Self { shift: 0 };
    const SHAPE: Shape = Shape { width: 5, height: if FONT_HEIGHT == 10 { 11 } else { 8 } };
    type Banks = [Bank; CHIPS];
    const BANKS: [Bank; CHIPS] = [Bank::UNKNOWN; CHIPS];

    fn function_set(&self, setup: Setup) -> u8 {
        setup.function_set() | if Self::SHAPE.is_tall() { TALL_FONT } else { 0 }
    }

    fn configure(&self, setup: Setup, script: &mut Script) {
        script.command(self.function_set(setup));
    }

    fn restore(&self, _: Setup, script: &mut Script) {
        script.push(Kind::ShiftLeft, self.shift);
    }

    fn shift(&mut self, direction: Direction, setup: Setup, _: &mut Script) {
        self.shift = setup.lines.shifted(self.shift, direction);
    }

    fn unshift(&mut self) {
        self.shift = 0;
    }

    fn encode(
        &mut self,
        instruction: Instruction,
        _: Setup,
        _: &mut Script,
    ) -> Option<Instruction> {
        Some(instruction)
    }

    fn locate(address: Address) -> Location {
        address.location()
    }
}

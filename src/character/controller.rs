//! What a character display asks of its controller: scripts, and no I/O.

use super::{geometry::Lines, script::Script, slots::Bank, tile::Shape};
use crate::{
    Chip, Direction,
    bus::Interface,
    hd44780::{
        Instruction,
        instruction::{EIGHT_BIT, FUNCTION_SET, TWO_LINES},
    },
};

/// [`Hd44780`](crate::hd44780::Hd44780) or [`Ks0073`](crate::ks0073::Ks0073).
pub trait CharacterController: Scripts<Self> + Copy {
    /// What [`CharacterLcd::send`](crate::CharacterLcd::send) takes.
    type Instruction: From<Instruction>;
    /// Where [`CharacterLcd::read`](crate::CharacterLcd::read) starts.
    type Address;
}

/// The value holds the modes that only this kind of controller has.
pub trait Scripts<C: CharacterController> {
    const NEW: Self;
    const SHAPE: Shape;
    const HAS_RESET: bool = false;
    /// One for each chip.
    type Banks: AsRef<[Bank]> + AsMut<[Bank]> + core::fmt::Debug;
    const BANKS: Self::Banks;

    /// The function set that is in force between scripts.
    fn function_set(&self, setup: Setup) -> u8;
    /// Brings a chip whose interface has just been woken to the basic instruction set.
    fn configure(&self, setup: Setup, script: &mut Script);
    /// Restores the other modes, after clear or home.
    fn restore(&self, setup: Setup, script: &mut Script);
    /// Notes a display shift, and prepares for it.
    fn shift(&mut self, direction: Direction, setup: Setup, script: &mut Script);
    fn unshift(&mut self);
    /// Scripts an instruction, or returns it if every controller has it.
    fn encode(
        &mut self,
        instruction: C::Instruction,
        setup: Setup,
        script: &mut Script,
    ) -> Option<Instruction>;
    fn locate(address: C::Address) -> Location;

    fn address_icons(&self, _byte: u8, _: Setup, _: &mut Script) {}
    fn always_shows_cursor(&self) -> bool {
        false
    }
}

/// What the bus and the glass decide.
#[derive(Clone, Copy)]
pub struct Setup {
    pub interface: Interface,
    pub lines: Lines,
}

impl Setup {
    pub fn function_set(self) -> u8 {
        let width = if self.interface == Interface::FourBit { 0 } else { EIGHT_BIT };
        FUNCTION_SET | width | if self.lines == Lines::One { 0 } else { TWO_LINES }
    }
}

#[derive(Clone, Copy)]
pub enum Ram {
    Text,
    Glyphs,
    Icons,
}

#[derive(Clone, Copy)]
pub struct Location {
    pub chip: Chip,
    pub ram: Ram,
    pub byte: u8,
}

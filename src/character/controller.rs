//! What a character display asks of its controller, and the HD44780's answers.

use core::fmt::Debug;

pub use super::memory::Memory;
use super::{script::Script, tile::Shape};
use crate::{
    Cursor, Direction, Switch,
    bus::{Interface, Transport, plan::Action},
    control::display_control,
    hd44780::{
        Address, Hd44780, Instruction,
        instruction::{CLEAR, EIGHT_BIT, FUNCTION_SET, HOME, Location, RIGHTWARDS, TALL_FONT},
    },
};

/// [`Hd44780`], [`Ks0073`](crate::ks0073::Ks0073) or [`St7032`](crate::st7032::St7032).
pub trait CharacterController: Scripts<Self> + Copy {
    /// What [`CharacterLcd::send`](crate::CharacterLcd::send) takes.
    type Instruction: From<Instruction> + Copy + Send + Sync;
    /// Where [`CharacterLcd::read`](crate::CharacterLcd::read) starts.
    type Address;
}

/// The value holds the modes that the controller is to be in.
pub trait Scripts<C: CharacterController>: Send + Sync {
    const SHAPE: Shape;
    /// The microseconds of a pulse on the reset line, if the controller has one.
    const RESET_PULSE: Option<u32> = None;
    /// One for each chip.
    type Memories: AsRef<[Memory]> + AsMut<[Memory]> + Debug + Send + Sync;
    const MEMORIES: Self::Memories;
    const CHIPS: u8 = (size_of::<Self::Memories>() / size_of::<Memory>()) as u8;

    /// The function set that is in force between scripts.
    fn function_set(&self, script: &Script<'_>) -> u8;
    /// Brings a chip whose interface has just been woken to the basic instruction set.
    fn configure(&self, start: Start, script: &mut Script<'_>);
    /// Restores the other modes, after clear or home.
    fn restore(&self, script: &mut Script<'_>);
    /// Notes a display shift, and prepares for it.
    fn shift(&mut self, direction: Direction, script: &mut Script<'_>);
    fn unshift(&mut self);
    /// Scripts an instruction, or returns it if every controller has it.
    fn encode(&mut self, instruction: C::Instruction, _: &mut Script<'_>) -> Option<Instruction>;
    fn locate(address: C::Address) -> Location;

    fn address_icons(&self, _byte: u8, _: &mut Script<'_>) {}
    fn always_shows_cursor(&self) -> bool {
        false
    }
}

/// Why a controller is being woken.
#[derive(Debug, Clone, Copy)]
pub struct Start {
    /// It is to be initialised, which blanks it, and not only brought back in step.
    pub cold: bool,
    /// The last call failed, so the module may have been unplugged and lost its power.
    pub failed: bool,
}

impl Start {
    pub fn may_be_powering_up(self) -> bool {
        self.cold || self.failed
    }
}

/// Brings the controller into its modes from any state, ending with a display `control`.
pub fn wake<C: CharacterController, B: Transport<Hd44780>>(
    controller: &C,
    start: Start,
    control: u8,
    script: &mut Script<'_>,
) {
    let setup = script.setup;
    if B::SHARES_SUPPLY && start.cold && !start.failed {
        script.on_bus(Action::Wait, setup.power_on);
    }
    // A pulse that was cut short has to last its full cycle.
    script.on_bus(Action::Wait, setup.unknown_mode.into());
    script.on_bus(Action::Idle, setup.stray.into());
    if let Some(pulse) = C::RESET_PULSE {
        if start.cold {
            script.on_bus(Action::ResetLow, pulse);
        }
        script.on_bus(Action::ResetHigh, 0);
    }
    // That a backpack answers shows only that the supply has come, so the wait starts here.
    if start.may_be_powering_up() {
        script.on_bus(Action::Wait, setup.power_on);
    }
    if B::INTERFACE != Interface::Serial {
        // From any state, the third of these is taken whole, in 8-bit mode.
        let eight_bit = controller.function_set(script) | EIGHT_BIT;
        script.timed(Action::Wake, eight_bit, setup.stray);
        script.timed(Action::Wake, eight_bit, setup.unknown_mode);
        script.timed(Action::Wake, eight_bit, setup.unknown_mode);
        if B::INTERFACE == Interface::FourBit {
            script.timed(Action::Wake, FUNCTION_SET, setup.unknown_mode);
        }
    }
    controller.configure(start, script);
    if start.cold {
        script.command(display_control(Switch::Off, Cursor::Hidden));
    }
    script.command(if start.cold { CLEAR } else { HOME });
    script.command(RIGHTWARDS);
    controller.restore(script);
    script.command(control);
}

impl<const FONT_HEIGHT: usize, const CHIPS: usize> CharacterController
    for Hd44780<FONT_HEIGHT, CHIPS>
{
    type Instruction = Instruction;
    type Address = Address;
}

impl<const FONT_HEIGHT: usize, const CHIPS: usize> Scripts<Self> for Hd44780<FONT_HEIGHT, CHIPS> {
    const SHAPE: Shape = Shape { width: 5, height: if FONT_HEIGHT == 10 { 11 } else { 8 } };
    type Memories = [Memory; CHIPS];
    const MEMORIES: [Memory; CHIPS] = [Memory::NEW; CHIPS];

    fn function_set(&self, script: &Script<'_>) -> u8 {
        script.function_set() | if Self::SHAPE.is_tall() { TALL_FONT } else { 0 }
    }

    fn configure(&self, _: Start, script: &mut Script<'_>) {
        script.command(self.function_set(script));
    }

    fn restore(&self, script: &mut Script<'_>) {
        script.shift_left(self.shift);
    }

    fn shift(&mut self, direction: Direction, script: &mut Script<'_>) {
        self.shift = script.setup.geometry.lines.shifted(self.shift, direction);
    }

    fn unshift(&mut self) {
        self.shift = 0;
    }

    fn encode(&mut self, instruction: Instruction, _: &mut Script<'_>) -> Option<Instruction> {
        Some(instruction)
    }

    fn locate(address: Address) -> Location {
        address.location()
    }
}

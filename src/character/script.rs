//! Scripts: the fixed sequences of instructions, which are everything but painting.
//!
//! A script is a plain function that calls [`Script`]'s methods in order. It is called afresh for
//! each step, and all its other steps are passed over. So it needs no buffer, and as it cannot
//! change anything, one that is cut short leaves nothing half noted.

use super::geometry::{Geometry, Lines};
use crate::{
    Direction, Switch,
    bus::{
        Interface, Register, Strobe,
        plan::{Action, Step},
        run::{Access, Pace},
    },
    hd44780::{
        Timing,
        instruction::{CLEAR, EIGHT_BIT, FUNCTION_SET, HOME, TWO_LINES, shift_display},
    },
};

/// [`Cycle::select`](crate::bus::Cycle::select) for a chip.
pub const fn select(chip: u8) -> u8 {
    1 + chip % 2
}

const EVERY_CHIP: u8 = select(0) | select(1);

/// What is fixed about a module. The times are in microseconds.
#[derive(Debug, Clone, Copy)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct Setup {
    pub geometry: Geometry,
    strobe: Strobe,
    function_set: u8,
    pub instruction: u16,
    pub data: u16,
    clear: u16,
    /// For an instruction to a chip in an unknown mode, and at least a cycle of any strobe.
    pub unknown_mode: u16,
    /// For a pulse that a chip in an unknown state may take for a clear.
    pub stray: u16,
    pub power_on: u32,
}

impl Setup {
    #[inline(always)] // So that it is worked out at compile time.
    pub const fn new(geometry: Geometry, timing: Timing, interface: Interface) -> Self {
        const fn within(time: u32, least: u16) -> u16 {
            match time {
                0x1_0000.. => u16::MAX,
                _ if time < least as u32 => least,
                _ => time as u16,
            }
        }
        let Timing { instruction, data, clear, power_on, strobe } = timing;
        let width = if matches!(interface, Interface::FourBit) { 0 } else { EIGHT_BIT };
        let lines = if matches!(geometry.lines, Lines::ONE) { 0 } else { TWO_LINES };
        Self {
            geometry,
            strobe,
            function_set: FUNCTION_SET | width | lines,
            instruction: within(instruction, 0),
            data: within(data, 0),
            clear: within(clear, 0),
            // A KS0073 has a mode that makes instructions nearly five times as slow. The least
            // times cover Hitachi's initialisation by instruction.
            unknown_mode: within(5 * instruction, 132),
            stray: within(2 * clear, 4_100),
            power_on,
        }
    }

    pub const fn pace(&self) -> Pace {
        Pace::new(self.strobe)
    }

    /// The steps of a script for one or two `chips`, which take each in turn.
    pub fn steps(
        &self,
        chips: u8,
        write: impl Fn(&mut Script<'_>),
    ) -> impl Iterator<Item = (Step, Access)> {
        let mut turn = 0_u16;
        core::iter::from_fn(move || {
            loop {
                let (skip, chip) = if chips == 1 { (turn, 0) } else { (turn / 2, turn as u8) };
                turn += 1;
                let mut script = Script::new(self);
                script.skip = skip;
                write(&mut script);
                // It has wrapped round if the script has as many steps.
                if script.skip <= skip {
                    return None;
                }
                let Script { action, register, byte, busy, found_selects, .. } = script;
                if chips == 1 || found_selects & select(chip) != 0 {
                    let access = Access::new(register, byte, select(chip));
                    return Some((Step::new(action, busy), access));
                }
            }
        })
    }
}

pub struct Script<'a> {
    pub setup: &'a Setup,
    /// The chips that the next steps go to.
    selects: u8,
    /// How many steps come before the one that is wanted.
    skip: u16,
    // That step.
    action: Action,
    register: Register,
    byte: u8,
    found_selects: u8,
    busy: u32,
}

impl<'a> Script<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        let (action, register, selects) = (Action::Write, Register::Command, EVERY_CHIP);
        Self {
            setup,
            selects,
            skip: 0,
            action,
            register,
            byte: 0,
            found_selects: select(0),
            busy: 0,
        }
    }

    /// The bits of the function set that the bus and the glass decide.
    pub fn function_set(&self) -> u8 {
        self.setup.function_set
    }

    /// Sends what follows to one chip.
    pub fn only(&mut self, chip: u8) {
        self.selects = select(chip);
    }

    /// A step that concerns the bus as a whole, and the microseconds that follow it.
    #[inline(never)]
    pub fn on_bus(&mut self, action: Action, busy: u32) {
        if self.is_wanted() {
            (self.action, self.busy) = (action, busy);
        }
    }

    pub fn backlight(&mut self, backlight: Switch) {
        let is_on = backlight == Switch::On;
        self.on_bus(if is_on { Action::BacklightOn } else { Action::BacklightOff }, 0);
    }

    #[inline(never)]
    pub fn timed(&mut self, action: Action, byte: u8, busy: u16) {
        if self.is_wanted() {
            (self.action, self.byte, self.busy) = (action, byte, busy.into());
            self.found_selects = self.selects;
        }
    }

    #[inline(never)]
    pub fn command(&mut self, command: u8) {
        // Home is 2 or 3. That covers a KS0073's power down, which it takes for home if IE is low.
        let is_long = matches!(command, CLEAR | HOME | 0x03);
        let Setup { clear, instruction, .. } = *self.setup;
        self.timed(Action::Write, command, if is_long { clear } else { instruction });
    }

    pub fn data(&mut self, byte: u8) {
        if self.skip == 0 {
            self.register = Register::Data;
        }
        self.timed(Action::Write, byte, self.setup.data);
    }

    pub fn shift_left(&mut self, cells: u8) {
        match self.skip < cells.into() {
            true => {
                self.skip = 0;
                self.command(shift_display(Direction::Left));
            }
            false => self.skip -= u16::from(cells),
        }
    }

    /// Counts a step.
    fn is_wanted(&mut self) -> bool {
        self.skip = self.skip.wrapping_sub(1);
        self.skip == u16::MAX
    }
}

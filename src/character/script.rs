//! Scripts: the fixed sequences of instructions, which are everything but painting.
//!
//! A script is a plain function that calls [`Script`]'s methods in order. It is called afresh for
//! each step, and all its other steps are passed over. So it needs no buffer, and as it cannot
//! change anything, one that is cut short leaves nothing half noted.

use super::geometry::{Geometry, Lines};
use crate::{
    Direction, Switch,
    bus::{
        Interface,
        plan::{Action, Step},
        run::{Access, Pace},
    },
    hd44780::{
        Timing,
        instruction::{EIGHT_BIT, FUNCTION_SET, TWO_LINES, shift_display},
    },
};

/// [`Cycle::select`](crate::bus::Cycle::select) for a chip.
pub const fn select(chip: u8) -> u8 {
    1 + chip % 2
}

const EVERY_CHIP: u8 = select(0) | select(1);

/// What is fixed about a module.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Setup {
    pub geometry: Geometry,
    pub timing: Timing,
}

impl Setup {
    pub const fn pace(&self) -> Pace {
        Pace::new(self.timing.strobe)
    }

    /// The steps of a script for one or two `chips`, which take each in turn.
    pub fn steps(
        &self,
        interface: Interface,
        chips: u8,
        write: impl Fn(&mut Script<'_>),
    ) -> impl Iterator<Item = (Step, Access)> {
        let mut turn = 0_u16;
        core::iter::from_fn(move || {
            loop {
                let (skip, chip) = if chips == 1 { (turn, 0) } else { (turn / 2, turn as u8) };
                turn += 1;
                let script = &mut Script { skip, ..Script::new(self, interface) };
                write(script);
                let Found { action, access, busy } = script.found?;
                if chips == 1 || access.select() & select(chip) != 0 {
                    let access = Access::new(access.register(), access.byte, select(chip));
                    return Some((Step::new(action, busy), access));
                }
            }
        })
    }
}

#[derive(Clone, Copy)]
struct Found {
    action: Action,
    access: Access,
    busy: u32,
}

pub struct Script<'a> {
    pub setup: &'a Setup,
    interface: Interface,
    /// The chips that the next steps go to.
    selects: u8,
    /// How many steps come before the one that is wanted.
    skip: u16,
    found: Option<Found>,
}

impl<'a> Script<'a> {
    pub fn new(setup: &'a Setup, interface: Interface) -> Self {
        Self { setup, interface, selects: EVERY_CHIP, skip: 0, found: None }
    }

    /// The bits of the function set that the bus and the glass decide.
    pub fn function_set(&self) -> u8 {
        let width = if self.interface == Interface::FourBit { 0 } else { EIGHT_BIT };
        FUNCTION_SET | width | if self.setup.geometry.lines == Lines::ONE { 0 } else { TWO_LINES }
    }

    /// Sends what follows to one chip.
    pub fn only(&mut self, chip: u8) {
        self.selects = select(chip);
    }

    /// A step that concerns the bus as a whole, and the microseconds that follow it.
    pub fn on_bus(&mut self, action: Action, busy: u32) {
        self.add(action, Access::command(0, select(0)), busy);
    }

    pub fn backlight(&mut self, backlight: Switch) {
        let is_on = backlight == Switch::On;
        self.on_bus(if is_on { Action::BacklightOn } else { Action::BacklightOff }, 0);
    }

    pub fn timed(&mut self, action: Action, command: u8, busy: u32) {
        self.add(action, Access::command(command, self.selects), busy);
    }

    pub fn command(&mut self, command: u8) {
        self.timed(Action::Write, command, self.setup.timing.of(command));
    }

    pub fn data(&mut self, byte: u8) {
        self.add(Action::Write, Access::data(byte, self.selects), self.setup.timing.data);
    }

    pub fn shift_left(&mut self, cells: u8) {
        if cells > 0 {
            // All but one are passed over at once.
            self.skip = self.skip.saturating_sub(u16::from(cells - 1));
            self.command(shift_display(Direction::Left));
        }
    }

    fn add(&mut self, action: Action, access: Access, busy: u32) {
        if self.skip == 0 {
            self.found = Some(Found { action, access, busy });
        }
        self.skip = self.skip.wrapping_sub(1);
    }
}

//! Short, fixed sequences of instructions: everything but painting.

use crate::{
    Direction,
    bus::pacer::{Action, Step},
    hd44780::{
        Timing,
        instruction::{CLEAR, HOME, shift_display},
    },
};

/// The longest script restores a KS0073 with four different shifts, and then reads its icons.
const CAPACITY: usize = 64;
// Hitachi's initialisation by instruction.
const AFTER_FIRST_WAKE: u32 = 4_100_000;
const AFTER_LATER_WAKE: u32 = 100_000;
const KS0073_RESET_PULSE: u32 = 10_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    // These concern the bus as a whole.
    Backlight,
    /// Lets a pulse that was cut short last its full cycle.
    FinishPulse,
    /// Also waits for whatever the falling of E has set off.
    Idle,
    ResetLow,
    ResetHigh,
    PowerOn,
    /// Sends what follows only to the chip that the byte names.
    Only,
    // These go to each chip.
    FirstWake,
    Wake,
    /// A command to a chip that may be in a slower mode than it should be.
    SlowCommand,
    Command,
    Data,
    Status,
    // For these the byte is a count.
    ShiftLeft,
    Read,
}

pub struct Script {
    orders: [(Kind, u8); CAPACITY],
    length: u8,
    at: u8,
    chip: u8,
    only: Option<u8>,
}

impl Script {
    pub const fn new() -> Self {
        Self { orders: [(Kind::Backlight, 0); CAPACITY], length: 0, at: 0, chip: 0, only: None }
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    #[inline(never)]
    pub fn push(&mut self, kind: Kind, byte: u8) {
        if let Some(order) = self.orders.get_mut(usize::from(self.length)) {
            *order = (kind, byte);
            self.length += 1;
        }
    }

    pub fn command(&mut self, byte: u8) {
        self.push(Kind::Command, byte);
    }

    pub fn next(&mut self, timing: &Timing, chips: u8) -> Option<Step> {
        loop {
            let order = self.orders.get_mut(..self.length.into())?.get_mut(usize::from(self.at))?;
            let (kind, byte) = *order;
            let repeats = matches!(kind, Kind::ShiftLeft | Kind::Read);
            if kind == Kind::Only {
                self.only = Some(byte);
            }
            if kind == Kind::Only || repeats && byte == 0 {
                self.at += 1;
                continue;
            }
            let mut step = step(kind, byte, timing).on(self.only.unwrap_or(self.chip));
            let to_each = kind as u8 > Kind::Only as u8 && self.only.is_none();
            if to_each && self.chip + 1 < chips {
                self.chip += 1;
                // A wake's time passes before any next step, so the last chip's serves both.
                if step.action == Action::Wake {
                    step.busy = 0;
                }
            } else if repeats {
                (self.chip, order.1) = (0, byte - 1);
            } else {
                (self.chip, self.at) = (0, self.at + 1);
            }
            return Some(step);
        }
    }
}

fn step(kind: Kind, byte: u8, timing: &Timing) -> Step {
    // A chip in an unknown state may have been sent a clear, and a KS0073 may be in a mode that
    // makes instructions nearly five times as slow.
    let stray = timing.clear.saturating_add(timing.clear);
    let slow = timing.instruction.min(u32::MAX / 5) * 5;
    let (action, busy) = match kind {
        Kind::Backlight => (Action::Backlight, 0),
        Kind::FinishPulse | Kind::Only => {
            (Action::Wait, timing.strobe.low().0 + timing.strobe.high().0)
        }
        Kind::Idle => (Action::Idle, stray),
        Kind::ResetLow => (Action::ResetLow, KS0073_RESET_PULSE),
        Kind::ResetHigh => (Action::ResetHigh, 0),
        Kind::PowerOn => (Action::Wait, timing.power_on),
        Kind::FirstWake => (Action::Wake, stray.max(AFTER_FIRST_WAKE)),
        Kind::Wake => (Action::Wake, slow.max(AFTER_LATER_WAKE)),
        Kind::SlowCommand => (Action::Command, slow),
        // This covers a KS0073's power down too, which it takes for home if IE is low.
        Kind::Command if matches!(byte, CLEAR | HOME | 0x03) => (Action::Command, timing.clear),
        Kind::Command => (Action::Command, timing.instruction),
        Kind::Data => (Action::Data, timing.data),
        Kind::Status => (Action::Status, 0),
        Kind::Read => (Action::Read, timing.data),
        Kind::ShiftLeft => {
            return Step::new(Action::Command, shift_display(Direction::Left), timing.instruction);
        }
    };
    Step::new(action, byte, busy)
}

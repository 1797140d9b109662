//! Turning a plan's steps into bus operations and the waits between them. No I/O happens here.
//!
//! A wait comes *before* the next access to the same chip, not after the last one. Only then is
//! it known how much of it the wire, or accesses to other chips, will cover anyway.

use core::marker::PhantomData;

use embedded_hal::digital::PinState;

use super::{Cycle, Framing, Interface, Operation, Register, Strobe, Transport};
use crate::Switch;

/// The pause between two reads of a busy flag.
pub const POLL_PAUSE: u32 = 1_000;
pub const BUSY_FLAG: u8 = 0x80;

/// A family of controllers.
pub trait Family {
    /// The most chips that one panel has, up to four.
    const CHIPS: usize;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Command,
    Data,
    /// Reads the status register at once, for the caller.
    Status,
    /// Reads RAM for the caller.
    Read,
    /// Reads RAM only to load the controller's output latch.
    DummyRead,
    // The controller cannot be polled around the rest, so they wait for every chip by the clock,
    // and their own time passes before the next step.
    /// A command in one pulse of E, for a controller in an unknown interface mode.
    Wake,
    Idle,
    ResetLow,
    ResetHigh,
    /// On if the byte is not zero.
    Backlight,
    Wait,
}

/// One step of a plan.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub action: Action,
    pub chip: u8,
    pub byte: u8,
    /// How long the controller then needs, in nanoseconds.
    pub busy: u32,
}

impl Step {
    #[inline(always)]
    pub const fn new(action: Action, byte: u8, busy: u32) -> Self {
        Self { action, chip: 0, byte, busy }
    }

    #[inline(always)]
    pub const fn on(self, chip: u8) -> Self {
        Self { chip, ..self }
    }
}

/// The part of a controller's timing and wiring that applies to every step.
#[derive(Clone, Copy)]
pub struct Pace {
    pub strobe: Strobe,
    /// [`Cycle::select`] for each chip.
    pub select: [u8; 4],
    /// On a serial bus, the least time from one byte to the next if a sync byte comes between.
    pub across_sync: u32,
}

impl Pace {
    #[inline(always)]
    pub fn cycle(&self, register: Register, byte: u8, chip: u8, framing: Framing) -> Cycle {
        let select = self.select[usize::from(chip) % 4];
        Cycle { register, byte, select, framing, strobe: self.strobe }
    }

    /// The least time that a write keeps the bus for.
    #[inline]
    pub fn write_time<C, B: Transport<C>>(&self, bus: &B, framing: Framing) -> u32 {
        let lead = bus.lead_time(self.cycle(Register::Data, 0, 0, framing)).0;
        lead.saturating_add(self.tail(B::INTERFACE))
    }

    /// The least time that a write goes on for after its lead time.
    #[inline(always)]
    fn tail(&self, interface: Interface) -> u32 {
        let (low, high) = (self.strobe.low().0, self.strobe.high().0);
        match interface {
            Interface::EightBit => high,
            Interface::FourBit => high + low + high,
            Interface::Serial => 0,
        }
    }

    /// The time from one write to the next on the same chip, if it needs `busy` after each.
    #[inline]
    pub fn period<C, B: Transport<C>>(&self, bus: &B, framing: Framing, busy: u32) -> u32 {
        let busy = match (B::INTERFACE, framing) {
            (Interface::Serial, Framing::Synced) => busy.max(self.across_sync),
            _ => busy,
        };
        let lead = bus.lead_time(self.cycle(Register::Data, 0, 0, framing)).0;
        busy.max(lead).saturating_add(self.tail(B::INTERFACE))
    }
}

/// A step, ready to be carried out.
pub struct Scheduled {
    /// What to read until the chip is ready, if polling takes the place of `before`.
    pub poll: Option<Operation>,
    pub before: u32,
    pub operation: Option<Operation>,
    pub after: u32,
}

pub struct Pacer<C> {
    pace: Pace,
    /// The time that each chip may still need.
    owed: [u32; 4],
    /// The register that the last sync byte chose.
    synced: Option<Register>,
    family: PhantomData<C>,
}

impl<C: Family> Pacer<C> {
    #[inline(always)]
    pub fn new(pace: Pace, owed: u32) -> Self {
        let mut pacer = Self { pace, owed: [0; 4], synced: None, family: PhantomData };
        pacer.owed[..C::CHIPS].fill(owed);
        pacer
    }

    #[inline(always)]
    pub fn owed(&self) -> u32 {
        self.owed[..C::CHIPS].iter().fold(0, |most, &owed| most.max(owed))
    }

    /// The least time that one read of the busy flag and the pause after it take.
    pub fn poll_time(&self) -> u32 {
        POLL_PAUSE + self.pace.strobe.low().0 + self.pace.strobe.high().0
    }

    #[inline(always)]
    pub fn schedule<B: Transport<C>>(&mut self, step: Step, bus: &B, polls: bool) -> Scheduled {
        let command = self.pace.cycle(Register::Command, step.byte, step.chip, Framing::First);
        let poll = (B::READS && polls).then_some(Operation::Read(command));
        let operation = match step.action {
            // A serial controller has only one interface mode, so it wakes to a plain command.
            Action::Wake if !matches!(B::INTERFACE, Interface::Serial) => {
                Some(Operation::WriteOnce(command))
            }
            Action::Command | Action::Data | Action::Wake => return self.access(step, bus, poll),
            Action::Read | Action::DummyRead if B::READS => return self.access(step, bus, poll),
            Action::Status if B::READS => {
                let operation = Some(Operation::Read(command));
                return Scheduled { poll: None, before: 0, operation, after: 0 };
            }
            Action::Idle => Some(Operation::Idle),
            Action::ResetLow => Some(Operation::Reset(PinState::Low)),
            Action::ResetHigh => Some(Operation::Reset(PinState::High)),
            Action::Backlight if step.byte == 0 => Some(Operation::Backlight(Switch::Off)),
            Action::Backlight => Some(Operation::Backlight(Switch::On)),
            Action::Wait | Action::Status | Action::Read | Action::DummyRead => None,
        };
        let before = self.owed();
        self.owed = [0; 4];
        Scheduled { poll: None, before, operation, after: step.busy }
    }

    /// A write or read that has to find its chip ready.
    #[inline(always)]
    fn access<B: Transport<C>>(
        &mut self,
        step: Step,
        bus: &B,
        poll: Option<Operation>,
    ) -> Scheduled {
        let register = match step.action {
            Action::Command | Action::Wake => Register::Command,
            _ => Register::Data,
        };
        let mut cycle = self.pace.cycle(register, step.byte, step.chip, Framing::First);
        let chip = usize::from(step.chip) % C::CHIPS;
        let mut owed = self.owed[chip];
        if matches!(B::INTERFACE, Interface::Serial) {
            if let Some(synced) = self.synced.replace(register) {
                // The datasheets show a sync byte before every byte, so send one if it is free.
                let sync_time = self.pace.across_sync.max(bus.lead_time(cycle).0);
                let continues = synced == register && sync_time > owed;
                cycle.framing = if continues { Framing::Continued } else { Framing::Synced };
            }
            if cycle.framing != Framing::Continued {
                owed = owed.max(self.pace.across_sync);
            }
        }
        let before = if poll.is_some() { 0 } else { owed.saturating_sub(bus.lead_time(cycle).0) };
        if C::CHIPS > 1 {
            let elapsed = before.saturating_add(self.pace.write_time(bus, cycle.framing));
            self.owed.iter_mut().for_each(|owed| *owed = owed.saturating_sub(elapsed));
        }
        self.owed[chip] = step.busy;
        let operation = match step.action {
            Action::Read | Action::DummyRead if B::READS => Operation::Read(cycle),
            _ => Operation::Write(cycle),
        };
        Scheduled { poll, before, operation: Some(operation), after: 0 }
    }
}

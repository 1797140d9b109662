//! What a controller asks of its bus, step by step, with no I/O of its own.

use super::run::Access;

/// A source of steps. Blocking and async calls carry out the same ones.
pub trait Plan {
    /// The next step. `run` comes empty, and takes the bytes that the step concerns.
    fn next(&mut self, run: &mut RunBuffer) -> Option<Step>;
}

impl<F: FnMut(&mut RunBuffer) -> Option<Step>> Plan for F {
    fn next(&mut self, run: &mut RunBuffer) -> Option<Step> {
        self(run)
    }
}

/// A plan of one step, on one access.
pub fn single(step: Step, access: Access) -> impl Plan {
    let mut step = Some(step);
    move |run: &mut RunBuffer| {
        run.push(access);
        step.take()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Writes the whole run.
    Write,
    // These go to the chip that the run's first access selects, and need a bus that reads.
    /// Fills the caller's buffer from the status register, without waiting for the chip.
    Status,
    /// Fills the caller's buffer from RAM.
    Read,
    /// Reads RAM once, only to load the controller's output latch.
    DummyRead,
    // A controller cannot be polled around the rest, so both their waits go by the clock.
    /// Writes the run's first access in one pulse of E, to a chip in an unknown interface mode.
    Wake,
    Idle,
    ResetLow,
    ResetHigh,
    BacklightOff,
    BacklightOn,
    Wait,
}

#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub action: Action,
    /// The microseconds that the controller needs afterwards.
    pub busy: u32,
    /// The microseconds that it needs between the bytes of a run.
    pub gap: u32,
}

impl Step {
    pub const fn new(action: Action, busy: u32) -> Self {
        Self { action, busy, gap: busy }
    }

    pub const fn write(busy: u32) -> Self {
        Self::new(Action::Write, busy)
    }

    /// A run that goes round up to four `chips` in turn, so that they are busy side by side.
    pub const fn interleaved(busy: u32, chips: u8) -> Self {
        let gap = match chips {
            0 | 1 => busy,
            2 => busy.div_ceil(2),
            // Just over a third, without dividing.
            3 => busy.div_ceil(4) + busy.div_ceil(8),
            _ => busy.div_ceil(4),
        };
        Self { action: Action::Write, busy, gap }
    }
}

/// Where a plan puts a run together.
pub struct RunBuffer {
    length: u8,
    accesses: [Access; Self::CAPACITY],
}

impl RunBuffer {
    /// Holds the longest line of any controller with its address.
    pub const CAPACITY: usize = 42;

    pub const fn new() -> Self {
        Self { length: 0, accesses: [Access::command(0, 0); Self::CAPACITY] }
    }

    pub fn accesses(&self) -> &[Access] {
        self.accesses.get(..self.length.into()).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn room(&self) -> usize {
        Self::CAPACITY - usize::from(self.length)
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Does nothing if there is no room.
    pub fn push(&mut self, access: Access) {
        if let Some(place) = self.accesses.get_mut(usize::from(self.length)) {
            *place = access;
            self.length += 1;
        }
    }

    /// Adds `count` accesses for the caller to fill in, or none if they do not fit.
    pub fn grow(&mut self, count: usize) -> &mut [Access] {
        let rest = self.accesses.get_mut(usize::from(self.length)..).unwrap_or_default();
        let added = rest.get_mut(..count).unwrap_or_default();
        self.length += added.len() as u8;
        added
    }
}

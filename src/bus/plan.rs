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
    #[inline]
    pub const fn interleaved(busy: u32, chips: u8) -> Self {
        let half = busy - busy / 2;
        let quarter = half - half / 2;
        let gap = match chips {
            0 | 1 => busy,
            2 => half,
            // Just over a third, without dividing.
            3 => 2 * quarter - quarter / 2,
            _ => quarter,
        };
        Self { action: Action::Write, busy, gap }
    }
}

/// Where a plan puts a run together.
pub struct RunBuffer {
    length: u8,
    /// With one to spare, so that a run splits into pairs from any place.
    accesses: [Access; Self::CAPACITY + 1],
}

impl RunBuffer {
    /// Holds one chip's page of a KS0108, with its address.
    pub const CAPACITY: usize = 66;
    /// A character display's runs are shorter, because an I2C bus needs four bytes for each access.
    pub const CHARACTERS: usize = 42;

    pub const fn new() -> Self {
        Self { length: 0, accesses: [Access::command(0, 0); _] }
    }

    pub fn accesses(&self) -> &[Access] {
        self.accesses.get(..self.length.into()).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// How many more accesses a character display may add.
    pub fn room(&self) -> usize {
        Self::CHARACTERS.saturating_sub(self.length.into())
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Does nothing if there is no room.
    pub fn push(&mut self, access: Access) {
        if let Some(place) = self.accesses[..Self::CAPACITY].get_mut(usize::from(self.length)) {
            *place = access;
            self.length += 1;
        }
    }

    /// Adds `count` accesses, which must fit, for the caller to fill in. Returns the first's index.
    pub fn grow(&mut self, count: u8) -> u8 {
        let first = self.length;
        self.length += count;
        first
    }

    pub fn set(&mut self, index: u8, access: Access) {
        if let Some(place) = self.accesses.get_mut(usize::from(index)) {
            *place = access;
        }
    }
}

/// The places in a run that one chip's data goes to: `first`, and every `stride`-th after it.
pub struct Slots<'a> {
    pub run: &'a mut RunBuffer,
    pub first: u8,
    pub stride: u8,
    pub select: u8,
}

impl Slots<'_> {
    /// Does nothing, and says so, if the stride has no quick loop.
    #[inline]
    pub fn try_fill(&mut self, bytes: &[u8]) -> bool {
        let accesses = self.run.accesses.get_mut(self.first.into()..).unwrap_or_default();
        match self.stride {
            1 => fill_every::<1>(accesses, bytes, self.select),
            2 => fill_every::<2>(accesses, bytes, self.select),
            _ => return false,
        }
        true
    }

    #[inline]
    pub fn fill_with(mut self, count: u8, mut byte_at: impl FnMut(u8) -> u8) {
        for index in 0..count {
            self.run.set(self.first, Access::data(byte_at(index), self.select));
            self.first = self.first.wrapping_add(self.stride);
        }
    }
}

#[inline(never)] // Within a plan, its loop has no registers.
fn fill_every<const STRIDE: usize>(accesses: &mut [Access], bytes: &[u8], select: u8) {
    for (round, &byte) in accesses.as_chunks_mut::<STRIDE>().0.iter_mut().zip(bytes) {
        // An AVR stores the two bytes sooner as one copy.
        round[..1].copy_from_slice(&[Access::data(byte, select)]);
    }
}

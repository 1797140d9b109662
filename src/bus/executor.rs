//! The two executors, blocking and async, that carry out a plan on a bus.
//!
//! A wait comes before the next access, not after the last one. Only then is it known how much of
//! it the wire will cover anyway.

use core::{slice, time::Duration};

use embedded_hal::{delay::DelayNs, digital::PinState};

use super::{
    Bus, Framing, Interface, Micros, Operation, Transport,
    plan::{Action, Plan, RunBuffer, Step},
    run::{Access, Pace, Run},
};
use crate::{Error, Switch};

pub const BUSY_FLAG: u8 = 0x80;
/// The microseconds between two reads of a busy flag.
const POLL_PAUSE: u32 = 1;
/// The most microseconds that a ready-made bus waits for after a busy flag has cleared.
pub const LONGEST_SETTLING: u8 = 8;

/// What is known about the controller.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Health {
    /// It has not been initialised.
    Cold,
    /// A plan was cut short, so its interface state, modes and RAM are all in doubt.
    Lost,
    InStep,
}

/// A bus, its delay, and what one plan must know about the one before.
#[derive(Debug)]
pub struct Link<B, D> {
    pub bus: B,
    pub delay: D,
    pub health: Health,
    /// The microseconds that the last instruction may still need.
    owed: u32,
    /// Zero unless the busy flag is polled.
    poll_timeout: u32,
}

impl<B, D> Link<B, D> {
    pub const fn new(bus: B, delay: D) -> Self {
        Self { bus, delay, health: Health::Cold, owed: 0, poll_timeout: 0 }
    }

    pub const fn poll_busy_flag(&mut self, timeout: Duration) {
        self.poll_timeout = Micros::of(timeout).0 | 1;
    }

    /// Has the next plan get back in step, unless it has to initialise anyway.
    pub fn distrust(&mut self) {
        if self.health == Health::InStep {
            self.health = Health::Lost;
        }
    }

    /// The most nanoseconds that a write adds to a plan, after one that needs `busy` microseconds.
    pub fn write_cost<C>(&self, pace: Pace, busy: u32, framing: Framing) -> u32
    where
        B: Transport<C>,
    {
        let pause = match self.polls() {
            // The last read may just miss the flag's clearing.
            true => busy.saturating_add(2 * poll_time::<C, B>(pace) + u32::from(LONGEST_SETTLING)),
            false => pace.pause(&self.bus, busy, framing),
        };
        let write = self.bus.write_time(pace.cycle(Access::data(0, 0), framing));
        Micros(pause).nanos().0.saturating_add(write.0).max(1)
    }

    /// The microseconds that the next plan may have to wait for before it can start.
    pub fn owed(&self) -> u32 {
        self.owed
    }

    fn polls<C>(&self) -> bool
    where
        B: Transport<C>,
    {
        B::READS && self.poll_timeout != 0
    }
}

impl<B, D: DelayNs> Link<B, D> {
    /// Carries out `plan`. What it reads fills `replies`.
    ///
    /// The worst is assumed until the plan has ended, which covers errors and dropped futures alike.
    pub fn run<C>(
        &mut self,
        pace: Pace,
        mut plan: impl Plan,
        replies: &mut [u8],
    ) -> Result<(), Error>
    where
        B: Bus<C>,
    {
        self.distrust();
        let mut buffer = RunBuffer::new();
        while let Some(Step { action, busy, gap }) = plan.next(&mut buffer) {
            let accesses = buffer.accesses();
            match Task::of::<C, B>(action, accesses, pace, self.polls()) {
                Task::Run => {
                    let run = Run { accesses, pace, owed: self.owed, gap };
                    self.bus.write_run(&run, &mut self.delay)?;
                    self.owed = busy;
                }
                Task::PolledWrites => {
                    for &access in accesses {
                        self.access_when_ready(pace, access, Operation::Write, busy)?;
                    }
                }
                Task::Reads(access) => {
                    let dummy = &mut 0;
                    for reply in kept(action, replies, dummy) {
                        *reply = self.access_when_ready(pace, access, Operation::Read, busy)?;
                    }
                }
                Task::Status(read) => {
                    for reply in &mut *replies {
                        *reply = self.bus.perform(read, &mut self.delay)?;
                    }
                }
                Task::Timed(operation) => {
                    self.delay.delay_us(self.owed);
                    if let Some(operation) = operation {
                        self.bus.perform(operation, &mut self.delay)?;
                    }
                    self.delay.delay_us(busy);
                    self.owed = 0;
                }
            }
            buffer.clear();
        }
        self.bus.perform(Operation::End, &mut self.delay)?;
        self.health = Health::InStep;
        Ok(())
    }

    fn access_when_ready<C>(
        &mut self,
        pace: Pace,
        access: Access,
        operation: fn(super::Cycle) -> Operation,
        busy: u32,
    ) -> Result<u8, Error>
    where
        B: Bus<C>,
    {
        if self.polls() {
            let mut patience = self.poll_timeout;
            while self.bus.perform(status(pace, access), &mut self.delay)? & BUSY_FLAG != 0 {
                patience =
                    patience.checked_sub(poll_time::<C, B>(pace)).ok_or(Error::BusyTimeout)?;
                self.delay.delay_us(POLL_PAUSE);
            }
        } else {
            self.delay.delay_us(self.owed);
        }
        self.owed = busy;
        self.bus.perform(operation(pace.cycle(access, Framing::First)), &mut self.delay)
    }
}

/// The same as the blocking methods, line for line.
#[cfg(feature = "async")]
impl<B, D: embedded_hal_async::delay::DelayNs> Link<B, D> {
    pub async fn run_async<C>(
        &mut self,
        pace: Pace,
        mut plan: impl Plan,
        replies: &mut [u8],
    ) -> Result<(), Error>
    where
        B: super::AsyncBus<C>,
    {
        self.distrust();
        let mut buffer = RunBuffer::new();
        while let Some(Step { action, busy, gap }) = plan.next(&mut buffer) {
            let accesses = buffer.accesses();
            match Task::of::<C, B>(action, accesses, pace, self.polls()) {
                Task::Run => {
                    let run = Run { accesses, pace, owed: self.owed, gap };
                    self.bus.write_run_async(&run, &mut self.delay).await?;
                    self.owed = busy;
                }
                Task::PolledWrites => {
                    for &access in accesses {
                        self.access_when_ready_async(pace, access, Operation::Write, busy).await?;
                    }
                }
                Task::Reads(access) => {
                    let dummy = &mut 0;
                    for reply in kept(action, replies, dummy) {
                        *reply = self
                            .access_when_ready_async(pace, access, Operation::Read, busy)
                            .await?;
                    }
                }
                Task::Status(read) => {
                    for reply in &mut *replies {
                        *reply = self.bus.perform_async(read, &mut self.delay).await?;
                    }
                }
                Task::Timed(operation) => {
                    self.delay.delay_us(self.owed).await;
                    if let Some(operation) = operation {
                        self.bus.perform_async(operation, &mut self.delay).await?;
                    }
                    self.delay.delay_us(busy).await;
                    self.owed = 0;
                }
            }
            buffer.clear();
        }
        self.bus.perform_async(Operation::End, &mut self.delay).await?;
        self.health = Health::InStep;
        Ok(())
    }

    async fn access_when_ready_async<C>(
        &mut self,
        pace: Pace,
        access: Access,
        operation: fn(super::Cycle) -> Operation,
        busy: u32,
    ) -> Result<u8, Error>
    where
        B: super::AsyncBus<C>,
    {
        if self.polls() {
            let (mut patience, status) = (self.poll_timeout, status(pace, access));
            while self.bus.perform_async(status, &mut self.delay).await? & BUSY_FLAG != 0 {
                patience =
                    patience.checked_sub(poll_time::<C, B>(pace)).ok_or(Error::BusyTimeout)?;
                self.delay.delay_us(POLL_PAUSE).await;
            }
        } else {
            self.delay.delay_us(self.owed).await;
        }
        self.owed = busy;
        self.bus.perform_async(operation(pace.cycle(access, Framing::First)), &mut self.delay).await
    }
}

/// What a step comes to on one kind of bus. A bus that only writes gets the first or the last.
enum Task {
    Run,
    PolledWrites,
    Reads(Access),
    Status(Operation),
    Timed(Option<Operation>),
}

impl Task {
    #[inline]
    fn of<C, B: Transport<C>>(
        action: Action,
        accesses: &[Access],
        pace: Pace,
        polls: bool,
    ) -> Self {
        let first = accesses.first().copied().unwrap_or(Access::command(0, 0));
        Self::Timed(Some(match action {
            Action::Write if B::READS && polls => return Self::PolledWrites,
            Action::Write => return Self::Run,
            // A serial controller has only one interface mode, so it wakes to a plain command.
            Action::Wake if matches!(B::INTERFACE, Interface::Serial) => return Self::Run,
            Action::Read | Action::DummyRead if B::READS => {
                return Self::Reads(Access::data(0, first.select()));
            }
            Action::Status if B::READS => return Self::Status(status(pace, first)),
            Action::Wait | Action::Status | Action::Read | Action::DummyRead => {
                return Self::Timed(None);
            }
            Action::Wake => Operation::WriteOnce(pace.cycle(first, Framing::First)),
            Action::Idle => Operation::Idle,
            Action::ResetLow => Operation::Reset(PinState::Low),
            Action::ResetHigh => Operation::Reset(PinState::High),
            Action::BacklightOff => Operation::Backlight(Switch::Off),
            Action::BacklightOn => Operation::Backlight(Switch::On),
        }))
    }
}

/// Reads the status of the chip that `access` goes to.
fn status(pace: Pace, access: Access) -> Operation {
    Operation::Read(pace.cycle(Access::command(0, access.select()), Framing::First))
}

/// Where the bytes of a read go.
fn kept<'a>(action: Action, replies: &'a mut [u8], dummy: &'a mut u8) -> &'a mut [u8] {
    if action == Action::Read { replies } else { slice::from_mut(dummy) }
}

/// The microseconds that one read of the busy flag and the pause after it take.
fn poll_time<C, B: Transport<C>>(pace: Pace) -> u32 {
    POLL_PAUSE + pace.strobe.byte_micros(B::INTERFACE)
}

/// Stops the build of a program that would read from a write-only bus.
pub const fn assert_reads<C, B: Transport<C>>() {
    const { assert!(B::READS, "reading needs an R/W pin, and a `Port` whose READS is true") }
}

//! The two executors, blocking and async, that run a plan on a bus.

use core::time::Duration;

use embedded_hal::delay::DelayNs;

use super::{
    Bus, Nanos, Operation, Transport,
    pacer::{Action, BUSY_FLAG, Family, POLL_PAUSE, Pace, Pacer, Step},
};
use crate::Error;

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
    /// The time that the last instruction may still need.
    owed: u32,
    /// Zero unless the busy flag is polled.
    poll_timeout: u32,
}

impl<B, D> Link<B, D> {
    pub const fn new(bus: B, delay: D) -> Self {
        Self { bus, delay, health: Health::Cold, owed: 0, poll_timeout: 0 }
    }

    pub const fn poll_busy_flag(&mut self, timeout: Duration) {
        self.poll_timeout = Nanos::of(timeout).0 | 1;
    }

    /// Assumes the worst until the plan has run to its end, which covers errors and dropped
    /// futures alike.
    #[inline(always)]
    fn begin<C: Family>(&mut self, pace: Pace) -> Pacer<C> {
        if self.health == Health::InStep {
            self.health = Health::Lost;
        }
        Pacer::new(pace, self.owed)
    }

    /// Runs `plan`. What it reads fills `replies`.
    #[inline]
    pub fn run<C: Family>(
        &mut self,
        pace: Pace,
        plan: impl Iterator<Item = Step>,
        replies: &mut [u8],
    ) -> Result<(), Error>
    where
        B: Bus<C>,
        D: DelayNs,
    {
        let mut pacer = self.begin::<C>(pace);
        let mut replies = replies.iter_mut();
        for step in plan {
            let scheduled = pacer.schedule(step, &self.bus, self.poll_timeout != 0);
            if let Some(status) = scheduled.poll {
                let mut patience = self.poll_timeout;
                while self.bus.perform(status, &mut self.delay)? & BUSY_FLAG != 0 {
                    patience = patience.checked_sub(pacer.poll_time()).ok_or(Error::BusyTimeout)?;
                    self.delay.delay_ns(POLL_PAUSE);
                }
            }
            if scheduled.before > 0 {
                self.delay.delay_ns(scheduled.before);
            }
            if let Some(operation) = scheduled.operation {
                let reply = self.bus.perform(operation, &mut self.delay)?;
                keep::<C, B>(step, reply, &mut replies);
            }
            if scheduled.after > 0 {
                self.delay.delay_ns(scheduled.after);
            }
        }
        self.bus.perform(Operation::End, &mut self.delay)?;
        (self.owed, self.health) = (pacer.owed(), Health::InStep);
        Ok(())
    }

    /// The same as [`run`](Self::run), line for line.
    #[cfg(feature = "async")]
    pub async fn run_async<C: Family>(
        &mut self,
        pace: Pace,
        plan: impl Iterator<Item = Step>,
        replies: &mut [u8],
    ) -> Result<(), Error>
    where
        B: super::AsyncBus<C>,
        D: embedded_hal_async::delay::DelayNs,
    {
        let mut pacer = self.begin::<C>(pace);
        let mut replies = replies.iter_mut();
        for step in plan {
            let scheduled = pacer.schedule(step, &self.bus, self.poll_timeout != 0);
            if let Some(status) = scheduled.poll {
                let mut patience = self.poll_timeout;
                while self.bus.perform_async(status, &mut self.delay).await? & BUSY_FLAG != 0 {
                    patience = patience.checked_sub(pacer.poll_time()).ok_or(Error::BusyTimeout)?;
                    self.delay.delay_ns(POLL_PAUSE).await;
                }
            }
            if scheduled.before > 0 {
                self.delay.delay_ns(scheduled.before).await;
            }
            if let Some(operation) = scheduled.operation {
                let reply = self.bus.perform_async(operation, &mut self.delay).await?;
                keep::<C, B>(step, reply, &mut replies);
            }
            if scheduled.after > 0 {
                self.delay.delay_ns(scheduled.after).await;
            }
        }
        self.bus.perform_async(Operation::End, &mut self.delay).await?;
        (self.owed, self.health) = (pacer.owed(), Health::InStep);
        Ok(())
    }
}

#[inline(always)]
fn keep<C, B: Transport<C>>(step: Step, reply: u8, replies: &mut core::slice::IterMut<'_, u8>) {
    if B::READS
        && matches!(step.action, Action::Status | Action::Read)
        && let Some(slot) = replies.next()
    {
        *slot = reply;
    }
}

/// Stops the build of a program that would read from a write-only bus.
pub const fn assert_reads<C, B: Transport<C>>() {
    const { assert!(B::READS, "reading needs an R/W pin, and a `Port` whose READS is true") }
}

//! The 6800-style parallel bus that all the families use.
//!
//! Its waits are whole microseconds, because some HALs divide in `delay_ns`, which takes longer
//! than the wait. That costs little: most of a strobe counts toward the controller's busy time.
//! On an AVR, a byte makes one call to the delay: see [`brief`](super::brief).

use core::{mem, slice};

use embedded_hal::{delay::DelayNs, digital::PinState};

use super::{
    Bus, Cycle, Interface, Micros, Nanos, Operation, Port, Register, Run, Strobe, Transport,
    brief::{Phase, SLOW_CORE},
    executor::BUSY_FLAG,
    run::{Access, Pauses},
    time::HOLD,
};
use crate::Error;

/// The lines of a parallel bus. Having them makes a type a [`Bus`].
pub trait Lines {
    type Family;
    type Data: Port;
    const READS: bool;
    /// The microseconds of a pulse on E that may pass while the chip is still busy.
    const PULSE_WHILE_BUSY: u8 = 0;
    /// The microseconds that the chip needs after its busy flag has cleared.
    const SETTLING: u8 = 0;

    fn data(&mut self) -> &mut Self::Data;
    /// Sets R/W, RS and any chip selects.
    fn address(&mut self, read: bool, register: Register, select: u8) -> Result<(), Error>;
    /// Raises the enable lines that `select` names, or lowers them all.
    fn enable(&mut self, high: bool, select: u8) -> Result<(), Error>;
    fn reset(&mut self, high: bool) -> Result<(), Error>;
}

/// Makes `$pins`, which has [`Lines`], a [`Transport`].
macro_rules! transport {
    ($family:ty, $pins:ident<$($pin:ident),*>) => {
        impl<$($pin),*> $crate::bus::Transport<$family> for $pins<$($pin),*>
        where
            Self: $crate::bus::parallel::Lines,
        {
            const INTERFACE: $crate::bus::Interface =
                <<Self as $crate::bus::parallel::Lines>::Data as $crate::bus::Port>::INTERFACE;
            const READS: bool = <Self as $crate::bus::parallel::Lines>::READS;

            fn lead_time(&self, cycle: $crate::bus::Cycle) -> $crate::bus::Nanos {
                cycle.strobe.low()
            }

            fn lead_micros(&self, cycle: $crate::bus::Cycle) -> $crate::bus::Micros {
                $crate::bus::parallel::lead::<Self>(cycle.strobe)
            }

            fn write_time(&self, cycle: $crate::bus::Cycle) -> $crate::bus::Nanos {
                $crate::bus::parallel::write_time::<Self>(cycle.strobe)
            }
        }
    };
}
pub(crate) use transport;

pub fn lead<L: Lines>(strobe: Strobe) -> Micros {
    Micros(strobe.low_micros() + u32::from(L::PULSE_WHILE_BUSY))
}

pub fn write_time<L: Lines>(strobe: Strobe) -> Nanos {
    Micros(strobe.byte_micros(L::Data::INTERFACE)).nanos()
}

/// What the write loop is given.
struct Writes<'a> {
    accesses: &'a [Access],
    strobe: Strobe,
    pauses: Pauses,
    /// Whether a four-line bus sends the low nibbles too.
    whole_bytes: bool,
}

impl<'a> Writes<'a> {
    #[inline]
    fn of_run<C>(run: &Run<'a>, bus: &impl Transport<C>) -> Self {
        let mut pauses = run.pauses(bus);
        // The pause before a byte is also the hold time of the one before it.
        pauses.synced = pauses.synced.max(HOLD as u16);
        Self { accesses: run.accesses, strobe: run.pace.strobe, pauses, whole_bytes: true }
    }

    #[inline]
    fn single(access: &'a Access, operation: Operation, strobe: Strobe) -> Self {
        let whole_bytes = matches!(operation, Operation::Write(_));
        Self { accesses: slice::from_ref(access), strobe, pauses: Pauses::NONE, whole_bytes }
    }
}

const fn is_four_bit<L: Lines>() -> bool {
    matches!(L::Data::INTERFACE, Interface::FourBit)
}

/// How long to wait after `reply` was read, besides the hold time.
fn settling<L: Lines>(cycle: Cycle, reply: u8) -> u32 {
    let cleared = cycle.register == Register::Command && reply & BUSY_FLAG == 0;
    if cleared { L::SETTLING.into() } else { 0 }
}

#[diagnostic::do_not_recommend]
impl<C, L: Lines<Family = C> + Transport<C>> Bus<C> for L {
    #[inline]
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                write(self, &Writes::single(&Access::of(cycle), operation, cycle.strobe), delay)?;
            }
            Operation::Read(cycle) if <L as Lines>::READS => return read(self, cycle, delay),
            Operation::Idle => {
                self.enable(false, 0)?;
                delay.delay_us(HOLD);
                self.address(false, Register::Command, 0)?;
                self.data().write(0)?;
            }
            Operation::Reset(level) => self.reset(level == PinState::High)?,
            _ => {}
        }
        Ok(0)
    }

    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        write(self, &Writes::of_run(run, self), delay)
    }
}

fn write<L: Lines>(lines: &mut L, writes: &Writes, delay: &mut impl DelayNs) -> Result<(), Error> {
    let (low, high) = (writes.strobe.low_micros(), Phase::high(writes.strobe));
    let (mut pause, synced) = (writes.pauses.first, u32::from(writes.pauses.synced));
    if SLOW_CORE && !is_four_bit::<L>() {
        // With one pause for the whole loop, a delay's arithmetic is done once.
        delay.delay_us(mem::replace(&mut pause, synced).saturating_sub(synced));
    }
    let mut driven = writes.accesses.first().map_or(0, |first| !first.byte);
    for access in writes.accesses {
        let (mut levels, mut more) = (access.byte, is_four_bit::<L>() && writes.whole_bytes);
        loop {
            if !SLOW_CORE {
                delay.delay_us(pause);
            }
            lines.address(false, access.register(), access.select())?;
            if is_four_bit::<L>() || mem::replace(&mut driven, levels) != levels {
                lines.data().write(levels)?;
            }
            delay.delay_us(if SLOW_CORE { u32::from((pause + low) as u16) } else { low });
            lines.enable(true, access.select())?;
            high.wait(delay);
            lines.enable(false, access.select())?;
            if !more {
                break;
            }
            (levels, more, pause) = (levels << 4, false, HOLD);
        }
        pause = synced;
    }
    if !SLOW_CORE {
        delay.delay_us(HOLD);
    }
    Ok(())
}

fn read<L: Lines>(lines: &mut L, cycle: Cycle, delay: &mut impl DelayNs) -> Result<u8, Error> {
    lines.data().release()?;
    lines.address(true, cycle.register, cycle.select)?;
    let mut reply = 0;
    for pulse in 0..=u8::from(is_four_bit::<L>()) {
        delay.delay_us(cycle.strobe.low_micros());
        lines.enable(true, cycle.select)?;
        delay.delay_us(cycle.strobe.high_micros());
        let levels = lines.data().read()?;
        reply = if pulse == 0 { levels } else { reply & 0xF0 | levels >> 4 };
        lines.enable(false, cycle.select)?;
        delay.delay_us(HOLD);
    }
    if let micros @ 1.. = settling::<L>(cycle, reply) {
        delay.delay_us(micros);
    }
    Ok(reply)
}

/// The same as the blocking bus, line for line.
#[cfg(feature = "async")]
mod asynch {
    use embedded_hal_async::delay::DelayNs;

    use super::{
        Access, Cycle, Error, HOLD, Lines, Operation, Phase, PinState, Port, Register, Run,
        SLOW_CORE, Transport, Writes, is_four_bit, mem, settling,
    };
    use crate::bus::AsyncBus;

    #[diagnostic::do_not_recommend]
    impl<C, L: Lines<Family = C> + Transport<C>> AsyncBus<C> for L {
        async fn perform_async(
            &mut self,
            operation: Operation,
            delay: &mut impl DelayNs,
        ) -> Result<u8, Error> {
            match operation {
                Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                    let access = Access::of(cycle);
                    write(self, &Writes::single(&access, operation, cycle.strobe), delay).await?;
                }
                Operation::Read(cycle) if <L as Lines>::READS => {
                    return read(self, cycle, delay).await;
                }
                Operation::Idle => {
                    self.enable(false, 0)?;
                    delay.delay_us(HOLD).await;
                    self.address(false, Register::Command, 0)?;
                    self.data().write(0)?;
                }
                Operation::Reset(level) => self.reset(level == PinState::High)?,
                _ => {}
            }
            Ok(0)
        }

        async fn write_run_async(
            &mut self,
            run: &Run<'_>,
            delay: &mut impl DelayNs,
        ) -> Result<(), Error> {
            let writes = Writes::of_run(run, self);
            write(self, &writes, delay).await
        }
    }

    async fn write<L: Lines>(
        lines: &mut L,
        writes: &Writes<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error> {
        let (low, high) = (writes.strobe.low_micros(), Phase::high(writes.strobe));
        let (mut pause, synced) = (writes.pauses.first, u32::from(writes.pauses.synced));
        if SLOW_CORE && !is_four_bit::<L>() {
            // With one pause for the whole loop, a delay's arithmetic is done once.
            delay.delay_us(mem::replace(&mut pause, synced).saturating_sub(synced)).await;
        }
        let mut driven = writes.accesses.first().map_or(0, |first| !first.byte);
        for access in writes.accesses {
            let (mut levels, mut more) = (access.byte, is_four_bit::<L>() && writes.whole_bytes);
            loop {
                if !SLOW_CORE {
                    delay.delay_us(pause).await;
                }
                lines.address(false, access.register(), access.select())?;
                if is_four_bit::<L>() || mem::replace(&mut driven, levels) != levels {
                    lines.data().write(levels)?;
                }
                delay.delay_us(if SLOW_CORE { u32::from((pause + low) as u16) } else { low }).await;
                lines.enable(true, access.select())?;
                if SLOW_CORE {
                    high.wait_async(delay).await;
                } else {
                    // One future fewer to poll.
                    delay.delay_us(high.micros()).await;
                }
                lines.enable(false, access.select())?;
                if !(is_four_bit::<L>() && more) {
                    break;
                }
                (levels, more, pause) = (levels << 4, false, HOLD);
            }
            pause = synced;
        }
        if !SLOW_CORE {
            delay.delay_us(HOLD).await;
        }
        Ok(())
    }

    async fn read<L: Lines>(
        lines: &mut L,
        cycle: Cycle,
        delay: &mut impl DelayNs,
    ) -> Result<u8, Error> {
        lines.data().release()?;
        lines.address(true, cycle.register, cycle.select)?;
        let mut reply = 0;
        for pulse in 0..=u8::from(is_four_bit::<L>()) {
            delay.delay_us(cycle.strobe.low_micros()).await;
            lines.enable(true, cycle.select)?;
            delay.delay_us(cycle.strobe.high_micros()).await;
            let levels = lines.data().read()?;
            reply = if pulse == 0 { levels } else { reply & 0xF0 | levels >> 4 };
            lines.enable(false, cycle.select)?;
            delay.delay_us(HOLD).await;
        }
        if let micros @ 1.. = settling::<L>(cycle, reply) {
            delay.delay_us(micros).await;
        }
        Ok(reply)
    }
}

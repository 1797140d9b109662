//! An ST7920 in serial mode, with PSB low, on plain pins.

use core::mem;

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use super::{
    St7920,
    serial::{Control, SELECT_HOLD, wire_bits},
};
use crate::{
    Error,
    bus::{
        Bus, Cycle, Framing, Interface, Micros, Nanos, Operation, OptionalPin, Run, Strobe,
        Transport,
        brief::SLOW_CORE,
        pin::Line,
        run::{Access, Pace, Pauses, Serial},
        serial::{self, SYNC_COMMAND},
    },
};

/// The nanoseconds for each half of the clock's period, unless the strobe asks for more. As a
/// constant, it needs no arithmetic in the delay.
pub const QUICK: u16 = 300;
/// The nanoseconds for each bit that even the fastest AVR spends on SID and on its loop: 45 cycles
/// at 32 MHz for 16 bits.
const SETTING_SID: u32 = if SLOW_CORE { 88 } else { 0 };
/// `Idle` carries no strobe, so its byte goes slowly enough for any wiring.
const SLOW: Strobe = Strobe::from_nanos(10_000, 10_000);

/// An ST7920 in serial mode on any output pins.
#[derive(Debug)]
pub struct BitBang<SCLK, SID, CS, RST> {
    /// The pin marked E (SCLK).
    pub sclk: SCLK,
    /// The pin marked R/W (SID).
    pub sid: SID,
    /// The pin marked RS (CS). If not wired, tie it high.
    pub cs: CS,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

const fn is_quick(strobe: Strobe) -> bool {
    strobe.low().0 <= QUICK as u32 && strobe.high().0 <= QUICK as u32
}

/// Whether the clock goes by `delay_ns`. An AVR needs no delay for a quick clock, unless the wire's
/// time counts toward the waits, and so has to be exact.
const fn is_unrolled(pace: Pace) -> bool {
    is_quick(pace.strobe) && !(SLOW_CORE && matches!(pace.serial, Serial::Apart))
}

impl<SCLK, SID, CS, RST> Transport<St7920> for BitBang<SCLK, SID, CS, RST> {
    const INTERFACE: Interface = Interface::Serial;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        match is_quick(cycle.strobe) {
            true => quick_time(wire_bits(cycle.framing)),
            false => serial::time_of(wire_bits(cycle.framing), cycle.strobe),
        }
    }

    #[inline]
    fn lead_micros(&self, cycle: Cycle) -> Micros {
        match (is_quick(cycle.strobe), cycle.framing) {
            (true, Framing::Continued) => const { quick_time(16).whole_micros() },
            (true, _) => const { quick_time(24).whole_micros() },
            (false, framing) => serial::micros_of(wire_bits(framing), cycle.strobe),
        }
    }
}

const fn quick_time(bits: u8) -> Nanos {
    Nanos((2 * QUICK as u32 + SETTING_SID) * bits as u32)
}

impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST> BitBang<SCLK, SID, CS, RST> {
    /// Sends the high half of `byte`. `EVEN` says that its bits are all alike. The clock starts and
    /// ends low.
    #[inline(always)] // With the loop's overhead, an Uno would take half as long again.
    fn quick_nibble<const EVEN: bool>(
        &mut self,
        byte: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error> {
        let mut bit = |mask: u8| {
            if !EVEN || mask == 0x80 {
                self.sid.drive(byte & mask != 0)?;
            }
            delay.delay_ns(QUICK.into());
            self.sclk.drive(true)?;
            delay.delay_ns(QUICK.into());
            self.sclk.drive(false)
        };
        bit(0x80)?;
        bit(0x40)?;
        bit(0x20)?;
        bit(0x10)
    }

    fn send(
        &mut self,
        bytes: &[u8],
        strobe: Strobe,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error> {
        for &byte in bytes {
            serial::shift_out((&mut self.sclk, &mut self.sid), byte, strobe, delay)?;
        }
        self.sclk.drive(false)
    }

    /// Sends a sync byte, `first`, and what follows it to the same register with `gap` microseconds
    /// before each. Returns how much of `later` is left.
    #[inline(never)] // Within the run's loop, this one has no registers on an AVR.
    fn burst<const UNROLLED: bool>(
        &mut self,
        first: Access,
        later: &[Access],
        gap: u16,
        strobe: Strobe,
        delay: &mut impl DelayNs,
    ) -> Result<usize, Error> {
        let [sync, ..] = serial::frame(first.register(), 0);
        if UNROLLED {
            self.quick_nibble::<true>(sync, delay)?;
            self.quick_nibble::<false>(sync << 4, delay)?;
        } else {
            self.send(&[sync], strobe, delay)?;
        }
        let (mut byte, mut later) = (first.byte, later.iter());
        loop {
            if UNROLLED && SLOW_CORE && byte == 0 {
                // Most of a screen is blank, and setting SID takes an AVR a fifth of its time.
                for _ in 0..4_u8 {
                    self.quick_nibble::<true>(0, delay)?;
                }
            } else if UNROLLED {
                self.quick_nibble::<false>(byte, delay)?;
                self.quick_nibble::<true>(0, delay)?;
                self.quick_nibble::<false>(byte << 4, delay)?;
                self.quick_nibble::<true>(0, delay)?;
            } else {
                self.send(&[byte & 0xF0, byte << 4], strobe, delay)?;
            }
            match later.next() {
                Some(next) if next.goes_with(first) => byte = next.byte,
                other => return Ok(later.len() + usize::from(other.is_some())),
            }
            delay.delay_us(gap.into());
        }
    }
}

impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin> Bus<St7920>
    for BitBang<SCLK, SID, CS, RST>
{
    #[inline]
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        match Control::of::<CS>(operation, &mut self.reset)? {
            Control::Write(access, pace) => {
                self.write_run(&Run::at_once(&[access], pace), delay)?
            }
            Control::Resync => self.send(&[SYNC_COMMAND], SLOW, delay)?,
            Control::Deselect => {
                delay.delay_us(SELECT_HOLD);
                self.sclk.drive(false)?;
                self.cs.drive(false)?;
                delay.delay_us(1);
            }
            Control::Nothing => {}
        }
        Ok(0)
    }

    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        let Pauses { first: mut pause, synced, continued } = run.pauses(self);
        let mut rest = run.accesses;
        self.cs.drive(true)?;
        while let Some(&first) = rest.split_off_first() {
            delay.delay_us(mem::replace(&mut pause, synced.into()));
            let (gap, later) = continued.map_or((0, &[][..]), |gap| (gap, rest));
            let left = match is_unrolled(run.pace) {
                true => self.burst::<true>(first, later, gap, run.pace.strobe, delay)?,
                false => self.burst::<false>(first, later, gap, run.pace.strobe, delay)?,
            };
            rest = rest.get(later.len() - left..).unwrap_or_default();
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST> BitBang<SCLK, SID, CS, RST> {
    async fn quick_nibble_async<const EVEN: bool>(
        &mut self,
        byte: u8,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        for mask in [0x80, 0x40, 0x20, 0x10] {
            if !EVEN || mask == 0x80 {
                self.sid.drive(byte & mask != 0)?;
            }
            delay.delay_ns(QUICK.into()).await;
            self.sclk.drive(true)?;
            delay.delay_ns(QUICK.into()).await;
            self.sclk.drive(false)?;
        }
        Ok(())
    }

    async fn send_async(
        &mut self,
        bytes: &[u8],
        strobe: Strobe,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        for &byte in bytes {
            serial::shift_out_async((&mut self.sclk, &mut self.sid), byte, strobe, delay).await?;
        }
        self.sclk.drive(false)
    }

    async fn burst_async<const UNROLLED: bool>(
        &mut self,
        first: Access,
        later: &[Access],
        gap: u16,
        strobe: Strobe,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<usize, Error> {
        let [sync, ..] = serial::frame(first.register(), 0);
        if UNROLLED {
            self.quick_nibble_async::<true>(sync, delay).await?;
            self.quick_nibble_async::<false>(sync << 4, delay).await?;
        } else {
            self.send_async(&[sync], strobe, delay).await?;
        }
        let (mut byte, mut later) = (first.byte, later.iter());
        loop {
            if UNROLLED {
                self.quick_nibble_async::<false>(byte, delay).await?;
                self.quick_nibble_async::<true>(0, delay).await?;
                self.quick_nibble_async::<false>(byte << 4, delay).await?;
                self.quick_nibble_async::<true>(0, delay).await?;
            } else {
                self.send_async(&[byte & 0xF0, byte << 4], strobe, delay).await?;
            }
            match later.next() {
                Some(next) if next.goes_with(first) => byte = next.byte,
                other => return Ok(later.len() + usize::from(other.is_some())),
            }
            delay.delay_us(gap.into()).await;
        }
    }
}

#[cfg(feature = "async")]
impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin>
    crate::bus::AsyncBus<St7920> for BitBang<SCLK, SID, CS, RST>
{
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        match Control::of::<CS>(operation, &mut self.reset)? {
            Control::Write(access, pace) => {
                self.write_run_async(&Run::at_once(&[access], pace), delay).await?;
            }
            Control::Resync => self.send_async(&[SYNC_COMMAND], SLOW, delay).await?,
            Control::Deselect => {
                delay.delay_us(SELECT_HOLD).await;
                self.sclk.drive(false)?;
                self.cs.drive(false)?;
                delay.delay_us(1).await;
            }
            Control::Nothing => {}
        }
        Ok(0)
    }

    async fn write_run_async(
        &mut self,
        run: &Run<'_>,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        let Pauses { first: mut pause, synced, continued } = run.pauses(self);
        let mut rest = run.accesses;
        self.cs.drive(true)?;
        while let Some(&first) = rest.split_off_first() {
            delay.delay_us(mem::replace(&mut pause, synced.into())).await;
            let (gap, later) = continued.map_or((0, &[][..]), |gap| (gap, rest));
            let left = match is_unrolled(run.pace) {
                true => self.burst_async::<true>(first, later, gap, run.pace.strobe, delay).await?,
                false => {
                    self.burst_async::<false>(first, later, gap, run.pace.strobe, delay).await?
                }
            };
            rest = rest.get(later.len() - left..).unwrap_or_default();
        }
        Ok(())
    }
}

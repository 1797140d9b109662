//! An ST7920 in serial mode, with PSB low, on plain pins.

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use super::{
    St7920,
    serial::{Control, SELECT_HOLD, wire_bits},
};
use crate::{
    Error,
    bus::{
        Bus, Cycle, Framing, Interface, Nanos, Operation, OptionalPin, Run, Strobe, Transport,
        pin::Line,
        run::{Access, Pace},
        serial::{self, SYNC_COMMAND},
    },
};

/// The nanoseconds for each half of the clock's period, unless the strobe asks for more. As a
/// constant, it needs no arithmetic in the delay.
pub const QUICK: u16 = 300;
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

impl<SCLK, SID, CS, RST> Transport<St7920> for BitBang<SCLK, SID, CS, RST> {
    const INTERFACE: Interface = Interface::Serial;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        match is_quick(cycle.strobe) {
            true => Nanos(2 * u32::from(QUICK) * u32::from(wire_bits(cycle))),
            false => serial::time_of(wire_bits(cycle), cycle.strobe),
        }
    }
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
        let (pauses, Pace { strobe, .. }) = (run.pauses(self), run.pace);
        let (quick, mut previous) = (is_quick(strobe), None::<Access>);
        self.cs.drive(true)?;
        for &access in run.accesses {
            let (pause, framing) = pauses.before(access, previous.replace(access));
            delay.delay_us(pause);
            let [sync, mut half, low] = serial::frame(access.register(), access.byte);
            if !quick {
                let skipped = usize::from(framing == Framing::Continued);
                self.send(&[sync, half, low][skipped..], strobe, delay)?;
                continue;
            }
            if framing != Framing::Continued {
                self.quick_nibble::<true>(sync, delay)?;
                self.quick_nibble::<false>(sync << 4, delay)?;
            }
            for _ in 0..2_u8 {
                self.quick_nibble::<false>(half, delay)?;
                self.quick_nibble::<true>(0, delay)?;
                half = low;
            }
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST> BitBang<SCLK, SID, CS, RST> {
    async fn quick_nibble_async(
        &mut self,
        byte: u8,
        even: bool,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        for mask in [0x80, 0x40, 0x20, 0x10] {
            if !even || mask == 0x80 {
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
        self.cs.drive(true)?;
        for (pause, cycle) in run.cycles(self) {
            delay.delay_us(pause.0).await;
            let [sync, high, low] = serial::frame(cycle.register, cycle.byte);
            let skipped = usize::from(cycle.framing == Framing::Continued);
            if !is_quick(cycle.strobe) {
                self.send_async(&[sync, high, low][skipped..], cycle.strobe, delay).await?;
                continue;
            }
            let nibbles = [
                (sync, true),
                (sync << 4, false),
                (high, false),
                (0, true),
                (low, false),
                (0, true),
            ];
            for (byte, even) in nibbles.into_iter().skip(2 * skipped) {
                self.quick_nibble_async(byte, even, delay).await?;
            }
        }
        Ok(())
    }
}

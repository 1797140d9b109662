//! An ST7920 in serial mode, with PSB low.

use embedded_hal::{
    delay::DelayNs,
    digital::{OutputPin, PinState},
    spi::SpiBus,
};

use super::St7920;
use crate::{
    Error,
    bus::{
        Bus, ClockRate, Cycle, Framing, Interface, Nanos, Operation, OptionalPin, Transport,
        gpio::{Hold, Phased},
        pin::Line,
        serial::{self, SYNC_COMMAND},
    },
};

const SELECT_SETUP: Nanos = Nanos(60);
/// The datasheet asks for 60 ns. But CS low also clears the shift register, so give the chip a
/// period of its own clock to take the last byte.
const SELECT_HOLD: Nanos = Nanos(2_200);
const FASTEST_CLOCK: ClockRate = ClockRate::khz(2_500);

/// An ST7920 on a hardware SPI bus, in mode 0 or 3, most significant bit first.
///
/// It takes the whole bus, because the controller's select is active high and it must see no
/// clock while deselected. Other devices need a buffer that CS turns off.
#[derive(Debug)]
pub struct Spi<S, CS, RST> {
    /// SCK goes to the pin marked E (SCLK), and MOSI to R/W (SID).
    pub spi: S,
    /// The bus's clock rate: at most 2,500 kHz at 5 V, and 1,666 kHz at 3 V.
    pub clock: ClockRate,
    /// The pin marked RS (CS). If not wired, tie it high.
    pub cs: CS,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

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

/// What an operation puts on the wire: CS changes first, then the last `length` bytes follow.
struct Burst {
    select: Option<bool>,
    bytes: [u8; 3],
    length: u8,
}

impl Burst {
    #[inline(always)]
    fn of<CS: Line>(operation: Operation) -> Self {
        let (select, bytes, length) = match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                let select = (cycle.framing == Framing::First).then_some(true);
                (select, serial::frame(cycle.register, cycle.byte), wire_bytes(cycle))
            }
            // With no CS, a lone sync byte resets the bit counter.
            Operation::Idle if !CS::WIRED => (None, [SYNC_COMMAND; 3], 1),
            Operation::Idle | Operation::End => (Some(false), [0; 3], 0),
            _ => (None, [0; 3], 0),
        };
        Self { select: select.filter(|_| CS::WIRED), bytes, length }
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.bytes.get(3 - usize::from(self.length)..).unwrap_or_default()
    }
}

#[inline(always)]
fn wire_bytes(cycle: Cycle) -> u8 {
    if cycle.framing == Framing::Continued { 2 } else { 3 }
}

fn drive_reset(reset: &mut impl Line, operation: Operation) -> Result<(), Error> {
    match operation {
        Operation::Reset(level) => reset.drive(level == PinState::High),
        _ => Ok(()),
    }
}

impl<S, CS, RST> Transport<St7920> for Spi<S, CS, RST> {
    const INTERFACE: Interface = Interface::Serial;

    #[inline]
    fn lead_time(&self, cycle: Cycle) -> Nanos {
        self.clock.time_of(wire_bytes(cycle) * 8)
    }
}

impl<S, CS: OptionalPin, RST: OptionalPin> Spi<S, CS, RST> {
    #[inline(always)]
    fn prepare(&mut self, operation: Operation) -> Result<Burst, Error> {
        if matches!(operation, Operation::Idle) && self.clock.is_faster_than(FASTEST_CLOCK) {
            return Err(Error::ClockTooFast);
        }
        drive_reset(&mut self.reset, operation)?;
        Ok(Burst::of::<CS>(operation))
    }
}

impl<S: SpiBus, CS: OptionalPin, RST: OptionalPin> Bus<St7920> for Spi<S, CS, RST> {
    #[inline]
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        let burst = self.prepare(operation)?;
        if let Some(high) = burst.select {
            delay.delay_ns(SELECT_HOLD.0);
            self.cs.drive(high)?;
            delay.delay_ns(SELECT_SETUP.0);
        }
        if burst.length > 0 {
            self.spi.write(burst.bytes()).map_err(Error::spi)?;
            self.spi.flush().map_err(Error::spi)?;
        }
        Ok(0)
    }
}

#[cfg(feature = "async")]
impl<S, CS, RST> crate::bus::AsyncBus<St7920> for Spi<S, CS, RST>
where
    S: embedded_hal_async::spi::SpiBus,
    CS: OptionalPin,
    RST: OptionalPin,
{
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        let burst = self.prepare(operation)?;
        if let Some(high) = burst.select {
            delay.delay_ns(SELECT_HOLD.0).await;
            self.cs.drive(high)?;
            delay.delay_ns(SELECT_SETUP.0).await;
        }
        if burst.length > 0 {
            self.spi.write(burst.bytes()).await.map_err(Error::spi)?;
            self.spi.flush().await.map_err(Error::spi)?;
        }
        Ok(0)
    }
}

impl<SCLK, SID, CS, RST> Transport<St7920> for BitBang<SCLK, SID, CS, RST> {
    const INTERFACE: Interface = Interface::Serial;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        Nanos((cycle.strobe.low().0 + cycle.strobe.high().0) * 8 * u32::from(wire_bytes(cycle)))
    }
}

impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin> Phased<St7920>
    for BitBang<SCLK, SID, CS, RST>
{
    /// Two phases for CS if it changes, then two for each bit. The clock rests low.
    fn phase(&mut self, operation: Operation, mut phase: u8, _: &mut u8) -> Hold {
        drive_reset(&mut self.reset, operation)?;
        let burst = Burst::of::<CS>(operation);
        let (low, high) = match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                (cycle.strobe.low(), cycle.strobe.high())
            }
            // Idle carries no strobe, so its byte goes slowly enough for any wiring.
            _ => (Nanos(10_000), Nanos(10_000)),
        };
        if let Some(selected) = burst.select {
            match phase {
                0 => return self.sclk.drive(false).map(|()| Some(SELECT_HOLD)),
                1 => return self.cs.drive(selected).map(|()| Some(SELECT_SETUP)),
                _ => phase -= 2,
            }
        }
        let Some(byte) = burst.bytes().get(usize::from(phase / 16)) else {
            return self.sclk.drive(false).map(|()| None);
        };
        if phase.is_multiple_of(2) {
            self.sclk.drive(false)?;
            self.sid.drive(byte << (phase / 2 % 8) & 0x80 != 0).map(|()| Some(low))
        } else {
            self.sclk.drive(true).map(|()| Some(high))
        }
    }
}

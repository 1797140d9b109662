//! A KS0073 in serial mode, with IM low.

use embedded_hal::{
    delay::DelayNs,
    digital::{OutputPin, PinState},
    spi::SpiDevice,
};

use crate::{
    Error,
    bus::{
        Bus, ClockRate, Cycle, Interface, Nanos, Operation, OptionalPin, Strobe, Transport,
        pin::Line,
        serial::{self, SYNC_COMMAND},
    },
    hd44780::Hd44780,
};

const FASTEST_CLOCK: ClockRate = ClockRate::khz(2_000);
const FRAME_BITS: u8 = 24;
/// How much of a frame may pass while the last one is carried out.
const OVERLAP_BITS: u8 = 20;

/// A KS0073 as an SPI device: mode 3, most significant bit first, with an active-low select.
///
/// It only writes. Every byte is a transaction with its own start byte, so the bus can be shared.
#[derive(Debug)]
pub struct Spi<S, RST> {
    /// SCK goes to the pin marked E (SCLK), MOSI to R/W (SID), and the select to RS (CS).
    pub spi: S,
    /// The bus's clock rate: from 50 kHz to 2,000 kHz at 5 V, or to 1,000 kHz at 3 V.
    pub clock: ClockRate,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

/// A KS0073 in serial mode on any output pins.
#[derive(Debug)]
pub struct BitBang<SCLK, SID, CS, RST> {
    /// The pin marked E (SCLK).
    pub sclk: SCLK,
    /// The pin marked R/W (SID).
    pub sid: SID,
    /// The pin marked RS (CS). If not wired, tie it low.
    pub cs: CS,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

/// The bytes that an operation puts on the wire.
fn frame(operation: Operation, bytes: &mut [u8; 3]) -> &[u8] {
    match operation {
        Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
            // This chip takes the least significant bit first.
            *bytes = serial::frame(cycle.register, cycle.byte.reverse_bits());
            bytes
        }
        // CS may have stayed low since a cut frame. Zeros end any run of ones, so that the start
        // byte is seen for what it is.
        Operation::Idle => &[0, SYNC_COMMAND],
        _ => &[],
    }
}

impl<S, RST> Transport<Hd44780> for Spi<S, RST> {
    const INTERFACE: Interface = Interface::Serial;

    fn lead_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(OVERLAP_BITS)
    }

    fn write_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(FRAME_BITS + 1)
    }
}

impl<S, RST: OptionalPin> Spi<S, RST> {
    fn prepare(&mut self, operation: Operation) -> Result<(), Error> {
        match operation {
            Operation::Idle if self.clock.is_faster_than(FASTEST_CLOCK) => Err(Error::ClockTooFast),
            Operation::Reset(level) => self.reset.drive(level == PinState::High),
            _ => Ok(()),
        }
    }
}

impl<S: SpiDevice, RST: OptionalPin> Bus<Hd44780> for Spi<S, RST> {
    fn perform(&mut self, operation: Operation, _: &mut impl DelayNs) -> Result<u8, Error> {
        self.prepare(operation)?;
        if let bytes @ [_, ..] = frame(operation, &mut [0; 3]) {
            self.spi.write(bytes).map_err(Error::spi)?;
        }
        Ok(0)
    }
}

#[cfg(feature = "async")]
impl<S: embedded_hal_async::spi::SpiDevice, RST: OptionalPin> crate::bus::AsyncBus<Hd44780>
    for Spi<S, RST>
{
    async fn perform_async(
        &mut self,
        operation: Operation,
        _: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        self.prepare(operation)?;
        if let bytes @ [_, ..] = frame(operation, &mut [0; 3]) {
            self.spi.write(bytes).await.map_err(Error::spi)?;
        }
        Ok(0)
    }
}

impl<SCLK, SID, CS, RST> Transport<Hd44780> for BitBang<SCLK, SID, CS, RST> {
    const INTERFACE: Interface = Interface::Serial;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        serial::time_of(OVERLAP_BITS, cycle.strobe)
    }

    /// Selecting the chip takes as long as a bit.
    fn write_time(&self, cycle: Cycle) -> Nanos {
        serial::time_of(FRAME_BITS + 1, cycle.strobe)
    }
}

impl<SCLK, SID, CS, RST: OptionalPin> BitBang<SCLK, SID, CS, RST> {
    /// The strobe for an operation's bytes, if it has any.
    fn prepare(&mut self, operation: Operation) -> Result<Option<Strobe>, Error> {
        match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => Ok(Some(cycle.strobe)),
            // Idle carries no strobe, so it goes slowly enough for any wiring.
            Operation::Idle => Ok(Some(const { Strobe::from_nanos(5_000, 5_000) })),
            Operation::Reset(level) => self.reset.drive(level == PinState::High).map(|()| None),
            _ => Ok(None),
        }
    }
}

impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin> Bus<Hd44780>
    for BitBang<SCLK, SID, CS, RST>
{
    /// Selects the chip afresh for each frame. The clock rests high.
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        let Some(strobe) = self.prepare(operation)? else { return Ok(0) };
        self.cs.drive(true)?;
        self.sclk.drive(true)?;
        delay.delay_us(strobe.high_micros());
        self.cs.drive(false)?;
        delay.delay_us(strobe.low_micros());
        for &byte in frame(operation, &mut [0; 3]) {
            serial::shift_out((&mut self.sclk, &mut self.sid), byte, strobe, delay)?;
        }
        self.cs.drive(true).map(|()| 0)
    }
}

#[cfg(feature = "async")]
impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin>
    crate::bus::AsyncBus<Hd44780> for BitBang<SCLK, SID, CS, RST>
{
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        let Some(strobe) = self.prepare(operation)? else { return Ok(0) };
        self.cs.drive(true)?;
        self.sclk.drive(true)?;
        delay.delay_us(strobe.high_micros()).await;
        self.cs.drive(false)?;
        delay.delay_us(strobe.low_micros()).await;
        for &byte in frame(operation, &mut [0; 3]) {
            serial::shift_out_async((&mut self.sclk, &mut self.sid), byte, strobe, delay).await?;
        }
        self.cs.drive(true).map(|()| 0)
    }
}

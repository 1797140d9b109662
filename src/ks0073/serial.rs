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
        gpio::{Hold, Phased},
        pin::Line,
        serial::{self, SYNC_COMMAND},
    },
    hd44780::Hd44780,
};

const FASTEST_CLOCK: ClockRate = ClockRate::khz(2_000);
const FRAME_BITS: u8 = 24;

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
        self.clock.time_of(FRAME_BITS)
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

    /// The bits, and the two phases around them.
    fn lead_time(&self, cycle: Cycle) -> Nanos {
        Nanos((cycle.strobe.low().0 + cycle.strobe.high().0) * u32::from(FRAME_BITS + 1))
    }
}

impl<SCLK: OutputPin, SID: OutputPin, CS: OptionalPin, RST: OptionalPin> Phased<Hd44780>
    for BitBang<SCLK, SID, CS, RST>
{
    /// Two phases to select the chip afresh, then two for each bit. The clock rests high.
    fn phase(&mut self, operation: Operation, phase: u8, _: &mut u8) -> Hold {
        let strobe = match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => cycle.strobe,
            // Idle carries no strobe, so it goes slowly enough for any wiring.
            Operation::Idle => Strobe::from_nanos(5_000, 5_000),
            Operation::Reset(level) => {
                return self.reset.drive(level == PinState::High).map(|()| None);
            }
            _ => return Ok(None),
        };
        let bit = (phase / 2).wrapping_sub(1);
        let byte = frame(operation, &mut [0; 3]).get(usize::from(bit / 8)).copied();
        match (phase, byte) {
            (0, _) => {
                self.cs.drive(true)?;
                self.sclk.drive(true).map(|()| Some(strobe.high()))
            }
            (1, _) => self.cs.drive(false).map(|()| Some(strobe.low())),
            (_, None) => self.cs.drive(true).map(|()| None),
            (_, Some(byte)) if phase.is_multiple_of(2) => {
                self.sclk.drive(false)?;
                self.sid.drive(byte << (bit % 8) & 0x80 != 0).map(|()| Some(strobe.low()))
            }
            _ => self.sclk.drive(true).map(|()| Some(strobe.high())),
        }
    }
}

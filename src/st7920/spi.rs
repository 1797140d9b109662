//! An ST7920 in serial mode, with PSB low, on hardware SPI.

use core::mem;

use embedded_hal::{
    delay::DelayNs,
    spi::{SpiBus, SpiDevice},
};

use super::{
    St7920,
    serial::{Control, SELECT_HOLD, wire_bits},
};
use crate::{
    Error,
    bus::{
        Bus, ClockRate, Cycle, Interface, Nanos, Operation, OptionalPin, Run, Transport,
        run::{Access, Pauses},
        serial::{self, SYNC_COMMAND},
    },
};

const FASTEST_CLOCK: ClockRate = ClockRate::khz(2_500);

/// An ST7920 on a hardware SPI bus, in mode 0 or 3, most significant bit first.
///
/// It takes the whole bus, because the controller's select is active high and it must see no
/// clock while deselected. To share the bus through a buffer, use [`Device`].
#[derive(Debug)]
pub struct Spi<S, CS, RST> {
    /// An `SpiBus`. SCK goes to the pin marked E (SCLK), and MOSI to R/W (SID).
    pub spi: S,
    /// The bus's clock rate: at most 2,500 kHz at 5 V, and 1,666 kHz at 3 V or on an NHD-12864EZ.
    /// At 800 kHz or less, [`FIELD_PROVEN`](super::Timing::FIELD_PROVEN) sends a whole row in one
    /// transfer.
    pub clock: ClockRate,
    /// The pin marked RS (CS). If not wired, tie it high.
    pub cs: CS,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

/// An ST7920 as an SPI device, in mode 0 or 3, most significant bit first.
///
/// Each transaction starts with a sync byte, so other devices may use the bus in between, if a
/// buffer keeps their clock from the ST7920. The device's own active-low select can enable that
/// buffer, but must not go straight to the module's CS, which is active high.
///
/// With [`FIELD_PROVEN`](super::Timing::FIELD_PROVEN), run the bus at 800 kHz: a whole row is then
/// one transaction. At a higher rate each byte is one, which takes twice as long.
#[derive(Debug)]
#[doc(alias = "SpiDevice")]
pub struct Device<S, CS, RST> {
    /// An `SpiDevice`. SCK goes to the pin marked E (SCLK), and MOSI to R/W (SID).
    pub spi: S,
    /// The bus's clock rate, as for [`Spi`].
    pub clock: ClockRate,
    /// The pin marked RS (CS), which is high for a whole flush. `NoPin` if it is tied high, or
    /// follows the device's select through an inverter.
    pub cs: CS,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
}

/// Cuts a run into bursts: a sync byte, and the bytes that follow it.
struct Bursts<'a> {
    rest: &'a [Access],
    pauses: Pauses,
}

impl<'a> Bursts<'a> {
    /// `synced` is whether every transfer must start with a sync byte.
    #[inline]
    fn new(run: &Run<'a>, bus: &impl Transport<St7920>, synced: bool) -> Self {
        let mut pauses = run.pauses(bus);
        pauses.continued = pauses.continued.filter(|&pause| !synced || pause == 0);
        // The first pause is also the set-up time of CS.
        pauses.first = pauses.first.max(1);
        Self { rest: run.accesses, pauses }
    }

    /// Encodes the next burst in `wire`.
    #[inline]
    fn next<'b>(&mut self, wire: &'b mut Wire) -> Option<Transfers<'b>> {
        let Pauses { continued, synced, .. } = self.pauses;
        let count = wire.encode(self.rest.get(..continued.map_or(1, |_| self.rest.len()))?)?;
        self.rest = self.rest.get(count..)?;
        let (rest, gap) = (wire.0.get(..1 + 2 * count)?, continued.unwrap_or(0).into());
        let pause = mem::replace(&mut self.pauses.first, synced.into());
        Some(Transfers { rest, length: if gap == 0 { rest.len() } else { 3 }, pause, gap })
    }
}

/// A sync byte and up to a row of GDRAM.
#[repr(align(4))] // It is cleared by the word.
struct Wire([u8; 1 + 2 * 32]);

impl Wire {
    const EMPTY: Self = Self([0; _]);

    /// Takes the first `accesses` that go to one register, and returns how many.
    #[inline(never)] // Within the bus's loop, this one has no registers.
    fn encode(&mut self, accesses: &[Access]) -> Option<usize> {
        let (first, [sync, halves @ ..]) = (*accesses.first()?, &mut self.0);
        [*sync, _, _] = serial::frame(first.register(), 0);
        let mut count = 0;
        for (pair, access) in halves.as_chunks_mut::<2>().0.iter_mut().zip(accesses) {
            if !access.goes_with(first) {
                break;
            }
            [_, pair[0], pair[1]] = serial::frame(first.register(), access.byte);
            count += 1;
        }
        Some(count)
    }
}

/// A burst's transfers, each after the microseconds to pause for. There is only one if the wire's
/// own time covers the pauses.
struct Transfers<'a> {
    rest: &'a [u8],
    length: usize,
    pause: u32,
    gap: u32,
}

impl<'a> Iterator for Transfers<'a> {
    type Item = (u32, &'a [u8]);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.rest.split_off(..mem::replace(&mut self.length, 2))?;
        Some((mem::replace(&mut self.pause, self.gap), bytes))
    }
}

/// Makes `$bus` a blocking and an async bus. `$flush` ends a transfer, if anything has to.
macro_rules! spi_bus {
    ($bus:ident, $hal:ident, synced: $synced:literal $(, $flush:ident)?) => {
        impl<S, CS, RST> Transport<St7920> for $bus<S, CS, RST> {
            const INTERFACE: Interface = Interface::Serial;

            #[inline]
            fn lead_time(&self, cycle: Cycle) -> Nanos {
                self.clock.time_of(wire_bits(cycle.framing))
            }
        }

        impl<S, CS: OptionalPin, RST: OptionalPin> $bus<S, CS, RST> {
            #[inline]
            fn control(&mut self, operation: Operation) -> Result<Control, Error> {
                if matches!(operation, Operation::Idle) && self.clock.is_faster_than(FASTEST_CLOCK) {
                    return Err(Error::ClockTooFast);
                }
                Control::of::<CS>(operation, &mut self.reset)
            }
        }

        impl<S: $hal, CS: OptionalPin, RST: OptionalPin> Bus<St7920> for $bus<S, CS, RST> {
            #[inline]
            fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
                match self.control(operation)? {
                    Control::Write(access, pace) => {
                        self.write_run(&Run::at_once(&[access], pace), delay)?;
                    }
                    Control::Resync => {
                        self.spi.write(&[SYNC_COMMAND]).map_err(Error::spi)?;
                        $(self.spi.$flush().map_err(Error::spi)?;)?
                    }
                    Control::Deselect => {
                        delay.delay_us(SELECT_HOLD);
                        self.cs.drive(false)?;
                        delay.delay_us(1);
                    }
                    Control::Nothing => {}
                }
                Ok(0)
            }

            fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
                let mut bursts = Bursts::new(run, self, $synced);
                let wire = &mut { Wire::EMPTY };
                self.cs.drive(true)?;
                while let Some(transfers) = bursts.next(wire) {
                    for (pause, bytes) in transfers {
                        if pause > 0 {
                            delay.delay_us(pause);
                        }
                        self.spi.write(bytes).map_err(Error::spi)?;
                        $(self.spi.$flush().map_err(Error::spi)?;)?
                    }
                }
                Ok(())
            }
        }

        #[cfg(feature = "async")]
        impl<S: embedded_hal_async::spi::$hal, CS: OptionalPin, RST: OptionalPin>
            crate::bus::AsyncBus<St7920> for $bus<S, CS, RST>
        {
            async fn perform_async(
                &mut self,
                operation: Operation,
                delay: &mut impl embedded_hal_async::delay::DelayNs,
            ) -> Result<u8, Error> {
                match self.control(operation)? {
                    Control::Write(access, pace) => {
                        self.write_run_async(&Run::at_once(&[access], pace), delay).await?;
                    }
                    Control::Resync => {
                        self.spi.write(&[SYNC_COMMAND]).await.map_err(Error::spi)?;
                        $(self.spi.$flush().await.map_err(Error::spi)?;)?
                    }
                    Control::Deselect => {
                        delay.delay_us(SELECT_HOLD).await;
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
                let mut bursts = Bursts::new(run, self, $synced);
                let wire = &mut { Wire::EMPTY };
                self.cs.drive(true)?;
                while let Some(transfers) = bursts.next(wire) {
                    for (pause, bytes) in transfers {
                        if pause > 0 {
                            delay.delay_us(pause).await;
                        }
                        self.spi.write(bytes).await.map_err(Error::spi)?;
                        $(self.spi.$flush().await.map_err(Error::spi)?;)?
                    }
                }
                Ok(())
            }
        }
    };
}

spi_bus!(Spi, SpiBus, synced: false, flush);
spi_bus!(Device, SpiDevice, synced: true);

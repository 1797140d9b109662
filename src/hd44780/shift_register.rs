//! A character module behind a 74HC595.

use embedded_hal::{delay::DelayNs, spi::SpiDevice};

use super::{Hd44780, PinMap, transfer::Transfer};
use crate::{
    Error, Switch,
    bus::{
        Bus, ClockRate, Cycle, Interface, Micros, Nanos, Operation, Strobe, Transport, run::Access,
    },
};

/// The bytes of a write: one for RS, and two for each nibble.
const WRITE_BYTES: usize = 5;

/// A 74HC595 backpack as an SPI device: mode 0, most significant bit first, with the select on its
/// latch pin. Each change of the module's lines is a transaction, so the bus can be shared.
///
/// ```
/// use core::fmt::Write;
/// use embedded_hal::{delay::DelayNs, spi::SpiDevice};
/// use monolcd::{CharacterLcd, Error, bus::ClockRate, hd44780::{PinMap, ShiftRegister}, modules};
///
/// fn greet(spi: impl SpiDevice, delay: impl DelayNs) -> Result<(), Error> {
///     let bus = ShiftRegister::new(spi, PinMap::ADAFRUIT_SPI, ClockRate::khz(1_000));
///     let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, delay);
///     write!(lcd, "Hello")?;
///     lcd.flush()
/// }
/// ```
#[derive(Debug)]
#[doc(alias("74HC595", "HC595"))]
pub struct ShiftRegister<S> {
    spi: S,
    pins: PinMap,
    clock: ClockRate,
    backlight: Switch,
    /// The last levels that were sent or tried, as the outputs cannot be read.
    levels: u8,
}

impl<S> ShiftRegister<S> {
    /// A backpack on a bus that runs at `clock`. The backlight starts on.
    pub const fn new(spi: S, pins: PinMap, clock: ClockRate) -> Self {
        Self { spi, pins, clock, backlight: Switch::On, levels: 0 }
    }

    /// Gives back the SPI device.
    pub fn release(self) -> S {
        self.spi
    }

    /// The levels that an operation goes through, and the microseconds to hold each for.
    fn plan(&mut self, operation: Operation) -> Result<(Transfer<WRITE_BYTES>, u32), Error> {
        if let Operation::Backlight(backlight) = operation {
            self.backlight = backlight;
        }
        let ([light, _], mut steps) = (self.pins.light(self.backlight), Transfer::new());
        match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                let pulses = self.pins.pulses(Access::of(cycle))?;
                let bytes = if matches!(operation, Operation::Write(_)) { 4 } else { 2 };
                steps.push(light | self.pins.rs(cycle.register));
                pulses.into_iter().take(bytes).for_each(|levels| steps.push(light | levels));
                return Ok((steps, hold(cycle.strobe)));
            }
            // If E is high, it has to fall while the other lines stay as they are.
            Operation::Idle => {
                self.pins.check()?;
                steps.push(light | self.pins.lowered(self.levels));
                steps.push(light);
            }
            Operation::Backlight(_) => steps.push(light | self.pins.lowered(self.levels)),
            _ => {}
        }
        Ok((steps, 1))
    }
}

fn hold(strobe: Strobe) -> u32 {
    strobe.low_micros().max(strobe.high_micros())
}

impl<S> Transport<Hd44780> for ShiftRegister<S> {
    const INTERFACE: Interface = Interface::FourBit;

    /// The byte that sets RS, and the one that raises E.
    fn lead_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(16)
    }

    fn write_time(&self, cycle: Cycle) -> Nanos {
        // A clock more for each byte covers the select.
        let Nanos(wire) = self.clock.time_of(9 * WRITE_BYTES as u8);
        Nanos(wire + Micros(WRITE_BYTES as u32 * hold(cycle.strobe)).nanos().0)
    }
}

impl<S: SpiDevice> Bus<Hd44780> for ShiftRegister<S> {
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        let (steps, hold) = self.plan(operation)?;
        for &levels in steps.bytes() {
            self.levels = levels;
            self.spi.write(&[levels]).map_err(Error::spi)?;
            delay.delay_us(hold);
        }
        Ok(0)
    }
}

#[cfg(feature = "async")]
impl<S: embedded_hal_async::spi::SpiDevice> crate::bus::AsyncBus<Hd44780> for ShiftRegister<S> {
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        let (steps, hold) = self.plan(operation)?;
        for &levels in steps.bytes() {
            self.levels = levels;
            self.spi.write(&[levels]).await.map_err(Error::spi)?;
            delay.delay_us(hold).await;
        }
        Ok(0)
    }
}

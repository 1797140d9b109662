//! Ready-wired buses for character modules.

use embedded_hal::{
    digital::OutputPin,
    spi::{self, ErrorType, Operation, SpiBus},
};

use crate::{
    bus::{ClockRate, Port},
    emulator::{Backpack, Emulator, Fault, Frequency, I2c, Line, Pin, Spi},
    hd44780::{self, PinMap},
    ks0073,
};

/// An SPI bus and its active-low select.
struct Device {
    bus: Spi,
    select: Pin,
    emulator: Emulator,
}

impl ErrorType for Device {
    type Error = Fault;
}

impl Device {
    fn wait(&self, nanos: u32) -> Result<(), Fault> {
        self.emulator.wait(core::time::Duration::from_nanos(nanos.into()));
        Ok(())
    }
}

impl spi::SpiDevice for Device {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        self.select.set_low()?;
        let result = operations.iter_mut().try_for_each(|operation| match operation {
            Operation::Read(words) => self.bus.read(words),
            Operation::Write(words) => self.bus.write(words),
            Operation::Transfer(read, write) => self.bus.transfer(read, write),
            Operation::TransferInPlace(words) => self.bus.transfer_in_place(words),
            Operation::DelayNs(nanos) => self.wait(*nanos),
        });
        result.and(self.select.set_high())
    }
}

/// As with most real devices, dropping the future leaves the chip selected.
#[cfg(feature = "async")]
impl embedded_hal_async::spi::SpiDevice for Device {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        let [Operation::Write(words)] = operations else {
            return spi::SpiDevice::transaction(self, operations);
        };
        self.select.set_low()?;
        let result = embedded_hal_async::spi::SpiBus::write(&mut self.bus, words).await;
        result.and(self.select.set_high())
    }
}

/// An `SpiDevice` that is also an async one, if that feature is on.
#[cfg(feature = "async")]
pub trait AnySpiDevice: spi::SpiDevice + embedded_hal_async::spi::SpiDevice {}
#[cfg(not(feature = "async"))]
pub trait AnySpiDevice: spi::SpiDevice {}

impl AnySpiDevice for Device {}

impl Emulator {
    /// The parallel bus of a character module, with [`data8`](Self::data8) or
    /// [`data4`](Self::data4).
    #[track_caller]
    pub fn hd44780_pins<P: Port>(&self, data: P) -> hd44780::Pins<Pin, Pin, Pin, Pin, P> {
        let [rs, rw, e, e2] = [Line::Rs, Line::Rw, Line::E, Line::E2].map(|line| self.pin(line));
        hd44780::Pins { rs, rw, e, e2, data }
    }

    /// The common PCF8574 backpack of a character module, at 100 kHz.
    #[track_caller]
    pub fn hd44780_backpack(&self) -> hd44780::Backpack<I2c> {
        let i2c = self.i2c(Backpack::PCF8574, Frequency::khz(100));
        hd44780::Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100))
    }

    /// The SPI device of a KS0073, at 1 MHz.
    #[track_caller]
    pub fn ks0073_spi(&self) -> ks0073::Spi<impl AnySpiDevice + use<>, Pin> {
        let (bus, select) = (self.spi(Frequency::mhz(1)), self.pin(Line::Cs));
        ks0073::Spi {
            spi: Device { bus, select, emulator: self.clone() },
            clock: ClockRate::khz(1_000),
            reset: self.pin(Line::Reset),
        }
    }
}

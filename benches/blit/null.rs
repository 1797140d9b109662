//! Buses that go nowhere.

use core::{convert::Infallible, hint::black_box};

use embedded_hal::{delay::DelayNs, digital, spi};
use monolcd::{
    bus::{ClockRate, Data8, NoPin},
    ks0108, st7920 as ours,
};

/// A pin, bus or delay that does nothing, but that the optimiser cannot remove.
#[derive(Clone, Copy)]
pub struct Null;

impl digital::ErrorType for Null {
    type Error = Infallible;
}

impl digital::OutputPin for Null {
    fn set_low(&mut self) -> Result<(), Infallible> {
        black_box(());
        Ok(())
    }
    fn set_high(&mut self) -> Result<(), Infallible> {
        black_box(());
        Ok(())
    }
}

impl DelayNs for Null {
    fn delay_ns(&mut self, nanos: u32) {
        black_box(nanos);
    }
}

impl spi::ErrorType for Null {
    type Error = Infallible;
}

impl spi::SpiBus for Null {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        black_box(bytes);
        Ok(())
    }
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }
    fn transfer(&mut self, _: &mut [u8], bytes: &[u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }
    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }
    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl spi::SpiDevice for Null {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            if let spi::Operation::Write(bytes) = operation {
                black_box(bytes);
            }
        }
        Ok(())
    }
}

pub fn page_bus() -> impl monolcd::bus::Bus<ks0108::Ks0108> {
    let [d0, d1, d2, d3, d4, d5, d6, d7] = [Null; 8];
    let data = Data8 { d0, d1, d2, d3, d4, d5, d6, d7 };
    ks0108::Pins {
        rs: Null,
        rw: NoPin,
        e: Null,
        cs1: Null,
        cs2: Null,
        cs3: NoPin,
        reset: Null,
        data,
    }
}

pub fn row_bus() -> impl monolcd::bus::Bus<ours::St7920> {
    ours::Spi { spi: Null, clock: ClockRate::khz(1_000), cs: Null, reset: Null }
}

#[allow(dead_code)] // Only the size measurements use it.
pub fn character_bus() -> impl monolcd::bus::Bus<monolcd::hd44780::Hd44780> {
    let data = monolcd::bus::Data4 { d4: Null, d5: Null, d6: Null, d7: Null };
    monolcd::hd44780::Pins { rs: Null, rw: NoPin, e: Null, e2: NoPin, data }
}

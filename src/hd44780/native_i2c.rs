//! A controller that speaks I2C itself.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{
    Hd44780,
    transfer::{BYTE_CLOCKS, Transfer},
};
use crate::{
    Error,
    bus::{
        Bus, ClockRate, Cycle, Interface, Micros, Nanos, Operation, Register, Run, Transport,
        plan::RunBuffer, run::Access,
    },
};

// The bits of a control byte.
/// Another control byte follows the next byte.
const CO: u8 = 0x80;
const RS: u8 = 0x40;

/// An AiP31068 or [ST7032](crate::st7032), or another controller whose I2C transfers start with a
/// control byte. It only writes.
///
/// ```
/// use core::fmt::Write;
/// use embedded_hal::{delay::DelayNs, i2c::I2c};
/// use monolcd::{CharacterLcd, Error, bus::ClockRate, hd44780::NativeI2c, modules};
///
/// fn greet(i2c: impl I2c, delay: impl DelayNs) -> Result<(), Error> {
///     let bus = NativeI2c::new(i2c, 0x3E, ClockRate::khz(100));
///     let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, delay);
///     write!(lcd, "Hello")?;
///     lcd.flush()
/// }
/// ```
#[derive(Debug)]
#[doc(alias("AiP31068", "ST7032i"))]
pub struct NativeI2c<I> {
    pub(super) i2c: I,
    address: u8,
    clock: ClockRate,
}

impl<I> NativeI2c<I> {
    /// A module at a 7-bit `address`, usually 0x3E, on a bus that runs at `clock`.
    pub const fn new(i2c: I, address: u8, clock: ClockRate) -> Self {
        Self { i2c, address, clock }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    /// Takes all of `accesses` if a byte's time on the wire covers the `gap`, and otherwise one.
    fn pack(
        &self,
        accesses: &mut &[Access],
        gap: Micros,
    ) -> Transfer<{ 2 * RunBuffer::CHARACTERS }> {
        let count = if self.clock.time_of(BYTE_CLOCKS) >= gap.nanos() { usize::MAX } else { 1 };
        let mut taken;
        (taken, *accesses) = accesses.split_at_checked(count).unwrap_or((accesses, &[]));
        let mut transfer = Transfer::new();
        while let [first, rest @ ..] = taken {
            // The last control byte serves all the bytes after it.
            if rest.iter().all(|access| access.goes_with(*first)) {
                transfer.push(control(first.register()));
                taken.iter().for_each(|access| transfer.push(access.byte));
                break;
            }
            transfer.push(CO | control(first.register()));
            transfer.push(first.byte);
            taken = rest;
        }
        transfer
    }
}

fn control(register: Register) -> u8 {
    if register == Register::Data { RS } else { 0 }
}

/// The bytes that an operation puts on the wire.
fn frame(operation: Operation, bytes: &mut [u8; 2]) -> Result<&[u8], Error> {
    match operation {
        // Every wake starts with these, so no run gets as far as a second chip.
        Operation::Write(cycle) | Operation::WriteOnce(cycle) if cycle.select & 2 != 0 => {
            Err(Error::MissingPin)
        }
        Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
            *bytes = [control(cycle.register), cycle.byte];
            Ok(bytes)
        }
        // A control byte alone does nothing, but fails until the module has its supply.
        Operation::Idle => Ok(&[0]),
        _ => Ok(&[]),
    }
}

impl<I> Transport<Hd44780> for NativeI2c<I> {
    const INTERFACE: Interface = Interface::EightBit;
    const SHARES_SUPPLY: bool = true;

    /// The address, the control byte, and the byte without its acknowledge.
    fn lead_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(3 * BYTE_CLOCKS - 1)
    }

    /// In a transfer of its own, with its start and stop.
    fn write_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(3 * BYTE_CLOCKS + 2)
    }
}

impl<I: I2c> Bus<Hd44780> for NativeI2c<I> {
    fn perform(&mut self, operation: Operation, _: &mut impl DelayNs) -> Result<u8, Error> {
        if let bytes @ [_, ..] = frame(operation, &mut [0; 2])? {
            self.i2c.write(self.address, bytes).map_err(Error::i2c)?;
        }
        Ok(0)
    }

    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        let (mut accesses, pauses) = (run.accesses, run.pauses(self));
        let mut pause = pauses.first;
        while !accesses.is_empty() {
            let transfer = self.pack(&mut accesses, Micros(run.gap));
            if pause > 0 {
                delay.delay_us(pause);
            }
            self.i2c.write(self.address, transfer.bytes()).map_err(Error::i2c)?;
            pause = pauses.synced.into();
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c> crate::bus::AsyncBus<Hd44780> for NativeI2c<I> {
    async fn perform_async(
        &mut self,
        operation: Operation,
        _: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        if let bytes @ [_, ..] = frame(operation, &mut [0; 2])? {
            self.i2c.write(self.address, bytes).await.map_err(Error::i2c)?;
        }
        Ok(0)
    }

    async fn write_run_async(
        &mut self,
        run: &Run<'_>,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        let (mut accesses, pauses) = (run.accesses, run.pauses(self));
        let mut pause = pauses.first;
        while !accesses.is_empty() {
            let transfer = self.pack(&mut accesses, Micros(run.gap));
            if pause > 0 {
                delay.delay_us(pause).await;
            }
            self.i2c.write(self.address, transfer.bytes()).await.map_err(Error::i2c)?;
            pause = pauses.synced.into();
        }
        Ok(())
    }
}

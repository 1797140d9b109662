//! A way to see a HAL's own errors.

use embedded_hal::{digital, i2c, spi};

/// An I2C bus, SPI bus, SPI device or output pin that shows each of its errors to a function.
///
/// An [`Error`](crate::Error) keeps only the kind of a HAL's error, and on Linux that is often
/// just `Other`. Wrap the HAL's bus in this to learn the cause:
///
/// ```
/// use monolcd::{bus::{ClockRate, OnError}, hd44780::{Backpack, PinMap}};
/// # use monolcd::emulator::{self, Emulator, Frequency, Model};
/// # let i2c = Emulator::new(Model::hy_1602h()).i2c(emulator::Backpack::PCF8574, Frequency::khz(100));
///
/// let i2c = OnError::new(i2c, |error| eprintln!("I2C: {error:?}"));
/// let bus = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
/// ```
#[derive(Debug)]
pub struct OnError<T, F> {
    inner: T,
    report: F,
}

impl<T, F> OnError<T, F> {
    /// Calls `report` with each error of `inner`, before the display returns it.
    pub const fn new<Kind>(inner: T, report: F) -> Self
    where
        T: Fallible<Kind>,
        F: FnMut(&T::Error),
    {
        Self { inner, report }
    }

    /// Gives back the bus or pin.
    pub fn release(self) -> T {
        self.inner
    }
}

/// Names the error type of any of the three, so that a closure needs no annotation.
pub trait Fallible<Kind> {
    type Error;
}

macro_rules! fallible {
    ($($hal:ident),*) => {$(
        impl<T: $hal::ErrorType> Fallible<$hal::ErrorKind> for T {
            type Error = T::Error;
        }

        impl<T: $hal::ErrorType, F> $hal::ErrorType for OnError<T, F> {
            type Error = T::Error;
        }
    )*};
}
fallible!(digital, i2c, spi);

/// Passes the methods of a trait on to the inner value.
macro_rules! forward {
    ($hal:path { $(fn $method:ident($($name:ident: $kind:ty),*);)* }) => {
        impl<T: $hal, F: FnMut(&T::Error)> $hal for OnError<T, F> {$(
            fn $method(&mut self, $($name: $kind),*) -> Result<(), T::Error> {
                self.inner.$method($($name),*).inspect_err(&mut self.report)
            }
        )*}
    };
    ($hal:path, $async_hal:path { $(fn $method:ident($($name:ident: $kind:ty),*);)* }) => {
        forward!($hal { $(fn $method($($name: $kind),*);)* });

        #[cfg(feature = "async")]
        impl<T: $async_hal, F: FnMut(&T::Error)> $async_hal for OnError<T, F> {$(
            async fn $method(&mut self, $($name: $kind),*) -> Result<(), T::Error> {
                self.inner.$method($($name),*).await.inspect_err(&mut self.report)
            }
        )*}
    };
}

forward!(digital::OutputPin {
    fn set_low();
    fn set_high();
});
forward!(i2c::I2c, embedded_hal_async::i2c::I2c {
    fn read(address: u8, bytes: &mut [u8]);
    fn write(address: u8, bytes: &[u8]);
    fn transaction(address: u8, operations: &mut [i2c::Operation<'_>]);
});
forward!(spi::SpiDevice, embedded_hal_async::spi::SpiDevice {
    fn transaction(operations: &mut [spi::Operation<'_, u8>]);
});
forward!(spi::SpiBus, embedded_hal_async::spi::SpiBus {
    fn read(bytes: &mut [u8]);
    fn write(bytes: &[u8]);
    fn transfer(read: &mut [u8], write: &[u8]);
    fn transfer_in_place(bytes: &mut [u8]);
    fn flush();
});

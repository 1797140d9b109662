//! What can go wrong while talking to a display.

use core::fmt;

use embedded_hal::{digital, i2c, spi};

/// A failure of the bus or the display. After any of them, the next flush brings the controller
/// back in step and repaints it.
///
/// HAL errors are reduced to their kind, so that pins of different types share one error type.
/// [`OnError`](crate::bus::OnError) shows the HAL's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// A pin could not be set or read.
    Pin(digital::ErrorKind),
    /// An SPI transfer failed.
    Spi(spi::ErrorKind),
    /// An I2C transfer failed.
    I2c(i2c::ErrorKind),
    /// The busy flag did not clear in time. The panel may be unplugged or unpowered.
    BusyTimeout,
    /// The bus's clock rate is above what the controller accepts at any supply voltage.
    ClockTooFast,
    /// The module needs a chip-select or enable line that the bus was not given.
    MissingPin,
    /// The address, or the data that follows it, lies outside the controller's RAM.
    OutOfRange,
    /// A character display's drawing has more distinct tiles than there are CGRAM slots. Nothing
    /// of it was sent.
    TooManyTiles {
        /// The distinct tiles and glyphs that the ROM lacks, on the chip that ran out.
        needed: u8,
        /// The slots that the chip has.
        slots: u8,
    },
    /// A value given to `write!` failed to format itself.
    Format,
}

impl Error {
    pub(crate) fn pin(error: impl digital::Error) -> Self {
        Self::Pin(error.kind())
    }

    pub(crate) fn spi(error: impl spi::Error) -> Self {
        Self::Spi(error.kind())
    }

    pub(crate) fn i2c(error: impl i2c::Error) -> Self {
        Self::I2c(error.kind())
    }
}

/// Drawing cannot fail, so `?` on it works in a function that returns this error.
impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// So `write!(lcd, ..)?` works in a function that returns this error.
impl From<fmt::Error> for Error {
    fn from(_: fmt::Error) -> Self {
        Self::Format
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pin(kind) => write!(f, "pin error: {kind}"),
            Self::Spi(kind) => write!(f, "SPI error: {kind}"),
            Self::I2c(kind) => write!(f, "I2C error: {kind}"),
            Self::BusyTimeout => f.write_str("the display stayed busy: check its power and wiring"),
            Self::ClockTooFast => f.write_str("the bus clock is too fast for this controller"),
            Self::MissingPin => {
                f.write_str("the module needs a select or enable pin that is NoPin")
            }
            Self::OutOfRange => f.write_str("the address is outside the controller's RAM"),
            Self::TooManyTiles { needed, slots } => {
                write!(f, "the screen needs {needed} custom glyphs, and the display has {slots}")
            }
            Self::Format => f.write_str("a value could not be formatted"),
        }
    }
}

impl core::error::Error for Error {}

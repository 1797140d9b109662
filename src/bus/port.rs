//! The data lines of a parallel bus.

use embedded_hal::digital::OutputPin;

use super::{Interface, pin::Line};
use crate::Error;

/// The data lines of a parallel bus. Bit `n` of a byte is line D`n`, on four lines too.
///
/// [`Data8`] and [`Data4`] make one from output pins. Implement it yourself to write a whole GPIO
/// port at once, or to read from the controller, as embedded-hal has no bidirectional pin:
///
/// ```
/// use monolcd::{Error, bus::Port};
/// # struct Gpio;
/// # impl Gpio {
/// #     fn set_levels(&self, _: u8) {}
/// #     fn set_outputs(&self, _: u8) {}
/// #     fn levels(&self) -> u8 { 0 }
/// # }
///
/// struct PortA(Gpio);
///
/// impl Port for PortA {
///     const READS: bool = true;
///     fn write(&mut self, byte: u8) -> Result<(), Error> {
///         self.0.set_levels(byte);
///         Ok(self.0.set_outputs(0xFF))
///     }
///     fn release(&mut self) -> Result<(), Error> { Ok(self.0.set_outputs(0x00)) }
///     fn read(&mut self) -> Result<u8, Error> { Ok(self.0.levels()) }
/// }
/// ```
pub trait Port {
    /// [`Interface::FourBit`] if only D4-D7 are wired.
    const INTERFACE: Interface = Interface::EightBit;

    /// Whether [`release`](Self::release) and [`read`](Self::read) are implemented.
    const READS: bool = false;

    /// Drives the lines, making them outputs again if they were released.
    fn write(&mut self, byte: u8) -> Result<(), Error>;

    /// Makes the lines inputs.
    fn release(&mut self) -> Result<(), Error> {
        Ok(())
    }

    /// Samples the lines.
    fn read(&mut self) -> Result<u8, Error> {
        Ok(0)
    }
}

/// Eight output pins as a write-only [`Port`].
#[derive(Debug)]
pub struct Data8<D0, D1, D2, D3, D4, D5, D6, D7> {
    /// DB0.
    pub d0: D0,
    /// DB1.
    pub d1: D1,
    /// DB2.
    pub d2: D2,
    /// DB3.
    pub d3: D3,
    /// DB4.
    pub d4: D4,
    /// DB5.
    pub d5: D5,
    /// DB6.
    pub d6: D6,
    /// DB7.
    pub d7: D7,
}

/// Four output pins as a write-only [`Port`].
#[derive(Debug)]
pub struct Data4<D4, D5, D6, D7> {
    /// DB4.
    pub d4: D4,
    /// DB5.
    pub d5: D5,
    /// DB6.
    pub d6: D6,
    /// DB7.
    pub d7: D7,
}

impl<D0, D1, D2, D3, D4, D5, D6, D7> Port for Data8<D0, D1, D2, D3, D4, D5, D6, D7>
where
    D0: OutputPin,
    D1: OutputPin,
    D2: OutputPin,
    D3: OutputPin,
    D4: OutputPin,
    D5: OutputPin,
    D6: OutputPin,
    D7: OutputPin,
{
    #[inline(always)] // On an AVR, a call takes a quarter as long as the pins.
    fn write(&mut self, byte: u8) -> Result<(), Error> {
        let Self { d0, d1, d2, d3, d4, d5, d6, d7 } = self;
        Data4 { d4: d0, d5: d1, d6: d2, d7: d3 }.write(byte << 4)?;
        Data4 { d4, d5, d6, d7 }.write(byte)
    }
}

impl<D4: OutputPin, D5: OutputPin, D6: OutputPin, D7: OutputPin> Port for Data4<D4, D5, D6, D7> {
    const INTERFACE: Interface = Interface::FourBit;

    #[inline]
    fn write(&mut self, byte: u8) -> Result<(), Error> {
        self.d4.drive(byte & 0x10 != 0)?;
        self.d5.drive(byte & 0x20 != 0)?;
        self.d6.drive(byte & 0x40 != 0)?;
        self.d7.drive(byte & 0x80 != 0)
    }
}

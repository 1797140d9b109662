//! An ST7920 in parallel mode, with PSB high.

use embedded_hal::digital::OutputPin;

use super::St7920;
use crate::{
    Error,
    bus::{
        OptionalPin, Port, Register,
        parallel::{self, Lines},
        pin::Line,
    },
};

/// The pins of an ST7920 in parallel mode. Use [`NoPin`](crate::bus::NoPin) for those that are
/// not wired.
#[derive(Debug)]
pub struct Pins<RS, RW, E, RST, P> {
    /// RS.
    pub rs: RS,
    /// R/W. If not wired, tie it low.
    pub rw: RW,
    /// E.
    pub e: E,
    /// The active-low reset. If not wired, tie it high.
    pub reset: RST,
    /// A [`Data8`](crate::bus::Data8), a [`Data4`](crate::bus::Data4), or your own [`Port`].
    pub data: P,
}

impl<RS: OutputPin, RW: OptionalPin, E: OutputPin, RST: OptionalPin, P: Port> Lines
    for Pins<RS, RW, E, RST, P>
{
    type Family = St7920;
    type Data = P;
    const READS: bool = RW::WIRED && P::READS;

    fn data(&mut self) -> &mut P {
        &mut self.data
    }

    fn address(&mut self, read: bool, register: Register, _: u8) -> Result<(), Error> {
        self.rw.drive(read)?;
        self.rs.drive(register == Register::Data)
    }

    fn enable(&mut self, high: bool, _: u8) -> Result<(), Error> {
        self.e.drive(high)
    }

    fn reset(&mut self, high: bool) -> Result<(), Error> {
        self.reset.drive(high)
    }
}

parallel::transport!(St7920, Pins<RS, RW, E, RST, P>);

//! A KS0108 panel on GPIO.

use embedded_hal::digital::OutputPin;

use super::Ks0108;
use crate::{
    Error,
    bus::{
        OptionalPin, Port, Register,
        brief::SLOW_CORE,
        parallel::{self, Lines},
        pin::Line,
    },
};

/// The pins of a KS0108 panel. Use [`NoPin`](crate::bus::NoPin) for those that are not wired.
#[derive(Debug)]
pub struct Pins<RS, RW, E, CS1, CS2, CS3, RST, P> {
    /// RS, also marked D/I.
    pub rs: RS,
    /// R/W. If not wired, tie it low.
    pub rw: RW,
    /// E.
    pub e: E,
    /// CS1.
    pub cs1: CS1,
    /// CS2, if the panel has it.
    pub cs2: CS2,
    /// CS3, if the panel has it.
    pub cs3: CS3,
    /// The active-low reset. If not wired, give it 10 kΩ to VDD and 1 µF to ground: the datasheet
    /// wants it low until the supply is up, though many panels work with it tied high.
    pub reset: RST,
    /// DB0-DB7: a [`Data8`](crate::bus::Data8), or your own [`Port`].
    pub data: P,
}

impl<RS, RW, E, CS1, CS2, CS3, RST, P> Lines for Pins<RS, RW, E, CS1, CS2, CS3, RST, P>
where
    RS: OutputPin,
    RW: OptionalPin,
    E: OutputPin,
    CS1: OptionalPin,
    CS2: OptionalPin,
    CS3: OptionalPin,
    RST: OptionalPin,
    P: Port,
{
    type Family = Ks0108;
    type Data = P;
    const READS: bool = RW::WIRED && P::READS;
    /// A write is latched as E falls, so its pulse counts. On an AVR, so do the pins: a byte takes
    /// 48 cycles besides its pause, and no AVR runs at more than 24 MHz on this chip's 5 V.
    const PULSE_WHILE_BUSY: u8 = if SLOW_CORE { 2 } else { 1 };

    fn data(&mut self) -> &mut P {
        &mut self.data
    }

    #[inline(always)] // Under Embassy, the call is a twentieth of a byte's overhead.
    fn address(&mut self, read: bool, register: Register, select: u8) -> Result<(), Error> {
        let wired = u8::from(CS1::WIRED) | u8::from(CS2::WIRED) << 1 | u8::from(CS3::WIRED) << 2;
        if select & !wired != 0 {
            return Err(Error::MissingPin);
        }
        self.rw.drive(read)?;
        self.rs.drive(register == Register::Data)?;
        self.cs1.drive(select & 1 != 0)?;
        self.cs2.drive(select & 2 != 0)?;
        self.cs3.drive(select & 4 != 0)
    }

    fn enable(&mut self, high: bool, _: u8) -> Result<(), Error> {
        self.e.drive(high)
    }

    fn reset(&mut self, high: bool) -> Result<(), Error> {
        self.reset.drive(high)
    }
}

parallel::transport!(Ks0108, Pins<RS, RW, E, CS1, CS2, CS3, RST, P>);

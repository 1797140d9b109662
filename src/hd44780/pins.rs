//! A character module on parallel pins.

use embedded_hal::digital::OutputPin;

use super::Hd44780;
use crate::{
    Error,
    bus::{
        OptionalPin, Port, Register,
        executor::LONGEST_SETTLING,
        parallel::{self, Lines},
        pin::Line,
    },
};

/// The pins of a character module in parallel mode. Use [`NoPin`](crate::bus::NoPin) for those
/// that are not wired. Tie a KS0073's IM and reset pins high.
///
/// The usual wiring takes six outputs, with R/W tied low:
///
/// ```
/// use core::fmt::Write;
/// use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use monolcd::{CharacterLcd, Error, bus::{Data4, NoPin}, hd44780::Pins, modules};
///
/// // Each pin may also have a type of its own.
/// fn greet([rs, e, d4, d5, d6, d7]: [impl OutputPin; 6], delay: impl DelayNs) -> Result<(), Error> {
///     let bus = Pins { rs, rw: NoPin, e, e2: NoPin, data: Data4 { d4, d5, d6, d7 } };
///     let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, delay);
///     write!(lcd, "Hello")?;
///     lcd.flush()
/// }
/// # use monolcd::emulator::{Emulator, Line::*, Model};
/// # let panel = Emulator::new(Model::hd44780(monolcd::emulator::Geometry::new(16, 2)));
/// # greet([Rs, E, D4, D5, D6, D7].map(|line| panel.pin(line)), panel.delay()).unwrap();
/// # panel.glass().assert_text(&["Hello", ""]);
/// ```
#[derive(Debug)]
pub struct Pins<RS, RW, E, E2, P> {
    /// RS.
    pub rs: RS,
    /// R/W. If not wired, tie it low.
    pub rw: RW,
    /// E, or E1 of a 40x4 panel.
    pub e: E,
    /// E2 of a 40x4 panel.
    pub e2: E2,
    /// A [`Data8`](crate::bus::Data8), a [`Data4`](crate::bus::Data4), or your own [`Port`].
    pub data: P,
}

impl<RS: OutputPin, RW: OptionalPin, E: OutputPin, E2: OptionalPin, P: Port> Lines
    for Pins<RS, RW, E, E2, P>
{
    type Family = Hd44780;
    type Data = P;
    const READS: bool = RW::WIRED && P::READS;
    /// An HD44780's address counter moves up to 7.9 µs after its busy flag has cleared, and a
    /// KS0073 needs 2.7 µs then.
    const SETTLING: u8 = LONGEST_SETTLING;

    fn data(&mut self) -> &mut P {
        &mut self.data
    }

    fn address(&mut self, read: bool, register: Register, select: u8) -> Result<(), Error> {
        if select & 2 != 0 && !E2::WIRED {
            return Err(Error::MissingPin);
        }
        self.rw.drive(read)?;
        self.rs.drive(register == Register::Data)
    }

    fn enable(&mut self, high: bool, select: u8) -> Result<(), Error> {
        self.e.drive(high && select & 1 != 0)?;
        self.e2.drive(high && select & 2 != 0)
    }

    fn reset(&mut self, _: bool) -> Result<(), Error> {
        Ok(())
    }
}

parallel::transport!(Hd44780, Pins<RS, RW, E, E2, P>);

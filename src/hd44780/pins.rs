//! A character module on parallel pins.

use embedded_hal::digital::OutputPin;

use super::Hd44780;
use crate::{
    Error,
    bus::{
        Cycle, Interface, Nanos, Operation, OptionalPin, Port, Register, Transport,
        gpio::{Hold, Phased},
        pacer::BUSY_FLAG,
        parallel::{self, Lines},
        pin::Line,
    },
};

/// A KS0073 needs half a period of its oscillator after its busy flag has cleared.
const AFTER_STATUS: Nanos = Nanos(2_700);

/// The pins of a character module in parallel mode. Use [`NoPin`](crate::bus::NoPin) for those
/// that are not wired. Tie a KS0073's IM and reset pins high.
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
    type Data = P;
    const READS: bool = RW::WIRED && P::READS;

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

impl<RS, RW, E, E2, P> Transport<Hd44780> for Pins<RS, RW, E, E2, P>
where
    Self: Lines,
{
    const INTERFACE: Interface = <Self as Lines>::Data::INTERFACE;
    const READS: bool = <Self as Lines>::READS;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        cycle.strobe.low()
    }
}

impl<RS, RW, E, E2, P> Phased<Hd44780> for Pins<RS, RW, E, E2, P>
where
    Self: Lines,
{
    fn phase(&mut self, operation: Operation, phase: u8, reply: &mut u8) -> Hold {
        let after_last = parallel::byte_phases(Self::INTERFACE);
        match operation {
            Operation::Read(Cycle { register: Register::Command, .. })
                if phase == after_last && *reply & BUSY_FLAG == 0 =>
            {
                Ok(Some(AFTER_STATUS))
            }
            _ => parallel::phase(self, operation, phase, reply),
        }
    }
}

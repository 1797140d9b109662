//! Lines that need not be wired to the MCU.

use embedded_hal::digital::{OutputPin, PinState};

use crate::Error;

/// Stands for a line that is tied to a fixed level, or that the module does not have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPin;

/// An `OutputPin` or [`NoPin`].
pub trait OptionalPin: Line {}

impl<P: Line> OptionalPin for P {}

pub trait Line {
    const WIRED: bool;

    fn drive(&mut self, high: bool) -> Result<(), Error>;
}

impl<P: OutputPin> Line for P {
    const WIRED: bool = true;

    #[inline]
    fn drive(&mut self, high: bool) -> Result<(), Error> {
        self.set_state(PinState::from(high)).map_err(Error::pin)
    }
}

impl Line for NoPin {
    const WIRED: bool = false;

    #[inline]
    fn drive(&mut self, _: bool) -> Result<(), Error> {
        Ok(())
    }
}

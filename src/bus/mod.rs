//! What the families' buses have in common, and how to bring your own.
//!
//! The ready-made buses are with their controllers: [`ks0108::Pins`](crate::ks0108::Pins),
//! [`st7920::Spi`](crate::st7920::Spi) and so on. For bidirectional data pins, or a whole port
//! at once, implement [`Port`]. For anything else, implement [`Transport`] and [`Bus`].

pub(crate) mod gpio;
pub(crate) mod link;
pub(crate) mod pacer;
pub(crate) mod parallel;
pub(crate) mod pin;
mod port;
pub(crate) mod serial;
mod time;

use embedded_hal::{delay::DelayNs, digital::PinState};

pub use pin::{NoPin, OptionalPin};
pub use port::{Data4, Data8, Port};
pub use time::{ClockRate, Nanos, Strobe};

use crate::{Error, Switch};

/// How bytes reach the controller.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Interface {
    /// On D0-D7.
    EightBit,
    /// On D4-D7, the high nibble first.
    FourBit,
    /// In the controller's own serial framing.
    Serial,
}

/// What the RS (or D/I) line selects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Register {
    /// Instructions and status: RS is low.
    Command,
    /// RAM: RS is high.
    Data,
}

/// Where a byte stands in a serial transmission.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Framing {
    /// It is the first: select the chip, and send a sync byte before it.
    First,
    /// Send a sync byte before it.
    Synced,
    /// It may follow the previous byte directly.
    Continued,
}

/// One access to a controller.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Cycle {
    /// The register to access.
    pub register: Register,
    /// The byte to write. A read ignores it.
    pub byte: u8,
    /// From bit 0: the levels of CS1-CS3 on a KS0108, or which of E1 and E2 to pulse on an HD44780.
    pub select: u8,
    /// Where the byte stands on a serial bus.
    pub framing: Framing,
    /// The shape of each pulse on E, or on a bit-banged clock.
    pub strobe: Strobe,
}

/// Something that a driver asks of its bus. A bus does nothing for those that do not concern it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Operation {
    /// Put every line at rest, E first, and abandon any half-sent serial byte.
    Idle,
    /// Drive the reset line to this level.
    Reset(PinState),
    /// Write a byte.
    Write(Cycle),
    /// Write a byte with one pulse of E. On four lines, that sends only its high nibble.
    WriteOnce(Cycle),
    /// Read a byte.
    Read(Cycle),
    /// Switch the backlight.
    Backlight(Switch),
    /// Nothing more follows for now: deselect a serial controller.
    End,
}

/// Describes a bus for the controller family `C`, such as [`St7920`](crate::st7920::St7920).
pub trait Transport<C> {
    /// How bytes reach the controller.
    const INTERFACE: Interface;

    /// Whether [`Operation::Read`] works.
    const READS: bool = false;

    /// The least time from the start of a write until the controller has to be ready for it.
    /// The driver takes this off its waits, so zero is always safe.
    fn lead_time(&self, cycle: Cycle) -> Nanos {
        let _ = cycle;
        Nanos(0)
    }
}

/// A blocking bus for the controller family `C`.
///
/// The driver waits for instructions to execute. The bus only has to keep to the
/// [`Strobe`] that it is given, and to have finished on the wire when it returns.
///
/// ```
/// use embedded_hal::delay::DelayNs;
/// use monolcd::{Error, bus::*, ks0108::Ks0108};
///
/// /// An external memory controller that makes the E pulse itself.
/// struct MemoryMapped<F>(F);
///
/// impl<F> Transport<Ks0108> for MemoryMapped<F> {
///     const INTERFACE: Interface = Interface::EightBit;
/// }
///
/// impl<F: FnMut(u8, Register, u8)> Bus<Ks0108> for MemoryMapped<F> {
///     fn perform(&mut self, operation: Operation, _: &mut impl DelayNs) -> Result<u8, Error> {
///         if let Operation::Write(cycle) | Operation::WriteOnce(cycle) = operation {
///             (self.0)(cycle.select, cycle.register, cycle.byte);
///         }
///         Ok(0)
///     }
/// }
/// ```
pub trait Bus<C>: Transport<C> {
    /// Carries out `operation`. The result is the byte read, and is otherwise ignored.
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error>;
}

/// The async form of [`Bus`].
#[cfg(feature = "async")]
#[allow(async_fn_in_trait)] // As in embedded-hal-async: embedded executors do not need `Send`.
pub trait AsyncBus<C>: Transport<C> {
    /// Carries out `operation`. The result is the byte read, and is otherwise ignored.
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error>;
}

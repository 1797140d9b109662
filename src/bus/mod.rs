//! What the families' buses have in common, and how to bring your own.
//!
//! The ready-made buses are with their controllers: [`ks0108::Pins`](crate::ks0108::Pins),
//! [`st7920::Spi`](crate::st7920::Spi) and so on. For bidirectional data pins, or a whole port
//! at once, implement [`Port`]. For anything else, implement [`Transport`] and [`Bus`].
//!
//! [`SpinDelay`] makes short waits cost what they ask, and [`OnError`] shows a HAL's own errors.

pub(crate) mod brief;
pub(crate) mod executor;
mod on_error;
pub(crate) mod parallel;
pub(crate) mod pin;
pub(crate) mod plan;
mod port;
pub(crate) mod run;
pub(crate) mod serial;
mod spin;
mod time;

use embedded_hal::{delay::DelayNs, digital::PinState};

pub use on_error::OnError;
pub use pin::{NoPin, OptionalPin};
pub use port::{Data4, Data8, Port};
pub use run::Run;
#[cfg(feature = "std")]
pub use spin::SystemClock;
pub use spin::{CpuMhz, SpinClock, SpinDelay};
pub use time::{ClockRate, Micros, Nanos, Strobe};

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
    /// It is the first of a run: select the chip, and send a sync byte before it.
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
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus for `{C}`",
    note = "put the pins or the HAL's bus in one of the controller's own buses, such as \
            `ks0108::Pins`, `st7920::Spi`, `hd44780::Pins` or `hd44780::Backpack`",
    note = "each pin needs embedded-hal 1.0's `OutputPin`; use `bus::NoPin` for one that is not wired"
)]
pub trait Transport<C> {
    /// How bytes reach the controller.
    const INTERFACE: Interface;

    /// Whether [`Operation::Read`] works.
    const READS: bool = false;

    /// Whether the bus has a chip of its own on the panel's supply, as a backpack has. A character
    /// display then waits for the supply before it uses the bus, also after an error.
    const SHARES_SUPPLY: bool = false;

    /// The least time from the start of a write until the controller has to be ready for it.
    /// The driver takes this off its waits, so zero is always safe.
    fn lead_time(&self, cycle: Cycle) -> Nanos {
        let _ = cycle;
        Nanos(0)
    }

    /// The lead time in whole microseconds, for a bus that knows it without arithmetic.
    #[doc(hidden)]
    fn lead_micros(&self, cycle: Cycle) -> Micros {
        self.lead_time(cycle).whole_micros()
    }

    /// How long a whole write takes, which `flush_for` keeps its budget by. The default works it
    /// out from the lead time and the strobe.
    fn write_time(&self, cycle: Cycle) -> Nanos {
        let lead = self.lead_time(cycle).0.min(u32::MAX / 4);
        let pulse = cycle.strobe.low().0 + cycle.strobe.high().0;
        Nanos(match Self::INTERFACE {
            Interface::EightBit => lead + pulse,
            // A bus that is slow to reach its first edge is as slow over the other three.
            Interface::FourBit => 3 * lead + lead / 8 + 2 * pulse,
            Interface::Serial => lead,
        })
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
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking bus for `{C}`",
    note = "`st7920::Spi` takes an `SpiBus`; `st7920::Device`, `ks0073::Spi` and \
            `hd44780::ShiftRegister` take an `SpiDevice`",
    note = "for an async SPI or I2C bus, turn on monolcd's `async` feature, and call the methods \
            that end in `_async`"
)]
pub trait Bus<C>: Transport<C> {
    /// Carries out `operation`. The result is the byte read, and is otherwise ignored.
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error>;

    /// Writes a whole run, with the pauses that it asks for. The default performs each write in
    /// turn. Replace it if the bus can do better, such as in one transfer.
    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        for (Micros(pause), cycle) in run.cycles(self) {
            if pause > 0 {
                delay.delay_us(pause);
            }
            self.perform(Operation::Write(cycle), delay)?;
        }
        Ok(())
    }
}

/// The async form of [`Bus`].
#[cfg(feature = "async")]
#[allow(async_fn_in_trait)] // As in embedded-hal-async: embedded executors do not need `Send`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async bus for `{C}`",
    note = "`st7920::Spi` takes an `SpiBus`; `st7920::Device`, `ks0073::Spi` and \
            `hd44780::ShiftRegister` take an `SpiDevice`",
    note = "SPI and I2C need embedded-hal-async's traits here; for a blocking bus, call the \
            methods without `_async`"
)]
pub trait AsyncBus<C>: Transport<C> {
    /// Carries out `operation`. The result is the byte read, and is otherwise ignored.
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error>;

    /// The async form of [`Bus::write_run`].
    async fn write_run_async(
        &mut self,
        run: &Run<'_>,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        for (Micros(pause), cycle) in run.cycles(self) {
            if pause > 0 {
                delay.delay_us(pause).await;
            }
            self.perform_async(Operation::Write(cycle), delay).await?;
        }
        Ok(())
    }
}

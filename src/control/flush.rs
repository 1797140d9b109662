//! What code for "any display" can ask of one.

use core::time::Duration;

use super::Progress;
use crate::Error;

/// A display that keeps its picture in RAM until it is flushed: a [`GraphicLcd`](crate::GraphicLcd)
/// with a frame, or a [`CharacterLcd`](crate::CharacterLcd).
///
/// The displays have these methods themselves, so only generic code needs the trait:
///
/// ```
/// use core::convert::Infallible;
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use monolcd::{Error, Flush, TestImage};
///
/// fn check(lcd: &mut (impl Flush + DrawTarget<Color = BinaryColor, Error = Infallible>))
/// -> Result<(), Error> {
///     TestImage.draw(lcd)?;
///     lcd.flush()
/// }
/// # let panel = monolcd::emulator::Emulator::new(monolcd::emulator::Model::el_12864a());
/// # check(&mut monolcd::GraphicLcd::new(monolcd::modules::EL_12864A, panel.ks0108_pins(), panel.delay()))?;
/// # panel.glass().assert_shows(|glass| TestImage.draw(glass));
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a display that can be flushed",
    note = "a display in strips has `flush_with` instead; one on an async bus is an `AsyncFlush`, \
            with monolcd's `async` feature"
)]
pub trait Flush {
    /// Makes the glass show what has been drawn and written. The first call also initialises.
    fn flush(&mut self) -> Result<(), Error>;

    /// Flushes for at most `budget` of bus time; the next call goes on from there.
    fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error>;

    /// Restores a controller that noise has scrambled, without clearing the glass.
    fn recover(&mut self) -> Result<(), Error>;
}

/// The async form of [`Flush`].
#[cfg(feature = "async")]
#[allow(async_fn_in_trait)] // As in embedded-hal-async: embedded executors do not need `Send`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a display that can be flushed asynchronously",
    note = "its delay, and any SPI or I2C bus, need embedded-hal-async's traits"
)]
pub trait AsyncFlush {
    /// The async form of [`Flush::flush`].
    async fn flush_async(&mut self) -> Result<(), Error>;

    /// The async form of [`Flush::flush_for`].
    async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error>;

    /// The async form of [`Flush::recover`].
    async fn recover_async(&mut self) -> Result<(), Error>;
}

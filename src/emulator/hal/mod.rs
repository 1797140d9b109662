//! embedded-hal pins, buses and a delay on the virtual clock.

#[cfg(feature = "async")]
mod asynch;
mod handle;
mod i2c;
mod pin;
mod spi;

pub use handle::{Fault, Handle};
pub use i2c::I2c;
pub use pin::{Delay, Pin};
pub use spi::{Spi, SpiDevice};

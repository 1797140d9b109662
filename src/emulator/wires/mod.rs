//! The buses: from edges and I2C bytes to the bytes that a controller takes.

mod expander;
mod levels;
mod native_i2c;
mod parallel;
mod serial;
mod shift_register;

pub use expander::Expander;
pub use levels::{Levels, Outputs};
pub use native_i2c::NativeI2c;
pub use parallel::Parallel;
pub use serial::Serial;
pub use shift_register::ShiftRegister;

//! The KS0108 and ST7920 drivers, on the emulators at their strictest.

#[macro_use]
mod rig;

mod any_display;
#[path = "../common/mod.rs"]
mod common;
mod faults;
mod field;
mod flush;
mod ks0108;
mod own_bus;
mod random_calls;
mod spin;
mod st7920;
mod st7920_text;

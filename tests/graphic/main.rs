//! The KS0108 and ST7920 drivers, on the emulators at their strictest.

#[macro_use]
mod rig;

#[path = "../common/mod.rs"]
mod common;
mod faults;
mod flush;
mod ks0108;
mod st7920;
mod st7920_text;

//! The emulators, the preview and the capture replay, checked against the datasheets and against
//! drivers from other crates.

mod backpacks;
mod bus;
mod capture;
mod faults;
mod foreign_drivers;
mod hd44780;
mod ks0073;
mod ks0108;
mod native_i2c;
mod pictures;
mod preview_command;
mod ratings;
mod replay;
mod replay_backpacks;
mod replay_field;
mod replay_input;
mod roms;
mod st7920;
mod timing;

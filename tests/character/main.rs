//! The character display driver, against the emulated glass.

mod boards;
mod buses;
mod drawing;
mod faults;
mod flushing;
mod instructions;
mod ks0073;
mod random_calls;
mod random_screens;
mod readable;
mod rig;
mod rom_lcd;
mod text;

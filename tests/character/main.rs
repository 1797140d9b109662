//! The character display driver, against the emulated glass.

mod buses;
mod drawing;
mod faults;
mod flushing;
mod instructions;
mod ks0073;
mod random_screens;
mod rig;
mod text;

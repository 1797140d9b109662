//! The chips: what each byte does to RAM and registers, and what those show.

mod character_rom;
mod controller;
mod hd44780;
mod hd44780_paint;
mod ks0108;
mod module;
mod st7032;
mod st7920;
mod st7920_paint;
mod st7920_rom;
mod stand_ins;

pub use module::{Half, Module};

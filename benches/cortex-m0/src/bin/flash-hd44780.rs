//! The smallest useful character firmware: one line of ROM text on a 16x2 panel.

#![no_std]
#![no_main]

#[allow(dead_code)] // Nothing is drawn.
#[path = "../minimal.rs"]
mod minimal;

use core::fmt::Write;

use minimal::null::{self, Null};
use monolcd::{CharacterLcd, modules};

#[cortex_m_rt::entry]
fn main() -> ! {
    let module = modules::HD44780_16X2.with_fonts(&[]);
    let mut lcd = CharacterLcd::new(module, null::character_bus(), Null);
    let _ = lcd.write_str("Temp 21.5C");
    let _ = lcd.flush();
    minimal::halt()
}

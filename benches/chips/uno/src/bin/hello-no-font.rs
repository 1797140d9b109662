#![no_std]
#![no_main]

use core::fmt::Write;
use monolcd::{CharacterLcd, modules};
use uno::*;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    make_outputs();
    let mut lcd = CharacterLcd::new(modules::HD44780_16X2.with_fonts(&[]), hd44780_bus(), Delay);
    let _ = lcd.init();
    let _ = lcd.write_str(core::hint::black_box("Hello, 25°C café"));
    timed(|| _ = lcd.flush());
    halt()
}

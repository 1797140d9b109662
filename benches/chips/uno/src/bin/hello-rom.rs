#![no_std]
#![no_main]

use monolcd::{RomLcd, modules};
use uno::*;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    make_outputs();
    let mut lcd = RomLcd::new(modules::HD44780_16X2, hd44780_bus(), Delay);
    let _ = lcd.init();
    timed(|| _ = lcd.write_str(core::hint::black_box("Hello, 25°C café")));
    halt()
}

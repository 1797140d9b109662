#![no_std]
#![no_main]

use monolcd::{RomLcd, bus::*, hd44780::Pins, modules};
use pico::register::Register as R;

#[cortex_m_rt::entry]
fn main() -> ! {
    let data = Data4 { d4: R::<4>, d5: R::<5>, d6: R::<6>, d7: R::<7> };
    let bus = Pins { rs: R::<0>, rw: NoPin, e: R::<1>, e2: NoPin, data };
    let mut lcd = RomLcd::new(modules::HD44780_16X2, bus, R::<3>);
    let _ = lcd.write_str(core::hint::black_box("Hello"));
    pico::halt()
}

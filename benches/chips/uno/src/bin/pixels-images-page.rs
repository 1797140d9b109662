#![no_std]
#![no_main]

use monolcd::{GraphicLcd, modules};
use uno::*;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let lcd = &mut GraphicLcd::without_shadow(modules::EL_12864A, ks0108_bus(), Delay);
    pixels::show(lcd, pixels::images)
}

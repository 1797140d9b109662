#![no_std]
#![no_main]

use monolcd::{
    GraphicLcd,
    fonts::row::{FONT_6X10_ASCII, SANS_SMALL},
    modules,
};
use pico::{register::*, screens};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, _timer, pins, mark);
    let lcd = &mut GraphicLcd::in_strips(modules::NHD_12864EZ, st7920_bus(), Register);
    screens::in_strips(lcd, &screens::our_styles([&FONT_6X10_ASCII, &SANS_SMALL]), mark)
}

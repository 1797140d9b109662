#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor::*;
use monolcd::{
    FontStyle, GraphicLcd, bus::*, fonts::row::FONT_6X10_ASCII as FONT, modules, st7920,
};
use pico::register::{Register as R, *};

#[cortex_m_rt::entry]
fn main() -> ! {
    let bus = st7920::Spi { spi: R::<0>, clock: ClockRate::khz(1_000), cs: R::<1>, reset: R::<2> };
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, bus, R::<3>);
    let _ = lcd.init();
    screen(&mut lcd, FontStyle::new(&FONT, On), FontStyle::new(&FONT, Off));
    let _ = lcd.flush();
    pico::halt()
}

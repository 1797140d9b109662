#![no_std]
#![no_main]

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10 as FONT},
    pixelcolor::BinaryColor::*,
};
use pico::register::{Register as R, *};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = st7920::ST7920::new(R::<0>, R::<2>, Some(R::<1>), false);
    let _ = lcd.init(&mut R::<3>);
    screen(&mut lcd, MonoTextStyle::new(&FONT, On), MonoTextStyle::new(&FONT, Off));
    let _ = lcd.flush(&mut R::<3>);
    pico::halt()
}

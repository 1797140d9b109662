//! The same firmware on the st7920 crate.

#![no_std]
#![no_main]

#[path = "../minimal.rs"]
mod minimal;

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::BinaryColor,
};
use minimal::null::Null;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = st7920::ST7920::new(Null, Null, Some(Null), false);
    let _ = lcd.init(&mut Null);
    let _ = minimal::draw(&mut lcd, MonoTextStyle::new(&FONT_6X10, BinaryColor::On));
    let _ = lcd.flush(&mut Null);
    minimal::halt()
}

//! The smallest useful ST7920 firmware, on monolcd.

#![no_std]
#![no_main]

#[path = "../minimal.rs"]
mod minimal;

use embedded_graphics::pixelcolor::BinaryColor;
use minimal::null::{self, Null};
use monolcd::{FontStyle, GraphicLcd, fonts, modules};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, null::row_bus(), Null);
    let _ = lcd.init();
    let _ = minimal::draw(&mut lcd, FontStyle::new(&fonts::row::FONT_6X10_ASCII, BinaryColor::On));
    let _ = lcd.flush();
    minimal::halt()
}

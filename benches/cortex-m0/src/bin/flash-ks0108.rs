//! The smallest useful firmware, on a KS0108.

#![no_std]
#![no_main]

#[path = "../minimal.rs"]
mod minimal;

use embedded_graphics::pixelcolor::BinaryColor;
use minimal::null::{self, Null};
use monolcd::{FontStyle, GraphicLcd, fonts, modules};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = GraphicLcd::new(modules::EL_12864A, null::page_bus(), Null);
    let _ = lcd.init();
    let _ = minimal::draw(&mut lcd, FontStyle::new(&fonts::page::FONT_6X10_ASCII, BinaryColor::On));
    let _ = lcd.flush();
    minimal::halt()
}

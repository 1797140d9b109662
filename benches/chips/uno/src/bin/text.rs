#![no_std]
#![no_main]

use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, text::Text};
use monolcd::{FontStyle, GraphicLcd, fonts::page::SANS_16, modules};
use uno::*;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    make_outputs();
    let mut lcd = GraphicLcd::in_strips(modules::EL_12864A, ks0108_bus(), Delay);
    let _ = lcd.init();
    let text =
        Text::new(core::hint::black_box("21.5°C"), Point::new(4, 20), FontStyle::new(&SANS_16, On));
    timed(|| _ = lcd.flush_with(|strip| text.draw(strip).map(drop)));
    halt()
}

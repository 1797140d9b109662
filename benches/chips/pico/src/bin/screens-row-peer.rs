#![no_std]
#![no_main]

use monolcd::{GraphicLcd, modules};
use pico::{register::*, screens};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, _timer, pins, mark);
    let lcd = &mut GraphicLcd::new(modules::NHD_12864EZ, st7920_bus(), Register);
    screens::on_frame(lcd, &screens::peer_styles(), mark)
}

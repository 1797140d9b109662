#![no_std]
#![no_main]

use monolcd::{CharacterLcd, bus::*, hd44780, modules};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, timer, p, mark);
    let data = Data4 {
        d4: p.gpio10.into_push_pull_output(),
        d5: p.gpio11.into_push_pull_output(),
        d6: p.gpio12.into_push_pull_output(),
        d7: p.gpio13.into_push_pull_output(),
    };
    let bus = hd44780::Pins {
        rs: p.gpio14.into_push_pull_output(),
        rw: NoPin,
        e: p.gpio15.into_push_pull_output(),
        e2: NoPin,
        data,
    };
    let mut lcd = CharacterLcd::new(modules::HD44780_20X4, bus, timer);
    pico::rewrites!(lcd, mark)
}

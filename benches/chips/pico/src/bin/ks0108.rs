#![no_std]
#![no_main]

use monolcd::{GraphicLcd, bus::*, ks0108, modules};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, timer, p, mark);
    let data = Data8 {
        d0: p.gpio6.into_push_pull_output(),
        d1: p.gpio7.into_push_pull_output(),
        d2: p.gpio8.into_push_pull_output(),
        d3: p.gpio9.into_push_pull_output(),
        d4: p.gpio10.into_push_pull_output(),
        d5: p.gpio11.into_push_pull_output(),
        d6: p.gpio12.into_push_pull_output(),
        d7: p.gpio13.into_push_pull_output(),
    };
    let bus = ks0108::Pins {
        rs: p.gpio14.into_push_pull_output(),
        rw: NoPin,
        e: p.gpio15.into_push_pull_output(),
        cs1: p.gpio16.into_push_pull_output(),
        cs2: p.gpio17.into_push_pull_output(),
        cs3: NoPin,
        reset: NoPin,
        data,
    };
    let mut lcd = GraphicLcd::new(modules::EL_12864A, bus, timer);
    pico::flushes!(lcd, mark)
}

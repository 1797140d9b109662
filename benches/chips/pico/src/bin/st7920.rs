#![no_std]
#![no_main]

use monolcd::{GraphicLcd, bus::*, modules, st7920};
use rp2040_hal::{Clock, Spi, fugit::RateExtU32, gpio::FunctionSpi};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, timer, p, mark);
    let spi = Spi::<_, _, _, 8>::new(
        pac.SPI0,
        (p.gpio19.into_function::<FunctionSpi>(), p.gpio18.into_function::<FunctionSpi>()),
    );
    let spi = spi.init(
        &mut pac.RESETS,
        clocks.peripheral_clock.freq(),
        1_000.kHz(),
        embedded_hal::spi::MODE_0,
    );
    let bus = st7920::Spi {
        spi,
        clock: ClockRate::khz(1_000),
        cs: p.gpio17.into_push_pull_output(),
        reset: NoPin,
    };
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, bus, timer);
    pico::flushes!(lcd, mark)
}

//! The st7920 crate keeps no shadow, so the program says which part to send.
#![no_std]
#![no_main]

use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, primitives::Rectangle};
use embedded_hal::spi::{ErrorType, MODE_0, Operation, SpiBus, SpiDevice};
use rp2040_hal::{Clock, Spi, fugit::RateExtU32, gpio::FunctionSpi};

/// The crate wants a device, and drives the chip select by itself.
struct WholeBus<S>(S);

impl<S: SpiBus> ErrorType for WholeBus<S> {
    type Error = S::Error;
}

impl<S: SpiBus> SpiDevice for WholeBus<S> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), S::Error> {
        for operation in operations {
            let Operation::Write(bytes) = operation else { unreachable!("the crate only writes") };
            self.0.write(bytes)?;
        }
        self.0.flush()
    }
}

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, timer, p, mark);
    let spi = Spi::<_, _, _, 8>::new(
        pac.SPI0,
        (p.gpio19.into_function::<FunctionSpi>(), p.gpio18.into_function::<FunctionSpi>()),
    );
    let spi = spi.init(&mut pac.RESETS, clocks.peripheral_clock.freq(), 1_000.kHz(), MODE_0);
    let reset = p.gpio20.into_push_pull_output().into_dyn_pin();
    let cs = p.gpio17.into_push_pull_output().into_dyn_pin();
    let (mut lcd, mut delay) = (st7920::ST7920::new(WholeBus(spi), reset, Some(cs), false), timer);
    lcd.init(&mut delay).unwrap();

    let area = lcd.bounding_box();
    let _ =
        lcd.fill_contiguous(&area, area.points().map(|p| ((p.x / 3 + p.y / 5) % 2 == 0).into()));
    pico::timed(mark, &mut || lcd.flush(&mut delay).unwrap());
    let _ = lcd.fill_solid(&Rectangle::new(Point::new(37, 21), Size::new(5, 7)), On);
    pico::timed(mark, &mut || lcd.flush_region(37, 21, 5, 7, &mut delay).unwrap());
    pico::halt()
}

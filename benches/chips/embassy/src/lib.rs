//! A Pico under Embassy, with GP22 high while something is timed.
#![no_std]

use embassy_rp::gpio::Output;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use monolcd::AsyncFlush;
use panic_halt as _;

/// A KS0108 module's pins, wired as in `pico/`.
#[macro_export]
macro_rules! ks0108_pins {
    ($p:ident) => {{
        use embassy_rp::gpio::{Level::Low, Output};
        use monolcd::bus::{Data8, NoPin};
        monolcd::ks0108::Pins {
            rs: Output::new($p.PIN_14, Low),
            rw: NoPin,
            e: Output::new($p.PIN_15, Low),
            cs1: Output::new($p.PIN_16, Low),
            cs2: Output::new($p.PIN_17, Low),
            cs3: NoPin,
            reset: NoPin,
            data: Data8 {
                d0: Output::new($p.PIN_6, Low),
                d1: Output::new($p.PIN_7, Low),
                d2: Output::new($p.PIN_8, Low),
                d3: Output::new($p.PIN_9, Low),
                d4: Output::new($p.PIN_10, Low),
                d5: Output::new($p.PIN_11, Low),
                d6: Output::new($p.PIN_12, Low),
                d7: Output::new($p.PIN_13, Low),
            },
        }
    }};
}

/// A task that is always ready. It toggles GP21 whenever it gets a turn.
#[embassy_executor::task]
pub async fn take_turns(mut pin: Output<'static>) {
    loop {
        pin.toggle();
        embassy_futures::yield_now().await;
    }
}

/// A full change, one digit, and no change, each flushed; ends on a chequered picture.
pub async fn flushes<L>(lcd: &mut L, mut mark: Output<'_>) -> !
where
    L: AsyncFlush + DrawTarget<Color = BinaryColor, Error = core::convert::Infallible>,
{
    let area = lcd.bounding_box();
    let chequer = area.points().map(|p| ((p.x / 3 + p.y / 5) % 2 == 0).into());
    let Ok(()) = lcd.fill_contiguous(&area, chequer);
    timed_flush(lcd, &mut mark).await;
    let digit = Rectangle::new(Point::new(37, 21), Size::new(5, 7));
    let Ok(()) = lcd.fill_solid(&digit, BinaryColor::On);
    timed_flush(lcd, &mut mark).await;
    timed_flush(lcd, &mut mark).await;
    loop {
        cortex_m::asm::wfi();
    }
}

async fn timed_flush(lcd: &mut impl AsyncFlush, mark: &mut Output<'_>) {
    mark.set_high();
    lcd.flush_async().await.unwrap();
    mark.set_low();
}

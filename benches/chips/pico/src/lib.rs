//! A Pico as users set it up, with GP22 high while something is timed.
#![no_std]

pub mod register;
pub mod screens;

use embedded_hal::digital::OutputPin;
use panic_halt as _;
use rp2040_hal::gpio::{DynPinId, FunctionSioOutput, Pin, PullDown};

pub type Out = Pin<DynPinId, FunctionSioOutput, PullDown>;

/// Starts the clocks, and declares the variables that it is given the names of.
#[macro_export]
macro_rules! board {
    ($pac:ident, $clocks:ident, $timer:ident, $pins:ident, $mark:ident) => {
        let mut $pac = rp2040_hal::pac::Peripherals::take().unwrap();
        let watchdog = &mut rp2040_hal::Watchdog::new($pac.WATCHDOG);
        let $clocks = rp2040_hal::clocks::init_clocks_and_plls(
            12_000_000,
            $pac.XOSC,
            $pac.CLOCKS,
            $pac.PLL_SYS,
            $pac.PLL_USB,
            &mut $pac.RESETS,
            watchdog,
        )
        .unwrap();
        let $timer = rp2040_hal::Timer::new($pac.TIMER, &mut $pac.RESETS, &$clocks);
        let bank = rp2040_hal::Sio::new($pac.SIO).gpio_bank0;
        let $pins =
            rp2040_hal::gpio::Pins::new($pac.IO_BANK0, $pac.PADS_BANK0, bank, &mut $pac.RESETS);
        let $mark = &mut $pins.gpio22.into_push_pull_output().into_dyn_pin();
    };
}

#[inline(never)]
pub fn timed(mark: &mut Out, work: &mut dyn FnMut()) {
    let Ok(()) = mark.set_high();
    work();
    let Ok(()) = mark.set_low();
}

pub fn halt() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}

/// A full change, one digit, and no change, each flushed; ends on a chequered picture.
#[macro_export]
macro_rules! flushes {
    ($lcd:ident, $mark:ident) => {{
        use embedded_graphics::{pixelcolor::BinaryColor::*, prelude::*, primitives::Rectangle};
        $lcd.init().unwrap();
        let area = $lcd.bounding_box();
        let Ok(()) = $lcd
            .fill_contiguous(&area, area.points().map(|p| ((p.x / 3 + p.y / 5) % 2 == 0).into()));
        $crate::timed($mark, &mut || $lcd.flush().unwrap());
        let Ok(()) = $lcd.fill_solid(&Rectangle::new(Point::new(37, 21), Size::new(5, 7)), On);
        $crate::timed($mark, &mut || $lcd.flush().unwrap());
        $crate::timed($mark, &mut || $lcd.flush().unwrap());
        $crate::halt()
    }};
}

/// A full change, one digit, and no change on a 20x4, each written whole and flushed.
#[macro_export]
macro_rules! rewrites {
    ($lcd:ident, $mark:ident) => {{
        use core::{fmt::Write, hint::black_box};
        $lcd.init().unwrap();
        let rows = [
            "Boiler:64.5C/pump=on",
            "Return:41.0C/fan=80%",
            "Outside:-3.5C/wind=4",
            "Next:06.30/mode=auto",
        ];
        for last in [rows[3], "Next:06.31/mode=auto", "Next:06.31/mode=auto"] {
            $crate::timed($mark, &mut || {
                $lcd.clear_text();
                [rows[0], rows[1], rows[2], last]
                    .iter()
                    .for_each(|row| $lcd.write_str(black_box(row)).unwrap());
                $lcd.flush().unwrap()
            });
        }
        $crate::halt()
    }};
}

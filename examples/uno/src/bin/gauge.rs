//! A reading and a bar that fills, on an ST7920. A whole frame would take half of an Uno's RAM, so
//! the picture is drawn in strips.
//!
//! | Uno | Module, with PSB low |
//! |---|---|
//! | 10 | RS (CS) |
//! | 11 | R/W (SID) |
//! | 13 | E (SCLK) |
//! | 5 V | RST |

#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::{prelude::*, primitives::Rectangle, text::Text};
use embedded_hal::delay::DelayNs;
use monolcd::bus::{CpuMhz, NoPin, SpinDelay};
use monolcd::{FontStyle, GraphicLcd, modules, st7920};
use monolcd_uno::{Delay, Pin};

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

const GAUGE: Rectangle = Rectangle::new(Point::new(4, 36), Size::new(104, 12));

fn draw<D: DrawTarget<Color = BinaryColor>>(target: &mut D, percent: u8) -> Result<(), D::Error> {
    Text::new("21.5°C", Point::new(4, 20), FontStyle::new(&DIGITS, On)).draw(target)?;
    target.fill_solid(&GAUGE, On)?;
    target.fill_solid(&GAUGE.offset(-1), Off)?;
    let bar = Rectangle::new(GAUGE.top_left + Point::new(2, 2), Size::new(percent.into(), 8));
    target.fill_solid(&bar, On)
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let bus = st7920::BitBang {
        cs: Pin::<10>::output(),
        sid: Pin::<11>::output(),
        sclk: Pin::<13>::output(),
        reset: NoPin,
    };
    let module = modules::NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN);
    let mut lcd = GraphicLcd::in_strips(module, bus, SpinDelay::new(CpuMhz::<16>, Delay));
    loop {
        for percent in (10..=100).step_by(10) {
            // An Uno's pins cannot fail.
            let _ = lcd.flush_with(|strip| draw(strip, percent));
            Delay.delay_ms(500);
        }
    }
}

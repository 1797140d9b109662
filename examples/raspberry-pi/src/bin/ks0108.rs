//! A line of text on a KS0108, from a Raspberry Pi's GPIO lines.
//!
//! `cargo run --release --bin ks0108 TEXT`
//!
//! | Raspberry Pi | Module |
//! |---|---|
//! | GPIO20-GPIO27 | DB0-DB7 |
//! | GPIO5 | D/I |
//! | GPIO6 | E |
//! | GPIO12, GPIO13 | CS1, CS2 |
//! | ground | R/W |
//!
//! The Pi's pins do not tolerate the module's 5 V. With R/W grounded it never drives them.

use std::{env, error::Error};

use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, text::Text};
use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};
use linux_embedded_hal::{CdevPin, Delay};
use monolcd::bus::{Data8, NoPin, OnError, SpinDelay, SystemClock};
use monolcd::{FontStyle, GraphicLcd, fonts::page::SANS_16, ks0108, modules};

const GPIO: &str = "/dev/gpiochip0";

fn main() -> Result<(), Box<dyn Error>> {
    let mut chip = Chip::new(GPIO).map_err(|error| format!("{GPIO}: {error}"))?;
    let mut output = |line| -> Result<_, Box<dyn Error>> {
        let handle = chip.get_line(line)?.request(LineRequestFlags::OUTPUT, 0, "monolcd")?;
        // The display's error would say only that a pin failed.
        Ok(OnError::new(CdevPin::new(handle)?, move |cause| eprintln!("GPIO{line}: {cause}")))
    };
    let pins = ks0108::Pins {
        rs: output(5)?,
        rw: NoPin,
        e: output(6)?,
        cs1: output(12)?,
        cs2: output(13)?,
        cs3: NoPin,
        reset: NoPin,
        data: Data8 {
            d0: output(20)?,
            d1: output(21)?,
            d2: output(22)?,
            d3: output(23)?,
            d4: output(24)?,
            d5: output(25)?,
            d6: output(26)?,
            d7: output(27)?,
        },
    };
    // The HAL's own delay would put the thread to sleep for every strobe.
    let mut lcd = GraphicLcd::new(modules::GDM12864A, pins, SpinDelay::new(SystemClock, Delay));

    let text = env::args().nth(1).unwrap_or("Hello, Pi".into());
    Text::new(&text, Point::new(4, 36), FontStyle::new(&SANS_16, On)).draw(&mut lcd)?;
    Ok(lcd.flush()?)
}

//! A greeting and a count of seconds on a 16x2 module, wired as for Arduino's LiquidCrystal.
//!
//! | Uno | Module |
//! |---|---|
//! | 12 | RS |
//! | 11 | E |
//! | 5, 4, 3, 2 | DB4-DB7 |
//! | ground | R/W |
//!
//! The é comes from the bundled font. If flash is short, `with_fonts(&[])` leaves that out, and
//! `RomLcd` is smaller still.

#![no_std]
#![no_main]

use core::fmt::Write;

use embedded_hal::delay::DelayNs;
use monolcd::bus::{CpuMhz, Data4, NoPin, SpinDelay};
use monolcd::{CharacterLcd, Error, Lcd16x2, hd44780, modules};
use monolcd_uno::{Delay, Pin};

type Pins = hd44780::Pins<Pin<12>, NoPin, Pin<11>, NoPin, Data4<Pin<5>, Pin<4>, Pin<3>, Pin<2>>>;

struct Counter {
    lcd: Lcd16x2<Pins, SpinDelay<CpuMhz<16>, Delay>>,
    seconds: u16,
}

impl Counter {
    /// Writes the whole screen. The flush sends only the cells that changed.
    fn show(&mut self) -> Result<(), Error> {
        self.lcd.clear_text();
        write!(self.lcd, "Café open for\n{} s", self.seconds)?;
        self.lcd.flush()
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let data = Data4 { d4: Pin::output(), d5: Pin::output(), d6: Pin::output(), d7: Pin::output() };
    let pins = Pins { rs: Pin::output(), rw: NoPin, e: Pin::output(), e2: NoPin, data };
    let lcd = CharacterLcd::new(modules::HD44780_16X2, pins, SpinDelay::new(CpuMhz, Delay));
    let mut counter = Counter { lcd, seconds: 0 };
    loop {
        // An Uno's pins cannot fail.
        let _ = counter.show();
        Delay.delay_ms(1_000);
        counter.seconds = counter.seconds.wrapping_add(1);
    }
}

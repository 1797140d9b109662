//! The load average on a 16x2 module with an I2C backpack, from a Raspberry Pi.
//!
//! `cargo run --release --bin backpack [/dev/i2c-1]`
//!
//! SDA is GPIO2 and SCL GPIO3. The backpack pulls both up to 5 V, so it needs a level shifter.

use std::{env, error::Error, fmt::Write, fs, thread, time::Duration};

use linux_embedded_hal::{Delay, I2cdev};
use monolcd::bus::{ClockRate, OnError, SpinDelay, SystemClock};
use monolcd::hd44780::{Backpack, PinMap};
use monolcd::{CharacterLcd, modules};

fn main() -> Result<(), Box<dyn Error>> {
    let device = env::args().nth(1).unwrap_or("/dev/i2c-1".into());
    let i2c = I2cdev::new(&device).map_err(|error| format!("{device}: {error}"))?;
    // The display's error holds only a kind, which on Linux is often `Other`. This sees the cause.
    let i2c = OnError::new(i2c, |cause| eprintln!("{device}: {cause}"));
    let bus = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, SpinDelay::new(SystemClock, Delay));
    loop {
        let averages = fs::read_to_string("/proc/loadavg")?;
        lcd.clear_text();
        write!(lcd, "Load average\n{}", averages.split(' ').next().unwrap_or_default())?;
        // If the backpack is unplugged, a later flush finds it again.
        if let Err(error) = lcd.flush() {
            eprintln!("the display was not updated: {error}");
        }
        thread::sleep(Duration::from_secs(1));
    }
}

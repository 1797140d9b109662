#![no_std]
#![no_main]

use monolcd::{
    CharacterLcd,
    bus::*,
    hd44780::{Backpack, PinMap},
    modules,
};
use rp2040_hal::{I2C, fugit::RateExtU32};

#[rp2040_hal::entry]
fn main() -> ! {
    pico::board!(pac, clocks, timer, p, mark);
    let (sda, scl) = (p.gpio4.reconfigure(), p.gpio5.reconfigure());
    let i2c = I2C::i2c0(pac.I2C0, sda, scl, 100.kHz(), &mut pac.RESETS, &clocks.system_clock);
    let bus = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::HD44780_20X4, bus, timer);
    pico::rewrites!(lcd, mark)
}

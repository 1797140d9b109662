//! An Arduino Uno's output pins and a delay, on bare registers. With avr-hal, use its pins and
//! `arduino_hal::Delay` instead.
//!
//! AVR needs avr-gcc and a nightly compiler: `cargo +nightly build --release`.

#![no_std]
#![feature(asm_experimental_arch)]

use core::{arch::asm, convert::Infallible};

use embedded_hal::{delay::DelayNs, digital};
use panic_halt as _;

/// An output, by its number on the board. A0-A5 are 14-19.
pub struct Pin<const NUMBER: u8>(());

impl<const NUMBER: u8> Pin<NUMBER> {
    /// The address of the pin's PORT register, and its bit there.
    const PLACE: (usize, u8) = match NUMBER {
        0..8 => (0x2b, NUMBER),
        8..14 => (0x25, NUMBER - 8),
        14..20 => (0x28, NUMBER - 14),
        _ => panic!("an Uno has pins 0 to 19"),
    };

    pub fn output() -> Self {
        // Each port's direction register is just below it.
        Self::write(Self::PLACE.0 - 1, true);
        Self(())
    }

    fn write(address: usize, set: bool) {
        let (register, mask) = (address as *mut u8, 1 << Self::PLACE.1);
        // SAFETY: it is an I/O register, and these programs have no interrupts to share it with.
        unsafe {
            let bits = register.read_volatile();
            register.write_volatile(if set { bits | mask } else { bits & !mask });
        }
    }
}

impl<const NUMBER: u8> digital::ErrorType for Pin<NUMBER> {
    type Error = Infallible;
}

impl<const NUMBER: u8> digital::OutputPin for Pin<NUMBER> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Self::write(Self::PLACE.0, false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Self::write(Self::PLACE.0, true);
        Ok(())
    }
}

/// A delay for a 16 MHz clock.
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        self.delay_us(nanos.div_ceil(1_000));
    }

    #[inline(never)]
    fn delay_us(&mut self, mut micros: u32) {
        while micros > 0 {
            let part = micros.min(10_000);
            // SAFETY: it only counts a register down, at four cycles a turn.
            unsafe { asm!("1: sbiw {0}, 1", "brne 1b", inout(reg_iw) part as u16 * 4 => _) }
            micros -= part;
        }
    }
}

//! An ATmega328P at 16 MHz, with register-level pins, and a delay that works as avr-hal's does.
//!
//! RS is PB0, E PB1, CS1 PB2, CS2 PB3 and D0-D7 are PD0-PD7. On serial, SID is PC0, SCLK PC1 and
//! CS PC2.
#![no_std]
#![feature(asm_experimental_arch)]

pub mod pixels;

use core::convert::Infallible;

use embedded_hal::{delay::DelayNs, digital};
use monolcd::bus::{Bus, Data4, Data8, NoPin};
use monolcd::{hd44780, ks0108, st7920};

const B: usize = 0x25;
const C: usize = 0x28;
const D: usize = 0x2b;

/// GPIOR0, which runner/uno.c watches for the three values below.
const MARK: usize = 0x3e;
const START: u8 = 1;
const STOP: u8 = 2;
const HALT: u8 = 255;

struct Pin<const PORT: usize, const BIT: u8>;

impl<const PORT: usize, const BIT: u8> digital::ErrorType for Pin<PORT, BIT> {
    type Error = Infallible;
}

impl<const PORT: usize, const BIT: u8> digital::OutputPin for Pin<PORT, BIT> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        store(PORT, load(PORT) & !(1 << BIT));
        Ok(())
    }
    fn set_high(&mut self) -> Result<(), Infallible> {
        store(PORT, load(PORT) | 1 << BIT);
        Ok(())
    }
}

fn load(register: usize) -> u8 {
    // SAFETY: every caller passes the address of an I/O register.
    unsafe { (register as *const u8).read_volatile() }
}

fn store(register: usize, value: u8) {
    // SAFETY: every caller passes the address of an I/O register.
    unsafe { (register as *mut u8).write_volatile(value) }
}

pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        self.delay_us(nanos.div_ceil(1000))
    }

    #[inline(never)]
    fn delay_us(&mut self, mut micros: u32) {
        while micros > 0 {
            let part = micros.min(0x3fff);
            // SAFETY: it only counts a register down, at four cycles a turn.
            unsafe {
                core::arch::asm!("1: sbiw {0}, 1", "brne 1b", inout(reg_iw) part as u16 * 4 => _)
            }
            micros -= part;
        }
    }
}

pub fn make_outputs() {
    [B, C, D].into_iter().for_each(|port| store(port - 1, 0xff));
}

/// The runner reports how long `work` took.
#[inline(always)]
pub fn timed(work: impl FnOnce()) {
    store(MARK, START);
    work();
    store(MARK, STOP);
}

pub fn halt() -> ! {
    loop {
        store(MARK, HALT);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

pub fn hd44780_bus() -> impl Bus<hd44780::Hd44780> {
    let data = Data4 { d4: Pin::<D, 4>, d5: Pin::<D, 5>, d6: Pin::<D, 6>, d7: Pin::<D, 7> };
    hd44780::Pins { rs: Pin::<B, 0>, rw: NoPin, e: Pin::<B, 1>, e2: NoPin, data }
}

pub fn ks0108_bus() -> impl Bus<ks0108::Ks0108> {
    let (d0, d1, d2, d3) = (Pin::<D, 0>, Pin::<D, 1>, Pin::<D, 2>, Pin::<D, 3>);
    let data = Data8 {
        d0,
        d1,
        d2,
        d3,
        d4: Pin::<D, 4>,
        d5: Pin::<D, 5>,
        d6: Pin::<D, 6>,
        d7: Pin::<D, 7>,
    };
    let (cs1, cs2) = (Pin::<B, 2>, Pin::<B, 3>);
    ks0108::Pins {
        rs: Pin::<B, 0>,
        rw: NoPin,
        e: Pin::<B, 1>,
        cs1,
        cs2,
        cs3: NoPin,
        reset: NoPin,
        data,
    }
}

pub fn st7920_bus() -> impl Bus<st7920::St7920> {
    st7920::BitBang { sid: Pin::<C, 0>, sclk: Pin::<C, 1>, cs: Pin::<C, 2>, reset: NoPin }
}

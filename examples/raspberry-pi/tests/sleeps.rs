//! With `SpinDelay`, no strobe puts the thread to sleep. `--nocapture` shows the counts and times.

use std::{convert::Infallible, fs, hint::black_box, time::Instant};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal::{delay::DelayNs, digital};
use linux_embedded_hal::Delay;
use monolcd::bus::{Data8, NoPin, SpinDelay, SystemClock};
use monolcd::{Flush, GraphicLcd, ks0108, modules, st7920};

const SPIN: SpinDelay<SystemClock, Delay> = SpinDelay::new(SystemClock, Delay);

/// A pin that goes nowhere.
struct Pin;

impl digital::ErrorType for Pin {
    type Error = Infallible;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        black_box(Ok(()))
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        black_box(Ok(()))
    }
}

trait Lcd: Flush + DrawTarget<Color = BinaryColor, Error = Infallible> {}

impl<L: Flush + DrawTarget<Color = BinaryColor, Error = Infallible>> Lcd for L {}

fn ks0108(delay: impl DelayNs) -> impl Lcd {
    let data = Data8 { d0: Pin, d1: Pin, d2: Pin, d3: Pin, d4: Pin, d5: Pin, d6: Pin, d7: Pin };
    let (rw, cs3, reset) = (NoPin, NoPin, NoPin);
    let pins = ks0108::Pins { rs: Pin, rw, e: Pin, cs1: Pin, cs2: Pin, cs3, reset, data };
    GraphicLcd::new(modules::GDM12864A, pins, delay)
}

fn st7920(delay: impl DelayNs) -> impl Lcd {
    let pins = st7920::BitBang { sclk: Pin, sid: Pin, cs: Pin, reset: NoPin };
    GraphicLcd::new(modules::NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN), pins, delay)
}

/// How often the kernel has seen this thread give up the CPU.
fn sleeps() -> u32 {
    let status = fs::read_to_string("/proc/thread-self/status").unwrap();
    let count = status.lines().find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
    count.unwrap().trim().parse().unwrap()
}

fn sleeps_in_a_frame(name: &str, mut lcd: impl Lcd) -> u32 {
    lcd.flush().unwrap();
    let Ok(()) = lcd.clear(BinaryColor::On);
    let (before, start) = (sleeps(), Instant::now());
    lcd.flush().unwrap();
    let (time, count) = (start.elapsed(), sleeps() - before);
    println!("{name}: {count} sleeps in {time:.1?}");
    count
}

#[test]
fn a_frame_sleeps_only_with_the_hals_own_delay() {
    // A frame has over a thousand strobes, and may have a long wait or two besides.
    assert!(sleeps_in_a_frame("KS0108, Delay", ks0108(Delay)) > 100);
    assert!(sleeps_in_a_frame("KS0108, SpinDelay", ks0108(SPIN)) < 5);
    assert!(sleeps_in_a_frame("ST7920, SpinDelay", st7920(SPIN)) < 5);
}

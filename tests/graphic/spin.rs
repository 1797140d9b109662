//! The spinning delay. How long its spins take on an MCU is for the benchmark to show.

use std::{
    pin::pin,
    task::{Context, Waker},
    time::{Duration, Instant},
};

use embedded_hal::delay::DelayNs;
use monolcd::{
    GraphicLcd,
    bus::{CpuMhz, NoPin, SpinDelay, SystemClock},
    emulator::{Emulator, Line, Model},
    modules, st7920,
};

/// Keeps the nanoseconds of each sleep.
#[derive(Default)]
struct Sleeps(Vec<u32>);

impl DelayNs for Sleeps {
    fn delay_ns(&mut self, nanos: u32) {
        self.0.push(nanos);
    }
}

impl embedded_hal_async::delay::DelayNs for Sleeps {
    async fn delay_ns(&mut self, nanos: u32) {
        self.0.push(nanos);
    }
}

#[test]
fn only_long_waits_go_to_the_hal_and_they_allow_for_a_tick() {
    let mut delay = SpinDelay::new(CpuMhz::<16>, Sleeps::default());
    delay.delay_ns(100_000);
    delay.delay_us(100);
    delay.delay_ns(100_001);
    delay.delay_ms(2);
    // A tick at 32,768 Hz is 30.5 µs.
    assert_eq!(delay.release().0, [132_000, 2_031_000]);
}

#[test]
fn the_system_clock_never_cuts_a_wait_short() {
    let mut delay = SpinDelay::new(SystemClock, Sleeps::default());
    for nanos in [0, 300, 20_000, 100_000] {
        let start = Instant::now();
        delay.delay_ns(nanos);
        assert!(start.elapsed() >= Duration::from_nanos(nanos.into()));
    }
}

#[test]
fn no_strobe_sleeps() {
    let panel = Emulator::new(Model::el_12864a());
    let delay = SpinDelay::new(SystemClock, Sleeps::default());
    let mut lcd = GraphicLcd::without_shadow(modules::EL_12864A, panel.ks0108_pins(), delay);
    lcd.take_over();
    lcd.flush().unwrap();
    assert_eq!(lcd.release().1.release().0, []);

    let panel = Emulator::new(Model::nhd_12864ez());
    let sleeps = |frames| {
        let [sclk, sid, cs] = [Line::Sclk, Line::Sid, Line::Cs].map(|line| panel.pin(line));
        let bus = st7920::BitBang { sclk, sid, cs, reset: NoPin };
        let delay = SpinDelay::new(SystemClock, Sleeps::default());
        let mut lcd = GraphicLcd::without_shadow(modules::NHD_12864EZ, bus, delay);
        lcd.take_over();
        (0..frames).for_each(|_| lcd.flush().unwrap());
        lcd.release().1.release().0.len()
    };
    assert_eq!(sleeps(2), sleeps(1), "a frame after the first slept");
}

#[test]
fn an_async_spin_gives_way_at_least_once_a_millisecond() {
    use embedded_hal_async::delay::DelayNs;
    let mut delay = SpinDelay::new(CpuMhz::<1>, Sleeps::default());
    let mut waits = pin!(async {
        for _ in 0..500 {
            DelayNs::delay_us(&mut delay, 20).await;
        }
    });
    let context = &mut Context::from_waker(Waker::noop());
    let turns = (0..).position(|_| waits.as_mut().poll(context).is_ready());
    assert!(matches!(turns, Some(10..50)), "{turns:?} turns in 10 ms");
}

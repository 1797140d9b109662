//! A delay whose short waits cost what they ask.

#[cfg(feature = "async")]
mod asynch;

use embedded_hal::delay::DelayNs;

use crate::unchecked::cycles;

/// The longest wait that is spun, in microseconds. It covers every controller's ordinary
/// instruction.
const SHORT: u32 = 100;
/// A timer that counts whole ticks can return a tick early. This is one at 32,768 Hz.
const TICK: u32 = 31;

/// A delay that spins for up to 100 µs, and hands longer waits to the HAL's delay.
///
/// A HAL's delay can take far longer than a strobe asks for: an async timer suspends the task,
/// Linux puts the thread to sleep, and on an AVR `delay_ns` divides. This one is blocking or async,
/// as the delay that it wraps is. When async, it lets other tasks run at least once a millisecond.
///
/// ```
/// use monolcd::{GraphicLcd, bus::{CpuMhz, SpinDelay}, modules};
/// # let panel = monolcd::emulator::Emulator::new(monolcd::emulator::Model::el_12864a());
/// # let (bus, hal_delay) = (panel.ks0108_pins(), panel.delay());
///
/// let delay = SpinDelay::new(CpuMhz::<125>, hal_delay);
/// let lcd = GraphicLcd::new(modules::EL_12864A, bus, delay);
/// ```
///
/// It adds 31 µs to a long wait, for a timer that returns a tick early. Do not use it with an
/// emulator, whose clock does not see the spinning.
#[derive(Debug, Clone)]
pub struct SpinDelay<C, D> {
    clock: C,
    long: D,
    /// The microseconds spun since other tasks last had a turn.
    #[cfg(feature = "async")]
    spun: u32,
}

impl<C: SpinClock, D> SpinDelay<C, D> {
    /// Spins by `clock`, and waits by `long`.
    pub const fn new(clock: C, long: D) -> Self {
        Self {
            clock,
            long,
            #[cfg(feature = "async")]
            spun: 0,
        }
    }

    /// Gives back the HAL's delay.
    pub fn release(self) -> D {
        self.long
    }
}

/// What a [`SpinDelay`] spins by: [`CpuMhz`], or `SystemClock` with the `std` feature.
pub trait SpinClock: Spin {}

impl<C: Spin> SpinClock for C {}

/// Neither method is asked for more than [`SHORT`].
pub trait Spin {
    fn spin_nanos(&self, nanos: u32);
    fn spin_micros(&self, micros: u8);
}

/// The CPU's clock rate in megahertz, rounded up.
///
/// Spinning is exact on an AVR and a Cortex-M0 or M0+. On another core it is never short, and may
/// take two or three times as long as asked.
#[derive(Debug, Clone, Copy)]
pub struct CpuMhz<const MHZ: u16>;

impl<const MHZ: u16> Spin for CpuMhz<MHZ> {
    #[inline(always)] // A constant time becomes a few instructions.
    fn spin_nanos(&self, nanos: u32) {
        let scale = const { ((MHZ as u32) << 14).div_ceil(1_000) };
        const { assert!(MHZ > 0 && MHZ <= 2_000, "CpuMhz takes megahertz, from 1 to 2,000") }
        cycles::spend((nanos * scale).div_ceil(1 << 14));
    }

    #[inline(always)] // On an AVR, a call takes as long as the shortest wait.
    fn spin_micros(&self, micros: u8) {
        const { assert!(MHZ > 0 && MHZ <= 2_000, "CpuMhz takes megahertz, from 1 to 2,000") }
        cycles::spend_times::<MHZ>(micros);
    }
}

/// The operating system's clock, `std::time::Instant`.
#[cfg(feature = "std")]
#[derive(Debug, Clone, Copy)]
pub struct SystemClock;

#[cfg(feature = "std")]
impl Spin for SystemClock {
    fn spin_nanos(&self, nanos: u32) {
        extern crate std;
        // The count starts as the clock changes, so that a coarse one cannot cut the wait short.
        let called = std::time::Instant::now();
        let mut start = called;
        while start == called {
            start = std::time::Instant::now();
        }
        while start.elapsed().as_nanos() < nanos.into() {
            core::hint::spin_loop();
        }
    }

    fn spin_micros(&self, micros: u8) {
        self.spin_nanos(u32::from(micros) * 1_000);
    }
}

impl<C: SpinClock, D: DelayNs> DelayNs for SpinDelay<C, D> {
    #[inline(always)] // As for `spin_nanos`.
    fn delay_ns(&mut self, nanos: u32) {
        match nanos <= SHORT * 1_000 {
            true => self.clock.spin_nanos(nanos),
            false => self.long.delay_us(nanos.div_ceil(1_000) + TICK),
        }
    }

    #[inline(always)] // As for `spin_micros`.
    fn delay_us(&mut self, micros: u32) {
        match micros <= SHORT {
            true => self.clock.spin_micros(micros as u8),
            false => self.long.delay_us(micros.saturating_add(TICK)),
        }
    }
}

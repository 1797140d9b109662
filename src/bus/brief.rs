//! Waits that are over before an AVR could call a delay.
//!
//! A call to a HAL's delay takes an AVR some 60 cycles, however short the wait. So there, half of
//! a pulse is a few idle instructions, counted for the fastest AVR. Other cores use the delay.

use embedded_hal::delay::DelayNs;

use super::{Nanos, Strobe};
use crate::unchecked::cycles;

/// Whether every instruction outlasts a parallel bus's hold time of 20 ns.
pub const SLOW_CORE: bool = cfg!(target_arch = "avr");
const FASTEST_AVR_MHZ: u32 = 32;
const BRIEF: Nanos = Nanos(460);

/// The time between two edges.
#[derive(Clone, Copy)]
pub struct Phase {
    /// Zero if it is brief.
    micros: u8,
}

impl Phase {
    pub const fn low(strobe: Strobe) -> Self {
        Self::new(strobe.low(), strobe.low_micros())
    }

    pub const fn high(strobe: Strobe) -> Self {
        Self::new(strobe.high(), strobe.high_micros())
    }

    const fn new(time: Nanos, micros: u32) -> Self {
        Self { micros: if SLOW_CORE && time.0 <= BRIEF.0 { 0 } else { micros as u8 } }
    }

    /// The whole microseconds that it is sure to last.
    pub const fn micros(self) -> u32 {
        self.micros as u32
    }

    #[inline(always)] // A call would take as long again.
    pub fn wait(self, delay: &mut impl DelayNs) {
        if !self.spin() {
            delay.delay_us(self.micros());
        }
    }

    #[cfg(feature = "async")]
    pub async fn wait_async(self, delay: &mut impl embedded_hal_async::delay::DelayNs) {
        if !self.spin() {
            delay.delay_us(self.micros()).await;
        }
    }

    #[inline(always)]
    fn spin(self) -> bool {
        let is_brief = SLOW_CORE && self.micros == 0;
        if is_brief {
            // The test above is a comparison and a branch.
            cycles::spend(const { (BRIEF.0 * FASTEST_AVR_MHZ).div_ceil(1_000) - 2 });
        }
        is_brief
    }
}

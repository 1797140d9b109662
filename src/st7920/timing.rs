//! How long an ST7920 is given for things.

use core::time::Duration;

use super::bit_bang::QUICK;
use crate::bus::{
    Interface, Micros, Strobe,
    run::{Pace, Serial},
};

/// The waits and pulse widths of an ST7920 panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    // In microseconds.
    pub(super) instruction: u32,
    /// Zero unless serial bytes go in bursts.
    across_sync: u32,
    pub(super) clear: u32,
    pub(super) power_on: u32,
    /// [`BY_INTERFACE`], unless the user has set one.
    strobe: Strobe,
}

const BY_INTERFACE: Strobe = Strobe::from_nanos(0, 0);

impl Timing {
    /// The default, which holds at 470 kHz and 2.7 V: 83 µs an instruction, 3 ms to clear, and
    /// 120 ms for the supply to settle. E is low for 1,480 ns and high for 320; a bit-banged
    /// clock is 300 ns each way. Every serial byte has its own sync byte, and starts only once the
    /// last has been carried out.
    pub const DATASHEET: Self = Self {
        instruction: 83,
        across_sync: 0,
        clear: 3_000,
        power_on: 120_000,
        strobe: BY_INTERFACE,
    };

    /// The serial pacing of the Klipper printer firmware: 20 µs a byte, many bytes to one sync
    /// byte, and 45 µs for the first after it. A byte starts while the last is carried out. That is
    /// five times as fast and proven in the field, but outside the datasheet.
    pub const FIELD_PROVEN: Self = Self { instruction: 20, across_sync: 45, ..Self::DATASHEET };

    /// Sets the time for each instruction or byte, the first after a sync byte included.
    #[must_use]
    pub const fn with_instruction(self, time: Duration) -> Self {
        let Micros(instruction) = Micros::of(time);
        Self { instruction, across_sync: if self.across_sync == 0 { 0 } else { 1 }, ..self }
    }

    /// Sends serial bytes in overlapping bursts, as [`FIELD_PROVEN`](Self::FIELD_PROVEN) does, with
    /// a longer time for the first after a sync byte.
    #[must_use]
    pub const fn with_sync(self, time: Duration) -> Self {
        let Micros(time) = Micros::of(time);
        Self { across_sync: if time == 0 { 1 } else { time }, ..self }
    }

    /// Sets the time for clear and home.
    #[must_use]
    pub const fn with_clear(self, time: Duration) -> Self {
        Self { clear: Micros::of(time).0, ..self }
    }

    /// Sets the wait for the supply at the start of `init`.
    #[must_use]
    pub const fn with_power_on(self, time: Duration) -> Self {
        Self { power_on: Micros::of(time).0, ..self }
    }

    /// Sets the pulse on E, or on a bit-banged clock. Long cables may need a slower one.
    #[must_use]
    pub const fn with_strobe(self, strobe: Strobe) -> Self {
        // No pulse is shorter than a nanosecond, and this keeps it apart from the marker.
        let high = if strobe.high().0 == 0 { 1 } else { strobe.high().0 as u16 };
        Self { strobe: Strobe::from_nanos(strobe.low().0 as u16, high), ..self }
    }

    pub(super) fn bursts(&self, interface: Interface) -> bool {
        interface == Interface::Serial && self.across_sync != 0
    }

    #[inline]
    pub(super) fn pace(&self, interface: Interface) -> Pace {
        let strobe = match interface {
            _ if self.strobe.high().0 != 0 => self.strobe,
            Interface::Serial => const { Strobe::from_nanos(QUICK, QUICK) },
            _ => const { Strobe::from_nanos(1_480, 320) },
        };
        let serial = match self.across_sync {
            0 => Serial::Apart,
            across_sync => Serial::Bursts { across_sync },
        };
        Pace { strobe, serial }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

//! Times and rates, in forms that need no division on the device.

use core::time::Duration;

/// A short time, in nanoseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Nanos(pub u32);

impl Nanos {
    /// Four seconds or more count as the longest time there is.
    pub(crate) const fn of(duration: Duration) -> Self {
        match duration.as_secs() {
            seconds @ 0..4 => Self(seconds as u32 * 1_000_000_000 + duration.subsec_nanos()),
            _ => Self(u32::MAX),
        }
    }
}

/// The least times for which E, or a bit-banged clock, stays low and then high.
///
/// The other lines are set before the low time, so it is also their set-up time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Strobe {
    low: u16,
    high: u16,
}

impl Strobe {
    /// Each time is capped at 65 µs.
    pub const fn new(low: Duration, high: Duration) -> Self {
        const fn capped(time: Duration) -> u16 {
            let Nanos(nanos) = Nanos::of(time);
            if nanos > u16::MAX as u32 { u16::MAX } else { nanos as u16 }
        }
        Self { low: capped(low), high: capped(high) }
    }

    pub(crate) const fn from_nanos(low: u16, high: u16) -> Self {
        Self { low, high }
    }

    /// The time before the rising edge.
    pub const fn low(self) -> Nanos {
        Nanos(self.low as u32)
    }

    /// The time after the rising edge.
    pub const fn high(self) -> Nanos {
        Nanos(self.high as u32)
    }
}

/// The clock rate of an SPI or I2C bus, which lets the driver count wire time toward its waits.
///
/// Round up if in doubt: a bus that runs faster than stated cuts the waits short.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ClockRate {
    period: u32,
}

impl ClockRate {
    /// No wire time is counted, and the rate is not checked.
    pub const UNKNOWN: Self = Self { period: 0 };

    /// A rate in kilohertz.
    pub const fn khz(khz: u32) -> Self {
        match 1_000_000_u32.checked_div(khz) {
            Some(0) => Self { period: 1 },
            Some(period) => Self { period },
            None => Self::UNKNOWN,
        }
    }

    /// The least time that `bits` clock periods take.
    pub(crate) const fn time_of(self, bits: u8) -> Nanos {
        Nanos(self.period * bits as u32)
    }

    pub(crate) const fn is_faster_than(self, limit: Self) -> bool {
        self.period != 0 && self.period < limit.period
    }
}

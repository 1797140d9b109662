//! The virtual clock's unit.

use core::time::Duration;

/// A time or an interval on the virtual clock. Signed, so that "long ago" is an ordinary value.
pub type Nanos = i64;

pub const MICROS: Nanos = 1_000;
pub const MILLIS: Nanos = 1_000_000;

/// The time of something that has not happened.
pub const LONG_AGO: Nanos = -(1 << 61);

/// The end of the clock's range, about 73 years.
pub const FOREVER: Nanos = 1 << 61;

pub fn duration(nanos: Nanos) -> Duration {
    Duration::from_nanos(nanos.max(0) as u64)
}

pub fn nanos(duration: Duration) -> Nanos {
    duration.as_nanos().min(FOREVER as u128) as Nanos
}

/// A clock rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frequency(pub(super) i64);

impl Frequency {
    /// In hertz. Zero counts as one.
    pub const fn hz(hertz: u32) -> Self {
        Self(if hertz == 0 { 1 } else { hertz as i64 })
    }

    /// In kilohertz.
    pub const fn khz(kilohertz: u32) -> Self {
        Self::hz(kilohertz.saturating_mul(1000))
    }

    /// In megahertz.
    pub const fn mhz(megahertz: u32) -> Self {
        Self::khz(megahertz.saturating_mul(1000))
    }

    /// The time of that many half periods, rounded up.
    pub(super) fn half_periods(self, count: i64) -> Nanos {
        (count * 500_000_000 + self.0 - 1) / self.0
    }
}

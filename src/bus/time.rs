//! Times and rates, in forms that need no division on the device.

use core::time::Duration;

use super::Interface;

/// The microseconds that every line stays put for after E falls. The datasheets ask for 20 ns, and
/// 200 for a controller's outputs to turn off.
pub const HOLD: u32 = 1;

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

    /// Rounds down. It stops at 400 µs, which is more than a controller needs for a byte.
    pub(crate) const fn whole_micros(self) -> Micros {
        let nanos = if self.0 < 400_000 { self.0 } else { 400_000 };
        Micros(((nanos >> 3) * 33_555) >> 22)
    }
}

/// A time in microseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Micros(pub u32);

impl Micros {
    /// Rounds up. Four seconds or more count as 4.3.
    pub(crate) const fn of(duration: Duration) -> Self {
        Self(Nanos::of(duration).0.div_ceil(1_000))
    }

    pub(crate) const fn nanos(self) -> Nanos {
        Nanos(if self.0 <= u32::MAX / 1_000 { self.0 * 1_000 } else { u32::MAX })
    }
}

/// The least times for which E, or a bit-banged clock, stays low and then high.
///
/// The other lines are set before the low time, so it is also their set-up time. The ready-made
/// buses round each time up to whole microseconds, except for an ST7920's serial clock of 300 ns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Strobe {
    // Each has the low time in its lower half. Two fields are copied in registers, and more by
    // `memcpy`, which takes 400 bytes of flash.
    nanos: u32,
    micros: u16,
}

impl Strobe {
    /// Each time is capped at 65 µs.
    pub const fn new(low: Duration, high: Duration) -> Self {
        const fn capped(time: Duration) -> u16 {
            let Nanos(nanos) = Nanos::of(time);
            if nanos > u16::MAX as u32 { u16::MAX } else { nanos as u16 }
        }
        Self::from_nanos(capped(low), capped(high))
    }

    pub(crate) const fn from_nanos(low: u16, high: u16) -> Self {
        const fn micros(nanos: u16) -> u8 {
            if nanos == 0 { 1 } else { nanos.div_ceil(1_000) as u8 }
        }
        let micros = u16::from_le_bytes([micros(low), micros(high)]);
        Self { nanos: low as u32 | (high as u32) << 16, micros }
    }

    /// The time before the rising edge.
    pub const fn low(self) -> Nanos {
        Nanos(self.nanos & 0xFFFF)
    }

    /// The time after the rising edge.
    pub const fn high(self) -> Nanos {
        Nanos(self.nanos >> 16)
    }

    pub(crate) const fn low_micros(self) -> u32 {
        self.micros as u8 as u32
    }

    pub(crate) const fn high_micros(self) -> u32 {
        (self.micros >> 8) as u32
    }

    /// The microseconds that a byte takes on parallel pins.
    pub(crate) const fn byte_micros(self, interface: Interface) -> u32 {
        let pulse = self.low_micros() + self.high_micros() + HOLD;
        if matches!(interface, Interface::FourBit) { 2 * pulse } else { pulse }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_micros_is_division_and_never_too_long() {
        assert!((0..=400_000).all(|nanos| Nanos(nanos).whole_micros().0 == nanos / 1_000));
        let long = (400_000..=u32::MAX).step_by(65_521);
        assert!(long.into_iter().all(|nanos| Nanos(nanos).whole_micros().0 <= nanos / 1_000));
    }
}

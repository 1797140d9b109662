//! How long a KS0108 is given for things.

use core::time::Duration;

use crate::bus::{Micros, Strobe};

/// The waits and pulse widths of a KS0108 panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    // In microseconds.
    pub(super) instruction: u32,
    pub(super) power_on: u32,
    pub(super) strobe: Strobe,
}

impl Timing {
    /// The default: 20 µs an instruction, a little over three clocks of the slowest oscillator; E low
    /// for 550 ns and high for 450; and 50 ms for the supply to settle.
    pub const DATASHEET: Self =
        Self { instruction: 20, power_on: 50_000, strobe: Strobe::from_nanos(550, 450) };

    /// Sets the time that a chip gets for each instruction or byte.
    #[must_use]
    pub const fn with_instruction(self, time: Duration) -> Self {
        Self { instruction: Micros::of(time).0, ..self }
    }

    /// Sets the wait for the supply at the start of `init`.
    #[must_use]
    pub const fn with_power_on(self, time: Duration) -> Self {
        Self { power_on: Micros::of(time).0, ..self }
    }

    /// Sets the pulse on E. Long cables and level shifters may need a slower one.
    #[must_use]
    pub const fn with_strobe(self, strobe: Strobe) -> Self {
        Self { strobe, ..self }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

//! How long a character module is given for things.

use core::time::Duration;

use crate::bus::{Micros, Strobe};

/// The waits and pulse widths of a character panel. Waits are rounded up to microseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    // Microseconds.
    pub(crate) instruction: u32,
    pub(crate) data: u32,
    pub(crate) clear: u32,
    pub(crate) power_on: u32,
    pub(crate) strobe: Strobe,
}

impl Timing {
    /// The HD44780's default, which holds at 190 kHz and 2.7 V: 53 µs an instruction, 59 µs a
    /// byte of data, 2.16 ms to clear, and 50 ms for the supply to settle. E is low for 550 ns
    /// and high for 450.
    pub const DATASHEET: Self = Self {
        instruction: 53,
        data: 59,
        clear: 2_160,
        power_on: 50_000,
        strobe: Strobe::from_nanos(550, 450),
    };

    /// The KS0073's and KS0074's default, for the same conditions: 56 µs, 62 µs and 2.18 ms. The
    /// six-dot font adds a quarter to these three, whatever they are set to.
    pub const KS0073: Self = Self { instruction: 56, data: 62, clear: 2_180, ..Self::DATASHEET };

    /// The slowest figures in the HY-1602H's guide: 120 µs an instruction or byte, and 4.9 ms to
    /// clear. Try it on any clone that shows junk.
    pub const SLOW: Self = Self { instruction: 120, data: 120, clear: 4_900, ..Self::DATASHEET };

    /// Sets the time for each instruction, and each byte of data, up to 65 ms.
    #[must_use]
    pub const fn with_instruction(self, time: Duration) -> Self {
        let Micros(instruction) = Micros::of(time);
        Self { instruction, data: instruction, ..self }
    }

    /// Sets the time for clear and home, up to 65 ms.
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
        Self { strobe, ..self }
    }

    /// The six-dot font takes 6/5 as long, and 5/4 needs no division.
    pub(crate) const fn for_six_dots(self) -> Self {
        const fn stretched(time: u32) -> u32 {
            time + time.div_ceil(4)
        }
        let (instruction, data) = (stretched(self.instruction), stretched(self.data));
        Self { instruction, data, clear: stretched(self.clear), ..self }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

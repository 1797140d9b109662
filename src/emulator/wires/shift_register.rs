//! The 74HC595: SID is its data, SCLK its shift clock and CS its latch, both on the rising edge.

use super::levels::{Levels, Port};
use crate::emulator::checks::ViolationKind::{
    AddressHold, DataSetup, ShortCycle, ShortGap, ShortPulse,
};
use crate::emulator::checks::{Checks, Limit};
use crate::emulator::line::{CS, Lines, SCLK, SID};
use crate::emulator::time::{LONG_AGO, Nanos};

// At 4.5 V.
const CYCLE: Limit = Limit::of(40);
const PULSE: Limit = Limit::of(20);
const DATA_SETUP: Limit = Limit::of(25);
const CLOCK_TO_LATCH: Limit = Limit::of(19);

pub struct ShiftRegister {
    shifted: u8,
    latched: u8,
    data_changed: Nanos,
    clock_rose: Nanos,
    clock_fell: Nanos,
    latch_changed: Nanos,
}

impl ShiftRegister {
    pub fn new(content: u8) -> Self {
        Self {
            shifted: content,
            latched: content,
            data_changed: LONG_AGO,
            clock_rose: LONG_AGO,
            clock_fell: LONG_AGO,
            latch_changed: LONG_AGO,
        }
    }

    pub fn port(&self) -> Port {
        Port { outputs: 0xFF, high: self.latched.into() }
    }

    pub fn changed(&mut self, changed: Lines, levels: &Levels, checks: &mut Checks) {
        if changed & SID != 0 {
            self.data_changed = checks.now;
        }
        if changed & CS != 0 {
            let latches = levels.is_high(CS);
            checks.check(if latches { ShortGap } else { ShortPulse }, self.latch_changed, PULSE);
            self.latch_changed = checks.now;
            if latches {
                checks.check(AddressHold, self.clock_rose, CLOCK_TO_LATCH);
                self.latched = self.shifted;
            }
        }
        if changed & SCLK != 0 && levels.is_high(SCLK) {
            checks.check(ShortCycle, self.clock_rose, CYCLE);
            checks.check(ShortGap, self.clock_fell, PULSE);
            checks.check(DataSetup, self.data_changed, DATA_SETUP);
            self.clock_rose = checks.now;
            self.shifted = self.shifted << 1 | u8::from(levels.is_high(SID));
        } else if changed & SCLK != 0 {
            checks.check(ShortPulse, self.clock_rose, PULSE);
            self.clock_fell = checks.now;
        }
    }
}

//! Works out a sample rate that a file does not state, from the grid that its changes lie on.

use super::format::{FEMTOS_PER_NANO, Period, time_from_nanos};
use crate::glass::Result;

const FEMTOS_PER_MICRO: u128 = 1_000_000_000;

/// Analysers' rates in MHz whose period is no whole number of ticks, so that times are rounded.
const UNEVEN_RATES: [u128; 12] = [3, 6, 12, 16, 24, 30, 32, 48, 64, 80, 96, 400];

pub struct Grid {
    tick_femtos: u128,
    latest: Option<u64>,
    first: Option<u64>,
    common_divisor: u64,
    /// The uneven rates that fit every time so far, slowest first.
    rates: Vec<u128>,
}

impl Grid {
    pub fn new(tick_femtos: u128) -> Self {
        // A grid that is not much coarser than the rounding would fit anything.
        let rates = UNEVEN_RATES
            .into_iter()
            .filter(|rate| FEMTOS_PER_MICRO / rate >= 4 * tick_femtos)
            .collect();
        Self { tick_femtos, latest: None, first: None, common_divisor: 0, rates }
    }

    /// Takes the time of a change, in ticks.
    pub fn add(&mut self, time: u64) {
        // The opening levels are no change, and need not lie on the grid.
        if self.latest.replace(time).is_none_or(|latest| latest == time) {
            return;
        }
        let ticks = time - *self.first.get_or_insert(time);
        let mut rest = ticks;
        while rest != 0 {
            (self.common_divisor, rest) = (rest, self.common_divisor % rest);
        }
        let tick = self.tick_femtos;
        self.rates.retain(|rate| {
            let phase = u128::from(ticks) * tick * rate % FEMTOS_PER_MICRO;
            phase.min(FEMTOS_PER_MICRO - phase) <= tick * rate
        });
    }

    /// The coarsest sample period that explains the times.
    pub fn period(&self) -> Result<Period> {
        let even = u128::from(self.common_divisor.max(1)) * self.tick_femtos;
        let uneven =
            self.rates.first().map_or(0, |rate| FEMTOS_PER_MICRO / rate + self.tick_femtos);
        let time = time_from_nanos(uneven.max(even).div_ceil(FEMTOS_PER_NANO))?;
        Ok(Period { time, is_stated: false })
    }
}

//! The AC characteristics of each datasheet, in nanoseconds.

use super::{Family, Model, Nanos, Oscillator, Supply};

pub(super) const MICROS: Nanos = 1_000;
pub(super) const MILLIS: Nanos = 1_000_000;

/// The minimum times around a strobe: E on the parallel bus, SCLK on the serial one.
#[derive(Clone, Copy, Default)]
pub(super) struct BusLimits {
    pub cycle: Nanos,
    pub high: Nanos,
    pub high_to_read: Nanos,
    pub low: Nanos,
    /// Of RS, R/W and the chip selects.
    pub address_setup: Nanos,
    pub address_hold: Nanos,
    pub data_setup: Nanos,
    pub data_hold: Nanos,
    pub read_delay: Nanos,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub bus: BusLimits,
    pub power_on: Nanos,
    /// `None` where the chip has no reset pin.
    pub reset_pulse: Option<Nanos>,
    /// No real chip is taken to beat its rated times by more than this factor.
    pub best_speedup: i64,
    /// The oscillator that instruction times are given for, in hertz.
    rated_hz: i64,
    actual_hz: i64,
}

impl Limits {
    pub fn of(model: &Model) -> Self {
        let (rated_hz, slowest_hz, power_on, reset_pulse) = match (model.family(), model.supply) {
            // The KS0108 runs on CLK1, which is half of the KS0107's 315 kHz or more.
            (Family::Ks0108, _) => (250_000, 157_500, 0, Some(MICROS)),
            (Family::St7920, _) => (540_000, 470_000, 40 * MILLIS, Some(10 * MICROS)),
            (Family::Hd44780, Supply::ThreeVolts) => (270_000, 190_000, 40 * MILLIS, None),
            (Family::Hd44780, Supply::FiveVolts) => (270_000, 190_000, 15 * MILLIS, None),
            (Family::Ks0073, _) => (270_000, 190_000, 20 * MILLIS, Some(10 * MILLIS)),
        };
        let actual_hz = match model.oscillator {
            Oscillator::Slowest => slowest_hz,
            Oscillator::Typical => rated_hz,
            Oscillator::At(frequency) => frequency.0,
        };
        let best_speedup = match model.family() {
            // It may be busy for one clock period, and not three.
            Family::Ks0108 => 3,
            // Klipper sends a byte every 20 µs.
            Family::St7920 => 4,
            Family::Hd44780 | Family::Ks0073 => 2,
        };
        Self { bus: bus_limits(model), power_on, reset_pulse, best_speedup, rated_hz, actual_hz }
    }

    /// How long something that the datasheet rates at `time` takes with this oscillator.
    pub fn scale(&self, time: Nanos) -> Nanos {
        time * self.rated_hz / self.actual_hz
    }
}

fn bus_limits(model: &Model) -> BusLimits {
    use super::Interface::{Parallel, Serial};
    use Supply::{FiveVolts, ThreeVolts};

    #[rustfmt::skip]
    let [cycle, high, high_to_read, low, address_setup, address_hold, data_setup, data_hold, read_delay] =
        match (model.family(), model.interface, model.supply) {
            (Family::Ks0108, _, _)                 => [1000, 450, 450, 450, 140, 10, 200,  10, 320],
            (Family::St7920, Parallel, FiveVolts)  => [1200, 140, 140,   0,  10, 20,  40,  20, 100],
            (Family::St7920, Parallel, ThreeVolts) => [1800, 160, 320,   0,  10, 20,  40,  20, 260],
            (Family::St7920, Serial, FiveVolts)    => [ 400, 200, 200, 200,  60, 60,  40,  40,   0],
            (Family::St7920, Serial, ThreeVolts)   => [ 600, 300, 300, 300,  60, 60,  40,  40,   0],
            (Family::Hd44780, _, FiveVolts)        => [ 500, 230, 230,   0,  40, 10,  80,  10, 160],
            (Family::Hd44780, _, ThreeVolts)       => [1000, 450, 450,   0,  60, 20, 195,  10, 360],
            (Family::Ks0073, Parallel, FiveVolts)  => [ 500, 230, 230, 230,  40, 10,  60,  10, 160],
            (Family::Ks0073, Parallel, ThreeVolts) => [1000, 450, 450, 450,  60, 20, 195,  10, 360],
            (Family::Ks0073, Serial, FiveVolts)    => [ 500, 200, 200, 200,  60, 20, 100, 100, 160],
            (Family::Ks0073, Serial, ThreeVolts)   => [1000, 400, 400, 400,  60, 20, 200, 200, 360],
        };
    BusLimits {
        cycle,
        high,
        high_to_read,
        low,
        address_setup,
        address_hold,
        data_setup,
        data_hold,
        read_delay,
    }
}

//! The AC characteristics of each datasheet, and how far shipped drivers go beyond them.

use crate::emulator::model::{Family, Interface, Model, Oscillator, Supply, Variant};
use crate::emulator::time::{MICROS, MILLIS, Nanos};

/// The shortest that an interval may be.
#[derive(Clone, Copy)]
pub struct Limit {
    /// By the datasheet.
    pub least: Nanos,
    /// In drivers that work in the field.
    pub proven: Nanos,
}

impl Limit {
    pub const fn of(least: Nanos) -> Self {
        Self { least, proven: least }
    }
}

/// The limits around a strobe: E on the parallel bus, SCLK on the serial one.
#[derive(Clone, Copy)]
pub struct BusLimits {
    pub cycle: Limit,
    pub high: Limit,
    pub high_to_read: Limit,
    pub low: Limit,
    /// Of RS, R/W and the chip selects.
    pub address_setup: Limit,
    pub address_hold: Limit,
    pub data_setup: Limit,
    pub data_hold: Limit,
    pub read_delay: Limit,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub bus: BusLimits,
    pub power_on: Limit,
    /// `None` where the chip has no reset pin.
    pub reset_pulse: Option<Limit>,
    /// No real chip is taken to beat its rated times by more than this factor.
    pub best_speedup: i64,
    /// The shortest time that shipped drivers give a byte.
    proven_pace: Nanos,
    /// The oscillator that instruction times are given for, in hertz.
    rated_hz: i64,
    actual_hz: i64,
}

impl Limits {
    pub fn of(model: &Model) -> Self {
        let (rated_hz, slowest_hz, reset_pulse) = match (model.family(), model.variant) {
            // The KS0108 runs on CLK1, which is half of the KS0107's 315 kHz or more.
            (Family::Ks0108, _) => (250_000, 157_500, Some(MICROS)),
            (Family::St7920, _) => (540_000, 470_000, Some(10 * MICROS)),
            (_, Variant::St7032) => (540_000, 380_000, Some(100 * MICROS)),
            (Family::Hd44780, _) => (270_000, 190_000, None),
            (Family::Ks0073, _) => (270_000, 190_000, Some(10 * MILLIS)),
        };
        let actual_hz = match model.oscillator {
            Oscillator::Slowest => slowest_hz,
            Oscillator::Typical => rated_hz,
            Oscillator::At(frequency) => frequency.0,
        };
        let (best_speedup, proven_pace) = match model.family() {
            // It may be busy for one clock period, and not three.
            Family::Ks0108 => (3, 4 * MICROS),
            // On an Uno, Marlin sends a byte about every 12 µs.
            Family::St7920 => (4, 10 * MICROS),
            // Data gets the same wait as an instruction, such as Klipper's 40 µs.
            Family::Hd44780 | Family::Ks0073 => (2, 37 * MICROS),
        };
        Self {
            bus: bus_limits(model),
            power_on: Limit {
                least: power_on(model, model.supply),
                proven: power_on(model, Supply::FiveVolts),
            },
            reset_pulse: reset_pulse.map(Limit::of),
            best_speedup,
            proven_pace,
            rated_hz,
            actual_hz,
        }
    }

    /// The wait for an instruction that the datasheet rates at `time`.
    pub fn execution(&self, time: Nanos) -> Limit {
        let is_clear = time > MILLIS / 2;
        Limit {
            least: time * self.rated_hz / self.actual_hz,
            proven: if is_clear { time } else { time.min(self.proven_pace) },
        }
    }

    /// How long the address counter takes to move once the busy flag is clear.
    pub fn address_delay(&self) -> Nanos {
        1_500_000_000 / self.actual_hz
    }

    /// Whether the model is of a chip that is quicker than its datasheet says.
    pub fn is_overclocked(&self) -> bool {
        self.actual_hz > self.rated_hz
    }
}

fn power_on(model: &Model, supply: Supply) -> Nanos {
    match (model.family(), supply) {
        (Family::Ks0108, _) => 0,
        (Family::Ks0073, _) => 20 * MILLIS,
        (Family::Hd44780, Supply::FiveVolts) if model.variant != Variant::St7032 => 15 * MILLIS,
        _ => 40 * MILLIS,
    }
}

fn bus_limits(model: &Model) -> BusLimits {
    use Supply::{FiveVolts, ThreeVolts};

    let serial = model.interface == Interface::Serial && model.shift_register.is_none();
    #[rustfmt::skip]
    let datasheet = |supply| match (model.family(), serial, supply) {
        (Family::Ks0108, _, _)              => [1000, 450, 450, 450, 140, 10, 200,  10, 320],
        (Family::St7920, false, FiveVolts)  => [1200, 140, 140,   0,  10, 20,  40,  20, 100],
        (Family::St7920, false, ThreeVolts) => [1800, 160, 320,   0,  10, 20,  40,  20, 260],
        (Family::St7920, true, FiveVolts)   => [ 400, 200, 200, 200,  60, 60,  40,  40,   0],
        (Family::St7920, true, ThreeVolts)  => [ 600, 300, 300, 300,  60, 60,  40,  40,   0],
        (Family::Hd44780, _, FiveVolts)     => [ 500, 230, 230,   0,  40, 10,  80,  10, 160],
        (Family::Hd44780, _, ThreeVolts)    => [1000, 450, 450,   0,  60, 20, 195,  10, 360],
        (Family::Ks0073, false, FiveVolts)  => [ 500, 230, 230, 230,  40, 10,  60,  10, 160],
        (Family::Ks0073, false, ThreeVolts) => [1000, 450, 450, 450,  60, 20, 195,  10, 360],
        (Family::Ks0073, true, FiveVolts)   => [ 500, 200, 200, 200,  60, 20, 100, 100, 160],
        (Family::Ks0073, true, ThreeVolts)  => [1000, 400, 400, 400,  60, 20, 200, 200, 360],
    };
    let (least, proven) = (datasheet(model.supply), datasheet(FiveVolts));
    let limit = |column: usize| Limit { least: least[column], proven: proven[column] };
    let mut limits = BusLimits {
        cycle: limit(0),
        high: limit(1),
        high_to_read: limit(2),
        low: limit(3),
        address_setup: limit(4),
        address_hold: limit(5),
        data_setup: limit(6),
        data_hold: limit(7),
        read_delay: limit(8),
    };
    if serial && model.family() == Family::St7920 {
        // Marlin bit-bangs a half period in as little as two cycles of a 16 MHz AVR.
        (limits.high.proven, limits.low.proven) = (120, 120);
    }
    limits
}

//! What the edges of a capture show before any of them is decoded.

use std::time::Duration;

use monolcd::emulator::Line;
use monolcd::emulator::replay::{Probe, Sample};

const STROBES: [Probe; 4] =
    [Probe::Line(Line::E), Probe::Line(Line::E2), Probe::Line(Line::Sclk), Probe::Scl];

#[derive(Clone, Copy, Default)]
struct Pulses {
    all: u64,
    one_sample: u64,
}

#[derive(Default)]
pub struct Survey {
    /// The probes that ever change.
    pub moving: u32,
    /// When the supply last rose.
    pub power_on: Option<Duration>,
    /// The low and the high pulses of each strobe.
    pulses: [[Pulses; 2]; STROBES.len()],
}

impl Survey {
    pub fn of(samples: &mut dyn Iterator<Item = Sample>, sample_period: Duration) -> Self {
        let (mut survey, mut before) = (Self::default(), samples.next().unwrap_or_default().high);
        let mut edges = [None; STROBES.len()];
        for Sample { time, high, .. } in samples {
            let changed = high ^ std::mem::replace(&mut before, high);
            survey.moving |= changed;
            if changed & high & Probe::Power.bit() != 0 {
                survey.power_on = Some(time);
            }
            for ((probe, edge), pulses) in STROBES.iter().zip(&mut edges).zip(&mut survey.pulses) {
                if changed & probe.bit() != 0
                    && let Some(began) = edge.replace(time)
                {
                    let pulses = &mut pulses[usize::from(high & probe.bit() == 0)];
                    pulses.all += 1;
                    pulses.one_sample += u64::from(time - began < sample_period * 3 / 2);
                }
            }
        }
        survey
    }

    /// A strobe whose pulses are nearly all one sample long. Pulses of one length that are longer
    /// than a sample would often show in two.
    pub fn barely_sampled(&self) -> Option<Probe> {
        let is_barely = |pulses: &Pulses| 5 * pulses.one_sample > 4 * pulses.all;
        STROBES
            .into_iter()
            .zip(&self.pulses)
            .find(|(_, both)| both.iter().any(is_barely))
            .map(|(probe, _)| probe)
    }
}

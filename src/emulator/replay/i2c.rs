//! From edges of SDA and SCL to addresses and bytes.

use std::collections::BTreeMap;
use std::vec::Vec;

use super::sample::{Probe, Sample};
use crate::emulator::time::{Nanos, nanos};

/// How many of the bytes written to an address are kept, to tell what is there.
const KEPT: usize = 2048;

pub(super) enum Event {
    Address {
        address: u8,
        reading: bool,
        acknowledged: bool,
        eight_clocks: Nanos,
    },
    Written {
        byte: u8,
        acknowledged: bool,
    },
    /// A start or a stop came in the middle of a byte.
    Broken,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Idle,
    Address,
    Writing,
    Reading,
}

#[derive(Default)]
pub(super) struct Decoder {
    levels: Option<[bool; 2]>,
    phase: Phase,
    bits: u16,
    count: u8,
    first_clock: Nanos,
}

impl Decoder {
    pub fn feed(&mut self, sample: Sample) -> Option<Event> {
        // The pull-ups hold a line that nothing drives.
        let [sda, scl] =
            [Probe::Sda, Probe::Scl].map(|p| (sample.high | !sample.known) & p.bit() != 0);
        let [old_sda, old_scl] = self.levels.replace([sda, scl])?;
        match (old_scl, scl) {
            (true, true) if sda != old_sda => {
                // A start or a stop has one rising clock of its own.
                let broken = self.count > 1 && !matches!(self.phase, Phase::Idle);
                (self.phase, self.count) = (if sda { Phase::Idle } else { Phase::Address }, 0);
                broken.then_some(Event::Broken)
            }
            (false, true) => self.shift_in(sda, nanos(sample.time)),
            _ => None,
        }
    }

    fn shift_in(&mut self, bit: bool, now: Nanos) -> Option<Event> {
        if self.count == 0 {
            self.first_clock = now;
        }
        (self.bits, self.count) = (self.bits << 1 | u16::from(bit), (self.count + 1) % 9);
        let (byte, acknowledged) = ((self.bits >> 1) as u8, !bit);
        match (self.phase, self.count) {
            (Phase::Address, 0) => {
                let (reading, eight_clocks) = (byte & 1 != 0, now - self.first_clock);
                self.phase = if reading { Phase::Reading } else { Phase::Writing };
                Some(Event::Address { address: byte >> 1, reading, acknowledged, eight_clocks })
            }
            (Phase::Writing, 0) => Some(Event::Written { byte, acknowledged }),
            _ => None,
        }
    }
}

/// What was written to one address.
#[derive(Default)]
pub struct Device {
    /// How many writes began with an acknowledge.
    pub answered: u64,
    /// How many did not.
    pub unanswered: u64,
    /// How many bytes were not acknowledged, after an address that was.
    pub refused: u64,
    /// The first writes, each byte with its time.
    pub(super) opening: Vec<Vec<(Nanos, u8)>>,
    kept: usize,
}

impl Device {
    /// Whether any byte followed the address.
    pub fn is_written(&self) -> bool {
        self.kept > 0
    }
}

/// A summary of an I2C bus.
#[derive(Default)]
pub struct I2cTraffic {
    /// By 7-bit address.
    pub devices: BTreeMap<u8, Device>,
    /// How many transfers ended in the middle of a byte.
    pub broken: u64,
}

impl I2cTraffic {
    /// Reads the whole capture.
    pub fn of(samples: impl Iterator<Item = Sample>) -> Self {
        let (mut traffic, mut decoder) = (Self::default(), Decoder::default());
        let (mut addressed, mut answered, mut is_first) = (0, false, false);
        for sample in samples {
            match decoder.feed(sample) {
                Some(Event::Address { address, reading: false, acknowledged, .. }) => {
                    (addressed, answered, is_first) = (address, acknowledged, true);
                    let device = traffic.devices.entry(address).or_default();
                    *if answered { &mut device.answered } else { &mut device.unanswered } += 1;
                }
                Some(Event::Written { byte, acknowledged }) => {
                    let device = traffic.devices.entry(addressed).or_default();
                    device.refused += u64::from(answered && !acknowledged);
                    if device.kept < KEPT {
                        device.kept += 1;
                        let entry = (nanos(sample.time), byte);
                        match device.opening.last_mut() {
                            Some(write) if !is_first => write.push(entry),
                            _ => device.opening.push(std::vec![entry]),
                        }
                    }
                    is_first = false;
                }
                Some(Event::Broken) => traffic.broken += 1,
                _ => {}
            }
        }
        traffic
    }
}

//! What a replay found, summed up in constant memory.

use std::collections::BTreeMap;
use std::time::Duration;

use monolcd::emulator::replay::Replay;
use monolcd::emulator::{Access, Family, Transfer, Violation, ViolationKind, Warning, WarningKind};

/// An initialisation that has not begun within this many bytes is not in the capture.
const OPENING_BYTES: u64 = 32;

/// An instruction that comes this long after the last violation has no part in it.
const CALM: Duration = Duration::from_millis(1);

/// The first of a kind, and how many there were.
pub struct Group<T> {
    pub first: T,
    pub count: u64,
}

pub struct Findings {
    family: Family,
    pub violations: BTreeMap<ViolationKind, Group<Violation>>,
    pub warnings: BTreeMap<WarningKind, Group<Warning>>,
    pub bytes: u64,
    pub lost: u64,
    pub saw_init: bool,
    /// The last word on whether the display is on.
    pub switched_on: Option<bool>,
    /// How many violations were put down to power-up.
    pub glitches: u64,
    last_violation: Option<Duration>,
}

impl Findings {
    pub fn new(family: Family) -> Self {
        Self {
            family,
            violations: BTreeMap::new(),
            warnings: BTreeMap::new(),
            bytes: 0,
            lost: 0,
            saw_init: false,
            switched_on: None,
            glitches: 0,
            last_violation: None,
        }
    }

    /// Empties the replay's journal into the sums, showing each byte to `list`.
    pub fn collect(&mut self, replay: &mut Replay, mut list: impl FnMut(&Transfer)) {
        for first in replay.take_violations() {
            self.violations.entry(first.kind).or_insert(Group { first, count: 0 }).count += 1;
            self.last_violation = Some(first.time);
        }
        for first in replay.take_warnings() {
            self.warnings.entry(first.kind).or_insert(Group { first, count: 0 }).count += 1;
        }
        while let Some(transfer) = replay.next_transfer() {
            list(&transfer);
            self.count(&transfer);
        }
    }

    fn count(&mut self, transfer: &Transfer) {
        self.bytes += 1;
        self.lost += u64::from(transfer.name == "lost");
        match transfer.name {
            "display on" | "display off" => self.switched_on = Some(transfer.byte & 1 != 0),
            "display control" => self.switched_on = Some(transfer.byte & 4 != 0),
            _ => {}
        }
        let opens_init = transfer.access == Access::Command
            && match self.family {
                Family::Ks0108 => transfer.byte | 1 == 0x3F,
                _ => transfer.byte >> 5 == 1,
            };
        // Lines float and bounce until the MCU has set its pins up. That is over once it has sent
        // the first instruction of an initialisation cleanly.
        let calm = self.last_violation.is_none_or(|last| transfer.time - last >= CALM);
        if opens_init && calm && !self.saw_init && self.bytes <= OPENING_BYTES {
            self.saw_init = true;
            self.glitches =
                std::mem::take(&mut self.violations).values().map(|group| group.count).sum();
            self.warnings.retain(|_, group| group.first.time == transfer.time);
            self.lost = 0;
        }
    }
}

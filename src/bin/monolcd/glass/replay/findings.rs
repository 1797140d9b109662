//! What a replay found, summed up in constant memory.

use std::collections::BTreeMap;
use std::time::Duration;

use monolcd::emulator::replay::Replay;
use monolcd::emulator::{Access, Family, Transfer, Violation, ViolationKind, Warning, WarningKind};

/// An initialisation that has not begun within this many bytes is not in the capture.
const OPENING_BYTES: u64 = 32;

/// An instruction that comes this long after the last violation has no part in it.
const CALM: Duration = Duration::from_millis(1);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    LikelyCause,
    /// Outside the datasheet, but within what shipped drivers do.
    Proven,
}

impl Grade {
    fn of(is_proven: bool) -> Self {
        if is_proven { Self::Proven } else { Self::LikelyCause }
    }
}

/// The findings of one kind and grade.
pub struct Group<T> {
    pub first: T,
    pub shortest: T,
    pub count: u64,
}

impl<T: Copy> Group<T> {
    fn new(first: T) -> Self {
        Self { first, shortest: first, count: 0 }
    }
}

#[derive(Default)]
pub struct Findings {
    pub violations: BTreeMap<(Grade, ViolationKind), Group<Violation>>,
    pub warnings: BTreeMap<(Grade, WarningKind), Group<Warning>>,
    pub bytes: u64,
    pub lost: u64,
    /// Bytes of data that came before any address.
    pub unplaced: u64,
    /// Bytes whose halves differ in RS.
    pub split: u64,
    pub saw_init: bool,
    /// The last word on whether the display is on.
    pub switched_on: Option<bool>,
    /// The same for an ST7032's voltage follower and booster.
    pub follower: Option<bool>,
    pub booster: Option<bool>,
    /// How many violations were put down to power-up.
    pub glitches: u64,
    last_violation: Option<Violation>,
}

impl Findings {
    pub fn has(&self, wanted: ViolationKind) -> bool {
        self.violations.keys().any(|&(_, kind)| kind == wanted)
    }

    /// Empties the replay's journal into the sums, showing each byte to `list`.
    pub fn collect(
        &mut self,
        family: Family,
        replay: &mut Replay,
        mut list: impl FnMut(&Transfer),
    ) {
        for (violation, is_proven) in replay.take_violations() {
            let key = (Grade::of(is_proven), violation.kind);
            let group = self.violations.entry(key).or_insert(Group::new(violation));
            group.count += 1;
            if violation.measured < group.shortest.measured {
                group.shortest = violation;
            }
            self.last_violation = Some(violation);
        }
        for (warning, is_proven) in replay.take_warnings() {
            let key = (Grade::of(is_proven), warning.kind);
            self.warnings.entry(key).or_insert(Group::new(warning)).count += 1;
        }
        self.split += replay.take_split_bytes();
        while let Some(transfer) = replay.next_transfer() {
            list(&transfer);
            self.count(&transfer);
            if !self.saw_init && self.bytes <= OPENING_BYTES {
                self.look_for_init(family, &transfer);
            }
        }
    }

    fn count(&mut self, &Transfer { byte, name, .. }: &Transfer) {
        self.bytes += 1;
        match name {
            "lost" => self.lost += 1,
            "address unknown" => self.unplaced += 1,
            "display on" | "display off" => self.switched_on = Some(byte & 1 != 0),
            "display control" => self.switched_on = Some(byte & 4 != 0),
            "follower control" => self.follower = Some(byte & 8 != 0),
            "power, icons and contrast" => self.booster = Some(byte & 4 != 0),
            _ => {}
        }
    }

    /// Lines float and bounce until the MCU has set its pins up. That is over once it has sent the
    /// first instruction of an initialisation cleanly.
    fn look_for_init(&mut self, family: Family, transfer: &Transfer) {
        let opens_init = transfer.access == Access::Command
            && match family {
                // Its few instructions come in any order. All ones is a floating bus.
                Family::Ks0108 => matches!(transfer.byte, 0x3E..=0x7F | 0xB8..=0xFE),
                _ => transfer.byte >> 5 == 1,
            };
        match self.last_violation {
            _ if !opens_init => {}
            Some(Violation { kind: ViolationKind::PowerOn, time, .. }) if time == transfer.time => {
                self.saw_init = true;
            }
            Some(last) if transfer.time - last.time < CALM => {}
            _ => {
                self.saw_init = true;
                self.glitches =
                    std::mem::take(&mut self.violations).values().map(|group| group.count).sum();
                // Those about the set-up are given only once.
                self.warnings.retain(|&(_, kind), group| {
                    group.first.time == transfer.time
                        || matches!(kind, WarningKind::FastClock | WarningKind::NoReset)
                });
                (self.lost, self.split) = (0, 0);
            }
        }
    }
}

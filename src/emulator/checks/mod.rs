//! The clock, and the record of what broke the datasheet's limits.

mod limits;
mod report;

use std::collections::VecDeque;
use std::vec::Vec;

pub use limits::{Limit, Limits};
pub use report::{Access, Transfer, Violation, ViolationKind, Warning, WarningKind};

use super::model::Model;
use super::time::{FOREVER, Nanos, duration};

/// Bounds that keep a long-running preview from filling memory.
const MAX_LOG: usize = 1_000_000;
const MAX_REPORTS: usize = 1 << 16;

/// Set when the levels come from a logic analyser, and a real controller was on the bus.
#[derive(Clone, Copy)]
pub struct Recording {
    /// Any interval may have been longer than it looks, by anything less than this.
    pub sample_period: Nanos,
    /// Whether a write that the chip could not have taken is lost.
    pub loses_writes: bool,
    /// Whether the chip takes what real ones are known to, beyond the datasheet.
    pub lenient: bool,
}

pub struct Checks {
    pub now: Nanos,
    pub limits: Limits,
    pub recording: Option<Recording>,
    pub log: VecDeque<Transfer>,
    pub violations: Vec<Violation>,
    pub warnings: Vec<Warning>,
    /// The warnings about the set-up that have been given, as each is given once.
    said: Vec<WarningKind>,
}

impl Checks {
    pub fn new(model: &Model, recording: Option<Recording>) -> Self {
        Self {
            now: 0,
            limits: Limits::of(model),
            recording,
            log: VecDeque::new(),
            violations: Vec::new(),
            warnings: Vec::new(),
            said: Vec::new(),
        }
    }

    pub fn wait(&mut self, time: Nanos) {
        self.now = (self.now + time).min(FOREVER);
    }

    /// How much longer or shorter than it looks an interval may have been.
    pub fn doubt(&self) -> Nanos {
        self.recording.map_or(0, |recording| (recording.sample_period - 1).max(0))
    }

    /// Whether it is certain that less than `limit` has passed `since`.
    pub fn too_soon(&self, since: Nanos, limit: Nanos) -> bool {
        self.now - since < limit - self.doubt()
    }

    /// Reports a violation unless `limit` has passed `since`. Returns whether all was well.
    pub fn check(&mut self, kind: ViolationKind, since: Nanos, limit: Limit) -> bool {
        let broken = self.too_soon(since, limit.least);
        if broken {
            self.record(kind, self.now - since, limit.least, !self.too_soon(since, limit.proven));
        }
        !broken
    }

    /// Reports a breach of a rule that is not about an interval.
    pub fn violation(&mut self, kind: ViolationKind) {
        self.record(kind, 0, 0, false);
    }

    pub fn record(&mut self, kind: ViolationKind, measured: Nanos, limit: Nanos, proven: bool) {
        let [time, measured, limit] = [self.now, measured, limit].map(duration);
        // Eight data lines that change together are one fault.
        let mut same_instant =
            self.violations.iter().rev().take_while(|earlier| earlier.time == time);
        if self.violations.len() < MAX_REPORTS && !same_instant.any(|earlier| earlier.kind == kind)
        {
            self.violations.push(Violation { kind, time, measured, limit, proven });
        }
    }

    pub fn warn(&mut self, kind: WarningKind) {
        if self.warnings.len() < MAX_REPORTS {
            self.warnings.push(Warning { kind, time: duration(self.now) });
        }
    }

    pub fn warn_once(&mut self, kind: WarningKind) {
        if !self.said.contains(&kind) {
            self.said.push(kind);
            self.warn(kind);
        }
    }

    pub fn clear(&mut self) {
        self.violations.clear();
        self.warnings.clear();
        self.said.clear();
    }

    pub fn log(&mut self, chip: usize, access: Access, byte: u8, name: &'static str) {
        if self.log.len() == MAX_LOG {
            self.log.pop_front();
        }
        self.log.push_back(Transfer { time: duration(self.now), chip, access, byte, name });
    }
}

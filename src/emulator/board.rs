//! The wires, the clock and the chips of one module.

use std::vec::Vec;

use fastrand::Rng;

use super::chip::Chip;
use super::i2c::Expander;
use super::limits::{Limits, MILLIS};
use super::line::{BACKLIGHT, CS, DATA, ENABLES, Lines, RESET, SCLK};
use super::parallel::Parallel;
use super::report::Journal;
use super::serial::Serial;
use super::{
    FOREVER, Family, Fault, Glass, Interface, LONG_AGO, Line, Model, Nanos, ViolationKind,
    controllers,
};

/// The datasheets give 370 to 380 ms for each phase of a blink.
const BLINK_PHASE: Nanos = 375 * MILLIS;

/// Set when the levels come from a logic analyser, and a real controller was on the bus.
#[derive(Clone, Copy)]
pub(super) struct Recording {
    /// Any interval may have been longer than it looks, by anything less than this.
    pub sample_period: Nanos,
    /// Whether a write that no real chip could have taken is lost.
    pub loses_writes: bool,
}

pub(super) struct Board {
    pub model: Model,
    pub limits: Limits,
    pub now: Nanos,
    /// What the MCU's pins are set to, and which of them are outputs.
    pub latched: Lines,
    pub driven: Lines,
    /// The levels of the lines that nothing drives.
    floating: Lines,
    /// The levels that the controller sees.
    pub levels: Lines,
    reset_fell: Nanos,
    pub parallel: Parallel,
    pub serial: Serial,
    pub expander: Option<Expander>,
    pub chips: Vec<Chip>,
    pub journal: Journal,
    pub film: Option<Vec<Glass>>,
    pub recording: Option<Recording>,
    pub steps: u64,
    pub failing_step: Option<u64>,
    pub stuck_busy: bool,
}

impl Board {
    pub fn new(model: Model) -> Self {
        let mut rng = Rng::with_seed(model.seed);
        let mut chips: Vec<_> = controllers::of(&model).into_iter().map(Chip::new).collect();
        for chip in &mut chips {
            chip.controller.fill_ram(&mut || rng.u8(..));
        }
        let serial_idle = if model.family() == Family::St7920 { CS } else { SCLK };
        let floating = DATA | RESET | BACKLIGHT | serial_idle;
        Self {
            limits: Limits::of(&model),
            now: 0,
            latched: 0,
            driven: 0,
            floating,
            levels: floating,
            reset_fell: LONG_AGO,
            parallel: Parallel::new(&model),
            serial: Serial::new(),
            expander: None,
            chips,
            journal: Journal::default(),
            film: None,
            recording: None,
            steps: 0,
            failing_step: None,
            stuck_busy: false,
            model,
        }
    }

    pub fn wait(&mut self, time: Nanos) {
        self.now = (self.now + time).min(FOREVER);
    }

    /// Counts one fallible HAL step.
    pub fn step(&mut self) -> Result<(), Fault> {
        let fails = self.failing_step == Some(self.steps);
        self.steps += 1;
        if fails { Err(Fault::Injected) } else { Ok(()) }
    }

    /// Gives `lines` the levels that they have had all along, without an edge.
    pub fn preset(&mut self, lines: Lines, driven: Lines, latched: Lines) {
        self.levels = self.set_outputs(lines, driven, latched);
    }

    fn set_outputs(&mut self, lines: Lines, driven: Lines, latched: Lines) -> Lines {
        self.driven = self.driven & !lines | driven & lines;
        self.latched = self.latched & !lines | latched & lines;
        self.latched & self.driven | self.floating & !self.driven
    }

    /// Changes the MCU's side of `lines`, all at one instant.
    pub fn drive(&mut self, lines: Lines, driven: Lines, latched: Lines) {
        let levels = self.set_outputs(lines, driven, latched);
        let changed = levels ^ self.levels;
        if changed != 0 {
            // Simultaneous edges are taken in the order that a working bus would have them.
            let strobes = changed & (ENABLES[0] | ENABLES[1] | SCLK);
            let deselect = changed & CS & (levels ^ self.floating);
            self.toggle(strobes & !levels);
            self.toggle(changed & !strobes & !deselect);
            self.toggle(strobes & levels);
            self.toggle(deselect);
        }
        self.check_contention();
    }

    fn toggle(&mut self, changed: Lines) {
        if changed == 0 {
            return;
        }
        self.levels ^= changed;
        if changed & RESET != 0 {
            self.reset_changed();
        }
        match self.model.interface {
            Interface::Parallel => self.parallel_changed(changed),
            Interface::Serial => self.serial_changed(changed),
        }
    }

    pub fn is_high(&self, line: Lines) -> bool {
        self.levels & line != 0
    }

    /// Whether the serial chip select is active.
    pub fn is_selected(&self) -> bool {
        (self.levels ^ self.floating) & CS == 0
    }

    /// The level that the MCU reads on `line`.
    pub fn sample(&mut self, line: Line) -> bool {
        let bit = line.bit();
        match line {
            Line::Sod => self.serial_output(),
            _ if bit & DATA & !self.driven != 0 => self.parallel_output() & bit != 0,
            _ => self.is_high(bit),
        }
    }

    pub fn in_reset(&self) -> bool {
        self.limits.reset_pulse.is_some() && !self.is_high(RESET)
    }

    fn reset_changed(&mut self) {
        let Some(limit) = self.limits.reset_pulse else {
            return;
        };
        if self.is_high(RESET) {
            self.check(ViolationKind::ShortReset, self.reset_fell, limit);
        } else {
            self.reset_fell = self.now;
        }
        self.serial.restart();
        self.chips.iter_mut().for_each(Chip::reset);
    }

    /// Whether it is certain that less than `limit` has passed `since`.
    pub fn too_soon(&self, since: Nanos, limit: Nanos) -> bool {
        let doubt = match self.recording {
            Some(recording) if recording.sample_period > 0 => recording.sample_period - 1,
            _ => 0,
        };
        self.now - since < limit - doubt
    }

    /// Reports a violation unless `limit` has passed `since`. Returns whether all was well.
    pub fn check(&mut self, kind: ViolationKind, since: Nanos, limit: Nanos) -> bool {
        let broken = self.too_soon(since, limit);
        if broken {
            self.journal.violation(kind, self.now, self.now - since, limit);
        }
        !broken
    }

    pub fn glass(&self) -> Glass {
        let mut glass = Glass::of(&self.model);
        glass.backlight = self.is_high(BACKLIGHT);
        // A capture ends at an arbitrary moment, which should not hide a character.
        let blink = self.recording.is_none() && self.now / BLINK_PHASE % 2 == 1;
        for chip in &self.chips {
            chip.controller.paint(&mut glass, blink);
        }
        glass
    }

    pub fn scramble(&mut self, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        for chip in &mut self.chips {
            chip.scramble(&mut rng);
        }
        // While the chip is deselected, its bit counter is held in reset.
        if self.is_selected() {
            self.serial.scramble(&mut rng);
        }
    }
}

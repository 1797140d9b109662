//! An emulator driven by a logic analyser's samples. This serves the command line, and is not part
//! of the crate's stable interface.

use core::time::Duration;
use std::vec::Vec;

use super::board::Board;
use super::checks::Recording;
use super::line::Lines;
use super::model::Panel;
use super::time::{LONG_AGO, nanos};
use super::wires::Outputs;
use super::{Family, Glass, Line, Model, Transfer, Violation, Warning};

/// The levels of a capture's channels from one moment on, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// Since the start of the capture.
    pub time: Duration,
    /// The channels that are high.
    pub high: u32,
    /// The channels that have a level at all.
    pub known: u32,
}

/// What a capture does not say about itself.
#[derive(Clone, Copy, Debug)]
pub struct Assumptions {
    /// The time between samples.
    pub sample_period: Duration,
    /// The content of RAM that the capture has not written. Zero is blank.
    pub ram: u8,
    /// Whether the capture starts after the usual initialisation, and not at power-on.
    pub initialised: bool,
    /// Whether a write that no real chip could have taken is lost.
    pub loses_writes: bool,
}

/// A module that was listening to a recorded bus.
pub struct Replay {
    board: Board,
    /// The line behind each bit of a sample.
    wiring: Vec<Line>,
    started: bool,
}

impl Replay {
    /// Bit `n` of each sample will be the level of `wiring[n]`.
    pub fn new(model: Model, wiring: &[Line], assumptions: Assumptions) -> Self {
        let recording = Some(Recording {
            lenient: false,
            sample_period: nanos(assumptions.sample_period),
            loses_writes: assumptions.loses_writes,
        });
        let mut board = Board::new(model, recording);
        board.module.powered = LONG_AGO;
        let four_bit = wiring.contains(&Line::D7) && !wiring.contains(&Line::D0);
        let instructions = usual_init(&board.module.model, four_bit);
        for chip in &mut board.module.chips {
            chip.controller.fill_ram(&mut || assumptions.ram);
            chip.controller.reset();
            if assumptions.initialised {
                chip.assume_running(&instructions);
            }
        }
        Self { board, wiring: wiring.to_vec(), started: false }
    }

    /// The chip selects or second enable that a model has beyond the usual parallel lines.
    pub fn select_lines(model: &Model) -> Vec<Line> {
        let lines = match &model.panel {
            Panel::Ks0108 { selects, .. } => selects.lines(),
            Panel::Hd44780 { geometry, .. } if geometry.chips() > 1 => Line::E2.bit(),
            _ => 0,
        };
        let all = [Line::E2, Line::Cs1, Line::Cs2, Line::Cs3, Line::Cs4];
        all.into_iter().filter(|line| line.bit() & lines != 0).collect()
    }

    /// Takes the next sample. The first gives the levels that were there all along.
    pub fn feed(&mut self, sample: Sample) {
        let (mut known, mut high): (Lines, Lines) = (0, 0);
        for (channel, line) in self.wiring.iter().enumerate() {
            known |= (sample.known >> channel & 1) * line.bit();
            high |= (sample.high >> channel & 1) * line.bit();
        }
        self.board.module.checks.now = nanos(sample.time);
        if core::mem::replace(&mut self.started, true) {
            self.board.drive(Outputs { lines: Lines::MAX, driven: known, high });
        } else {
            self.board.preset(Outputs { lines: Lines::MAX, driven: known, high });
        }
    }

    /// The oldest byte not yet taken.
    pub fn next_transfer(&mut self) -> Option<Transfer> {
        self.board.module.checks.log.pop_front()
    }

    /// The violations since the last call.
    pub fn take_violations(&mut self) -> Vec<Violation> {
        core::mem::take(&mut self.board.module.checks.violations)
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        core::mem::take(&mut self.board.module.checks.warnings)
    }

    /// What the panel shows after the samples so far.
    pub fn glass(&self) -> Glass {
        self.board.module.glass()
    }
}

fn usual_init(model: &Model, four_bit: bool) -> Vec<u8> {
    let function_set = if four_bit { 0x20 } else { 0x30 };
    match (model.family(), &model.panel) {
        (Family::Ks0108, _) => std::vec![0x3F],
        (Family::St7920, _) => std::vec![function_set, 0x0C],
        (_, Panel::Ks0073 { geometry, .. }) if geometry.rows == 4 => {
            std::vec![function_set | 0x0C, 0x09, function_set | 0x08, 0x0C]
        }
        _ => std::vec![function_set | 0x08, 0x0C],
    }
}

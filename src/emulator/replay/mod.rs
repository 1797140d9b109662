//! An emulator driven by a logic analyser's samples, and what their traffic tells of the set-up.
//! This serves the command line, and is not part of the crate's stable interface.

mod fit;
mod front;
mod i2c;
mod nibbles;
mod sample;
mod selects;
mod start;

use core::time::Duration;
use std::vec::Vec;

pub use fit::Fit;
use front::Kind;
pub use front::{BACKPACKS, Front};
use i2c::{Decoder, Event};
pub use i2c::{Device, I2cTraffic};
pub use sample::{Probe, Sample};
pub use selects::{Misfit, misfit};
pub use start::{Certainty, Running};

use super::board::Board;
use super::checks::{Recording, Transfer, Violation, Warning, WarningKind};
use super::controllers::Half;
use super::glass::Glass;
use super::line::{Line, Lines};
use super::model::{Backpack, Family, Model, Panel};
use super::time::{LONG_AGO, nanos};
use super::wires::{Expander, Outputs};

/// What a capture does not say about itself.
#[derive(Clone, Copy)]
pub struct Assumptions {
    /// The probes that it has.
    pub probes: u32,
    /// What they are connected through.
    pub front: Option<Front>,
    /// The I2C address of that.
    pub address: Option<u8>,
    /// The time between samples.
    pub sample_period: Duration,
    /// When the supply came up, if that is known.
    pub power_on: Option<Duration>,
    /// Its first state, if it starts after the initialisation.
    pub running: Option<Running>,
    /// The content of RAM that it has not written. Zero is blank.
    pub ram: u8,
    /// Whether a write that the chip could not have taken is lost.
    pub loses_writes: bool,
    /// Whether the chip takes what real ones are known to, beyond the datasheet.
    pub lenient: bool,
}

/// A module that was listening to a recorded bus.
pub struct Replay {
    board: Board,
    assumptions: Assumptions,
    started: bool,
    backpack: Option<Backpack>,
    i2c: Decoder,
    is_addressed: bool,
    /// Whether the next transfer is of a byte whose first half came before the capture.
    is_cut: bool,
}

impl Replay {
    /// The model is as it would be with no backpack.
    pub fn new(model: Model, assumptions: Assumptions) -> Self {
        let Assumptions { front, running, loses_writes, lenient, .. } = assumptions;
        let model = front.into_iter().fold(model, |model, front| front.before(model));
        let sample_period = nanos(assumptions.sample_period);
        let mut board = Board::new(model, Some(Recording { sample_period, loses_writes, lenient }));
        let module = &mut board.module;
        module.powered = assumptions.power_on.map_or(LONG_AGO, nanos);
        module.reset_is_wired =
            assumptions.power_on.is_some() && assumptions.probes & Line::Reset.bit() != 0;
        for (index, chip) in module.chips.iter_mut().enumerate() {
            chip.controller.fill_ram(&mut || assumptions.ram);
            chip.controller.reset();
            if let Some(running) = running {
                chip.assume_running(&running.instructions(&module.model));
                let half = Half { byte: 0, is_data: None, taken: false };
                chip.half = (running.mid_byte == Some(index)).then_some(half);
            }
        }

        let mut on_i2c = None;
        if let Some(Front(Kind::Backpack { backpack, banked })) = front {
            // Widely used libraries raise E in the same write that changes RS.
            module.checks.limits.bus.address_setup.proven = 0;
            on_i2c = assumptions.address.map(|address| backpack.at(address));
            let expander = match running {
                Some(_) => Expander::running(backpack.part, banked),
                None => Expander::new(backpack.part),
            };
            on_i2c.into_iter().for_each(|backpack| board.fit(backpack, expander));
        }
        Self {
            board,
            assumptions,
            started: false,
            backpack: on_i2c,
            i2c: Decoder::default(),
            is_addressed: false,
            is_cut: running.is_some_and(|running| running.mid_byte.is_some()),
        }
    }

    /// The chip selects or second enable that a model has beyond the usual parallel lines.
    pub fn select_lines(model: &Model) -> Vec<Line> {
        let lines = match &model.panel {
            Panel::Ks0108 { selects, .. } => selects.lines(),
            _ if model.chips() > 1 => Line::E2.bit(),
            _ => 0,
        };
        let all = [Line::E2, Line::Cs1, Line::Cs2, Line::Cs3, Line::Cs4];
        all.into_iter().filter(|line| line.bit() & lines != 0).collect()
    }

    /// Takes the next sample. The first gives the levels that were there all along.
    pub fn feed(&mut self, sample: Sample) {
        self.board.module.checks.now = nanos(sample.time);
        let lines: Lines = self.assumptions.probes & (Probe::Sda.bit() - 1);
        let outputs = Outputs { lines, driven: sample.known, high: sample.high };
        if core::mem::replace(&mut self.started, true) {
            self.board.drive(outputs);
        } else {
            self.board.preset(outputs);
            // An analyser that triggers on E starts within a strobe.
            if self.assumptions.running.is_some() {
                self.board.parallel.open_strobes(&self.board.levels);
            }
        }
        if self.assumptions.address.is_some() {
            self.feed_i2c(sample);
        }
    }

    fn feed_i2c(&mut self, sample: Sample) {
        let keeps_writes = !self.assumptions.loses_writes;
        match self.i2c.feed(sample) {
            Some(Event::Address { address, reading, acknowledged, eight_clocks }) => {
                // A master that is set to the rated clock is often a few percent off.
                let period = (eight_clocks + self.board.module.checks.doubt()) / 8 * 21 / 20;
                self.is_addressed = (acknowledged || keeps_writes)
                    && self.board.i2c_start(self.backpack, address, reading, period);
            }
            Some(Event::Written { byte, acknowledged })
                if self.is_addressed && (acknowledged || keeps_writes) =>
            {
                self.board.i2c_write(byte);
            }
            _ => {}
        }
    }

    /// The oldest byte not yet taken.
    pub fn next_transfer(&mut self) -> Option<Transfer> {
        let transfer = self.board.module.checks.log.pop_front()?;
        if core::mem::take(&mut self.is_cut) { self.next_transfer() } else { Some(transfer) }
    }

    /// The violations since the last call, each with whether shipped drivers do the same.
    pub fn take_violations(&mut self) -> impl Iterator<Item = (Violation, bool)> {
        self.board.module.checks.violations.drain(..).map(|violation| (violation, violation.proven))
    }

    /// The same for the warnings.
    pub fn take_warnings(&mut self) -> impl Iterator<Item = (Warning, bool)> {
        use WarningKind::*;
        let is_st7920 = self.board.module.model.family() == Family::St7920;
        self.board.module.checks.warnings.drain(..).map(move |warning| match warning.kind {
            SeveralModeBits | ColumnWrap | NoSuchAddress | FastClock | NoReset => (warning, true),
            // Marlin and Klipper each send one, and both overlap their frames.
            UnknownInstruction | FrameOverlap => (warning, is_st7920),
            Framing | ClockWhileDeselected | SlowClock | LogicLevel => (warning, false),
        })
    }

    /// How many bytes since the last call had halves that differ in RS.
    pub fn take_split_bytes(&mut self) -> u64 {
        core::mem::take(&mut self.board.parallel.split_bytes)
    }

    /// What the panel shows after the samples so far.
    pub fn glass(&self) -> Glass {
        self.board.module.glass()
    }
}

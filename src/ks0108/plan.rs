//! The steps that bring a KS0108 panel up to date.
//!
//! Each chip is a lane with its own scan. A run goes round the lanes that have work, so one chip's
//! busy time passes while the others are written. Skipping a byte costs one instruction, as sending
//! it does, so unchanged bytes are never sent.

use super::{COLUMNS, Instruction, Ks0108};
use crate::{
    Switch,
    bus::{
        executor::Health,
        plan::{Action, Plan, RunBuffer, Step},
    },
    graphic::{
        controller::Plans,
        picture::{Picture, Slots, Span},
        scan::{Allowance, Ram},
    },
};

const RESET_PULSE: u32 = 10;
/// The datasheet gives no time for the reset flag to clear; this is ample for a few clocks.
const RESET_RECOVERY: u32 = 1_000;
const UNKNOWN: u8 = 0xFF;

/// One chip's part of the picture.
pub struct ChipRam {
    first_column: u8,
    /// Fewer than 64 if the panel ends within this chip.
    columns: u8,
}

impl Ram for ChipRam {
    const SIZE: u16 = 512;
    const SEGMENT: u8 = COLUMNS;
    const UNIT: u8 = 1;

    fn locate(&self, at: u16) -> Span {
        let page = (at / u16::from(COLUMNS)) as u8;
        Span { line: page, column: self.first_column, length: self.columns }
            .after(at as u8 % COLUMNS)
    }
}

#[derive(Clone, Copy)]
struct Lane {
    /// The chip's address counters.
    page: u8,
    column: u8,
    /// What is being sent.
    span: Span,
    /// The bytes that the scan has yet to look at.
    left: u16,
}

impl Lane {
    /// The instruction that must come before the lane's data.
    fn address(&self) -> Option<Instruction> {
        let (page, column) = (self.span.line, self.span.column % COLUMNS);
        if page != self.page {
            Some(Instruction::Page { page })
        } else {
            (column != self.column).then_some(Instruction::Column { column })
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Settle,
    Idle,
    ResetLow,
    ResetHigh,
    Hide,
    StartLine,
    Picture,
    Done,
}

pub struct Update<'a, P> {
    health: Health,
    stage: Stage,
    /// The rounds that may still be sent. A round is one byte to each lane that has work.
    allowance: u16,
    panel: &'a mut Ks0108,
    picture: P,
    lanes: [Lane; 4],
}

impl<'a, P: Picture> Update<'a, P> {
    const CHIPS: u8 = P::WIDTH.div_ceil(COLUMNS as usize) as u8;

    pub fn new(panel: &'a mut Ks0108, health: Health, picture: P, allowance: Allowance) -> Self {
        if health == Health::Cold || health == Health::Lost && P::WHOLE {
            panel.repaint();
        }
        panel.out_of_budget = false;
        let stage = if health == Health::InStep { Stage::Picture } else { Stage::Settle };
        let lane = Lane { page: UNKNOWN, column: UNKNOWN, span: Span::EMPTY, left: ChipRam::SIZE };
        Self { health, stage, allowance: allowance.left, panel, picture, lanes: [lane; 4] }
    }

    /// Finds each lane its next span. Returns how many have one, and how many rounds can be sent
    /// before that must be done again.
    fn seek(&mut self) -> (u8, u8) {
        let (mut working, mut rounds) = (0, u8::MAX);
        for chip in 0..Self::CHIPS {
            let (lane, scan) =
                (&mut self.lanes[chip as usize], &mut self.panel.scans[chip as usize]);
            if lane.span.length == 0 {
                let first_column = chip * COLUMNS;
                let columns = (P::WIDTH - usize::from(first_column)).min(COLUMNS.into()) as u8;
                lane.span =
                    scan.seek(&ChipRam { first_column, columns }, &self.picture, &mut lane.left);
            }
            if lane.span.length > 0 {
                working += 1;
                rounds = rounds.min(if lane.address().is_some() { 1 } else { lane.span.length });
            }
        }
        (working, rounds)
    }

    fn send_rounds(&mut self, working: u8, rounds: u8, run: &mut RunBuffer) {
        let mut accesses = run.grow(usize::from(working * rounds));
        for chip in 0..Self::CHIPS as usize {
            let (lane, select) = (&mut self.lanes[chip], self.panel.select[chip]);
            if lane.span.length == 0 {
                continue;
            }
            match (lane.address(), accesses.first_mut()) {
                (Some(instruction), Some(access)) => {
                    *access = instruction.access(select);
                    if lane.page == lane.span.line {
                        lane.column = lane.span.column % COLUMNS;
                    }
                    lane.page = lane.span.line;
                }
                _ => {
                    let blank = self.health == Health::Cold;
                    self.picture
                        .take(lane.span, Slots { accesses, stride: working, select, blank });
                    self.panel.scans[chip].advance::<ChipRam>(rounds, &mut lane.left);
                    // Past the last column this matches no address: no datasheet promises a wrap.
                    (lane.span, lane.column) = (lane.span.after(rounds), lane.column + rounds);
                }
            }
            accesses = accesses.get_mut(1..).unwrap_or_default();
        }
    }

    /// Fills `run` for as long as the same lanes have work. None ever gains work, so counting
    /// them is enough to tell.
    fn load(&mut self, run: &mut RunBuffer) -> Option<Step> {
        const ROOM: u8 = RunBuffer::CAPACITY as u8;
        let (lanes, mut rounds) = self.seek();
        let mut room = match lanes {
            0 => return None,
            1 => ROOM,
            2 => ROOM / 2,
            3 => ROOM / 3,
            _ => ROOM / 4,
        };
        if self.allowance == 0 {
            self.panel.out_of_budget = true;
            return None;
        }
        room = self.allowance.min(room.into()) as u8;
        loop {
            rounds = rounds.min(room);
            self.send_rounds(lanes, rounds, run);
            room -= rounds;
            self.allowance -= u16::from(rounds);
            match (room > 0).then(|| self.seek()) {
                Some((working, next)) if working == lanes => rounds = next,
                _ => break,
            }
        }
        // The next run waits for every chip, which can take a round's time.
        self.allowance = self.allowance.saturating_sub(1);
        Some(Step::interleaved(self.panel.timing.instruction, lanes))
    }
}

impl<P: Picture> Plan for Update<'_, P> {
    fn next(&mut self, run: &mut RunBuffer) -> Option<Step> {
        let (cold, timing) = (self.health == Health::Cold, &self.panel.timing);
        let (action, busy, next) = match self.stage {
            // A write may have been cut short with E high, so lowering it can start another.
            Stage::Settle => (Action::Wait, timing.instruction, Stage::Idle),
            Stage::Idle if cold => (Action::Idle, timing.instruction, Stage::ResetLow),
            Stage::Idle => (Action::Idle, timing.instruction, Stage::ResetHigh),
            Stage::ResetLow => {
                (Action::ResetLow, timing.power_on.max(RESET_PULSE), Stage::ResetHigh)
            }
            Stage::ResetHigh if cold => (Action::ResetHigh, RESET_RECOVERY, Stage::Hide),
            Stage::ResetHigh => (Action::ResetHigh, timing.instruction, Stage::StartLine),
            Stage::Done => return None,
            Stage::Hide | Stage::StartLine | Stage::Picture => {
                let (instruction, next) = match self.stage {
                    Stage::Hide => (Instruction::Display(Switch::Off), Stage::StartLine),
                    Stage::StartLine => {
                        (Instruction::StartLine { line: self.panel.start_line }, Stage::Picture)
                    }
                    _ => match self.load(run) {
                        None if self.health != Health::InStep => {
                            (Instruction::Display(self.panel.display), Stage::Done)
                        }
                        step => return step,
                    },
                };
                self.stage = next;
                return Some(self.panel.to_each_chip(instruction, run));
            }
        };
        self.stage = next;
        Some(Step::new(action, busy))
    }
}

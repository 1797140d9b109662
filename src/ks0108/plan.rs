//! The steps that bring a KS0108 panel up to date.
//!
//! Each chip is a lane with its own scan. A run goes round the lanes that have work, so one chip's
//! busy time passes while the others are written. Skipping a byte costs one instruction, as sending
//! it does, so unchanged bytes are never sent.

use core::{array, mem};

use super::{COLUMNS, Instruction, Ks0108, scan::RAM};
use crate::{
    Switch,
    bus::{
        executor::Health,
        plan::{Action, Plan, RunBuffer, Slots, Step},
        run::Access,
    },
    graphic::{
        allowance::Allowance,
        controller::Plans,
        picture::{Picture, Span},
    },
};

const RESET_PULSE: u32 = 10;
/// The datasheet gives no time for the reset flag to clear; this is ample for a few clocks.
const RESET_RECOVERY: u32 = 1_000;
const UNKNOWN: u8 = 0xFF;

#[derive(Clone, Copy)]
struct Lane {
    /// The chip's part of a page: fewer than 64 columns if the panel ends within it.
    chip: Span,
    select: u8,
    /// The chip's address counters.
    page: u8,
    column: u8,
    /// What is being sent.
    span: Span,
    /// The bytes that the scan has yet to look at.
    left: u16,
}

impl Lane {
    /// How many instructions must come before the lane's data.
    #[inline]
    fn addresses(&self) -> u8 {
        u8::from(self.span.line != self.page) + u8::from(self.span.column % COLUMNS != self.column)
    }

    /// The next of those instructions.
    #[inline]
    fn address(&mut self) -> u8 {
        let (page, column) = (self.span.line, self.span.column % COLUMNS);
        if mem::replace(&mut self.page, page) != page {
            return Instruction::Page { page }.access(0).byte;
        }
        self.column = column;
        Instruction::Column { column }.access(0).byte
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
    /// How many lanes have work, and how many rounds they can send before one must look for more.
    working: u8,
    rounds: u8,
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
        let lanes = array::from_fn(|chip| {
            let column = chip as u8 * COLUMNS;
            let length = P::WIDTH.saturating_sub(column.into()).min(COLUMNS.into()) as u8;
            let (select, chip) = (panel.select[chip], Span { line: 0, column, length });
            Lane { chip, select, page: UNKNOWN, column: UNKNOWN, span: Span::EMPTY, left: RAM }
        });
        Self {
            health,
            stage,
            allowance: allowance.left,
            working: 0,
            rounds: 0,
            panel,
            picture,
            lanes,
        }
    }

    /// Adds `rounds` to `run`, and finds what each lane has to send after them.
    #[inline(never)] // Beside the run, its variables are beyond an AVR's short offsets.
    fn send_rounds(&mut self, rounds: u8, run: &mut RunBuffer) {
        let (stride, blank) = (self.working, self.health == Health::Cold);
        let mut first = run.grow(stride * rounds);
        (self.working, self.rounds) = (0, u8::MAX);
        for (lane, scan) in self.lanes[..Self::CHIPS.into()].iter_mut().zip(&mut self.panel.scans) {
            if lane.span.length > 0 {
                if lane.addresses() > 0 {
                    for round in 0..rounds {
                        run.set(
                            first + round * stride,
                            Access::command(lane.address(), lane.select),
                        );
                    }
                } else {
                    let span = Span { length: rounds, ..lane.span };
                    // Past the last column this matches no address: no datasheet promises a wrap.
                    (lane.span, lane.column) = (lane.span.after(rounds), lane.column + rounds);
                    scan.advance(rounds, &mut lane.left);
                    self.picture.take(
                        span,
                        blank,
                        Slots { run, first, stride, select: lane.select },
                    );
                }
                first += 1;
            }
            if lane.span.length == 0 {
                lane.span = scan.seek(lane.chip, &self.picture, &mut lane.left);
            }
            if lane.span.length > 0 {
                let addresses = lane.addresses();
                self.rounds =
                    self.rounds.min(if addresses > 0 { addresses } else { lane.span.length });
                self.working += 1;
            }
        }
    }

    /// Fills `run` for as long as the same lanes have work. None ever gains work, so counting
    /// them is enough to tell.
    fn load(&mut self, run: &mut RunBuffer) -> Option<Step> {
        const ROOM: u8 = RunBuffer::CAPACITY as u8;
        if self.working == 0 {
            self.send_rounds(0, run);
        }
        let lanes = self.working;
        let most = match lanes {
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
        let most = self.allowance.min(most.into()) as u8;
        let mut room = most;
        while room > 0 && self.working == lanes {
            let rounds = self.rounds.min(room);
            self.send_rounds(rounds, run);
            room -= rounds;
        }
        // Unless the same lanes go on, the next run waits for every chip: up to a round's time.
        self.allowance = self.allowance.saturating_sub(u16::from(most - room) + 1);
        let step = Step::interleaved(self.panel.timing.instruction, lanes);
        let goes_on = self.working == lanes && self.allowance > 0;
        Some(if goes_on { Step { busy: step.gap, ..step } } else { step })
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
                return Some(self.panel.for_each_chip(instruction, run));
            }
        };
        self.stage = next;
        Some(Step::new(action, busy))
    }
}

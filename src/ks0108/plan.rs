//! The steps that bring a KS0108 panel up to date.
//!
//! Each chip is a lane with its own scan, and the lanes take turns, so one chip's busy time
//! passes while the others are written. Skipping a byte costs one instruction, as sending it
//! does, so runs are never merged.

use super::{COLUMNS, Instruction, Ks0108};
use crate::{
    bus::{
        link::Health,
        pacer::{Action, Step},
    },
    graphic::{
        controller::{Costs, Plans},
        picture::Picture,
        scan::{Budget, Grid, Pass, ROUND, Scan},
    },
};

const RESET_PULSE: u32 = 10_000;
/// The datasheet gives no time for the reset flag to clear; this is ample for a few clocks.
const RESET_RECOVERY: u32 = 1_000_000;
const UNKNOWN: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Settle,
    Idle,
    ResetLow,
    ResetHigh,
    Hide,
    StartLine,
    Picture,
    Show,
    Done,
}

#[derive(Clone, Copy)]
struct Lane {
    page: u8,
    column: u8,
    left: usize,
    budget: Budget,
    /// Whether the byte at the scan has been paid for, and awaits only its address.
    paid: bool,
    finished: bool,
}

pub struct Update<'a, P> {
    panel: &'a mut Ks0108,
    picture: P,
    health: Health,
    /// The time from one of a chip's instructions to its next.
    cost: u32,
    stage: Stage,
    turn: u8,
    lanes: [Lane; 4],
}

/// One chip's part of the picture.
struct ChipRam<'a, P> {
    picture: &'a P,
    first_column: usize,
}

impl<P: Picture> ChipRam<'_, P> {
    fn locate(&self, unit: usize) -> (usize, usize) {
        (unit / Self::LINE, self.first_column + unit % Self::LINE)
    }
}

impl<P: Picture> Grid for ChipRam<'_, P> {
    const LINE: usize = COLUMNS as usize;

    fn end(&self, _: Pass) -> usize {
        ROUND
    }

    fn exists(&self, unit: usize, _: Pass) -> bool {
        self.locate(unit).1 < P::WIDTH
    }

    fn line_is_stale(&self, line: usize) -> bool {
        self.picture.line_is_stale(line)
    }

    fn is_stale(&self, unit: usize) -> bool {
        let (page, column) = self.locate(unit);
        column < P::WIDTH && self.picture.is_stale::<1>(page, column)
    }
}

impl<'a, P: Picture> Update<'a, P> {
    pub fn new(
        panel: &'a mut Ks0108,
        health: Health,
        costs: Costs,
        picture: P,
        budget: Budget,
    ) -> Self {
        let stage = match health {
            Health::Cold => {
                panel.scans = [Scan::start(Pass::Wipe); 4];
                Stage::Settle
            }
            Health::Lost => {
                if P::WHOLE {
                    panel.repaint();
                }
                Stage::Settle
            }
            Health::InStep => Stage::Picture,
        };
        panel.out_of_budget = false;
        let cost = costs.byte.max(costs.wire.saturating_mul(panel.chips.into()));
        let lane = Lane {
            page: UNKNOWN,
            column: UNKNOWN,
            left: ROUND,
            budget,
            paid: false,
            finished: false,
        };
        Self { panel, picture, health, cost, stage, turn: 0, lanes: [lane; 4] }
    }

    /// Sends `instruction` to the next chip, and moves on to `next` after the last.
    fn each_chip(&mut self, instruction: Instruction, next: Stage) -> Step {
        let step = self.panel.step(instruction, self.turn);
        self.turn += 1;
        if self.turn >= self.panel.chips {
            (self.turn, self.stage) = (0, next);
        }
        step
    }

    fn next_in_turn(&mut self) -> Option<Step> {
        for _ in 0..self.panel.chips {
            let chip = self.turn;
            self.turn = if chip + 1 < self.panel.chips { chip + 1 } else { 0 };
            match self.next_for(usize::from(chip) % 4) {
                Some(instruction) => return Some(self.panel.step(instruction, chip)),
                None => self.lanes[usize::from(chip) % 4].finished = true,
            }
        }
        None
    }

    fn next_for(&mut self, chip: usize) -> Option<Instruction> {
        let (lane, scan) = (self.lanes.get_mut(chip)?, self.panel.scans.get_mut(chip)?);
        if lane.finished {
            return None;
        }
        let ram = ChipRam { picture: &self.picture, first_column: chip * usize::from(COLUMNS) };
        let unit = scan.seek(&ram, &mut lane.left)?;
        let (page, column) = ((unit >> 6) as u8, unit as u8 % COLUMNS);
        if !lane.paid {
            let instructions = 1 + u32::from(page != lane.page) + u32::from(column != lane.column);
            // The cost is capped so that the product cannot overflow.
            lane.paid = lane.budget.afford(instructions * self.cost.min(u32::MAX / 3));
            if !lane.paid {
                self.panel.out_of_budget = true;
                return None;
            }
        }
        if page != lane.page {
            lane.page = page;
            return Some(Instruction::Page { page });
        }
        if column != lane.column {
            lane.column = column;
            return Some(Instruction::Column { column });
        }
        // Past the last column this matches no address: no datasheet promises a wrap to 0.
        lane.column += 1;
        lane.paid = false;
        let (blank, (line, column)) = (scan.pass == Pass::Wipe, ram.locate(unit));
        scan.advance(ROUND, &mut lane.left, 1);
        Some(Instruction::Data(self.picture.take::<1>(line, column, blank) as u8))
    }
}

impl<P: Picture> Iterator for Update<'_, P> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.stage == Stage::Picture {
            if let Some(step) = self.next_in_turn() {
                return Some(step);
            }
            let in_step = self.health == Health::InStep;
            (self.turn, self.stage) = (0, if in_step { Stage::Done } else { Stage::Show });
        }
        let cold = self.health == Health::Cold;
        let timing = self.panel.timing;
        let (action, busy, next) = match self.stage {
            // A write may have been cut short with E high, so lowering it can start another.
            Stage::Settle => (Action::Wait, timing.instruction, Stage::Idle),
            Stage::Idle if cold => (Action::Idle, timing.instruction, Stage::ResetLow),
            Stage::Idle => (Action::Idle, timing.instruction, Stage::StartLine),
            Stage::ResetLow => {
                (Action::ResetLow, timing.power_on.max(RESET_PULSE), Stage::ResetHigh)
            }
            Stage::ResetHigh => (Action::ResetHigh, RESET_RECOVERY, Stage::Hide),
            Stage::Hide => {
                return Some(
                    self.each_chip(Instruction::Display(crate::Switch::Off), Stage::StartLine),
                );
            }
            Stage::StartLine => {
                let line = self.panel.start_line;
                return Some(self.each_chip(Instruction::StartLine { line }, Stage::Picture));
            }
            Stage::Show => {
                return Some(self.each_chip(Instruction::Display(self.panel.display), Stage::Done));
            }
            Stage::Picture | Stage::Done => return None,
        };
        self.stage = next;
        Some(Step::new(action, 0, busy))
    }
}

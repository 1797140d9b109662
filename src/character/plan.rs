//! The one plan that blocking and async calls run: a script, then painting, then the cursor.

use super::{
    Canvas, CharacterController, CharacterLcd,
    paint::{Pen, Stroke},
    screen::Screen,
    script::{Kind, Script},
};
use crate::{
    Cell, Chip, Error, Progress, Switch,
    bus::{
        Framing, Interface, Transport,
        link::{self, Health, Link},
        pacer::{Action, Pace, Step},
    },
    hd44780::{Hd44780, instruction::DDRAM},
};

/// How much a call sends after its script.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Script,
    Cursor,
    /// The picture and the cursor, for this many nanoseconds.
    Picture(u32),
}

pub const UNLIMITED: u32 = u32::MAX;
/// Covers the hold times of a write, in nanoseconds.
const SLACK: u32 = 100;

/// A plan, and what it takes to run it.
type Run<'a, B, D, P> = (&'a mut Link<B, D>, Pace, P);

pub struct Plan<'a, C: CharacterController, const COLUMNS: usize, const ROWS: usize> {
    screen: &'a mut Screen<C, COLUMNS, ROWS>,
    script: &'a mut Script,
    scope: Scope,
    position: Cell,
    pens: [Pen; 2],
    /// Whose turn it is. Two chips alternate, so that one's busy time hides behind the other's.
    turn: u8,
    /// The time of one write.
    cost: u32,
    /// Whether the budget applies yet. It does not until something has been achieved.
    under_way: bool,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize> Plan<'_, C, COLUMNS, ROWS> {
    /// Takes one write from the budget, if that has room for `needed`.
    fn spend(&mut self, needed: u32) -> Option<()> {
        if let Scope::Picture(left) = &mut self.scope
            && *left != UNLIMITED
        {
            if self.under_way && *left < needed {
                return None;
            }
            *left = left.saturating_sub(self.cost);
        }
        Some(())
    }

    fn step_for(&mut self, chip: usize) -> Option<Step> {
        let timing = self.screen.timing;
        let command = |byte| Step::new(Action::Command, byte, timing.instruction);
        if self.scope != Scope::Cursor
            && let Some(stroke) = self.pens[chip % 2].peek(&mut self.screen.surface(chip)?)
        {
            let (step, needed) = match stroke {
                Stroke::Prepare(byte) => (command(byte), self.cost.saturating_add(self.cost)),
                Stroke::Data(byte) => (Step::new(Action::Data, byte, timing.data), self.cost),
            };
            self.spend(needed)?;
            self.under_way |= step.action == Action::Data;
            self.pens[chip % 2].commit(stroke, &mut self.screen.surface(chip)?);
            return Some(step);
        }
        let byte = self.screen.cursor_command(chip, self.position)?;
        self.spend(self.cost)?;
        self.under_way = true;
        let bank = self.screen.banks.as_mut().get_mut(chip)?;
        *(if byte >= DDRAM { &mut bank.counter } else { &mut bank.control }) = byte;
        Some(command(byte))
    }
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize> Iterator
    for Plan<'_, C, COLUMNS, ROWS>
{
    type Item = Step;

    #[inline(never)]
    fn next(&mut self) -> Option<Step> {
        let chips = self.screen.chips();
        let scripted = self.script.next(&self.screen.timing, chips);
        if scripted.is_some() || self.scope == Scope::Script {
            return scripted;
        }
        (0..chips).find_map(|_| {
            let chip = self.turn;
            // Until some data has gone, one chip keeps the turn: the least that a call sends.
            let step = self.step_for(chip.into());
            if self.under_way || step.is_none() {
                self.turn = if chip + 1 < chips { chip + 1 } else { 0 };
            }
            Some(step?.on(chip))
        })
    }
}

/// Each `script_` method makes ready for one call, and the next thing has to be to run its plan.
impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Transport<Hd44780>,
    F: Canvas,
{
    #[inline(always)]
    pub(super) fn plan<'a>(
        &'a mut self,
        script: &'a mut Script,
        scope: Scope,
    ) -> Result<Run<'a, B, D, Plan<'a, C, COLUMNS, ROWS>>, Error> {
        if !self.screen.geometry.is_valid {
            return Err(Error::OutOfRange);
        }
        let (bus, timing) = (&self.link.bus, &self.screen.timing);
        let pace = Pace { strobe: timing.strobe, select: [1, 2, 0, 0], across_sync: 0 };
        // On four lines, a bus that is slow to reach its first pulse is as slow over the rest: a
        // backpack takes up to 56 clocks, of which 18 are its lead.
        let wire = pace.write_time(bus, Framing::Synced).min(u32::MAX / 4);
        let rest = if B::INTERFACE == Interface::FourBit { wire * 2 + wire / 8 } else { 0 };
        let busy = timing.data.max(timing.instruction);
        let plan = Plan {
            cost: pace.period(bus, Framing::Synced, busy).saturating_add(rest + SLACK),
            position: self.content.text.next_cell(),
            screen: &mut self.screen,
            script,
            scope,
            pens: [Pen::START; 2],
            turn: 0,
            under_way: false,
        };
        Ok((&mut self.link, pace, plan))
    }

    fn wake(&mut self, script: &mut Script) {
        self.screen.wake(self.link.health, B::INTERFACE, script);
    }

    pub(super) fn script_init(&mut self, script: &mut Script) -> Scope {
        (self.link.health, self.midway) = (Health::Cold, false);
        self.wake(script);
        Scope::Script
    }

    /// Returns `None` if there is nothing to send.
    pub(super) fn script_flush(
        &mut self,
        budget: u32,
        script: &mut Script,
    ) -> Result<Option<Scope>, Error> {
        // A picture that is half sent is finished first, or one that keeps changing never shows.
        if budget == UNLIMITED || !self.midway {
            self.submit()?;
        }
        self.wake(script);
        let idle = script.is_empty() && self.is_settled();
        Ok((!idle).then_some(Scope::Picture(budget)))
    }

    pub(super) fn progress(&mut self) -> Result<Progress, Error> {
        self.midway = !self.is_settled();
        if !self.midway {
            self.submit()?;
        }
        Ok(if self.is_settled() { Progress::Done } else { Progress::Pending })
    }

    fn submit(&mut self) -> Result<(), Error> {
        self.midway = false;
        self.content.submit(&mut self.screen)
    }

    fn is_settled(&mut self) -> bool {
        self.screen.is_settled(self.content.text.next_cell())
    }

    /// Also returns whether the drawing fits. If not, the last one that did is restored.
    pub(super) fn script_recover(&mut self, script: &mut Script) -> (Scope, Result<(), Error>) {
        if self.link.health == Health::InStep {
            self.link.health = Health::Lost;
        }
        let fits = self.submit();
        self.wake(script);
        (Scope::Picture(UNLIMITED), fits)
    }

    pub(super) fn script_send(
        &mut self,
        instruction: C::Instruction,
        script: &mut Script,
    ) -> Scope {
        self.wake(script);
        if self.screen.send(instruction, B::INTERFACE, script) {
            Scope::Cursor
        } else {
            Scope::Script
        }
    }

    /// The backlight goes first, so that it does not flash on while a controller is woken.
    pub(super) fn script_backlight(&mut self, backlight: Switch, script: &mut Script) -> Scope {
        script.push(Kind::Backlight, backlight as u8);
        self.wake(script);
        Scope::Script
    }

    pub(super) fn script_status(
        &mut self,
        chip: Chip,
        script: &mut Script,
    ) -> Result<Scope, Error> {
        link::assert_reads::<Hd44780, B>();
        if chip as u8 >= self.screen.chips() {
            return Err(Error::OutOfRange);
        }
        self.wake(script);
        script.push(Kind::Only, chip as u8);
        script.push(Kind::Status, 0);
        Ok(Scope::Script)
    }

    pub(super) fn script_read(
        &mut self,
        address: C::Address,
        length: usize,
        script: &mut Script,
    ) -> Result<Scope, Error> {
        link::assert_reads::<Hd44780, B>();
        let location = C::locate(address);
        let count = self.screen.check_range(location, length)?;
        self.wake(script);
        self.screen.read(location, count, B::INTERFACE, script);
        Ok(Scope::Cursor)
    }
}

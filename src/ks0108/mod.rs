//! The KS0108 and its clones: up to four chips of 64x64 dots on an 8-bit bus.

mod chip_select;
mod instruction;
mod pins;
mod plan;
mod scan;
mod timing;

use embedded_hal::delay::DelayNs;

pub use chip_select::ChipSelect;
pub use instruction::{Address, Instruction, Status};
pub use pins::Pins;
pub use timing::Timing;

use crate::{
    Chip, Error, Frame, GraphicController, GraphicLcd, GraphicModule, Page, Switch,
    bus::{
        Bus, Framing, Interface, Micros, Nanos, Transport,
        executor::{Health, Link},
        plan::{Action, Plan, RunBuffer, Step, single},
        run::Pace,
    },
    graphic::{allowance::Allowance, controller::Plans, picture::Picture},
    memory::{Memory, Shadowed},
};
use scan::Scan;

/// A 128x64 KS0108 display as [`GraphicLcd::new`] makes it, for a struct's field or a task's
/// argument.
pub type Lcd<B, D> = GraphicLcd<Ks0108, B, D, Shadowed<Frame<Page>>>;

const COLUMNS: u8 = 64;

/// The KS0108 controllers of one panel, as the `C` of a [`GraphicLcd`] or a [`Bus`].
#[derive(Debug, Clone, Copy)]
pub struct Ks0108 {
    timing: Timing,
    select: [u8; 4],
    chips: u8,
    display: Switch,
    start_line: u8,
    out_of_budget: bool,
    scans: [Scan; 4],
}

impl<const W: usize, const N: usize> GraphicModule<Ks0108, Frame<Page, W, 64, N>> {
    /// A panel 64 dots high, with one chip for each 64 columns.
    ///
    /// ```
    /// use monolcd::{Frame, GraphicModule, Page, ks0108::{ChipSelect, Ks0108}};
    ///
    /// const PANEL: GraphicModule<Ks0108, Frame<Page, 192, 64, 1536>> =
    ///     GraphicModule::ks0108(ChipSelect::JHD19264A);
    /// ```
    pub const fn ks0108<const CHIPS: usize>(select: ChipSelect<CHIPS>) -> Self {
        const { assert!(W.div_ceil(64) == CHIPS, "the chip-select table does not fit the width") }
        Self::of(Ks0108 {
            timing: Timing::DATASHEET,
            select: select.levels(),
            chips: CHIPS as u8,
            display: Switch::On,
            start_line: 0,
            out_of_budget: false,
            scans: [Scan::START; 4],
        })
    }
}

impl<F> GraphicModule<Ks0108, F> {
    /// Replaces the default timing, [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.controller.timing = timing;
        self
    }
}

impl GraphicController for Ks0108 {
    type Family = Self;
    type Instruction = Instruction;
    type Address = Address;
    type Status = Status;
}

impl Ks0108 {
    fn for_each_chip(&self, instruction: Instruction, run: &mut RunBuffer) -> Step {
        for &select in self.select.iter().take(self.chips.into()) {
            run.push(instruction.access(select));
        }
        Step::interleaved(self.timing.instruction, self.chips)
    }

    fn for_one_chip(
        &self,
        chip: Chip,
        instruction: Instruction,
    ) -> Result<impl Plan + use<>, Error> {
        Ok(single(Step::write(self.timing.instruction), instruction.access(self.select(chip)?)))
    }
}

impl Plans<Self> for Ks0108 {
    fn pace(&self, _: Interface) -> Pace {
        Pace::new(self.timing.strobe)
    }

    fn repaint(&mut self) {
        self.scans.iter_mut().take(self.chips.into()).for_each(Scan::repaint);
    }

    fn is_repainting(&self) -> bool {
        self.scans.iter().any(Scan::is_repainting)
    }

    fn is_pending(&self) -> bool {
        self.out_of_budget || self.is_repainting()
    }

    /// It counts rounds, each of one byte to every chip.
    fn allowance<B: Transport<Self>, D>(&self, link: &Link<B, D>, budget: Nanos) -> Allowance {
        let Step { busy, gap, .. } = Step::interleaved(self.timing.instruction, self.chips);
        let cost = |busy| link.write_cost(self.pace(B::INTERFACE), busy, Framing::Synced);
        let round = cost(gap).saturating_mul(self.chips.into()).max(cost(busy));
        Allowance::new(budget.0.saturating_sub(Micros(link.owed()).nanos().0), round, 2, 1)
    }

    fn update<B: Transport<Self>, P: Picture>(
        &mut self,
        health: Health,
        picture: P,
        allowance: Allowance,
    ) -> impl Plan {
        const { assert!(matches!(B::INTERFACE, Interface::EightBit), "a KS0108 needs D0-D7") }
        plan::Update::new(self, health, picture, allowance)
    }

    fn send(&mut self, instruction: Instruction, _: Interface) -> impl Plan {
        match instruction {
            Instruction::Display(display) => self.display = display,
            Instruction::StartLine { line } => self.start_line = line,
            _ => {}
        }
        let mut instruction = Some(instruction);
        move |run: &mut RunBuffer| Some(self.for_each_chip(instruction.take()?, run))
    }

    fn read(
        &mut self,
        Address { chip, page, column }: Address,
        length: usize,
        _: Interface,
    ) -> Result<impl Plan, Error> {
        let (select, busy) = (self.select(chip)?, self.timing.instruction);
        if page > 7 || length > COLUMNS.checked_sub(column).ok_or(Error::OutOfRange)?.into() {
            return Err(Error::OutOfRange);
        }
        let mut actions = [Action::Write, Action::DummyRead, Action::Read].into_iter();
        Ok(move |run: &mut RunBuffer| {
            run.push(Instruction::Page { page }.access(select));
            run.push(Instruction::Column { column }.access(select));
            Some(Step::new(actions.next()?, busy))
        })
    }

    fn select(&self, chip: Chip) -> Result<u8, Error> {
        ((chip as u8) < self.chips).then_some(self.select[chip as usize]).ok_or(Error::OutOfRange)
    }

    fn decode_status(byte: u8) -> Status {
        Status(byte)
    }
}

impl<B: Bus<Ks0108>, D: DelayNs, M: Memory> GraphicLcd<Ks0108, B, D, M> {
    /// Sends an instruction to one chip. The driver does not remember it.
    pub fn send_to(&mut self, chip: Chip, instruction: Instruction) -> Result<(), Error> {
        let plan = self.controller_mut().for_one_chip(chip, instruction)?;
        self.run(plan, &mut [])
    }
}

#[cfg(feature = "async")]
impl<B, D, M> GraphicLcd<Ks0108, B, D, M>
where
    B: crate::bus::AsyncBus<Ks0108>,
    D: embedded_hal_async::delay::DelayNs,
    M: Memory,
{
    /// The async form of [`send_to`](Self::send_to).
    pub async fn send_to_async(
        &mut self,
        chip: Chip,
        instruction: Instruction,
    ) -> Result<(), Error> {
        let plan = self.controller_mut().for_one_chip(chip, instruction)?;
        self.run_async(plan, &mut []).await
    }
}

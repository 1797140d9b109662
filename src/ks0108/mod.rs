//! The KS0108 and its clones: up to four chips of 64x64 dots on an 8-bit bus.

mod chip_select;
mod instruction;
mod pins;
mod plan;
mod timing;

use embedded_hal::delay::DelayNs;

pub use chip_select::ChipSelect;
pub use instruction::{Address, Instruction, Status};
pub use pins::Pins;
pub use timing::Timing;

use crate::{
    Chip, Error, Frame, GraphicController, GraphicLcd, GraphicModule, Page, Switch,
    bus::{
        Bus, Interface, Transport,
        link::Health,
        pacer::{Action, Family, Pace, Step},
    },
    graphic::{
        controller::{Costs, Plans},
        picture::Picture,
        scan::{Budget, Pass, Scan},
    },
    memory::Memory,
};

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
            scans: [Scan::start(Pass::Changes); 4],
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

impl Family for Ks0108 {
    const CHIPS: usize = 4;
}

impl GraphicController for Ks0108 {
    type Family = Self;
    type Instruction = Instruction;
    type Address = Address;
    type Status = Status;
}

impl Ks0108 {
    fn step(&self, instruction: Instruction, chip: u8) -> Step {
        let (action, byte) = instruction.encode();
        Step::new(action, byte, self.busy()).on(chip)
    }

    fn step_for(&self, chip: Chip, instruction: Instruction) -> Result<[Step; 1], Error> {
        self.has_chip(chip).then(|| [self.step(instruction, chip as u8)]).ok_or(Error::OutOfRange)
    }
}

impl Plans<Self> for Ks0108 {
    fn pace(&self, _: Interface) -> Pace {
        Pace { strobe: self.timing.strobe, select: self.select, across_sync: 0 }
    }

    fn repaint(&mut self) {
        self.scans = [Scan::start(Pass::Everything); 4];
    }

    fn is_repainting(&self) -> bool {
        self.scans.iter().take(self.chips.into()).any(|scan| scan.pass != Pass::Changes)
    }

    fn is_pending(&self) -> bool {
        self.out_of_budget || self.is_repainting()
    }

    fn update<B: Transport<Self>, P: Picture>(
        &mut self,
        health: Health,
        costs: Costs,
        picture: P,
        budget: Budget,
    ) -> impl Iterator<Item = Step> {
        const { assert!(matches!(B::INTERFACE, Interface::EightBit), "a KS0108 needs D0-D7") }
        plan::Update::new(self, health, costs, picture, budget)
    }

    /// A write is latched as E falls, so a pulse of the usual width is part of the wait for it.
    fn busy(&self) -> u32 {
        let pulse = self.timing.strobe.high().min(Timing::DATASHEET.strobe.high());
        self.timing.instruction.saturating_sub(pulse.0)
    }

    fn send(&mut self, instruction: Instruction, _: Interface) -> impl Iterator<Item = Step> {
        match instruction {
            Instruction::Display(display) => self.display = display,
            Instruction::StartLine { line } => self.start_line = line,
            _ => {}
        }
        (0..self.chips).map(move |chip| self.step(instruction, chip))
    }

    fn read(
        &mut self,
        Address { chip, page, column }: Address,
        length: usize,
        _: Interface,
    ) -> Result<impl Iterator<Item = Step>, Error> {
        let room = COLUMNS.checked_sub(column).ok_or(Error::OutOfRange)?;
        if !self.has_chip(chip) || page > 7 || length > room.into() {
            return Err(Error::OutOfRange);
        }
        let read = |action| Step::new(action, 0, self.timing.instruction).on(chip as u8);
        let address = [Instruction::Page { page }, Instruction::Column { column }]
            .map(|instruction| self.step(instruction, chip as u8));
        let reads = core::iter::repeat_n(read(Action::Read), length);
        Ok(address.into_iter().chain([read(Action::DummyRead)]).chain(reads))
    }

    fn has_chip(&self, chip: Chip) -> bool {
        (chip as u8) < self.chips
    }

    fn decode_status(byte: u8) -> Status {
        Status(byte)
    }
}

impl<B: Bus<Ks0108>, D: DelayNs, M: Memory> GraphicLcd<Ks0108, B, D, M> {
    /// Sends an instruction to one chip. The driver does not remember it.
    pub fn send_to(&mut self, chip: Chip, instruction: Instruction) -> Result<(), Error> {
        let steps = self.controller_mut().step_for(chip, instruction)?;
        self.get_in_step()?;
        self.run(steps, &mut [])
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
        let steps = self.controller_mut().step_for(chip, instruction)?;
        self.get_in_step_async().await?;
        self.run_async(steps, &mut []).await
    }
}

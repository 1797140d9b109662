//! The ST7920: graphics, with a layer of ROM text over them, on a serial or parallel bus.

mod instruction;
mod pins;
mod plan;
mod serial;
mod text;
mod timing;

pub use instruction::{Address, GraphicsPage, Instruction, Status, Unverified};
pub use pins::Pins;
pub use serial::{BitBang, Spi};
pub use text::TextLayer;
pub use timing::Timing;

use crate::{
    CellFont, Chip, Error, Frame, GraphicController, GraphicLcd, GraphicModule, Row,
    bus::{
        Interface, Transport,
        link::Health,
        pacer::{Action, Family, Pace, Step},
    },
    graphic::{
        controller::{Costs, Plans},
        picture::Picture,
        scan::{Budget, Pass, Scan},
    },
};
use instruction::Modes;
use text::Layer;

/// An ST7920, as the `C` of a [`GraphicLcd`] or a [`Bus`](crate::bus::Bus).
///
/// `T` is [`TextLayer`] if the module was made [`with_text`](GraphicModule::with_text).
#[derive(Debug, Clone, Copy)]
#[repr(C)] // Keeps the bytes within reach of a Cortex-M0's short load offsets.
pub struct St7920<T = ()> {
    scan: Scan,
    modes: Modes,
    out_of_budget: bool,
    /// Whether a user's instruction may have changed the instruction set or entry mode.
    disturbed: bool,
    timing: Timing,
    text: T,
}

impl<const W: usize, const H: usize, const N: usize> GraphicModule<St7920, Frame<Row, W, H, N>> {
    /// A panel of 128x64, or up to 256 wide and 32 high.
    ///
    /// ```
    /// use monolcd::{Frame, GraphicModule, Row, st7920::St7920};
    ///
    /// const PANEL: GraphicModule<St7920, Frame<Row, 144, 32, { Row::bytes(144, 32) }>> =
    ///     GraphicModule::st7920();
    /// ```
    pub const fn st7920() -> Self {
        const {
            let fits = W == 128 && H == 64 || W <= 256 && W.is_multiple_of(16) && H == 32;
            assert!(fits, "an ST7920 panel is 128x64, or a multiple of 16 up to 256 by 32");
        }
        Self::of(St7920 {
            scan: Scan::start(Pass::Changes),
            modes: Modes::DEFAULT,
            out_of_budget: false,
            disturbed: false,
            timing: Timing::DATASHEET,
            text: (),
        })
    }

    /// Adds a [`TextLayer`], whose characters outside the ROM come from the 16x16 `fonts`.
    pub const fn with_text(
        self,
        fonts: &'static [&'static CellFont<'static>],
    ) -> GraphicModule<St7920<TextLayer>, Frame<Row, W, H, N>> {
        let St7920 { scan, modes, out_of_budget, disturbed, timing, text: () } = self.controller;
        let text = TextLayer::new((W / 8) as u8, (H / 16) as u8, fonts);
        GraphicModule::of(St7920 { scan, modes, out_of_budget, disturbed, timing, text })
    }
}

impl<B, D, M> GraphicLcd<St7920<TextLayer>, B, D, M> {
    /// The ROM text, which the next flush sends along with the graphics.
    pub fn text_mut(&mut self) -> &mut TextLayer {
        &mut self.controller_mut().text
    }
}

impl<T, F> GraphicModule<St7920<T>, F> {
    /// Replaces the default timing, [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.controller.timing = timing;
        self
    }
}

impl Family for St7920 {
    const CHIPS: usize = 1;
}

impl<T: Layer> GraphicController for St7920<T> {
    type Family = St7920;
    type Instruction = Instruction;
    type Address = Address;
    type Status = Status;
}

/// A function set with only DL decided.
const fn data_length(interface: Interface) -> u8 {
    if matches!(interface, Interface::FourBit) { 0x20 } else { 0x30 }
}

impl<T: Layer> Plans<Self> for St7920<T> {
    #[inline]
    fn pace(&self, interface: Interface) -> Pace {
        let (strobe, across_sync) = (self.timing.strobe(interface), self.timing.across_sync);
        Pace { strobe, select: [0; 4], across_sync }
    }

    fn repaint(&mut self) {
        self.scan = Scan::start(Pass::Everything);
    }

    fn is_repainting(&self) -> bool {
        self.scan.pass != Pass::Changes
    }

    fn is_pending(&self) -> bool {
        self.out_of_budget || self.is_repainting() || self.text.is_stale()
    }

    #[inline(always)]
    fn update<B: Transport<St7920>, P: Picture>(
        &mut self,
        health: Health,
        costs: Costs,
        picture: P,
        budget: Budget,
    ) -> impl Iterator<Item = Step> {
        plan::Update::new(self, B::INTERFACE, health, costs, picture, budget)
    }

    fn busy(&self) -> u32 {
        self.timing.instruction
    }

    fn send(
        &mut self,
        instruction: Instruction,
        interface: Interface,
    ) -> impl Iterator<Item = Step> {
        self.disturbed = true;
        let mut data = None;
        match instruction {
            Instruction::Data(byte) => data = Some(Step::new(Action::Data, byte, self.busy())),
            Instruction::Clear => self.text.note_cleared(),
            Instruction::Unverified(Unverified::SleepAndPages { .. }) => self.repaint(),
            _ => {}
        }
        let slow = matches!(
            instruction,
            Instruction::Clear | Instruction::Home | Instruction::RawBasic(0..=3)
        );
        let timing = self.timing;
        let commands = self.modes.encode(instruction, data_length(interface));
        let steps = commands.into_iter().flatten().enumerate().map(move |(index, byte)| {
            let busy = if slow && index > 0 { timing.clear } else { timing.instruction };
            Step::new(Action::Command, byte, busy)
        });
        steps.chain(data)
    }

    fn read(
        &mut self,
        address: Address,
        length: usize,
        interface: Interface,
    ) -> Result<impl Iterator<Item = Step>, Error> {
        let (word, words) = match address {
            Address::Graphics { row: 0..64, word } => (word, 16_u8),
            Address::Text { word } | Address::Glyph { word } => (word, 64),
            Address::Graphics { .. } => return Err(Error::OutOfRange),
        };
        if word >= words || length > usize::from(words - word) * 2 {
            return Err(Error::OutOfRange);
        }
        let busy = self.busy();
        let read = move |action| Step::new(action, 0, busy);
        let reads = core::iter::repeat_n(read(Action::Read), length);
        let address = self.send(Instruction::Address(address), interface);
        Ok(address.chain([read(Action::DummyRead)]).chain(reads))
    }

    fn has_chip(&self, chip: Chip) -> bool {
        chip == Chip::First
    }

    fn decode_status(byte: u8) -> Status {
        Status(byte)
    }
}

//! The ST7920: graphics, with a layer of ROM text over them, on a serial or parallel bus.

mod bit_bang;
mod instruction;
mod layer;
mod pins;
mod plan;
mod script;
mod serial;
mod spi;
mod sweep;
mod text;
mod timing;

pub use bit_bang::BitBang;
pub use instruction::{Address, GraphicsPage, Instruction, Status, Unverified};
pub use pins::Pins;
pub use spi::{Device, Spi};
pub use text::TextLayer;
pub use timing::Timing;

use crate::{
    CellFont, Chip, Error, Frame, GraphicController, GraphicLcd, GraphicModule, Row,
    bus::{
        Framing, Interface, Micros, Nanos, Transport,
        executor::{Health, Link},
        plan::{Action, Plan, RunBuffer, Step},
        run::{Access, Pace},
    },
    graphic::{allowance::Allowance, controller::Plans, picture::Picture},
    memory::Shadowed,
};
use instruction::Modes;
use layer::Layer;
use sweep::Sweep;

/// A 128x64 ST7920 display as [`GraphicLcd::new`] makes it, for a struct's field or a task's
/// argument. `T` is [`TextLayer`] if it has text.
pub type Lcd<B, D, T = ()> = GraphicLcd<St7920<T>, B, D, Shadowed<Frame<Row>>>;

/// An ST7920, as the `C` of a [`GraphicLcd`] or a [`Bus`](crate::bus::Bus).
///
/// `T` is [`TextLayer`] if the module was made [`with_text`](GraphicModule::with_text).
#[derive(Debug, Clone, Copy)]
#[repr(C)] // Keeps the bytes within reach of a Cortex-M0's short load offsets.
pub struct St7920<T = ()> {
    sweep: Sweep,
    /// Over the rows that scrolling brings in. After a recovery they are wiped once they are needed.
    spare_sweep: Sweep,
    is_about_to_scroll: bool,
    modes: Modes,
    /// Whether a user's instruction may have changed the instruction set or entry mode.
    disturbed: bool,
    timing: Timing,
    text: T,
}

impl<T> St7920<T> {
    const fn new(timing: Timing, text: T) -> Self {
        Self {
            sweep: Sweep::START,
            spare_sweep: Sweep::START,
            is_about_to_scroll: false,
            modes: Modes::DEFAULT,
            disturbed: false,
            timing,
            text,
        }
    }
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
        Self::of(St7920::new(Timing::DATASHEET, ()))
    }

    /// Adds a [`TextLayer`], whose characters outside the ROM come from the 16x16 `fonts`.
    pub const fn with_text(
        self,
        fonts: &'static [&'static CellFont<'static>],
    ) -> GraphicModule<St7920<TextLayer>, Frame<Row, W, H, N>> {
        let text = TextLayer::new((W / 8) as u8, (H / 16) as u8, fonts);
        GraphicModule::of(St7920::new(self.controller.timing, text))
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

impl<T: Layer> St7920<T> {
    /// The steps of `instruction`, and then `reads`.
    fn instruct(
        &mut self,
        instruction: Instruction,
        interface: Interface,
        reads: &'static [Action],
    ) -> impl Plan + use<T> {
        self.disturbed = true;
        let slow = matches!(
            instruction,
            Instruction::Clear | Instruction::Home | Instruction::RawBasic(0..=3)
        );
        let commands = self.modes.encode(instruction, data_length(interface));
        let mut accesses = commands.map(|command| Some(Access::command(command?, 0)));
        if let Instruction::Data(byte) = instruction {
            accesses[0] = Some(Access::data(byte, 0));
        }
        let (timing, mut accesses, mut reads) = (self.timing, Some(accesses), reads.iter());
        move |run: &mut RunBuffer| {
            let step = Step::write(timing.instruction);
            let Some(accesses) = accesses.take() else {
                return Some(Step { action: *reads.next()?, ..step });
            };
            accesses.into_iter().flatten().for_each(|access| run.push(access));
            Some(if slow { Step { busy: timing.clear, ..step } } else { step })
        }
    }
}

impl<T: Layer> Plans<Self> for St7920<T> {
    #[inline]
    fn pace(&self, interface: Interface) -> Pace {
        self.timing.pace(interface)
    }

    fn repaint(&mut self) {
        self.sweep.repaint();
    }

    fn is_repainting(&self) -> bool {
        self.sweep.is_unfinished()
    }

    fn is_pending(&self) -> bool {
        self.sweep.is_unfinished()
            || self.modes.scroll != 0 && self.spare_sweep.is_unfinished()
            || self.text.is_stale()
    }

    /// It counts bytes of data.
    fn allowance<B: Transport<St7920>, D>(&self, link: &Link<B, D>, budget: Nanos) -> Allowance {
        let (pace, busy) = (self.pace(B::INTERFACE), self.timing.instruction);
        let synced = link.write_cost(pace, busy, Framing::Synced);
        let byte = match self.timing.bursts(B::INTERFACE) {
            true => link.write_cost(pace, busy, Framing::Continued),
            false => synced,
        };
        let mode_changes = u32::from(self.disturbed) * script::DISTURBED_COMMANDS
            + u32::from(self.text.is_wanted()) * script::TEXT_COMMANDS;
        let mode_change = link.write_cost(pace, busy.max(plan::SHORT), Framing::Synced);
        // The first byte's cost includes one ordinary wait.
        let waits = link.owed().saturating_sub(busy) + 2 * serial::SELECT_HOLD;
        let overhead =
            mode_change.saturating_mul(mode_changes).saturating_add(Micros(waits).nanos().0);
        // Two bytes of address, and the sync bytes before and after them.
        let address = synced.saturating_mul(2).div_ceil(byte).clamp(2, u8::MAX.into()) as u8;
        Allowance::new(budget.0.saturating_sub(overhead), byte, address, 2)
    }

    #[inline]
    fn update<B: Transport<St7920>, P: Picture>(
        &mut self,
        health: Health,
        picture: P,
        allowance: Allowance,
    ) -> impl Plan {
        plan::Update::new(self, B::INTERFACE, health, picture, allowance)
    }

    fn prepare(&mut self, instruction: Instruction) -> bool {
        let scrolls = matches!(
            instruction,
            Instruction::Scroll { rows: 1.. } | Instruction::RawExtended(0x41..0x80)
        );
        self.is_about_to_scroll = scrolls && self.spare_sweep.is_unfinished();
        self.is_about_to_scroll
    }

    fn send(&mut self, instruction: Instruction, interface: Interface) -> impl Plan {
        match instruction {
            Instruction::Cursor(cursor) => self.text.set_cursor(cursor),
            Instruction::Unverified(Unverified::SleepAndPages { .. }) => self.repaint(),
            _ => {}
        }
        self.instruct(instruction, interface, &[])
    }

    fn note_sent(&mut self, instruction: Instruction) {
        self.text.note_instruction(instruction);
    }

    fn read(
        &mut self,
        address: Address,
        length: usize,
        interface: Interface,
    ) -> Result<impl Plan, Error> {
        let (word, words) = match address {
            Address::Graphics { row: 0..64, word } => (word, 16_u8),
            Address::Text { word } | Address::Glyph { word } => (word, 64),
            Address::Graphics { .. } => return Err(Error::OutOfRange),
        };
        if word >= words || length > usize::from(words - word) * 2 {
            return Err(Error::OutOfRange);
        }
        let instruction = Instruction::Address(address);
        self.text.note_instruction(instruction);
        Ok(self.instruct(instruction, interface, &[Action::DummyRead, Action::Read]))
    }

    fn select(&self, chip: Chip) -> Result<u8, Error> {
        if chip == Chip::First { Ok(0) } else { Err(Error::OutOfRange) }
    }

    fn decode_status(byte: u8) -> Status {
        Status(byte)
    }
}

//! The display type that HD44780 and KS0073 modules share.
//!
//! Writing and drawing change `content`. A flush has `mapping` turn that into a ROM code or a
//! tile for each cell, `slots` find each tile a place in CGRAM, and `paint` order the writes.
//! `plan` joins those to a `script` of instructions, for `blocking` or `asynch` to run.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod canvas;
mod content;
pub(crate) mod controller;
pub(crate) mod geometry;
mod glyphs;
mod mapping;
mod module;
mod paint;
mod plan;
mod screen;
pub(crate) mod script;
pub(crate) mod slots;
mod text;
pub(crate) mod tile;

use core::{fmt, time::Duration};

pub use canvas::{Canvas, Overflow, StandardSize};
pub use controller::CharacterController;
pub use glyphs::Icon;
pub use module::CharacterModule;

use crate::{
    Cell, Cursor, Direction,
    bus::{
        Transport,
        link::{self, Link},
    },
    hd44780::Hd44780,
};
use content::Content;
use screen::Screen;
use text::Text;

/// An HD44780 or KS0073 module of `COLUMNS` by `ROWS` cells: controller `C` on bus `B`, with
/// delay `D`, and a frame `F` if it is [`drawable`](Self::drawable).
///
/// Write any text to it with `write!`. A character comes from the ROM if that has it or one of
/// the same shape, and otherwise takes a CGRAM slot, with its shape from the module's fonts.
/// Failing that it becomes `?`, and is [counted](Self::replaced). A drawing shows in the cells
/// that hold no text, or a space.
///
/// Writing and drawing change only RAM, and cannot fail. [`flush`](Self::flush) sends what
/// changed, so it is cheap to clear and rewrite everything each time. With the `async` feature,
/// each method that uses the bus has an `_async` twin.
///
/// ```
/// # use monolcd::emulator::{Emulator, Model};
/// use core::fmt::Write;
/// use monolcd::{CharacterLcd, modules};
/// # let panel = Emulator::new(Model::hy_1602h());
/// # let (bus, delay) = (panel.hd44780_pins(panel.data4()), panel.delay());
///
/// let mut lcd = CharacterLcd::new(modules::HY_1602H, bus, delay);
/// write!(lcd, "{}°C Grüße\nПривет", 25)?;
/// lcd.flush()?;
/// assert_eq!(lcd.replaced(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct CharacterLcd<
    C: CharacterController,
    B,
    D,
    const COLUMNS: usize,
    const ROWS: usize,
    F = (),
> {
    link: Link<B, D>,
    /// Whether a flush has run out of budget.
    midway: bool,
    screen: Screen<C, COLUMNS, ROWS>,
    content: Content<COLUMNS, ROWS, F>,
}

impl<C: CharacterController, B: Transport<Hd44780>, D, const COLUMNS: usize, const ROWS: usize>
    CharacterLcd<C, B, D, COLUMNS, ROWS>
{
    /// A display for text, which has no pixel buffer. It does no I/O yet.
    #[inline(always)]
    pub const fn new(module: CharacterModule<C, COLUMNS, ROWS>, bus: B, delay: D) -> Self {
        Self::assemble(module, (), &[], bus, delay)
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Transport<Hd44780>,
    F: Canvas,
{
    #[inline(always)]
    const fn assemble(
        module: CharacterModule<C, COLUMNS, ROWS>,
        canvas: F,
        patterns: &'static [[u8; 8]],
        bus: B,
        delay: D,
    ) -> Self {
        let text = Text::new(module.repertoire());
        Self {
            link: Link::new(bus, delay),
            midway: false,
            screen: Screen::new(module.geometry, module.timing),
            content: Content { changed: true, overflow: Overflow::Refuse, patterns, text, canvas },
        }
    }

    /// Blanks the text, and moves to the start of the top row. A drawing stays.
    pub fn clear_text(&mut self) {
        self.content.text.clear();
        self.content.changed = true;
    }

    /// Sets where the next character goes. Text wraps at the end of a row, and is dropped below
    /// the last one.
    pub fn set_position(&mut self, position: Cell) {
        self.content.text.position = position;
    }

    /// Where the next character goes.
    pub fn position(&self) -> Cell {
        self.content.text.next_cell()
    }

    /// Sets which way text runs. Leftwards, each new row starts at the right.
    pub fn set_direction(&mut self, direction: Direction) {
        self.content.text.direction = direction;
    }

    /// Marks the [`position`](Self::position) with a cursor, from the next flush on.
    pub fn set_cursor(&mut self, cursor: Cursor) {
        self.screen.cursor = cursor;
    }

    /// How many cells do not show what they were given, once flushed: characters that become `?`
    /// for want of a glyph or a slot, and tiles that [`Overflow::Nearest`] changes.
    pub fn replaced(&self) -> usize {
        self.content.replaced(&self.screen)
    }

    /// Reads the busy flag instead of waiting out the worst case. If it stays set for `timeout`,
    /// the call fails with [`Error::BusyTimeout`](crate::Error::BusyTimeout).
    ///
    /// This does not build unless the bus can read: see [`Port`](crate::bus::Port).
    pub fn set_busy_polling(&mut self, timeout: Duration) {
        link::assert_reads::<Hd44780, B>();
        self.link.poll_busy_flag(timeout);
    }

    /// Gives back the bus and the delay. The glass keeps its picture.
    pub fn release(self) -> (B, D) {
        (self.link.bus, self.link.delay)
    }
}

impl<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize, F> fmt::Write
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
{
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(|character| self.content.text.write(character, C::SHAPE));
        self.content.changed = true;
        Ok(())
    }
}

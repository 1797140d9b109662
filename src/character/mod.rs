//! The two display types for HD44780, KS0073 and ST7032 modules.
//!
//! | Word | Meaning | Defined in |
//! |---|---|---|
//! | Content | The text that has been written, and the canvas that has been drawn on | `content` |
//! | Tile | The dots of one cell | `tile` |
//! | Code | A byte of DDRAM, which shows a glyph of the ROM or of a slot | `chart` |
//! | Slot | A place in CGRAM for one tile | `slots` |
//! | Palette | The distinct tiles of one picture, before they have their slots | `slots` |
//! | Draft | A code for each cell, or a tile of the palette | `draft` |
//! | Memory | One chip's RAM, as wanted and as shown. To paint is to send the difference | `memory` |
//! | Round | One pass of painting, over the slots and then the cells | `memory` |
//! | Script | Any other sequence of instructions | `script` |
//! | Panel | The controller's modes and memory | `panel` |
//!
//! A flush makes a draft of the content, gives its tiles slots, and paints it in runs. Only
//! `blocking` and `asynch` do I/O.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod canvas;
mod chart;
mod content;
pub(crate) mod controller;
mod draft;
pub(crate) mod geometry;
mod glyphs;
mod memory;
mod module;
mod panel;
mod patterns;
mod rom_lcd;
pub(crate) mod script;
mod slots;
mod text;
pub(crate) mod tile;

use core::{fmt, time::Duration};

pub(crate) use canvas::FiveByEight;
pub use canvas::{Canvas, StandardSize};
pub use controller::CharacterController;
pub use draft::Overflow;
pub use glyphs::{Icon, Slot};
pub use module::CharacterModule;
pub use rom_lcd::RomLcd;
pub use text::Wrap;

use crate::{
    Cell, Cursor, Direction, Error, Progress,
    bus::{
        Framing, Micros, Nanos, Transport,
        executor::{self, Health, Link},
    },
    hd44780::Hd44780,
};
use content::Content;
use controller::Start;
use memory::Scope;
use panel::{Allowance, Panel};
use patterns::Patterns;
use tile::Tile;

/// A character module of `COLUMNS` by `ROWS` cells: controller `C` on bus `B`, with
/// delay `D`, and a frame `F` if it is [`drawable`](Self::drawable).
///
/// Write any text to it with `write!`. A character comes from the ROM if that has it or one of
/// the same shape, and otherwise takes a CGRAM slot, with its shape from the module's fonts.
/// Failing that it becomes the nearest letter or `?`, and is [counted](Self::replaced). A drawing
/// shows in the cells that hold no text, or a space.
///
/// Writing and drawing change only RAM, and cannot fail. [`flush`](Self::flush) sends what
/// changed, so it is cheap to clear and rewrite everything each time. With the `async` feature,
/// each method that uses the bus has an `_async` twin. [`Lcd16x2`] and [`Lcd20x4`] are short for
/// the commonest types, and [`RomLcd`] is for the smallest chips.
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
/// # Ok::<(), monolcd::Error>(())
/// ```
#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct CharacterLcd<
    C: CharacterController,
    B,
    D,
    const COLUMNS: usize,
    const ROWS: usize,
    F = (),
> {
    /// Whether a flush has run out of budget. Its picture is finished before later changes are
    /// looked at, or one that keeps changing would never show.
    midway: bool,
    connection: Connection<B, D>,
    panel: Panel<C>,
    content: Content<C, COLUMNS, ROWS, F>,
}

/// A 16x2 HD44780 display on bus `B`, with delay `D`.
///
/// ```
/// use embedded_hal::{delay::DelayNs, i2c::I2c};
/// use monolcd::{Lcd16x2, hd44780::Backpack};
///
/// struct Thermostat<I: I2c, D: DelayNs> {
///     lcd: Lcd16x2<Backpack<I>, D>,
/// }
/// ```
pub type Lcd16x2<B, D> = CharacterLcd<Hd44780, B, D, 16, 2>;

/// A 20x4 HD44780 display on bus `B`, with delay `D`.
pub type Lcd20x4<B, D> = CharacterLcd<Hd44780, B, D, 20, 4>;

#[derive(Debug)]
struct Connection<B, D> {
    link: Link<B, D>,
    /// Whether the last plan that ended did so with an error.
    failed: bool,
}

impl<C: CharacterController, B: Transport<Hd44780>, D, const COLUMNS: usize, const ROWS: usize>
    CharacterLcd<C, B, D, COLUMNS, ROWS>
{
    /// A display for text, which has no pixel buffer. It does no I/O yet.
    #[inline(always)] // So that only the ROM, fonts and code that the module needs are linked.
    pub const fn new(module: CharacterModule<C, COLUMNS, ROWS>, bus: B, delay: D) -> Self {
        Self::assemble(module, (), None, bus, delay)
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Transport<Hd44780>,
    F: Canvas,
{
    #[inline(always)] // As `new`.
    const fn assemble(
        module: CharacterModule<C, COLUMNS, ROWS>,
        canvas: F,
        patterns: Option<Patterns>,
        bus: B,
        delay: D,
    ) -> Self {
        Self {
            midway: false,
            connection: Connection { link: Link::new(bus, delay), failed: false },
            panel: Panel::new(module.setup(B::INTERFACE), module.controller),
            content: Content::new(module.glyphs(), patterns, canvas),
        }
    }

    /// Blanks the text, and moves to the start of the top row. A drawing stays.
    #[doc(alias("clear", "cls"))]
    pub fn clear_text(&mut self) {
        self.content.text.clear();
        self.content.changed = true;
    }

    /// Sets where the next character goes.
    #[doc(alias("setCursor", "set_cursor_pos", "set_cursor_xy", "set_cursor_position"))]
    #[doc(alias("move_to", "goto", "home"))]
    pub fn set_position(&mut self, position: Cell) {
        self.content.text.move_to(position);
    }

    /// Where the next character goes.
    pub fn position(&self) -> Cell {
        self.content.text.next_cell()
    }

    /// Sets which way text runs. Leftwards, each new row starts at the right.
    #[doc(alias("leftToRight", "rightToLeft"))]
    pub fn set_direction(&mut self, direction: Direction) {
        self.content.text.set_direction(direction);
    }

    /// Sets what becomes of text at the end of a row. At first it is [`Wrap::Rows`].
    #[inline]
    pub fn set_wrap(&mut self, wrap: Wrap) {
        self.content.text.set_wrap(wrap);
    }

    /// Marks the [`position`](Self::position) with a cursor, from the next flush on. To move it,
    /// use [`set_position`](Self::set_position).
    #[doc(alias("blink", "set_cursor_visibility", "set_cursor_blink"))]
    // The compiler quotes this signature to those who call `set_cursor(0, 1)`.
    pub fn set_cursor(&mut self, cursor: Cursor /* to move it, use `set_position` */) {
        self.panel.modes.cursor = cursor;
    }

    /// Writes the ROM's glyph with this code, whatever it is. Codes 0-7 are the [`Slot`]s.
    #[doc(alias("write_byte", "write_raw"))]
    pub fn write_code(&mut self, code: u8) {
        self.content.text.write_code(code);
        self.content.changed = true;
    }

    /// Keeps a slot for a glyph of your own, with rows as for [`Icon::new`], from the next flush
    /// on. Define it again to change it in every cell that shows it.
    ///
    /// ```
    /// # use core::fmt::Write;
    /// # use monolcd::{CharacterLcd, Slot, emulator::{Emulator, Model}, modules};
    /// # let panel = Emulator::new(Model::hy_1602h());
    /// # let mut lcd = CharacterLcd::new(modules::HY_1602H, panel.hd44780_backpack(), panel.delay());
    /// let level = 3;
    /// let gauge: [u8; 8] = core::array::from_fn(|row| if 8 - row <= level { 0b11111 } else { 0 });
    /// lcd.define_glyph(Slot::S0, gauge);
    /// write!(lcd, "Tank {}", Slot::S0)?;
    /// lcd.flush()?;
    /// # Ok::<(), monolcd::Error>(())
    /// ```
    #[doc(alias("createChar", "create_char", "custom_char"))]
    pub fn define_glyph<const HEIGHT: usize>(&mut self, slot: Slot, rows: [u8; HEIGHT]) {
        if (slot as u8) < C::SHAPE.slots() {
            for memory in self.panel.memories.as_mut() {
                memory.define(slot as u8, &Tile::new(rows), C::SHAPE);
            }
            self.content.use_slots();
        }
    }

    /// Gives a slot back for text and drawings to use. Cells that still ask for it show `?`.
    pub fn release_glyph(&mut self, slot: Slot) {
        for memory in self.panel.memories.as_mut() {
            memory.defined &= !(1 << slot as u8);
        }
        self.content.changed = true;
    }

    /// How many cells do not show what they were given, once flushed: characters that become
    /// another letter or `?` for want of a glyph or a slot, and tiles that [`Overflow::Nearest`]
    /// changes.
    pub fn replaced(&self) -> usize {
        self.content.replaced(&self.panel)
    }

    /// Takes over a panel that is already running, as after a bootloader or a deep sleep. The next
    /// flush then gets in step and repaints, with no wait for the supply and without blanking it.
    pub fn take_over(&mut self) {
        self.connection.link.health = Health::Lost;
    }

    /// Reads the busy flag instead of waiting out the worst case. If it stays set for `timeout`,
    /// the call fails with [`Error::BusyTimeout`].
    ///
    /// This does not build unless the bus can read: see [`Port`](crate::bus::Port).
    pub fn set_busy_polling(&mut self, timeout: Duration) {
        executor::assert_reads::<Hd44780, B>();
        self.connection.link.poll_busy_flag(timeout);
    }

    /// The bus, for its own settings, such as a [`GroveRgb`](crate::hd44780::GroveRgb)'s colour.
    pub fn bus_mut(&mut self) -> &mut B {
        &mut self.connection.link.bus
    }

    /// Gives back the bus and the delay. The glass keeps its picture.
    pub fn release(self) -> (B, D) {
        let Link { bus, delay, .. } = self.connection.link;
        (bus, delay)
    }

    #[cfg(not(feature = "async"))]
    crate::control::without_async::name_the_async_feature!(init_async, flush_async);

    /// Has the next use of the bus initialise the controller.
    fn restart(&mut self) {
        (self.connection.link.health, self.midway) = (Health::Cold, false);
        self.panel.modes.controller.unshift();
    }

    /// How the controller has to be woken, if at all.
    fn start(&self) -> Result<Option<Start>, Error> {
        let Connection { link: Link { health, .. }, failed } = self.connection;
        match health {
            _ if !self.panel.setup.geometry.is_valid => Err(Error::OutOfRange),
            Health::InStep => Ok(None),
            _ => Ok(Some(Start { cold: health == Health::Cold, failed })),
        }
    }

    fn submit(&mut self) -> Result<(), Error> {
        self.midway = false;
        self.content.submit(&mut self.panel)
    }

    /// How many writes fit in `budget`.
    fn allowance(&self, budget: Duration) -> Allowance {
        let (link, setup) = (&self.connection.link, &self.panel.setup);
        let cost = link.write_cost(setup.pace(), setup.data.into(), Framing::Synced);
        let backlog = Micros(link.owed().saturating_sub(setup.data.into())).nanos();
        let writes = Nanos::of(budget).0.saturating_sub(backlog.0).checked_div(cost);
        Allowance { writes: writes.unwrap_or(u32::MAX), under_way: false }
    }

    fn progress(&mut self) -> Result<Progress, Error> {
        self.midway = self.panel.begin(Scope::Everything);
        if !self.midway {
            self.submit()?;
        }
        Ok(if self.panel.begin(Scope::Everything) { Progress::Pending } else { Progress::Done })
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

#[cfg(feature = "ufmt")]
impl<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize, F> ufmt_write::uWrite
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
{
    type Error = core::convert::Infallible;

    fn write_str(&mut self, text: &str) -> Result<(), Self::Error> {
        fmt::Write::write_str(self, text).or(Ok(()))
    }
}

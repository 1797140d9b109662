//! The display that keeps no copy of the screen.

#[cfg(feature = "async")]
mod asynch;
mod blocking;

use embedded_hal::digital::PinState;

use super::{
    CharacterController, CharacterModule, Slot,
    chart::{Chart, REPLACEMENT, SPACE},
    controller::{self, Start},
    script::{Script, Setup, select},
    tile::Tile,
};
use crate::{
    Cell, Cursor, Error, Switch,
    bus::{Cycle, Interface, Operation, Transport, executor::Health, plan::Action, run::Access},
    control::display_control,
    hd44780::{
        Hd44780,
        instruction::{CGRAM, DDRAM},
    },
};

/// A character display for the smallest chips. It has no screen buffer, no fonts and no drawing:
/// each call goes straight to the bus, as with Arduino's LiquidCrystal.
///
/// A character that the ROM lacks shows as `?`. Text wraps by visible rows and is dropped below the
/// last, and `\n` and `\r` work. After an error, the next call initialises the controller again,
/// which blanks it; define your glyphs again too. With the `async` feature, each method that uses
/// the bus has an `_async` twin.
///
/// ```
/// # use monolcd::emulator::{Emulator, Model};
/// use monolcd::{Cell, RomLcd, Slot, modules};
/// # let panel = Emulator::new(Model::hy_1602h());
/// # let (bus, delay) = (panel.hd44780_pins(panel.data4()), panel.delay());
///
/// let mut lcd = RomLcd::new(modules::HD44780_16X2, bus, delay);
/// lcd.write_str("Hello")?;
/// lcd.define_glyph(Slot::S0, [0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0, 0b00100])?;
/// lcd.set_position(Cell { column: 0, row: 1 })?;
/// write!(lcd, "{}°C {}", 25, Slot::S0)?;
/// # panel.glass().assert_text(&["Hello", "25°C \u{FFFD}"]);
/// # Ok::<(), monolcd::Error>(())
/// ```
#[derive(Debug)]
#[doc(alias = "LiquidCrystal")]
pub struct RomLcd<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize> {
    state: State<C, COLUMNS, ROWS>,
    link: DirectLink<B, D>,
}

#[derive(Debug)]
#[repr(C)] // Keeps the zeros apart, or an AVR links `memset` for them.
struct State<C, const COLUMNS: usize, const ROWS: usize> {
    /// Past the end of a row until something makes it wrap, so that a newline there adds no row.
    position: Cell,
    cursor: Cursor,
    chart: Chart,
    /// The command that would put the address counter where it is.
    counter: Access,
    controller: C,
    setup: Setup,
}

/// A link with no runs and no polling, which is what keeps this display small.
#[derive(Debug)]
struct DirectLink<B, D> {
    bus: B,
    delay: D,
    health: Health,
}

const RUNNING: Start = Start { cold: false, failed: false };
const NOWHERE: Access = Access::command(0, 0);

impl<C, B, D, const COLUMNS: usize, const ROWS: usize> RomLcd<C, B, D, COLUMNS, ROWS>
where
    C: CharacterController,
    B: Transport<Hd44780>,
{
    /// It does no I/O yet. The module's icons and fonts are not used, and take no flash.
    #[inline(always)] // So that only the module's own ROM table is linked.
    pub const fn new(module: CharacterModule<C, COLUMNS, ROWS>, bus: B, delay: D) -> Self {
        let state = State {
            position: Cell { column: 0, row: 0 },
            cursor: Cursor::Hidden,
            counter: NOWHERE,
            controller: module.controller,
            setup: module.setup(B::INTERFACE),
            chart: module.chart(),
        };
        Self { state, link: DirectLink { bus, delay, health: Health::Cold } }
    }

    /// Where the next character goes.
    pub fn position(&self) -> Cell {
        self.state.next_cell()
    }

    /// The bus, for its own settings, such as a [`GroveRgb`](crate::hd44780::GroveRgb)'s colour.
    pub fn bus_mut(&mut self) -> &mut B {
        &mut self.link.bus
    }

    /// Gives back the bus and the delay. The glass keeps its picture.
    pub fn release(self) -> (B, D) {
        (self.link.bus, self.link.delay)
    }

    #[cfg(not(feature = "async"))]
    crate::control::without_async::name_the_async_feature!(
        init_async,
        clear_async,
        write_str_async
    );
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize> State<C, COLUMNS, ROWS> {
    fn checked(&self) -> Result<&Self, Error> {
        if self.setup.geometry.is_valid { Ok(self) } else { Err(Error::OutOfRange) }
    }

    fn next_row(&self) -> Cell {
        Cell { column: 0, row: self.position.row.saturating_add(1) }
    }

    fn next_cell(&self) -> Cell {
        if usize::from(self.position.column) < COLUMNS { self.position } else { self.next_row() }
    }

    fn chip(cell: Cell) -> u8 {
        u8::from(C::CHIPS > 1 && cell.row >= CharacterModule::<C, COLUMNS, ROWS>::ROWS_PER_CHIP)
    }

    /// The command that addresses the next cell, if that is on the glass.
    fn address(&self) -> Option<Access> {
        let cell = self.next_cell();
        let command = DDRAM | self.setup.geometry.address(cell);
        (usize::from(cell.row) < ROWS).then_some(Access::command(command, select(Self::chip(cell))))
    }

    /// The code for a character, unless it only moves the position.
    fn code(&mut self, character: char) -> Option<u8> {
        match u8::try_from(character) {
            Ok(b'\n') => self.position = self.next_row(),
            Ok(b'\r') => self.position.column = 0,
            Ok(b'\t' | 0xA0) => return Some(SPACE),
            Ok(slot) if slot < C::SHAPE.slots() => return Some(C::SHAPE.code(slot)),
            _ => {
                let code = (self.chart.table)(character).unwrap_or(REPLACEMENT);
                return Some(self.chart.descending(code, C::SHAPE));
            }
        }
        None
    }

    /// Moves on by a cell, and gives the write for the one that is left, if that is on the glass.
    fn advance(&mut self, code: u8) -> Option<Access> {
        let cell = self.next_cell();
        self.position = Cell { column: cell.column + 1, ..cell };
        (usize::from(cell.row) < ROWS).then(|| {
            self.counter.byte = self.counter.byte.wrapping_add(1);
            Access::data(code, self.counter.select())
        })
    }

    fn wake<B: Transport<Hd44780>>(&self, start: Start, script: &mut Script<'_>) {
        // Which of two chips has the cursor is seen to with the next address.
        let cursor = if C::CHIPS == 1 { self.cursor } else { Cursor::Hidden };
        let control = display_control(Switch::On, cursor);
        controller::wake::<C, B>(&self.controller, start, control, script);
    }

    fn show_cursor(&self, script: &mut Script<'_>) {
        for chip in 0..C::CHIPS {
            let has_it = chip == Self::chip(self.next_cell());
            script.only(chip);
            script.command(display_control(
                Switch::On,
                if has_it { self.cursor } else { Cursor::Hidden },
            ));
        }
    }

    fn upload(slot: Slot, tile: &Tile, script: &mut Script<'_>) {
        script.command(CGRAM | (C::SHAPE.code(slot as u8) * 8));
        tile.rows(C::SHAPE).for_each(|row| script.data(row));
    }
}

/// With no copy of the screen to repaint from, the only way back after an error is to initialise.
fn afresh(health: Health) -> Start {
    Start { cold: true, failed: health == Health::Lost }
}

/// What a step asks of a bus, if more than to wait.
fn operation<B: Transport<Hd44780>>(action: Action, cycle: Cycle) -> Option<Operation> {
    Some(match action {
        Action::Wake if B::INTERFACE != Interface::Serial => Operation::WriteOnce(cycle),
        Action::Wake | Action::Write => Operation::Write(cycle),
        Action::Idle => Operation::Idle,
        Action::ResetLow => Operation::Reset(PinState::Low),
        Action::ResetHigh => Operation::Reset(PinState::High),
        Action::BacklightOff => Operation::Backlight(Switch::Off),
        Action::BacklightOn => Operation::Backlight(Switch::On),
        _ => return None,
    })
}

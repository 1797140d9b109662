//! A ROM-only display's blocking methods. `asynch` mirrors this file.

use core::{fmt, mem};

use embedded_hal::delay::DelayNs;

use super::{DirectLink, NOWHERE, RUNNING, RomLcd, State, afresh, operation};
use crate::{
    Cell, CharacterController, Cursor, Error, Slot, Switch,
    bus::{Bus, Framing, Interface, Operation, executor::Health, plan::Step, run::Access},
    character::{
        script::{Script, Setup},
        tile::Tile,
    },
    hd44780::{Hd44780, instruction::CLEAR},
};

// A program calls these first. Only a method's own bounds bring out `Bus`'s advice on a wrong bus.
impl<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize>
    RomLcd<C, B, D, COLUMNS, ROWS>
{
    /// Resets the controller from any state, and leaves the glass blank. If you leave this out,
    /// the first use of the bus does it.
    #[doc(alias = "begin")]
    pub fn init(&mut self) -> Result<(), Error>
    where
        B: Bus<Hd44780>,
        D: DelayNs,
    {
        self.link.health = Health::Cold;
        self.set_position(Cell::default())
    }

    /// Writes text.
    #[doc(alias = "print")]
    pub fn write_str(&mut self, text: &str) -> Result<(), Error>
    where
        B: Bus<Hd44780>,
        D: DelayNs,
    {
        for character in text.chars() {
            if let Some(code) = self.state.code(character) {
                self.put(code)?;
            }
        }
        self.seek()
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize> RomLcd<C, B, D, COLUMNS, ROWS>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
{
    /// In place of [`init`](Self::init), takes over a panel that is already running, as after a
    /// bootloader or a deep sleep. It keeps its text and glyphs, and there is no wait for the
    /// supply. The position is the start of the top row.
    pub fn take_over(&mut self) -> Result<(), Error> {
        let state = self.state.checked()?;
        self.link.play(&state.setup, C::CHIPS, |script| state.wake::<B>(RUNNING, script))?;
        (self.state.counter, self.link.health) = (NOWHERE, Health::InStep);
        self.set_position(Cell::default())
    }

    /// Blanks the glass, and moves to the start of the top row.
    #[doc(alias = "clear_text")]
    pub fn clear(&mut self) -> Result<(), Error> {
        self.wake()?;
        self.link.play(&self.state.setup, C::CHIPS, |script| script.command(CLEAR))?;
        self.state.counter = NOWHERE;
        self.set_position(Cell::default())
    }

    /// Lets `write!` return the bus's own error.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Error> {
        let mut result = Ok(());
        let write = |text: &str| self.write_str(text).map_err(|error| result = Err(error));
        let formatted = fmt::write(&mut Sink(write), arguments);
        result.and(formatted.map_err(Error::from))
    }

    /// Writes the glyph with this code, whatever it is.
    #[doc(alias("write_byte", "write_raw"))]
    pub fn write_code(&mut self, code: u8) -> Result<(), Error> {
        self.put(code)?;
        self.seek()
    }

    /// Sets where the next character goes.
    #[doc(alias("setCursor", "set_cursor_pos", "set_cursor_xy", "move_to", "home"))]
    pub fn set_position(&mut self, position: Cell) -> Result<(), Error> {
        self.state.position = position;
        self.seek()
    }

    /// Marks the position with a cursor. To move it, use [`set_position`](Self::set_position).
    // The compiler quotes this signature to those who call `set_cursor(0, 1)`.
    pub fn set_cursor(&mut self, cursor: Cursor /* or `set_position` */) -> Result<(), Error> {
        self.state.cursor = cursor;
        self.seek()?;
        self.link.play(&self.state.setup, C::CHIPS, |script| self.state.show_cursor(script))
    }

    /// Puts a glyph in a slot, with rows as for [`Icon::new`](crate::Icon::new). Every cell that
    /// shows the slot changes. One that the font lacks is [`Error::OutOfRange`].
    #[doc(alias("createChar", "create_char"))]
    pub fn define_glyph<const HEIGHT: usize>(
        &mut self,
        slot: Slot,
        rows: [u8; HEIGHT],
    ) -> Result<(), Error> {
        if slot as u8 >= C::SHAPE.slots() {
            return Err(Error::OutOfRange);
        }
        self.wake()?;
        let tile = &Tile::new(rows);
        let upload =
            |script: &mut Script<'_>| State::<C, COLUMNS, ROWS>::upload(slot, tile, script);
        self.link.play(&self.state.setup, C::CHIPS, upload)?;
        self.state.counter = NOWHERE;
        self.seek()
    }

    /// Switches the backlight, on a bus that has a switch for it.
    pub fn set_backlight(&mut self, backlight: Switch) -> Result<(), Error> {
        // It goes first, so that the light does not flash on while a controller is woken.
        self.link.play(&self.state.setup, C::CHIPS, |script| script.backlight(backlight))?;
        self.wake()
    }

    fn wake(&mut self) -> Result<(), Error> {
        let health = self.link.health;
        if health != Health::InStep {
            let state = self.state.checked()?;
            self.link
                .play(&state.setup, C::CHIPS, |script| state.wake::<B>(afresh(health), script))?;
            (self.state.counter, self.link.health) = (NOWHERE, Health::InStep);
        }
        Ok(())
    }

    /// Brings the address counter, and so the cursor, to the position.
    fn seek(&mut self) -> Result<(), Error> {
        self.wake()?;
        let Some(address) = self.state.address() else { return Ok(()) };
        let counter = mem::replace(&mut self.state.counter, address);
        let setup = &self.state.setup;
        if counter != address {
            self.link.perform(setup, Step::write(setup.instruction.into()), address)?;
        }
        if C::CHIPS > 1 && !counter.goes_with(address) {
            self.link.play(setup, C::CHIPS, |script| self.state.show_cursor(script))?;
        }
        Ok(())
    }

    fn put(&mut self, code: u8) -> Result<(), Error> {
        self.seek()?;
        let Some(data) = self.state.advance(code) else { return Ok(()) };
        self.link.perform(&self.state.setup, Step::write(self.state.setup.data.into()), data)
    }
}

impl<B: Bus<Hd44780>, D: DelayNs> DirectLink<B, D> {
    fn play(
        &mut self,
        setup: &Setup,
        chips: u8,
        script: impl Fn(&mut Script<'_>),
    ) -> Result<(), Error> {
        for (step, access) in setup.steps(chips, script) {
            self.perform(setup, step, access)?;
        }
        Ok(())
    }

    /// Each step is waited out at once, which takes less code than to carry the time over.
    fn perform(&mut self, setup: &Setup, step: Step, access: Access) -> Result<(), Error> {
        let health = mem::replace(&mut self.health, Health::Lost);
        let cycle = setup.pace().cycle(access, Framing::First);
        if let Some(operation) = operation::<B>(step.action, cycle) {
            self.bus.perform(operation, &mut self.delay)?;
            if B::INTERFACE == Interface::Serial {
                self.bus.perform(Operation::End, &mut self.delay)?;
            }
        }
        self.delay.delay_us(step.busy);
        self.health = health;
        Ok(())
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize> fmt::Write for RomLcd<C, B, D, COLUMNS, ROWS>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
{
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Self::write_str(self, text).map_err(|_| fmt::Error)
    }
}

#[cfg(feature = "ufmt")]
impl<C, B, D, const COLUMNS: usize, const ROWS: usize> ufmt_write::uWrite
    for RomLcd<C, B, D, COLUMNS, ROWS>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
{
    type Error = Error;

    fn write_str(&mut self, text: &str) -> Result<(), Error> {
        Self::write_str(self, text)
    }
}

struct Sink<F>(F);

impl<F: FnMut(&str) -> Result<(), ()>> fmt::Write for Sink<F> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0(text).map_err(|()| fmt::Error)
    }
}

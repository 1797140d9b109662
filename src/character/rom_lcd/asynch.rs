//! A ROM-only display's async methods, which mirror `blocking` line for line.
//!
//! A future that is dropped counts as an error: the next call initialises the controller again.

use core::mem;

use embedded_hal_async::delay::DelayNs;

use super::{DirectLink, NOWHERE, RUNNING, RomLcd, State, afresh, operation};
use crate::{
    Cell, CharacterController, Cursor, Error, Slot, Switch,
    bus::{AsyncBus, Framing, Interface, Operation, executor::Health, plan::Step, run::Access},
    character::{
        script::{Script, Setup},
        tile::Tile,
    },
    hd44780::{Hd44780, instruction::CLEAR},
};

impl<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize>
    RomLcd<C, B, D, COLUMNS, ROWS>
{
    /// The async form of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error>
    where
        B: AsyncBus<Hd44780>,
        D: DelayNs,
    {
        self.link.health = Health::Cold;
        self.set_position_async(Cell::default()).await
    }

    /// The async form of [`write_str`](Self::write_str).
    pub async fn write_str_async(&mut self, text: &str) -> Result<(), Error>
    where
        B: AsyncBus<Hd44780>,
        D: DelayNs,
    {
        for character in text.chars() {
            if let Some(code) = self.state.code(character) {
                self.put_async(code).await?;
            }
        }
        self.seek_async().await
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize> RomLcd<C, B, D, COLUMNS, ROWS>
where
    C: CharacterController,
    B: AsyncBus<Hd44780>,
    D: DelayNs,
{
    /// The async form of [`take_over`](Self::take_over).
    pub async fn take_over_async(&mut self) -> Result<(), Error> {
        let state = self.state.checked()?;
        self.link
            .play_async(&state.setup, C::CHIPS, |script| state.wake::<B>(RUNNING, script))
            .await?;
        (self.state.counter, self.link.health) = (NOWHERE, Health::InStep);
        self.set_position_async(Cell::default()).await
    }

    /// The async form of [`clear`](Self::clear).
    pub async fn clear_async(&mut self) -> Result<(), Error> {
        self.wake_async().await?;
        self.link.play_async(&self.state.setup, C::CHIPS, |script| script.command(CLEAR)).await?;
        self.state.counter = NOWHERE;
        self.set_position_async(Cell::default()).await
    }

    /// The async form of [`write_code`](Self::write_code).
    pub async fn write_code_async(&mut self, code: u8) -> Result<(), Error> {
        self.put_async(code).await?;
        self.seek_async().await
    }

    /// The async form of [`set_position`](Self::set_position).
    pub async fn set_position_async(&mut self, position: Cell) -> Result<(), Error> {
        self.state.position = position;
        self.seek_async().await
    }

    /// The async form of [`set_cursor`](Self::set_cursor).
    pub async fn set_cursor_async(&mut self, cursor: Cursor) -> Result<(), Error> {
        self.state.cursor = cursor;
        self.seek_async().await?;
        self.link
            .play_async(&self.state.setup, C::CHIPS, |script| self.state.show_cursor(script))
            .await
    }

    /// The async form of [`define_glyph`](Self::define_glyph).
    pub async fn define_glyph_async<const HEIGHT: usize>(
        &mut self,
        slot: Slot,
        rows: [u8; HEIGHT],
    ) -> Result<(), Error> {
        if slot as u8 >= C::SHAPE.slots() {
            return Err(Error::OutOfRange);
        }
        self.wake_async().await?;
        let tile = &Tile::new(rows);
        let upload =
            |script: &mut Script<'_>| State::<C, COLUMNS, ROWS>::upload(slot, tile, script);
        self.link.play_async(&self.state.setup, C::CHIPS, upload).await?;
        self.state.counter = NOWHERE;
        self.seek_async().await
    }

    /// The async form of [`set_backlight`](Self::set_backlight).
    pub async fn set_backlight_async(&mut self, backlight: Switch) -> Result<(), Error> {
        self.link
            .play_async(&self.state.setup, C::CHIPS, |script| script.backlight(backlight))
            .await?;
        self.wake_async().await
    }

    async fn wake_async(&mut self) -> Result<(), Error> {
        let health = self.link.health;
        if health != Health::InStep {
            let state = self.state.checked()?;
            self.link
                .play_async(&state.setup, C::CHIPS, |script| {
                    state.wake::<B>(afresh(health), script)
                })
                .await?;
            (self.state.counter, self.link.health) = (NOWHERE, Health::InStep);
        }
        Ok(())
    }

    async fn seek_async(&mut self) -> Result<(), Error> {
        self.wake_async().await?;
        let Some(address) = self.state.address() else { return Ok(()) };
        let counter = mem::replace(&mut self.state.counter, address);
        let setup = &self.state.setup;
        if counter != address {
            self.link.perform_async(setup, Step::write(setup.instruction.into()), address).await?;
        }
        if C::CHIPS > 1 && !counter.goes_with(address) {
            self.link.play_async(setup, C::CHIPS, |script| self.state.show_cursor(script)).await?;
        }
        Ok(())
    }

    async fn put_async(&mut self, code: u8) -> Result<(), Error> {
        self.seek_async().await?;
        let Some(data) = self.state.advance(code) else { return Ok(()) };
        self.link
            .perform_async(&self.state.setup, Step::write(self.state.setup.data.into()), data)
            .await
    }
}

impl<B: AsyncBus<Hd44780>, D: DelayNs> DirectLink<B, D> {
    async fn play_async(
        &mut self,
        setup: &Setup,
        chips: u8,
        script: impl Fn(&mut Script<'_>),
    ) -> Result<(), Error> {
        for (step, access) in setup.steps(chips, script) {
            self.perform_async(setup, step, access).await?;
        }
        Ok(())
    }

    async fn perform_async(
        &mut self,
        setup: &Setup,
        step: Step,
        access: Access,
    ) -> Result<(), Error> {
        let health = mem::replace(&mut self.health, Health::Lost);
        let cycle = setup.pace().cycle(access, Framing::First);
        if let Some(operation) = operation::<B>(step.action, cycle) {
            self.bus.perform_async(operation, &mut self.delay).await?;
            if B::INTERFACE == Interface::Serial {
                self.bus.perform_async(Operation::End, &mut self.delay).await?;
            }
        }
        self.delay.delay_us(step.busy).await;
        self.health = health;
        Ok(())
    }
}

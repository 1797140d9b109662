//! A character display's async methods, which mirror `blocking` line for line.
//!
//! Any of these futures may be dropped at any point: the next call then gets back in step.

use core::time::Duration;

use embedded_hal_async::delay::DelayNs;

use super::{
    Canvas, CharacterController, CharacterLcd,
    plan::{Scope, UNLIMITED},
    script::Script,
};
use crate::{
    Chip, Error, Progress, Switch,
    bus::{AsyncBus, Nanos},
    hd44780::{Hd44780, Status},
};

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: AsyncBus<Hd44780>,
    D: DelayNs,
    F: Canvas,
{
    /// The async form of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_init(script);
        self.run_async(script, scope, &mut []).await
    }

    /// The async form of [`flush`](Self::flush).
    pub async fn flush_async(&mut self) -> Result<(), Error> {
        self.update_async(UNLIMITED).await
    }

    /// The async form of [`flush_for`](Self::flush_for).
    pub async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error> {
        self.update_async(Nanos::of(budget).0).await?;
        self.progress()
    }

    /// The async form of [`recover`](Self::recover).
    pub async fn recover_async(&mut self) -> Result<(), Error> {
        let script = &mut Script::new();
        let (scope, fits) = self.script_recover(script);
        self.run_async(script, scope, &mut []).await.and(fits)
    }

    /// The async form of [`send`](Self::send).
    pub async fn send_async(
        &mut self,
        instruction: impl Into<C::Instruction>,
    ) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_send(instruction.into(), script);
        self.run_async(script, scope, &mut []).await
    }

    /// The async form of [`set_backlight`](Self::set_backlight).
    pub async fn set_backlight_async(&mut self, backlight: Switch) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_backlight(backlight, script);
        self.run_async(script, scope, &mut []).await
    }

    /// The async form of [`status`](Self::status).
    pub async fn status_async(&mut self, chip: Chip) -> Result<Status, Error> {
        let (script, mut status) = (&mut Script::new(), [0]);
        let scope = self.script_status(chip, script)?;
        self.run_async(script, scope, &mut status).await?;
        Ok(Status(status[0]))
    }

    /// The async form of [`read`](Self::read).
    pub async fn read_async(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_read(address, bytes.len(), script)?;
        self.run_async(script, scope, bytes).await
    }

    async fn update_async(&mut self, budget: u32) -> Result<(), Error> {
        let script = &mut Script::new();
        let Some(scope) = self.script_flush(budget, script)? else { return Ok(()) };
        self.run_async(script, scope, &mut []).await
    }

    async fn run_async(
        &mut self,
        script: &mut Script,
        scope: Scope,
        replies: &mut [u8],
    ) -> Result<(), Error> {
        let (link, pace, plan) = self.plan(script, scope)?;
        link.run_async(pace, plan, replies).await
    }
}

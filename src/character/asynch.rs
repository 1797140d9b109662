//! A character display's async methods, which mirror `blocking` line for line.
//!
//! Any of these futures may be dropped at any point: the next call then gets back in step.

use core::time::Duration;

use embedded_hal_async::delay::DelayNs;

use super::{
    Canvas, CharacterController, CharacterLcd, Connection,
    memory::Scope,
    panel::{AnyPlan, Budget, Unlimited},
};
use crate::{
    AsyncFlush, Chip, Error, Progress, Switch,
    bus::{AsyncBus, executor::assert_reads, run::Pace},
    hd44780::{Hd44780, Status},
};

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    F: Canvas,
{
    /// The async form of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error>
    where
        B: AsyncBus<Hd44780>,
        D: DelayNs,
    {
        self.restart();
        self.wake_async().await
    }

    /// The async form of [`flush`](Self::flush).
    pub async fn flush_async(&mut self) -> Result<(), Error>
    where
        B: AsyncBus<Hd44780>,
        D: DelayNs,
    {
        self.submit()?;
        self.wake_async().await?;
        self.paint_async(Scope::Everything, Unlimited).await
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: AsyncBus<Hd44780>,
    D: DelayNs,
    F: Canvas,
{
    /// The async form of [`flush_for`](Self::flush_for).
    pub async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error> {
        if !self.midway {
            self.submit()?;
        }
        self.wake_async().await?;
        self.paint_async(Scope::Everything, self.allowance(budget)).await?;
        self.progress()
    }

    /// The async form of [`recover`](Self::recover).
    pub async fn recover_async(&mut self) -> Result<(), Error> {
        self.connection.link.distrust();
        let fits = self.submit();
        self.wake_async().await?;
        self.paint_async(Scope::Everything, Unlimited).await.and(fits)
    }

    /// The async form of [`send`](Self::send).
    pub async fn send_async(
        &mut self,
        instruction: impl Into<C::Instruction>,
    ) -> Result<(), Error> {
        let (instruction, pace) = (instruction.into(), self.panel.setup.pace());
        self.wake_async().await?;
        self.connection.run_async(pace, &mut self.panel.send(instruction), &mut []).await?;
        if self.panel.sent(instruction) { self.place_cursor_async().await } else { Ok(()) }
    }

    /// The async form of [`set_backlight`](Self::set_backlight).
    pub async fn set_backlight_async(&mut self, backlight: Switch) -> Result<(), Error> {
        let (health, failed) = (self.connection.link.health, self.connection.failed);
        let pace = self.panel.setup.pace();
        self.connection.run_async(pace, &mut self.panel.backlight(backlight), &mut []).await?;
        (self.connection.link.health, self.connection.failed) = (health, failed);
        self.wake_async().await
    }

    /// The async form of [`status`](Self::status).
    pub async fn status_async(&mut self, chip: Chip) -> Result<Status, Error> {
        assert_reads::<Hd44780, B>();
        let (pace, mut reads) = (self.panel.setup.pace(), [0; 2]);
        self.panel.check_chip(chip)?;
        self.wake_async().await?;
        self.connection.run_async(pace, &mut self.panel.status(chip), &mut reads).await?;
        Ok(Status::settled(reads))
    }

    /// The async form of [`read`](Self::read).
    pub async fn read_async(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        assert_reads::<Hd44780, B>();
        let (location, pace) = (C::locate(address), self.panel.setup.pace());
        self.panel.check_range(location, bytes.len())?;
        self.wake_async().await?;
        self.connection.run_async(pace, &mut self.panel.read(location), bytes).await?;
        self.place_cursor_async().await
    }

    async fn wake_async(&mut self) -> Result<(), Error> {
        let Some(start) = self.start()? else { return Ok(()) };
        self.connection
            .run_async(self.panel.setup.pace(), &mut self.panel.wake::<B>(start), &mut [])
            .await?;
        self.panel.woken(start);
        Ok(())
    }

    async fn place_cursor_async(&mut self) -> Result<(), Error> {
        self.content.aim_cursor(&mut self.panel);
        self.paint_async(Scope::Cursor, Unlimited).await
    }

    async fn paint_async(&mut self, scope: Scope, budget: impl Budget) -> Result<(), Error> {
        if !self.panel.begin(scope) {
            return Ok(());
        }
        self.connection
            .run_async(self.panel.setup.pace(), &mut self.panel.paint(budget), &mut [])
            .await
    }
}

impl<B: AsyncBus<Hd44780>, D: DelayNs> Connection<B, D> {
    async fn run_async(
        &mut self,
        pace: Pace,
        plan: AnyPlan<'_>,
        replies: &mut [u8],
    ) -> Result<(), Error> {
        let result = self.link.run_async(pace, plan, replies).await;
        self.failed = result.is_err();
        result
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> AsyncFlush
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: AsyncBus<Hd44780>,
    D: DelayNs,
    F: Canvas,
{
    async fn flush_async(&mut self) -> Result<(), Error> {
        Self::flush_async(self).await
    }

    async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error> {
        Self::flush_for_async(self, budget).await
    }

    async fn recover_async(&mut self) -> Result<(), Error> {
        Self::recover_async(self).await
    }
}

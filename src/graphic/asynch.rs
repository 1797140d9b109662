//! A graphic display's async methods, which mirror `blocking` line for line.
//!
//! Any of these futures may be dropped at any point: the next call then gets back in step.

use core::time::Duration;

use embedded_graphics::primitives::Rectangle;
use embedded_hal_async::delay::DelayNs;

use super::{
    Driver, GraphicController, GraphicLcd,
    allowance::Allowance,
    memory::{
        Framed, Memory, Strips, Unshadowed,
        sealed::{Framed as _, Memory as _},
    },
    picture::{Picture, Region},
};
use crate::{
    AsyncFlush, Buffer, Chip, Error, Progress, Strip,
    bus::{
        AsyncBus,
        executor::{self, Health},
        plan::Plan,
    },
};

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs> Driver<C, B, D> {
    async fn update_async(
        &mut self,
        picture: impl Picture,
        allowance: Allowance,
    ) -> Result<(), Error> {
        let pace = self.pace();
        let plan = self.controller.update::<B, _>(self.link.health, picture, allowance);
        self.link.run_async(pace, plan, &mut []).await
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, M: Memory> GraphicLcd<C, B, D, M> {
    /// The async form of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error> {
        self.driver.link.health = Health::Cold;
        self.driver.update_async(self.memory.picture(), Allowance::UNLIMITED).await
    }

    /// The async form of [`recover`](Self::recover).
    pub async fn recover_async(&mut self) -> Result<(), Error> {
        self.driver.link.distrust();
        self.flush_all_async().await
    }

    /// The async form of [`send`](Self::send).
    pub async fn send_async(&mut self, instruction: C::Instruction) -> Result<(), Error> {
        self.get_in_step_async().await?;
        if self.driver.controller.prepare(instruction) {
            self.driver.update_async(self.memory.picture(), Allowance::NONE).await?;
        }
        let pace = self.driver.pace();
        let plan = self.driver.controller.send(instruction, B::INTERFACE);
        self.driver.link.run_async(pace, plan, &mut []).await?;
        self.driver.controller.note_sent(instruction);
        Ok(())
    }

    /// The async form of [`status`](Self::status).
    pub async fn status_async(&mut self, chip: Chip) -> Result<C::Status, Error> {
        let mut status = [0];
        self.run_async(self.plan_status(chip)?, &mut status).await?;
        Ok(C::decode_status(status[0]))
    }

    /// The async form of [`read`](Self::read).
    pub async fn read_async(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        executor::assert_reads::<C::Family, B>();
        self.get_in_step_async().await?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.read(address, bytes.len(), B::INTERFACE)?;
        self.driver.link.run_async(pace, plan, bytes).await
    }

    pub(crate) async fn run_async(
        &mut self,
        plan: impl Plan,
        replies: &mut [u8],
    ) -> Result<(), Error> {
        self.get_in_step_async().await?;
        self.driver.link.run_async(self.driver.pace(), plan, replies).await
    }

    #[inline]
    async fn refresh_async(&mut self, allowance: Allowance) -> Result<(), Error> {
        let picture = self.memory.picture();
        if self.driver.is_up_to_date(&picture) {
            return Ok(());
        }
        self.driver.update_async(picture, allowance).await
    }

    /// Makes the controller ready for an instruction, and leaves any repainting to a flush.
    async fn get_in_step_async(&mut self) -> Result<(), Error> {
        match self.driver.link.health {
            Health::Cold => self.init_async().await,
            Health::Lost => self.driver.update_async(self.memory.picture(), Allowance::NONE).await,
            Health::InStep => Ok(()),
        }
    }

    async fn flush_all_async(&mut self) -> Result<(), Error> {
        if self.is_cold() {
            self.init_async().await?;
        }
        self.begin_flush();
        self.refresh_async(Allowance::UNLIMITED).await
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, M: Framed> GraphicLcd<C, B, D, M> {
    /// The async form of [`flush`](Self::flush).
    pub async fn flush_async(&mut self) -> Result<(), Error> {
        self.flush_all_async().await
    }

    /// The async form of [`flush_for`](Self::flush_for).
    pub async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error> {
        if self.is_cold() {
            self.init_async().await?;
        }
        let allowance = self.begin_flush_for(budget);
        self.refresh_async(allowance).await?;
        Ok(self.progress())
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, M: Framed> AsyncFlush
    for GraphicLcd<C, B, D, M>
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

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, F: Buffer>
    GraphicLcd<C, B, D, Unshadowed<F>>
{
    /// The async form of [`flush_region`](Self::flush_region).
    pub async fn flush_region_async(&mut self, area: &Rectangle) -> Result<(), Error> {
        self.get_in_step_async().await?;
        let frame = self.memory.frame();
        self.driver
            .update_async(Region { frame, window: frame.window(area) }, Allowance::UNLIMITED)
            .await
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, F: Buffer>
    GraphicLcd<C, B, D, Strips<F>>
{
    /// The async form of [`flush_with`](Self::flush_with).
    pub async fn flush_with_async(
        &mut self,
        mut draw: impl FnMut(&mut Strip<F>) -> Result<(), core::convert::Infallible>,
    ) -> Result<(), Error> {
        self.get_in_step_async().await?;
        let mut strip = Strip::BLANK;
        for index in 0..Strip::<F>::COUNT {
            strip.begin(index, self.memory.orientation());
            let Ok(()) = draw(&mut strip);
            self.driver.update_async(Self::band(&strip, index), Allowance::UNLIMITED).await?;
        }
        Ok(())
    }
}

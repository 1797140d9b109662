//! A graphic display's async methods, which mirror `blocking` line for line.
//!
//! Any of these futures may be dropped at any point: the next call then gets back in step.

use core::time::Duration;

use embedded_graphics::primitives::Rectangle;
use embedded_hal_async::delay::DelayNs;

use super::{
    Driver, GraphicController, GraphicLcd,
    memory::{
        Framed, Memory, Strips, Unshadowed,
        sealed::{Framed as _, Memory as _},
    },
    picture::{Picture, Region},
    scan::Budget,
};
use crate::{
    Buffer, Chip, Error, Progress, Strip,
    bus::{
        AsyncBus, Nanos,
        link::{self, Health},
        pacer::{Action, Step},
    },
};

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs> Driver<C, B, D> {
    async fn update_async(&mut self, picture: impl Picture, budget: Budget) -> Result<(), Error> {
        let pace = self.pace();
        let (link, plan) = self.plan_update(picture, budget);
        link.run_async(pace, plan, &mut []).await
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, M: Memory> GraphicLcd<C, B, D, M> {
    /// The async form of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error> {
        self.driver.link.health = Health::Cold;
        self.driver.update_async(self.memory.picture(), Budget::UNLIMITED).await
    }

    /// The async form of [`recover`](Self::recover).
    pub async fn recover_async(&mut self) -> Result<(), Error> {
        self.distrust();
        self.update_async(Budget::UNLIMITED, false).await
    }

    /// The async form of [`send`](Self::send).
    pub async fn send_async(&mut self, instruction: C::Instruction) -> Result<(), Error> {
        self.get_in_step_async().await?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.send(instruction, B::INTERFACE);
        self.driver.link.run_async(pace, plan, &mut []).await
    }

    /// The async form of [`status`](Self::status).
    pub async fn status_async(&mut self, chip: Chip) -> Result<C::Status, Error> {
        link::assert_reads::<C::Family, B>();
        if !self.driver.controller.has_chip(chip) {
            return Err(Error::OutOfRange);
        }
        self.get_in_step_async().await?;
        let mut status = [0];
        self.run_async([Step::new(Action::Status, 0, 0).on(chip as u8)], &mut status).await?;
        Ok(C::decode_status(status[0]))
    }

    /// The async form of [`read`](Self::read).
    pub async fn read_async(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        link::assert_reads::<C::Family, B>();
        self.get_in_step_async().await?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.read(address, bytes.len(), B::INTERFACE)?;
        self.driver.link.run_async(pace, plan, bytes).await
    }

    pub(crate) async fn run_async(
        &mut self,
        steps: [Step; 1],
        replies: &mut [u8],
    ) -> Result<(), Error> {
        self.driver.link.run_async(self.driver.pace(), steps.into_iter(), replies).await
    }

    /// Makes the controller ready for an instruction, and leaves any repainting to a flush.
    pub(crate) async fn get_in_step_async(&mut self) -> Result<(), Error> {
        match self.driver.link.health {
            Health::Cold => self.init_async().await,
            Health::Lost => self.driver.update_async(self.memory.picture(), Budget::NONE).await,
            Health::InStep => Ok(()),
        }
    }

    async fn update_async(&mut self, budget: Budget, resumes: bool) -> Result<(), Error> {
        if self.is_cold() {
            self.init_async().await?;
        }
        if !self.begin_flush(resumes) {
            return Ok(());
        }
        self.driver.update_async(self.memory.picture(), budget).await
    }
}

impl<C: GraphicController, B: AsyncBus<C::Family>, D: DelayNs, M: Framed> GraphicLcd<C, B, D, M> {
    /// The async form of [`flush`](Self::flush).
    pub async fn flush_async(&mut self) -> Result<(), Error> {
        self.update_async(Budget::UNLIMITED, false).await
    }

    /// The async form of [`flush_for`](Self::flush_for).
    pub async fn flush_for_async(&mut self, budget: Duration) -> Result<Progress, Error> {
        self.update_async(Budget::new(Nanos::of(budget).0), true).await?;
        Ok(self.progress())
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
            .update_async(Region { frame, window: frame.window(area) }, Budget::UNLIMITED)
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
        let mut strip = Strip::new(self.memory.orientation());
        for index in 0..Strip::<F>::COUNT {
            strip.begin(index);
            let Ok(()) = draw(&mut strip);
            self.driver.update_async(Self::band(&strip, index), Budget::UNLIMITED).await?;
        }
        Ok(())
    }
}

//! A graphic display's blocking methods. `asynch` mirrors this file.

use core::time::Duration;

use embedded_graphics::primitives::Rectangle;
use embedded_hal::delay::DelayNs;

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
        Bus, Nanos,
        link::{self, Health},
        pacer::{Action, Step},
    },
};

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs> Driver<C, B, D> {
    #[inline(never)] // Init and flush share one copy.
    fn update(&mut self, picture: impl Picture, budget: Budget) -> Result<(), Error> {
        let pace = self.pace();
        let (link, plan) = self.plan_update(picture, budget);
        link.run(pace, plan, &mut [])
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, M: Memory> GraphicLcd<C, B, D, M> {
    /// Resets the controller from any state, and leaves the glass blank. What has been drawn is
    /// kept for the next flush. If you leave this out, the first use of the bus does it.
    pub fn init(&mut self) -> Result<(), Error> {
        self.driver.link.health = Health::Cold;
        self.driver.update(self.memory.picture(), Budget::UNLIMITED)
    }

    /// Restores the interface, modes and picture of a controller that noise has scrambled,
    /// without clearing the glass. In strips, the picture returns with the next `flush_with`.
    pub fn recover(&mut self) -> Result<(), Error> {
        self.distrust();
        self.update(Budget::UNLIMITED, false)
    }

    /// Sends an instruction to every chip at once.
    ///
    /// The display switch, cursor, graphics switch and scroll are remembered, and restored by
    /// [`recover`](Self::recover). Other effects last until the driver next overwrites them.
    pub fn send(&mut self, instruction: C::Instruction) -> Result<(), Error> {
        self.get_in_step()?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.send(instruction, B::INTERFACE);
        self.driver.link.run(pace, plan, &mut [])
    }

    /// Reads a chip's status without waiting for it. This does not build unless the bus can read.
    pub fn status(&mut self, chip: Chip) -> Result<C::Status, Error> {
        link::assert_reads::<C::Family, B>();
        if !self.driver.controller.has_chip(chip) {
            return Err(Error::OutOfRange);
        }
        self.get_in_step()?;
        let mut status = [0];
        self.run([Step::new(Action::Status, 0, 0).on(chip as u8)], &mut status)?;
        Ok(C::decode_status(status[0]))
    }

    /// Reads the controller's RAM back. This does not build unless the bus can read.
    pub fn read(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        link::assert_reads::<C::Family, B>();
        self.get_in_step()?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.read(address, bytes.len(), B::INTERFACE)?;
        self.driver.link.run(pace, plan, bytes)
    }

    pub(crate) fn run(&mut self, steps: [Step; 1], replies: &mut [u8]) -> Result<(), Error> {
        self.driver.link.run(self.driver.pace(), steps.into_iter(), replies)
    }

    /// Makes the controller ready for an instruction, and leaves any repainting to a flush.
    pub(crate) fn get_in_step(&mut self) -> Result<(), Error> {
        match self.driver.link.health {
            Health::Cold => self.init(),
            Health::Lost => self.driver.update(self.memory.picture(), Budget::NONE),
            Health::InStep => Ok(()),
        }
    }

    #[inline]
    fn update(&mut self, budget: Budget, resumes: bool) -> Result<(), Error> {
        if self.is_cold() {
            self.init()?;
        }
        if !self.begin_flush(resumes) {
            return Ok(());
        }
        self.driver.update(self.memory.picture(), budget)
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, M: Framed> GraphicLcd<C, B, D, M> {
    /// Makes the glass show the frame.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.update(Budget::UNLIMITED, false)
    }

    /// Flushes for at most `budget` of bus time; the next call goes on from there.
    ///
    /// Each call sends at least one address and its data. Initialising, and getting back in step
    /// after an error, are never split. Wire time at an unknown clock rate is not counted.
    pub fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error> {
        self.update(Budget::new(Nanos::of(budget).0), true)?;
        Ok(self.progress())
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, F: Buffer>
    GraphicLcd<C, B, D, Unshadowed<F>>
{
    /// Sends `area`, widened to the controller's bytes or words.
    pub fn flush_region(&mut self, area: &Rectangle) -> Result<(), Error> {
        self.get_in_step()?;
        let frame = self.memory.frame();
        self.driver.update(Region { frame, window: frame.window(area) }, Budget::UNLIMITED)
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, F: Buffer>
    GraphicLcd<C, B, D, Strips<F>>
{
    /// Calls `draw` on a blank strip for each few rows of the panel, and sends each strip.
    /// `draw` should draw the whole screen, the same every time.
    pub fn flush_with(
        &mut self,
        mut draw: impl FnMut(&mut Strip<F>) -> Result<(), core::convert::Infallible>,
    ) -> Result<(), Error> {
        self.get_in_step()?;
        let mut strip = Strip::new(self.memory.orientation());
        for index in 0..Strip::<F>::COUNT {
            strip.begin(index);
            let Ok(()) = draw(&mut strip);
            self.driver.update(Self::band(&strip, index), Budget::UNLIMITED)?;
        }
        Ok(())
    }
}

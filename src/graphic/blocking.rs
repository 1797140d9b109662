//! A graphic display's blocking methods. `asynch` mirrors this file.

use core::time::Duration;

use embedded_graphics::primitives::Rectangle;
use embedded_hal::delay::DelayNs;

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
    Buffer, Chip, Error, Flush, Progress, Strip,
    bus::{
        Bus,
        executor::{self, Health},
        plan::Plan,
    },
};

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs> Driver<C, B, D> {
    #[inline(never)] // Init and flush share one copy.
    fn update(&mut self, picture: impl Picture, allowance: Allowance) -> Result<(), Error> {
        let pace = self.pace();
        let plan = self.controller.update::<B, _>(self.link.health, picture, allowance);
        self.link.run(pace, plan, &mut [])
    }
}

// A program calls these first. Only a method's own bounds bring out the advice on a wrong type.
impl<C: GraphicController, B, D, M: Memory> GraphicLcd<C, B, D, M> {
    /// Resets the controller from any state, and leaves the glass blank. What has been drawn is
    /// kept for the next flush. If you leave this out, the first use of the bus does it.
    #[doc(alias = "begin")]
    pub fn init(&mut self) -> Result<(), Error>
    where
        B: Bus<C::Family>,
        D: DelayNs,
    {
        self.driver.link.health = Health::Cold;
        self.driver.update(self.memory.picture(), Allowance::UNLIMITED)
    }

    /// Makes the glass show the frame.
    #[doc(alias("display", "show", "update", "sendBuffer"))]
    pub fn flush(&mut self) -> Result<(), Error>
    where
        B: Bus<C::Family>,
        D: DelayNs,
        M: Framed,
    {
        self.flush_all()
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, M: Memory> GraphicLcd<C, B, D, M> {
    /// Restores the interface, modes and picture of a controller that noise has scrambled,
    /// without clearing the glass. In strips, the picture returns with the next `flush_with`.
    pub fn recover(&mut self) -> Result<(), Error> {
        self.driver.link.distrust();
        self.flush_all()
    }

    /// Sends an instruction to every chip at once.
    ///
    /// The display switch, cursor, graphics switch and scroll are remembered, and restored by
    /// [`recover`](Self::recover). Other effects last until the driver next overwrites them.
    pub fn send(&mut self, instruction: C::Instruction) -> Result<(), Error> {
        self.get_in_step()?;
        if self.driver.controller.prepare(instruction) {
            self.driver.update(self.memory.picture(), Allowance::NONE)?;
        }
        let pace = self.driver.pace();
        let plan = self.driver.controller.send(instruction, B::INTERFACE);
        self.driver.link.run(pace, plan, &mut [])?;
        self.driver.controller.note_sent(instruction);
        Ok(())
    }

    /// Reads a chip's status without waiting for it. This does not build unless the bus can read.
    pub fn status(&mut self, chip: Chip) -> Result<C::Status, Error> {
        let mut status = [0];
        self.run(self.plan_status(chip)?, &mut status)?;
        Ok(C::decode_status(status[0]))
    }

    /// Reads the controller's RAM back. This does not build unless the bus can read.
    pub fn read(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        executor::assert_reads::<C::Family, B>();
        self.get_in_step()?;
        let pace = self.driver.pace();
        let plan = self.driver.controller.read(address, bytes.len(), B::INTERFACE)?;
        self.driver.link.run(pace, plan, bytes)
    }

    pub(crate) fn run(&mut self, plan: impl Plan, replies: &mut [u8]) -> Result<(), Error> {
        self.get_in_step()?;
        self.driver.link.run(self.driver.pace(), plan, replies)
    }

    #[inline]
    fn refresh(&mut self, allowance: Allowance) -> Result<(), Error> {
        let picture = self.memory.picture();
        if self.driver.is_up_to_date(&picture) {
            return Ok(());
        }
        self.driver.update(picture, allowance)
    }

    /// Makes the controller ready for an instruction, and leaves any repainting to a flush.
    fn get_in_step(&mut self) -> Result<(), Error> {
        match self.driver.link.health {
            Health::Cold => self.init(),
            Health::Lost => self.driver.update(self.memory.picture(), Allowance::NONE),
            Health::InStep => Ok(()),
        }
    }

    #[inline]
    fn flush_all(&mut self) -> Result<(), Error> {
        if self.is_cold() {
            self.init()?;
        }
        self.begin_flush();
        self.refresh(Allowance::UNLIMITED)
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, M: Framed> GraphicLcd<C, B, D, M> {
    /// Flushes for at most `budget` of bus time; the next call goes on from there.
    ///
    /// Each call sends at least one address and its data. Initialising, and getting back in step
    /// after an error, are never split. The MCU's own time, and wire time at an unknown clock
    /// rate, are not counted.
    ///
    /// Without a shadow, it is done once the whole frame has been sent since it last changed.
    pub fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error> {
        if self.is_cold() {
            self.init()?;
        }
        let allowance = self.begin_flush_for(budget);
        self.refresh(allowance)?;
        Ok(self.progress())
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, M: Framed> Flush
    for GraphicLcd<C, B, D, M>
{
    fn flush(&mut self) -> Result<(), Error> {
        Self::flush(self)
    }

    fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error> {
        Self::flush_for(self, budget)
    }

    fn recover(&mut self) -> Result<(), Error> {
        Self::recover(self)
    }
}

impl<C: GraphicController, B: Bus<C::Family>, D: DelayNs, F: Buffer>
    GraphicLcd<C, B, D, Unshadowed<F>>
{
    /// Sends `area`, widened to the controller's bytes or words.
    pub fn flush_region(&mut self, area: &Rectangle) -> Result<(), Error> {
        self.get_in_step()?;
        let frame = self.memory.frame();
        self.driver.update(Region { frame, window: frame.window(area) }, Allowance::UNLIMITED)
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
        let mut strip = Strip::BLANK;
        for index in 0..Strip::<F>::COUNT {
            strip.begin(index, self.memory.orientation());
            let Ok(()) = draw(&mut strip);
            self.driver.update(Self::band(&strip, index), Allowance::UNLIMITED)?;
        }
        Ok(())
    }
}

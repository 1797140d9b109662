//! A character display's blocking methods. `asynch` mirrors this file.

use core::time::Duration;

use embedded_hal::delay::DelayNs;

use super::{
    Canvas, CharacterController, CharacterLcd, Connection,
    memory::Scope,
    panel::{AnyPlan, Budget, Unlimited},
};
use crate::{
    Chip, Error, Flush, Progress, Switch,
    bus::{Bus, executor::assert_reads, run::Pace},
    hd44780::{Hd44780, Status},
};

// A program calls these first. Only a method's own bounds bring out `Bus`'s advice on a wrong bus.
impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    F: Canvas,
{
    /// Resets the controller from any state, and leaves the glass blank. What has been written
    /// and drawn is kept for the next flush. If you leave this out, the first use of the bus does
    /// it.
    #[doc(alias = "begin")]
    pub fn init(&mut self) -> Result<(), Error>
    where
        B: Bus<Hd44780>,
        D: DelayNs,
    {
        self.restart();
        self.wake()
    }

    /// Makes the glass show what has been written and drawn.
    #[doc(alias("update", "refresh", "show"))]
    pub fn flush(&mut self) -> Result<(), Error>
    where
        B: Bus<Hd44780>,
        D: DelayNs,
    {
        self.submit()?;
        self.wake()?;
        self.paint(Scope::Everything, Unlimited)
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
    F: Canvas,
{
    /// Flushes for at most `budget` of bus time; the next call goes on from there. A picture that
    /// is half sent is finished before later changes are looked at.
    ///
    /// Each call sends at least one address and its data. Initialising, and getting back in step
    /// after an error, are never split.
    pub fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error> {
        if !self.midway {
            self.submit()?;
        }
        self.wake()?;
        self.paint(Scope::Everything, self.allowance(budget))?;
        self.progress()
    }

    /// Restores the interface, modes, shift, CGRAM and picture of a controller that noise has
    /// scrambled, without clearing the glass.
    pub fn recover(&mut self) -> Result<(), Error> {
        self.connection.link.distrust();
        // If the drawing does not fit, the last one that did is restored.
        let fits = self.submit();
        self.wake()?;
        self.paint(Scope::Everything, Unlimited).and(fits)
    }

    /// Sends an instruction now.
    ///
    /// The display switch, cursor, display shift and the controller's own modes are remembered,
    /// and restored by [`recover`](Self::recover). Other effects last until the driver next
    /// overwrites them. A display shift that fails does not count, so it can be sent again.
    #[doc(alias("command", "scrollDisplayLeft", "scrollDisplayRight", "shift_display"))]
    pub fn send(&mut self, instruction: impl Into<C::Instruction>) -> Result<(), Error> {
        let (instruction, pace) = (instruction.into(), self.panel.setup.pace());
        self.wake()?;
        self.connection.run(pace, &mut self.panel.send(instruction), &mut [])?;
        if self.panel.sent(instruction) { self.place_cursor() } else { Ok(()) }
    }

    /// Switches the backlight now, on a bus that has a switch for it, such as a
    /// [`Backpack`](crate::hd44780::Backpack).
    #[doc(alias("backlight", "noBacklight"))]
    pub fn set_backlight(&mut self, backlight: Switch) -> Result<(), Error> {
        // It goes first, so that the light does not flash on while a controller is woken.
        let (health, failed) = (self.connection.link.health, self.connection.failed);
        let pace = self.panel.setup.pace();
        self.connection.run(pace, &mut self.panel.backlight(backlight), &mut [])?;
        (self.connection.link.health, self.connection.failed) = (health, failed);
        self.wake()
    }

    /// Reads a chip's status without waiting for it. This does not build unless the bus can read.
    pub fn status(&mut self, chip: Chip) -> Result<Status, Error> {
        assert_reads::<Hd44780, B>();
        let (pace, mut reads) = (self.panel.setup.pace(), [0; 2]);
        self.panel.check_chip(chip)?;
        self.wake()?;
        self.connection.run(pace, &mut self.panel.status(chip), &mut reads)?;
        Ok(Status::settled(reads))
    }

    /// Reads the controller's RAM back, within one line of DDRAM. This does not build unless the
    /// bus can read.
    pub fn read(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        assert_reads::<Hd44780, B>();
        let (location, pace) = (C::locate(address), self.panel.setup.pace());
        self.panel.check_range(location, bytes.len())?;
        self.wake()?;
        self.connection.run(pace, &mut self.panel.read(location), bytes)?;
        self.place_cursor()
    }

    fn wake(&mut self) -> Result<(), Error> {
        let Some(start) = self.start()? else { return Ok(()) };
        self.connection.run(self.panel.setup.pace(), &mut self.panel.wake::<B>(start), &mut [])?;
        self.panel.woken(start);
        Ok(())
    }

    fn place_cursor(&mut self) -> Result<(), Error> {
        self.content.aim_cursor(&mut self.panel);
        self.paint(Scope::Cursor, Unlimited)
    }

    fn paint(&mut self, scope: Scope, budget: impl Budget) -> Result<(), Error> {
        if !self.panel.begin(scope) {
            return Ok(());
        }
        self.connection.run(self.panel.setup.pace(), &mut self.panel.paint(budget), &mut [])
    }
}

impl<B: Bus<Hd44780>, D: DelayNs> Connection<B, D> {
    fn run(&mut self, pace: Pace, plan: AnyPlan<'_>, replies: &mut [u8]) -> Result<(), Error> {
        let result = self.link.run(pace, plan, replies);
        self.failed = result.is_err();
        result
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> Flush
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
    F: Canvas,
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

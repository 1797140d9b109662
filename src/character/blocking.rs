//! A character display's blocking methods. `asynch` mirrors this file.

use core::time::Duration;

use embedded_hal::delay::DelayNs;

use super::{
    Canvas, CharacterController, CharacterLcd,
    plan::{Scope, UNLIMITED},
    script::Script,
};
use crate::{
    Chip, Error, Progress, Switch,
    bus::{Bus, Nanos},
    hd44780::{Hd44780, Status},
};

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Bus<Hd44780>,
    D: DelayNs,
    F: Canvas,
{
    /// Resets the controller from any state, and leaves the glass blank. What has been written
    /// and drawn is kept for the next flush. If you leave this out, the first use of the bus does
    /// it.
    pub fn init(&mut self) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_init(script);
        self.run(script, scope, &mut [])
    }

    /// Makes the glass show what has been written and drawn.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.update(UNLIMITED)
    }

    /// Flushes for at most `budget` of bus time; the next call goes on from there. A picture that
    /// is half sent is finished before later changes are looked at.
    ///
    /// Each call sends at least one address and its data. Initialising, and getting back in step
    /// after an error, are never split.
    pub fn flush_for(&mut self, budget: Duration) -> Result<Progress, Error> {
        self.update(Nanos::of(budget).0)?;
        self.progress()
    }

    /// Restores the interface, modes, shift, CGRAM and picture of a controller that noise has
    /// scrambled, without clearing the glass.
    pub fn recover(&mut self) -> Result<(), Error> {
        let script = &mut Script::new();
        let (scope, fits) = self.script_recover(script);
        self.run(script, scope, &mut []).and(fits)
    }

    /// Sends an instruction now.
    ///
    /// The display switch, cursor, display shift and the KS0073's own modes are remembered, and
    /// restored by [`recover`](Self::recover). Other effects last until the driver next
    /// overwrites them.
    pub fn send(&mut self, instruction: impl Into<C::Instruction>) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_send(instruction.into(), script);
        self.run(script, scope, &mut [])
    }

    /// Switches a [`Backpack`](crate::hd44780::Backpack)'s backlight now. The other ready-made
    /// buses have none.
    pub fn set_backlight(&mut self, backlight: Switch) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_backlight(backlight, script);
        self.run(script, scope, &mut [])
    }

    /// Reads a chip's status without waiting for it. This does not build unless the bus can read.
    pub fn status(&mut self, chip: Chip) -> Result<Status, Error> {
        let (script, mut status) = (&mut Script::new(), [0]);
        let scope = self.script_status(chip, script)?;
        self.run(script, scope, &mut status)?;
        Ok(Status(status[0]))
    }

    /// Reads the controller's RAM back, within one line of DDRAM. This does not build unless the
    /// bus can read.
    pub fn read(&mut self, address: C::Address, bytes: &mut [u8]) -> Result<(), Error> {
        let script = &mut Script::new();
        let scope = self.script_read(address, bytes.len(), script)?;
        self.run(script, scope, bytes)
    }

    fn update(&mut self, budget: u32) -> Result<(), Error> {
        let script = &mut Script::new();
        let Some(scope) = self.script_flush(budget, script)? else { return Ok(()) };
        self.run(script, scope, &mut [])
    }

    #[inline(never)] // Every call shares one copy.
    fn run(&mut self, script: &mut Script, scope: Scope, replies: &mut [u8]) -> Result<(), Error> {
        let (link, pace, plan) = self.plan(script, scope)?;
        link.run(pace, plan, replies)
    }
}

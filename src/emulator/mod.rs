//! Pin-level models of the controllers, for testing firmware on the host.
//!
//! An [`Emulator`] hands out embedded-hal pins, buses and a delay that share one virtual clock.
//! It decodes their levels as the controller would, checks them against the datasheet's timing,
//! and shows the result as a [`Glass`]. It works with any driver, and shares no opcode or timing
//! constant with the drivers in this crate.
//!
//! ```
//! use embedded_hal::{delay::DelayNs, spi::SpiBus};
//! use monolcd::emulator::{Emulator, Frequency, Model};
//!
//! let lcd = Emulator::new(Model::nhd_12864ez());
//! let (mut spi, mut delay) = (lcd.spi(Frequency::mhz(1)), lcd.delay());
//! delay.delay_ms(40);
//! for (start, byte) in [(0xF8, 0x0C), (0xF8, 0x01), (0xFA, b'H'), (0xFA, b'i')] {
//!     spi.write(&[start, byte & 0xF0, byte << 4])?;
//!     delay.delay_ms(2);
//! }
//! lcd.glass().assert_text(&["Hi", "", "", ""]);
//! lcd.assert_no_violations();
//! # Ok::<(), monolcd::emulator::Fault>(())
//! ```

// Each module uses only those above it.
mod time;

mod line;

mod model;

mod glass;

mod checks;

mod controllers;

mod wires;

mod board;

mod hal;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod replay;

mod ready_wired;

use core::cell::RefMut;
use core::fmt;
use core::time::Duration;
use std::string::ToString;
use std::vec::Vec;

use board::Board;
pub use checks::{Access, Transfer, Violation, ViolationKind, Warning, WarningKind};
use controllers::Module;
pub use glass::{Difference, Glass};
use hal::Handle;
pub use hal::{Delay, Fault, I2c, Pin, Spi, SpiDevice};
pub use line::Line;
use model::Part;
pub use model::{
    Backpack, CellSize, ChipSelect, Family, Geometry, Interface, Model, Oscillator, ParseError,
    Rom, Supply,
};
pub use time::Frequency;
use time::{duration, nanos};
use wires::Expander;

/// An emulated module. Clones are handles on the same one.
#[derive(Clone)]
pub struct Emulator {
    handle: Handle,
}

impl Emulator {
    /// Powers a module up at time zero, with random RAM.
    pub fn new(model: Model) -> Self {
        Self { handle: Handle::new(Board::new(model, None)) }
    }

    fn module(&self) -> RefMut<'_, Module> {
        RefMut::map(self.handle.board(), |board| &mut board.module)
    }

    /// What is being emulated.
    pub fn model(&self) -> Model {
        self.module().model.clone()
    }

    /// A GPIO pin wired to `line`. Its calls take no time.
    ///
    /// # Panics
    ///
    /// If the line belongs to another [`Interface`].
    #[track_caller]
    pub fn pin(&self, line: Line) -> Pin {
        self.require(line);
        self.module().reset_is_wired |= line == Line::Reset;
        Pin::new(self.handle.clone(), line)
    }

    /// A delay that advances the virtual clock and returns at once.
    pub fn delay(&self) -> Delay {
        Delay::new(self.handle.clone())
    }

    /// An SPI bus on SID, SCLK and SOD, most significant bit first: mode 3 for a KS0073, and
    /// otherwise mode 0. The chip select is a separate [`pin`](Self::pin).
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::Serial`].
    #[track_caller]
    pub fn spi(&self, clock: Frequency) -> Spi {
        self.require(Line::Sclk);
        Spi::new(self.handle.clone(), clock)
    }

    /// That bus with CS as its select: active high on an ST7920, and otherwise active low.
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::Serial`].
    #[track_caller]
    pub fn spi_device(&self, clock: Frequency) -> SpiDevice {
        SpiDevice::new(self.spi(clock))
    }

    /// An I2C bus with `backpack` on it.
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::Parallel`], or the backpack is a 74HC595.
    #[track_caller]
    pub fn i2c(&self, backpack: Backpack, clock: Frequency) -> I2c {
        self.require(Line::E);
        assert!(backpack.part != Part::Hc595, "a 74HC595 is for `Model::with_shift_register`");
        self.handle.board().fit(backpack, Expander::new(backpack.part));
        I2c::new(self.handle.clone(), Some(backpack), clock)
    }

    /// An I2C bus with the module's own controller on it, at address 0x3E. It cannot be read.
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::I2c`].
    #[track_caller]
    pub fn native_i2c(&self, clock: Frequency) -> I2c {
        let interface = self.module().model.interface;
        assert!(interface == Interface::I2c, "only an AiP31068 or ST7032 has I2C of its own");
        I2c::new(self.handle.clone(), None, clock)
    }

    #[track_caller]
    fn require(&self, line: Line) {
        let interface = self.module().model.interface;
        assert!(
            interface.has(line),
            "{line} is not a line of the {interface:?} interface: see `Model::with_interface`",
        );
    }

    /// The time since power-on.
    pub fn now(&self) -> Duration {
        duration(self.module().checks.now)
    }

    /// Lets time pass.
    pub fn wait(&self, time: Duration) {
        self.module().checks.wait(nanos(time));
    }

    /// What the panel shows now. A blinking cursor follows the virtual clock.
    pub fn glass(&self) -> Glass {
        self.module().glass()
    }

    /// Runs `action`, and returns its result with the glass after each byte that it wrote.
    pub fn film<T>(&self, action: impl FnOnce() -> T) -> (T, Vec<Glass>) {
        self.module().film = Some(Vec::new());
        let result = action();
        (result, self.module().film.take().unwrap_or_default())
    }

    /// The bytes that crossed the bus since the last call, oldest first; at most the latest
    /// million.
    pub fn take_log(&self) -> Vec<Transfer> {
        core::mem::take(&mut self.module().checks.log).into()
    }

    /// Every breach of the datasheet's timing, up to the first 65,536.
    pub fn violations(&self) -> Vec<Violation> {
        self.module().checks.violations.clone()
    }

    /// Things that the datasheet does not promise but that may well work, up to the first 65,536.
    pub fn warnings(&self) -> Vec<Warning> {
        self.module().checks.warnings.clone()
    }

    /// Forgets the violations and warnings so far.
    pub fn clear_violations(&self) {
        self.module().checks.clear();
    }

    /// Panics with the first few violations, if there are any.
    #[track_caller]
    pub fn assert_no_violations(&self) {
        let violations = self.violations();
        let first: Vec<_> = violations.iter().take(10).map(ToString::to_string).collect();
        assert!(first.is_empty(), "{} timing violations:\n{}", violations.len(), first.join("\n"));
    }

    /// How many fallible steps have been tried: one for each pin call, and one for each byte of an
    /// SPI or I2C transfer, the I2C address included.
    pub fn steps(&self) -> u64 {
        self.handle.steps()
    }

    /// Lets that many more [`steps`](Self::steps) succeed, and fails the next one, once. The step
    /// that fails has no effect; the bytes before it in the same transfer do.
    pub fn fail_after(&self, steps: u64) {
        self.handle.fail_at(self.steps().checked_add(steps));
    }

    /// Holds the busy flag high, as an unplugged panel does. Writes are still taken.
    pub fn stick_busy_flag(&self) {
        self.module().stuck_busy = true;
    }

    /// Undoes [`stick_busy_flag`](Self::stick_busy_flag), and a pending
    /// [`fail_after`](Self::fail_after).
    pub fn clear_faults(&self) {
        self.module().stuck_busy = false;
        self.handle.fail_at(None);
    }

    /// Randomises RAM, modes, addresses and the position within a byte, as a burst of noise might.
    ///
    /// The ST7920's line reverse is left alone: it is a toggle that cannot be read, so only the
    /// reset pin could undo it.
    pub fn scramble(&self, seed: u64) {
        self.handle.board().scramble(seed);
    }
}

impl fmt::Debug for Emulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emulator").field("now", &self.now()).finish_non_exhaustive()
    }
}

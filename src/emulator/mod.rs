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

#[cfg(feature = "async")]
mod asynch;
mod backpack;
mod board;
mod chip;
mod controllers;
mod geometry;
mod glass;
mod hal;
mod i2c;
mod limits;
mod line;
mod model;
mod names;
mod parallel;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod replay;
mod report;
mod selects;
mod serial;
mod wiring;

use core::cell::{RefCell, RefMut};
use core::fmt;
use core::time::Duration;
use std::rc::Rc;
use std::string::ToString;
use std::vec::Vec;

pub use backpack::Backpack;
use board::Board;
pub use geometry::{CellSize, Geometry};
pub use glass::{Difference, Glass};
pub use hal::{Delay, Fault, Pin, Spi};
pub use i2c::I2c;
pub use line::Line;
pub use model::{Family, Frequency, Interface, Model, Oscillator, Rom, Supply};
pub use names::ParseError;
pub use report::{Access, Transfer, Violation, ViolationKind, Warning, WarningKind};
pub use selects::ChipSelect;

/// A time or an interval on the virtual clock. Signed, so that "long ago" is an ordinary value.
type Nanos = i64;

/// The time of something that has not happened.
const LONG_AGO: Nanos = -(1 << 61);

/// The end of the clock's range, about 73 years.
const FOREVER: Nanos = 1 << 61;

fn duration(nanos: Nanos) -> Duration {
    Duration::from_nanos(nanos.max(0) as u64)
}

fn nanos(duration: Duration) -> Nanos {
    duration.as_nanos().min(FOREVER as u128) as Nanos
}

/// An emulated module. Clones are handles on the same one.
#[derive(Clone)]
pub struct Emulator {
    board: Rc<RefCell<Board>>,
}

impl Emulator {
    /// Powers a module up at time zero, with random RAM.
    pub fn new(model: Model) -> Self {
        Self { board: Rc::new(RefCell::new(Board::new(model))) }
    }

    fn board(&self) -> RefMut<'_, Board> {
        self.board.borrow_mut()
    }

    /// What is being emulated.
    pub fn model(&self) -> Model {
        self.board().model.clone()
    }

    /// A GPIO pin wired to `line`. Its calls take no time.
    ///
    /// # Panics
    ///
    /// If the line belongs to the other [`Interface`].
    #[track_caller]
    pub fn pin(&self, line: Line) -> Pin {
        self.require(line);
        Pin::new(self.clone(), line)
    }

    /// A delay that advances the virtual clock and returns at once.
    pub fn delay(&self) -> Delay {
        Delay::new(self.clone())
    }

    /// An SPI bus on SID, SCLK and SOD, most significant bit first: mode 0 for an ST7920, mode 3
    /// for a KS0073. The chip select is a separate [`pin`](Self::pin).
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::Serial`].
    #[track_caller]
    pub fn spi(&self, clock: Frequency) -> Spi {
        self.require(Line::Sclk);
        Spi::new(self.clone(), clock)
    }

    /// An I2C bus with `backpack` on it.
    ///
    /// # Panics
    ///
    /// If the model's interface is not [`Interface::Parallel`].
    #[track_caller]
    pub fn i2c(&self, backpack: Backpack, clock: Frequency) -> I2c {
        self.require(Line::E);
        I2c::new(self.clone(), backpack, clock)
    }

    #[track_caller]
    fn require(&self, line: Line) {
        let interface = self.board().model.interface;
        assert!(
            line.interface().is_none_or(|needed| needed == interface),
            "{line} is not a line of the {interface:?} interface: see `Model::with_interface`",
        );
    }

    /// The time since power-on.
    pub fn now(&self) -> Duration {
        duration(self.board().now)
    }

    /// Lets time pass.
    pub fn wait(&self, time: Duration) {
        self.board().wait(nanos(time));
    }

    /// What the panel shows now. A blinking cursor follows the virtual clock.
    pub fn glass(&self) -> Glass {
        self.board().glass()
    }

    /// Runs `action`, and returns its result with the glass after each byte that it wrote.
    pub fn film<T>(&self, action: impl FnOnce() -> T) -> (T, Vec<Glass>) {
        self.board().film = Some(Vec::new());
        let result = action();
        (result, self.board().film.take().unwrap_or_default())
    }

    /// The bytes that crossed the bus since the last call, oldest first; at most the latest
    /// million.
    pub fn take_log(&self) -> Vec<Transfer> {
        core::mem::take(&mut self.board().journal.log).into()
    }

    /// Every breach of the datasheet's timing, up to the first 65,536.
    pub fn violations(&self) -> Vec<Violation> {
        self.board().journal.violations.clone()
    }

    /// Things that the datasheet does not promise but that may well work, up to the first 65,536.
    pub fn warnings(&self) -> Vec<Warning> {
        self.board().journal.warnings.clone()
    }

    /// Forgets the violations and warnings so far.
    pub fn clear_violations(&self) {
        let journal = &mut self.board().journal;
        journal.violations.clear();
        journal.warnings.clear();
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
        self.board().steps
    }

    /// Lets that many more [`steps`](Self::steps) succeed, and fails the next one, once. The step
    /// that fails has no effect; the bytes before it in the same transfer do.
    pub fn fail_after(&self, steps: u64) {
        let mut board = self.board();
        board.failing_step = board.steps.checked_add(steps);
    }

    /// Holds the busy flag high, as an unplugged panel does. Writes are still taken.
    pub fn stick_busy_flag(&self) {
        self.board().stuck_busy = true;
    }

    /// Undoes [`stick_busy_flag`](Self::stick_busy_flag), and a pending
    /// [`fail_after`](Self::fail_after).
    pub fn clear_faults(&self) {
        let mut board = self.board();
        board.stuck_busy = false;
        board.failing_step = None;
    }

    /// Randomises RAM, modes, addresses and the position within a byte, as a burst of noise might.
    ///
    /// The ST7920's line reverse is left alone: it is a toggle that cannot be read, so only the
    /// reset pin could undo it.
    pub fn scramble(&self, seed: u64) {
        self.board().scramble(seed);
    }
}

impl fmt::Debug for Emulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emulator").field("now", &self.now()).finish_non_exhaustive()
    }
}

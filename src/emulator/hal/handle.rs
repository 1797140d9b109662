//! What the pins and buses of one emulator share.

use core::cell::{Cell, RefCell, RefMut};
use core::fmt;
use std::rc::Rc;

use embedded_hal::{digital, i2c, spi};

use crate::emulator::board::Board;

struct Shared {
    board: RefCell<Board>,
    steps: Cell<u64>,
    failing_step: Cell<Option<u64>>,
}

#[derive(Clone)]
pub struct Handle(Rc<Shared>);

impl Handle {
    pub fn new(board: Board) -> Self {
        let board = RefCell::new(board);
        Self(Rc::new(Shared { board, steps: Cell::new(0), failing_step: Cell::new(None) }))
    }

    pub fn board(&self) -> RefMut<'_, Board> {
        self.0.board.borrow_mut()
    }

    /// Counts one fallible step.
    pub fn step(&self) -> Result<(), Fault> {
        let step = self.0.steps.replace(self.steps() + 1);
        if self.0.failing_step.get() == Some(step) { Err(Fault::Injected) } else { Ok(()) }
    }

    pub fn steps(&self) -> u64 {
        self.0.steps.get()
    }

    pub fn fail_at(&self, step: Option<u64>) {
        self.0.failing_step.set(step);
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emulator").finish_non_exhaustive()
    }
}

/// The error of every emulated pin and bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The failure that [`fail_after`](crate::emulator::Emulator::fail_after) asked for.
    Injected,
    /// Nothing answers at the I2C address that was used.
    NoAcknowledge,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Injected => "injected bus fault",
            Self::NoAcknowledge => "no device at that I2C address",
        })
    }
}

impl core::error::Error for Fault {}

impl digital::Error for Fault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        match self {
            Self::Injected => i2c::ErrorKind::Other,
            Self::NoAcknowledge => i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address),
        }
    }
}

//! A moment of a capture.

use core::fmt;
use core::time::Duration;

use crate::emulator::line::Line;

/// What a channel may be clipped to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// One of the module's lines, or of its shift register's.
    Line(Line),
    /// I2C data.
    Sda,
    /// I2C clock.
    Scl,
    /// The module's supply.
    Power,
}

impl Probe {
    /// Its place in a [`Sample`].
    pub const fn bit(self) -> u32 {
        match self {
            Self::Line(line) => line.bit(),
            Self::Sda => 1 << 29,
            Self::Scl => 1 << 30,
            Self::Power => 1 << 31,
        }
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => line.fmt(f),
            Self::Sda => f.pad("SDA"),
            Self::Scl => f.pad("SCL"),
            Self::Power => f.pad("VDD"),
        }
    }
}

/// The levels of the probes from one moment on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// Since the start of the capture.
    pub time: Duration,
    /// The probes that are high.
    pub high: u32,
    /// The probes that have a level at all.
    pub known: u32,
}

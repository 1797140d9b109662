//! What the emulator saw: bytes, violations and warnings.

use core::fmt;
use core::time::Duration;
use std::collections::VecDeque;
use std::vec::Vec;

use super::{Nanos, duration};

/// Which rule of the datasheet was broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// A write came too soon after power-on, and was lost.
    PowerOn,
    /// The function sets that open an HD44780's initialisation were too close together.
    InitWait,
    /// Reset was low too briefly.
    ShortReset,
    /// A write came while reset was low, and was lost.
    WriteInReset,
    /// A write came while the last instruction was still executing, and was lost.
    WriteWhileBusy,
    /// RAM was read while the last instruction was still executing.
    ReadWhileBusy,
    /// E or SCLK was high too briefly.
    ShortPulse,
    /// E or SCLK was low too briefly.
    ShortGap,
    /// Two rising edges of E or SCLK were too close together.
    ShortCycle,
    /// RS, R/W or a chip select changed too shortly before the strobe, or during it.
    AddressSetup,
    /// RS, R/W or a chip select changed too soon after the strobe.
    AddressHold,
    /// Data changed too shortly before the edge that samples it.
    DataSetup,
    /// Data changed too soon after the edge that samples it.
    DataHold,
    /// The MCU sampled the bus before the controller's data was valid.
    EarlyRead,
    /// A controller drove the data bus while the MCU or another controller did.
    BusContention,
}

impl fmt::Display for ViolationKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PowerOn => "write too soon after power-on",
            Self::InitWait => "short wait in the init sequence",
            Self::ShortReset => "short reset pulse",
            Self::WriteInReset => "write during reset",
            Self::WriteWhileBusy => "write while busy",
            Self::ReadWhileBusy => "read while busy",
            Self::ShortPulse => "short pulse",
            Self::ShortGap => "short gap between pulses",
            Self::ShortCycle => "short cycle",
            Self::AddressSetup => "address set-up time",
            Self::AddressHold => "address hold time",
            Self::DataSetup => "data set-up time",
            Self::DataHold => "data hold time",
            Self::EarlyRead => "read before the data is valid",
            Self::BusContention => "bus contention",
        })
    }
}

/// A breach of the datasheet's timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule.
    pub kind: ViolationKind,
    /// When it was broken.
    pub time: Duration,
    /// The interval that was given. Zero where the rule is not about an interval.
    pub measured: Duration,
    /// The least that the datasheet allows. Zero where the rule is not about an interval.
    pub limit: Duration,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.kind, self.time)?;
        if !self.limit.is_zero() {
            write!(f, ": {:?}, needs {:?}", self.measured, self.limit)?;
        }
        Ok(())
    }
}

/// What the datasheet does not promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The controller has no such instruction in its present mode, and ignored it.
    UnknownInstruction,
    /// One ST7920 function set changed more than one of DL, RE and G.
    SeveralModeBits,
    /// A KS0108 write relied on the column wrapping from 63 to 0.
    ColumnWrap,
    /// Data was written to a DDRAM address that the present mode does not have. It went to the
    /// start of the next line.
    NoSuchAddress,
    /// A bit of a serial frame that must be zero was not.
    Framing,
    /// An ST7920's clock ran while its chip select was low.
    ClockWhileDeselected,
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::UnknownInstruction => "instruction not valid in this mode",
            Self::SeveralModeBits => "more than one of DL, RE and G changed at once",
            Self::ColumnWrap => "write after the column wrapped",
            Self::NoSuchAddress => "write to an address between DDRAM lines",
            Self::Framing => "padding bits of a serial frame not zero",
            Self::ClockWhileDeselected => "clock while the chip select is low",
        })
    }
}

/// Something that the datasheet does not promise, but that may well work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    pub kind: WarningKind,
    /// When.
    pub time: Duration,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.kind, self.time)
    }
}

/// The four combinations of RS and R/W.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// An instruction was written.
    Command,
    /// RAM was written.
    Data,
    /// The status was read.
    ReadStatus,
    /// RAM was read.
    ReadData,
}

/// A byte that crossed the bus, to or from one controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// When its last bit was latched.
    pub time: Duration,
    /// The controller, counting from the left or the top.
    pub chip: usize,
    /// Its register and direction.
    pub access: Access,
    /// Its value. A lone nibble in 8-bit mode reads as `xF`, since D0 to D3 float high.
    pub byte: u8,
    /// What the controller took it for, such as `"function set"`, or `"lost"`. For people to read:
    /// the wording may change.
    pub name: &'static str,
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let access = match self.access {
            Access::Command => "command",
            Access::Data => "data",
            Access::ReadStatus => "status",
            Access::ReadData => "read",
        };
        let millis = self.time.as_secs_f64() * 1e3;
        write!(
            f,
            "{millis:12.6} ms  chip {}  {access:7} {:02X}  {}",
            self.chip, self.byte, self.name
        )
    }
}

/// Bounds that keep a long-running preview from filling memory.
const MAX_LOG: usize = 1_000_000;
const MAX_REPORTS: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Journal {
    pub log: VecDeque<Transfer>,
    pub violations: Vec<Violation>,
    pub warnings: Vec<Warning>,
}

impl Journal {
    pub fn transfer(&mut self, transfer: Transfer) {
        if self.log.len() == MAX_LOG {
            self.log.pop_front();
        }
        self.log.push_back(transfer);
    }

    pub fn violation(&mut self, kind: ViolationKind, time: Nanos, measured: Nanos, limit: Nanos) {
        let time = duration(time);
        // Eight data lines that change together are one fault.
        let mut same_instant =
            self.violations.iter().rev().take_while(|earlier| earlier.time == time);
        if self.violations.len() < MAX_REPORTS && !same_instant.any(|earlier| earlier.kind == kind)
        {
            self.violations.push(Violation {
                kind,
                time,
                measured: duration(measured),
                limit: duration(limit),
            });
        }
    }

    pub fn warning(&mut self, kind: WarningKind, time: Nanos) {
        if self.warnings.len() < MAX_REPORTS {
            self.warnings.push(Warning { kind, time: duration(time) });
        }
    }
}

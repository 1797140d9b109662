//! What the emulator saw: bytes, violations and warnings.

use core::fmt;
use core::time::Duration;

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
    /// Whether drivers that work in the field do the same.
    pub(crate) proven: bool,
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
    /// A serial frame overlapped the last instruction: from its first bit on an ST7920, or past
    /// its 20th on a KS0073. A model with an oscillator above the datasheet's does not warn.
    FrameOverlap,
    /// The clock was above the part's rating: 100 kHz for a PCF8574, 1.7 MHz for an MCP23008 or
    /// MCP23017, 400 kHz for a controller's own I2C, and 1,666 kHz for an NHD-12864EZ.
    FastClock,
    /// A period of a KS0073's serial clock was over 20 µs.
    SlowClock,
    /// A KS0108 was written to before its reset pin, which is wired, had been low.
    NoReset,
    /// An ST7920 or KS0073 on 5 V was driven by 3 V logic. It needs 0.7 of its supply.
    LogicLevel,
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
            Self::FrameOverlap => "serial frame sent while the last instruction was executing",
            Self::FastClock => "clock above the part's rating",
            Self::SlowClock => "serial clock below the datasheet's slowest",
            Self::NoReset => "write before any reset pulse",
            Self::LogicLevel => "3 V logic on a 5 V module",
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

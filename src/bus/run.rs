//! A run: bytes that follow each other at one pace, which a bus sends in one loop.

use super::{Cycle, Framing, Interface, Micros, Register, Strobe, Transport};

/// One byte, and where it goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Access {
    pub byte: u8,
    /// [`Cycle::select`], with RS in the top bit, so that one comparison finds any change.
    lines: u8,
}

const RS: u8 = 0x80;
/// In microseconds: hundreds of times what any controller needs, with room to add a strobe.
const LONGEST_GAP: u32 = 65_000;

impl Access {
    pub const fn new(register: Register, byte: u8, select: u8) -> Self {
        Self { byte, lines: select & !RS | if matches!(register, Register::Data) { RS } else { 0 } }
    }

    pub const fn command(byte: u8, select: u8) -> Self {
        Self::new(Register::Command, byte, select)
    }

    pub const fn data(byte: u8, select: u8) -> Self {
        Self::new(Register::Data, byte, select)
    }

    pub const fn of(cycle: Cycle) -> Self {
        Self::new(cycle.register, cycle.byte, cycle.select)
    }

    pub const fn register(self) -> Register {
        if self.lines & RS == 0 { Register::Command } else { Register::Data }
    }

    pub const fn select(self) -> u8 {
        self.lines & !RS
    }

    /// Whether both go to the same register of the same chip.
    pub const fn goes_with(self, other: Self) -> bool {
        self.lines == other.lines
    }
}

/// How a controller takes serial bytes. A parallel bus ignores this.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Serial {
    /// Each has its sync byte, and may start while the last is carried out.
    Overlapped,
    /// Each has its sync byte, and starts once the last has been carried out.
    Apart,
    /// Overlapped, with a sync byte only where the register changes. The byte after one comes at
    /// least this many microseconds after the byte before.
    Bursts { across_sync: u32 },
}

/// The part of a controller's timing that applies to every byte.
#[derive(Debug, Clone, Copy)]
pub struct Pace {
    pub strobe: Strobe,
    pub serial: Serial,
}

impl Pace {
    pub const fn new(strobe: Strobe) -> Self {
        Self { strobe, serial: Serial::Overlapped }
    }

    pub const fn cycle(&self, access: Access, framing: Framing) -> Cycle {
        let (register, select) = (access.register(), access.select());
        Cycle { register, byte: access.byte, select, framing, strobe: self.strobe }
    }

    /// How long `bus` must pause before a write, to a chip that needs `busy` microseconds.
    #[inline]
    pub fn pause<C, B: Transport<C> + ?Sized>(&self, bus: &B, busy: u32, framing: Framing) -> u32 {
        let busy = match (B::INTERFACE, self.serial) {
            (Interface::Serial, Serial::Apart) => return busy,
            (Interface::Serial, Serial::Bursts { across_sync })
                if framing != Framing::Continued =>
            {
                busy.max(across_sync)
            }
            _ => busy,
        };
        busy.saturating_sub(bus.lead_micros(self.cycle(Access::data(0, 0), framing)).0)
    }
}

/// Bytes to write one after another, such as an address and the data that goes there.
#[derive(Debug, Clone, Copy)]
pub struct Run<'a> {
    pub(crate) accesses: &'a [Access],
    pub(crate) pace: Pace,
    /// The microseconds that the controller needs before the first byte, and before each other.
    pub(crate) owed: u32,
    pub(crate) gap: u32,
}

/// The microseconds that one bus must pause for before the bytes of a run. Those within it are
/// 16 bits wide, which an AVR compares in a fifth of the time.
#[derive(Clone, Copy)]
pub struct Pauses {
    pub first: u32,
    pub synced: u16,
    /// `None` if every byte has its sync byte.
    pub continued: Option<u16>,
}

impl Pauses {
    pub const NONE: Self = Self { first: 0, synced: 0, continued: None };

    /// The pause before `access`, and its framing.
    #[inline]
    pub fn before(&self, access: Access, previous: Option<Access>) -> (u32, Framing) {
        match (previous, self.continued) {
            (None, _) => (self.first, Framing::First),
            (Some(previous), Some(pause)) if previous.goes_with(access) => {
                (pause.into(), Framing::Continued)
            }
            _ => (self.synced.into(), Framing::Synced),
        }
    }
}

impl<'a> Run<'a> {
    /// Bytes for a controller that is ready for each.
    pub(crate) const fn at_once(accesses: &'a [Access], pace: Pace) -> Self {
        Self { accesses, pace, owed: 0, gap: 0 }
    }

    /// Each write, after the time that `bus` must pause for before it starts that write. The
    /// bus's [`lead_time`](Transport::lead_time) has already been taken off.
    pub fn cycles<C, B: Transport<C> + ?Sized>(
        &self,
        bus: &B,
    ) -> impl Iterator<Item = (Micros, Cycle)> + use<'a, C, B> {
        let (pauses, pace, mut previous) = (self.pauses(bus), self.pace, None);
        self.accesses.iter().map(move |&access| {
            let (pause, framing) = pauses.before(access, previous.replace(access));
            (Micros(pause), pace.cycle(access, framing))
        })
    }

    #[inline]
    pub(crate) fn pauses<C, B: Transport<C> + ?Sized>(&self, bus: &B) -> Pauses {
        let Self { pace, owed, gap, .. } = *self;
        let bursts =
            matches!((B::INTERFACE, pace.serial), (Interface::Serial, Serial::Bursts { .. }));
        let within = |framing| pace.pause(bus, gap, framing).min(LONGEST_GAP) as u16;
        Pauses {
            first: pace.pause(bus, owed, Framing::First),
            synced: within(Framing::Synced),
            continued: bursts.then(|| within(Framing::Continued)),
        }
    }
}

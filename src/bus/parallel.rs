//! The 6800-style parallel bus that all the families use.

use embedded_hal::digital::PinState;

use super::{Cycle, Interface, Nanos, Operation, Port, Register, gpio::Hold};
use crate::Error;

/// How long every line stays put after E falls. The longest that any datasheet asks for is 20 ns.
const WRITE_HOLD: Nanos = Nanos(20);
/// Also lets the controller's outputs turn off before ours turn on.
const READ_HOLD: Nanos = Nanos(200);

pub trait Lines {
    type Data: Port;
    const READS: bool;

    fn data(&mut self) -> &mut Self::Data;
    /// Sets R/W, RS and any chip selects.
    fn address(&mut self, read: bool, register: Register, select: u8) -> Result<(), Error>;
    /// Raises the enable lines that `select` names, or lowers them all.
    fn enable(&mut self, high: bool, select: u8) -> Result<(), Error>;
    fn reset(&mut self, high: bool) -> Result<(), Error>;
}

/// How many phases it takes to write or read a whole byte.
#[inline(always)]
pub const fn byte_phases(interface: Interface) -> u8 {
    if matches!(interface, Interface::FourBit) { 6 } else { 3 }
}

/// One phase of an operation. Each pulse of E is three: set up, raise, lower.
#[inline]
pub fn phase<L: Lines>(lines: &mut L, operation: Operation, phase: u8, reply: &mut u8) -> Hold {
    let phases = byte_phases(L::Data::INTERFACE);
    match operation {
        Operation::Write(cycle) if phase < phases => write(lines, cycle, phase).map(Some),
        Operation::WriteOnce(cycle) if phase < 3 => write(lines, cycle, phase).map(Some),
        Operation::Read(cycle) if phase < phases => read(lines, cycle, phase, reply).map(Some),
        Operation::Idle if phase == 0 => lines.enable(false, 0).map(|()| Some(READ_HOLD)),
        Operation::Idle => {
            lines.address(false, Register::Command, 0)?;
            lines.data().write(0).map(|()| None)
        }
        Operation::Reset(level) => lines.reset(level == PinState::High).map(|()| None),
        _ => Ok(None),
    }
}

#[inline]
fn write(lines: &mut impl Lines, cycle: Cycle, phase: u8) -> Result<Nanos, Error> {
    match phase {
        0 => {
            lines.address(false, cycle.register, cycle.select)?;
            lines.data().write(cycle.byte).map(|()| cycle.strobe.low())
        }
        3 => lines.data().write(cycle.byte << 4).map(|()| cycle.strobe.low()),
        1 | 4 => lines.enable(true, cycle.select).map(|()| cycle.strobe.high()),
        _ => lines.enable(false, cycle.select).map(|()| WRITE_HOLD),
    }
}

#[inline]
fn read(lines: &mut impl Lines, cycle: Cycle, phase: u8, reply: &mut u8) -> Result<Nanos, Error> {
    match phase {
        0 => {
            lines.data().release()?;
            lines.address(true, cycle.register, cycle.select).map(|()| cycle.strobe.low())
        }
        3 => Ok(cycle.strobe.low()),
        1 | 4 => lines.enable(true, cycle.select).map(|()| cycle.strobe.high()),
        _ => {
            let levels = lines.data().read()?;
            *reply = if phase == 2 { levels } else { *reply & 0xF0 | levels >> 4 };
            lines.enable(false, cycle.select).map(|()| READ_HOLD)
        }
    }
}

//! What an ST7920's serial buses share.

use embedded_hal::digital::PinState;

use crate::{
    Error,
    bus::{
        Framing, Operation,
        pin::Line,
        run::{Access, Pace},
    },
};

/// The microseconds before CS falls. The datasheet asks for 60 ns. But CS low also clears the shift
/// register, so give the chip a period of its own clock to take the last byte.
pub const SELECT_HOLD: u32 = 3;

pub fn wire_bits(framing: Framing) -> u8 {
    if framing == Framing::Continued { 16 } else { 24 }
}

/// What an operation comes to on a serial bus.
pub enum Control {
    Write(Access, Pace),
    /// With no CS, a lone sync byte resets the bit counter.
    Resync,
    Deselect,
    Nothing,
}

impl Control {
    /// Also drives `reset`, if that is what `operation` is about.
    #[inline]
    pub fn of<CS: Line>(operation: Operation, reset: &mut impl Line) -> Result<Self, Error> {
        Ok(match operation {
            Operation::Write(cycle) | Operation::WriteOnce(cycle) => {
                Self::Write(Access::of(cycle), Pace::new(cycle.strobe))
            }
            Operation::Idle if !CS::WIRED => Self::Resync,
            Operation::Idle | Operation::End if CS::WIRED => Self::Deselect,
            Operation::Reset(level) => {
                reset.drive(level == PinState::High).map(|()| Self::Nothing)?
            }
            _ => Self::Nothing,
        })
    }
}

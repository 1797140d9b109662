//! The serial framing that the ST7920 and the KS0073 share.

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use super::{Micros, Nanos, Register, Strobe, brief::Phase, pin::Line};
use crate::Error;

/// Five ones, then R/W, RS and a zero.
pub const SYNC_COMMAND: u8 = 0xF8;
const SYNC_DATA: u8 = 0xFA;

/// A sync byte, then each half of `byte` padded with zeros, the high half first.
#[inline]
pub fn frame(register: Register, byte: u8) -> [u8; 3] {
    let sync = if register == Register::Data { SYNC_DATA } else { SYNC_COMMAND };
    [sync, byte & 0xF0, byte << 4]
}

/// The time that [`shift_out`] waits for over `bits`.
pub const fn micros_of(bits: u8, strobe: Strobe) -> Micros {
    let period = Phase::low(strobe).micros() + Phase::high(strobe).micros();
    Micros((period as u16 * bits as u16) as u32)
}

pub const fn time_of(bits: u8, strobe: Strobe) -> Nanos {
    micros_of(bits, strobe).nanos()
}

/// Clocks out `byte`, highest bit first, for a chip that samples as the clock rises. It stays high.
pub fn shift_out(
    (sclk, sid): (&mut impl OutputPin, &mut impl OutputPin),
    mut byte: u8,
    strobe: Strobe,
    delay: &mut impl DelayNs,
) -> Result<(), Error> {
    let (low, high) = (Phase::low(strobe), Phase::high(strobe));
    for _ in 0..8_u8 {
        sclk.drive(false)?;
        sid.drive(byte & 0x80 != 0)?;
        low.wait(delay);
        sclk.drive(true)?;
        high.wait(delay);
        byte <<= 1;
    }
    Ok(())
}

/// The same as [`shift_out`], line for line.
#[cfg(feature = "async")]
pub async fn shift_out_async(
    (sclk, sid): (&mut impl OutputPin, &mut impl OutputPin),
    mut byte: u8,
    strobe: Strobe,
    delay: &mut impl embedded_hal_async::delay::DelayNs,
) -> Result<(), Error> {
    let (low, high) = (Phase::low(strobe), Phase::high(strobe));
    for _ in 0..8_u8 {
        sclk.drive(false)?;
        sid.drive(byte & 0x80 != 0)?;
        low.wait_async(delay).await;
        sclk.drive(true)?;
        high.wait_async(delay).await;
        byte <<= 1;
    }
    Ok(())
}

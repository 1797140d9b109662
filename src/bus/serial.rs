//! The serial framing that the ST7920 and the KS0073 share.

use super::Register;

/// Five ones, then R/W, RS and a zero.
pub const SYNC_COMMAND: u8 = 0xF8;
const SYNC_DATA: u8 = 0xFA;

/// A sync byte, then each half of `byte` padded with zeros, the high half first.
#[inline(always)]
pub fn frame(register: Register, byte: u8) -> [u8; 3] {
    let sync = if register == Register::Data { SYNC_DATA } else { SYNC_COMMAND };
    [sync, byte & 0xF0, byte << 4]
}

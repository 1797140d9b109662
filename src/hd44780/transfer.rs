//! Bytes that are put together for the wire.

/// The I2C clocks of a byte and its acknowledge.
pub const BYTE_CLOCKS: u8 = 9;

pub struct Transfer<const BYTES: usize> {
    length: u8,
    bytes: [u8; BYTES],
}

impl<const BYTES: usize> Transfer<BYTES> {
    pub const fn new() -> Self {
        Self { length: 0, bytes: [0; BYTES] }
    }

    pub fn room(&self) -> usize {
        BYTES - usize::from(self.length)
    }

    /// Does nothing if there is no room.
    pub fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(usize::from(self.length)) {
            *place = byte;
            self.length += 1;
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length.into()).unwrap_or_default()
    }
}

//! The ST7032's instruction table 1, which sets up the voltages that drive the glass.

use super::controller::bit;
use crate::emulator::model::Supply;

/// The contrast register after a reset.
const RESET_CONTRAST: u8 = 0b10_0000;

#[derive(Default)]
pub struct Drive {
    booster: bool,
    follower: bool,
    pub icons: bool,
    /// `None` until it is written.
    pub contrast: Option<u8>,
}

impl Drive {
    /// `None` for an instruction that both tables share.
    pub fn command(&mut self, byte: u8) -> Option<&'static str> {
        let contrast = self.contrast.unwrap_or(RESET_CONTRAST);
        Some(match byte >> 4 {
            0b0001 => "bias and frame rate",
            0b0101 => {
                (self.icons, self.booster) = (bit(byte, 3), bit(byte, 2));
                self.contrast = Some((byte & 0b11) << 4 | contrast & 0x0F);
                "power, icons and contrast"
            }
            0b0110 => {
                self.follower = bit(byte, 3);
                "follower control"
            }
            0b0111 => {
                self.contrast = Some(contrast & 0x30 | byte & 0x0F);
                "contrast"
            }
            _ => return None,
        })
    }

    /// The glass needs about 5 V, which a lower supply reaches only through the booster.
    pub fn shows_dots(&self, supply: Supply) -> bool {
        self.follower && self.contrast.is_some() && (self.booster || supply == Supply::FiveVolts)
    }
}

//! The colours of common panels.

use embedded_graphics::pixelcolor::{Rgb888, RgbColor};

/// The colours of a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub(super) background: Rgb888,
    pub(super) off: Rgb888,
    pub(super) on: Rgb888,
}

impl Theme {
    /// Dark dots on yellow-green STN, the default.
    pub const YELLOW_GREEN: Self = Self::from_hex([0xA8C64E, 0x9DBA47, 0x1E2D14]);
    /// White dots on blue.
    pub const BLUE: Self = Self::from_hex([0x1F3FD8, 0x1A37C4, 0xE8F0FF]);
    /// Black dots on grey-white FSTN.
    pub const WHITE: Self = Self::from_hex([0xDCE2DE, 0xCFD6D2, 0x1A1D22]);
    /// Amber dots on black.
    pub const AMBER: Self = Self::from_hex([0x140C04, 0x241608, 0xFFB020]);

    /// Your own colours: of the bare glass, of a dot that is off, and of one that is on.
    pub const fn new(background: Rgb888, off: Rgb888, on: Rgb888) -> Self {
        Self { background, off, on }
    }

    const fn from_hex([background, off, on]: [u32; 3]) -> Self {
        const fn color(hex: u32) -> Rgb888 {
            let [_, red, green, blue] = hex.to_be_bytes();
            Rgb888::new(red, green, blue)
        }
        Self::new(color(background), color(off), color(on))
    }

    /// The same glass with its backlight off.
    pub(super) fn unlit(self) -> Self {
        let dim = |color: Rgb888| Rgb888::new(color.r() / 2, color.g() / 2, color.b() / 2);
        Self::new(dim(self.background), dim(self.off), dim(self.on))
    }
}

impl Default for Theme {
    fn default() -> Self {
        Self::YELLOW_GREEN
    }
}

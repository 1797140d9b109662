//! The choices that make up a model.

use crate::emulator::line::{BACKLIGHT, Line, RESET, SERIAL};
use crate::emulator::time::Frequency;

/// A family of controllers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// KS0108 and its equivalents.
    Ks0108,
    /// ST7920.
    St7920,
    /// HD44780, KS0066 and SPLC780, and the AiP31068 and ST7032, which put it on I2C.
    Hd44780,
    /// KS0073 and KS0074.
    Ks0073,
}

/// The bus that a module listens to. A strap chooses it: PSB on an ST7920, IM on a KS0073.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interface {
    /// 8-bit or 4-bit. As on the chip, a function set chooses which.
    Parallel,
    /// Clock and data.
    Serial,
    /// The controller's own I2C port. A backpack is on the parallel bus.
    I2c,
}

impl Interface {
    pub(crate) fn has(self, line: Line) -> bool {
        match line.bit() {
            RESET | BACKLIGHT => true,
            bit if bit & SERIAL != 0 => self == Self::Serial,
            _ => self == Self::Parallel,
        }
    }
}

/// The supply voltage, which sets the limits of the bus timing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Supply {
    /// 2.7 to 4.5 V, where the bus is slowest.
    #[default]
    ThreeVolts,
    /// 4.5 to 5.5 V.
    FiveVolts,
}

/// The controller's own clock, which sets how long it stays busy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Oscillator {
    /// The slowest that the datasheet allows.
    #[default]
    Slowest,
    /// The one that the datasheet's instruction times are given for.
    Typical,
    /// Any other. An ST7920 at 2 MHz keeps up with Klipper's 20 µs a byte, as real ones do.
    At(Frequency),
}

/// The character generator ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rom {
    /// HD44780, Japanese.
    A00,
    /// HD44780, European.
    A02,
    /// ST7920-0A, traditional Chinese. The shapes are Unifont's, standing in for the real ones.
    Big5,
    /// ST7920-0B, simplified Chinese, with the same stand-in.
    Gb2312,
    /// HD44780, English and Russian, as on Winstar's and MELT's modules. Outside ASCII the shapes
    /// are stand-ins, most from the bundled cell font.
    Cyrillic,
    /// KS0073, with the same stand-ins.
    Ks0073,
}

/// How a module differs from the others of its family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    Usual,
    Nhd12864ez,
    Aip31068,
    GroveRgb,
    St7032,
}

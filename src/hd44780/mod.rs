//! The HD44780 and its equivalents, such as the KS0066, the SPLC780 and the AiP31068.
//!
//! The display types are [`CharacterLcd`](crate::CharacterLcd) and [`RomLcd`](crate::RomLcd). The
//! buses here also serve a [KS0073 or KS0074](crate::ks0073), and an [ST7032](crate::st7032).
//!
//! | The module is on | Bus |
//! |---|---|
//! | Parallel pins | [`Pins`] |
//! | An I2C backpack or shield: PCF8574, MCP23008 or MCP23017 | [`Backpack`] |
//! | A 74HC595 backpack | [`ShiftRegister`] |
//! | I2C, with no backpack | [`NativeI2c`], or [`GroveRgb`] |

mod backpack;
mod grove;
pub(crate) mod instruction;
mod native_i2c;
mod pin_map;
mod pins;
mod rom;
mod shift_register;
mod timing;
mod transfer;

pub use backpack::Backpack;
pub use grove::GroveRgb;
pub use instruction::{Address, Instruction, Status};
pub use native_i2c::NativeI2c;
pub use pin_map::{ExpanderPins, PinMap};
pub use pins::Pins;
pub use rom::Rom;
pub use shift_register::ShiftRegister;
pub use timing::Timing;

/// The controller of a module with a font 8 or 10 dots high, and one or two chips.
///
/// Plain `Hd44780` is also the `C` of every character module's [`Bus<C>`](crate::bus::Bus).
#[derive(Debug, Clone, Copy)]
pub struct Hd44780<const FONT_HEIGHT: usize = 8, const CHIPS: usize = 1> {
    /// How many cells the display has moved left.
    pub(crate) shift: u8,
}

impl<const FONT_HEIGHT: usize, const CHIPS: usize> Hd44780<FONT_HEIGHT, CHIPS> {
    pub(crate) const NEW: Self = Self { shift: 0 };
}

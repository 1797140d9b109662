//! The character modules.

use crate::{
    CharacterModule,
    hd44780::{Hd44780, Timing},
    ks0073::Ks0073,
    st7032::St7032,
};

/// The HY-1602H: 16x2, with the A00 ROM and the slowest timing in its guide. **Its pin 1 is VDD**,
/// where most modules have ground.
pub const HY_1602H: CharacterModule<Hd44780, 16, 2> = HD44780_16X2.with_timing(Timing::SLOW);

/// A KS0074 or KS0073 in four-line mode, with a 20x4 panel.
pub const KS0074: CharacterModule<Ks0073, 20, 4> = CharacterModule::ks0073();

/// A 16x2 AiP31068 panel, such as the Grove and DFRobot ones, for
/// [`NativeI2c`](crate::hd44780::NativeI2c) or [`GroveRgb`](crate::hd44780::GroveRgb).
#[doc(alias = "grove")]
pub const AIP31068_16X2: CharacterModule<Hd44780, 16, 2> = HD44780_16X2.with_timing(Timing::KS0073);

/// An 8x2 ST7032 panel at 3.3 V, such as the AQM0802A.
pub const ST7032_8X2: CharacterModule<St7032, 8, 2> = CharacterModule::st7032();

/// A 16x2 ST7032 panel at 3.3 V, such as the AQM1602.
pub const ST7032_16X2: CharacterModule<St7032, 16, 2> = CharacterModule::st7032();

/// An 8x1 HD44780 panel.
pub const HD44780_8X1: CharacterModule<Hd44780, 8, 1> = CharacterModule::hd44780();

/// The rarer kind of 16x1 HD44780 panel, which is one line to the controller.
pub const HD44780_16X1: CharacterModule<Hd44780, 16, 1> = CharacterModule::hd44780();

/// The usual 16x1 HD44780 panel, whose right half is the controller's second line.
pub const HD44780_16X1_SPLIT: CharacterModule<Hd44780, 16, 1> = CharacterModule::hd44780_split();

/// An 8x2 HD44780 panel.
pub const HD44780_8X2: CharacterModule<Hd44780, 8, 2> = CharacterModule::hd44780();

/// A 16x2 HD44780 panel.
pub const HD44780_16X2: CharacterModule<Hd44780, 16, 2> = CharacterModule::hd44780();

/// A 20x2 HD44780 panel.
pub const HD44780_20X2: CharacterModule<Hd44780, 20, 2> = CharacterModule::hd44780();

/// A 24x2 HD44780 panel.
pub const HD44780_24X2: CharacterModule<Hd44780, 24, 2> = CharacterModule::hd44780();

/// A 40x2 HD44780 panel.
pub const HD44780_40X2: CharacterModule<Hd44780, 40, 2> = CharacterModule::hd44780();

/// A 16x4 HD44780 panel.
pub const HD44780_16X4: CharacterModule<Hd44780, 16, 4> = CharacterModule::hd44780();

/// A 20x4 HD44780 panel.
pub const HD44780_20X4: CharacterModule<Hd44780, 20, 4> = CharacterModule::hd44780();

/// A 40x4 panel: two HD44780s, on E1 and E2, with eight CGRAM slots each.
pub const HD44780_40X4: CharacterModule<Hd44780<8, 2>, 40, 4> = CharacterModule::hd44780_dual();

//! The ST7032: an HD44780 with its own supply for the glass, so that contrast is an instruction.
//!
//! The display type is [`CharacterLcd`](crate::CharacterLcd), on
//! [`NativeI2c`](crate::hd44780::NativeI2c) or a parallel bus. Tie the reset pin high.
//!
//! ```
//! use core::fmt::Write;
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//! use monolcd::{CharacterLcd, Error, bus::ClockRate, hd44780::NativeI2c, modules, st7032};
//!
//! fn greet(i2c: impl I2c, delay: impl DelayNs) -> Result<(), Error> {
//!     let bus = NativeI2c::new(i2c, 0x3E, ClockRate::khz(100));
//!     let mut lcd = CharacterLcd::new(modules::ST7032_16X2, bus, delay);
//!     write!(lcd, "Hello")?;
//!     lcd.flush()?;
//!     lcd.send(st7032::Instruction::Contrast { level: 40 })
//! }
//! ```

use crate::{
    CharacterController, CharacterModule, Direction, Switch,
    bus::plan::Action,
    character::{
        FiveByEight,
        controller::{Memory, Scripts, Start},
        script::Script,
        tile::Shape,
    },
    hd44780::{self, Address, Hd44780, Rom, Timing, instruction::Location},
};

/// The bit of the function set that selects the instructions below.
const IS: u8 = 0x01;
/// A bias of 1/5, and the middle frame rate.
const OSCILLATOR: u8 = 0x14;
const POWER_AND_HIGH_CONTRAST: u8 = 0x50;
/// On, at the middle ratio.
const FOLLOWER: u8 = 0x6C;
const LOW_CONTRAST: u8 = 0x70;
const HIGHEST_CONTRAST: u8 = 63;
/// The microseconds that the glass's supply takes to settle.
const SETTLING: u32 = 200_000;

/// The controller of an ST7032 module.
#[derive(Debug, Clone, Copy)]
pub struct St7032 {
    basic: Hd44780,
    contrast: u8,
    booster: Switch,
}

/// An ST7032 instruction. The driver remembers it, and restores it after an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// One that the HD44780 has too. [`send`](crate::CharacterLcd::send) also takes those bare.
    Basic(hd44780::Instruction),
    /// Sets the contrast.
    Contrast {
        /// From 0, the faintest, to 63. More counts as 63.
        level: u8,
    },
}

impl From<hd44780::Instruction> for Instruction {
    fn from(instruction: hd44780::Instruction) -> Self {
        Self::Basic(instruction)
    }
}

impl<const COLUMNS: usize, const ROWS: usize> CharacterModule<St7032, COLUMNS, ROWS> {
    /// An ST7032 panel at 3.3 V, with a contrast of 35. The chip comes with several ROMs, so it
    /// has [`Rom::Unknown`].
    pub const fn st7032() -> Self {
        let controller = St7032 { basic: Hd44780::NEW, contrast: 35, booster: Switch::On };
        Self::of(controller, Self::USUAL_GEOMETRY, Timing::DATASHEET, Rom::Unknown)
    }

    /// Sets the contrast that the panel starts with, as [`Instruction::Contrast`] does.
    #[must_use]
    pub const fn with_contrast(mut self, level: u8) -> Self {
        self.controller.set_contrast(level);
        self
    }

    /// Switches the voltage booster. It starts on, as 3.3 V needs; **switch it off at 5 V**.
    #[must_use]
    pub const fn with_booster(mut self, booster: Switch) -> Self {
        self.controller.booster = booster;
        self
    }
}

impl FiveByEight for St7032 {}

impl St7032 {
    const fn set_contrast(&mut self, level: u8) {
        self.contrast = if level > HIGHEST_CONTRAST { HIGHEST_CONTRAST } else { level };
    }

    fn write_contrast(&self, script: &mut Script<'_>) {
        script.command(LOW_CONTRAST | self.contrast & 0x0F);
        script.command(POWER_AND_HIGH_CONTRAST | (self.booster as u8) << 2 | self.contrast >> 4);
    }
}

impl CharacterController for St7032 {
    type Instruction = Instruction;
    type Address = Address;
}

impl Scripts<Self> for St7032 {
    const SHAPE: Shape = Shape { width: 5, height: 8 };
    type Memories = [Memory; 1];
    const MEMORIES: [Memory; 1] = [Memory::NEW];

    fn function_set(&self, script: &Script<'_>) -> u8 {
        script.function_set()
    }

    fn configure(&self, start: Start, script: &mut Script<'_>) {
        script.command(script.function_set() | IS);
        script.command(OSCILLATOR);
        self.write_contrast(script);
        script.command(FOLLOWER);
        if start.may_be_powering_up() {
            script.on_bus(Action::Wait, SETTLING);
        }
        script.command(script.function_set());
    }

    fn restore(&self, script: &mut Script<'_>) {
        self.basic.restore(script);
    }

    fn shift(&mut self, direction: Direction, script: &mut Script<'_>) {
        self.basic.shift(direction, script);
    }

    fn unshift(&mut self) {
        self.basic.unshift();
    }

    fn encode(
        &mut self,
        instruction: Instruction,
        script: &mut Script<'_>,
    ) -> Option<hd44780::Instruction> {
        match instruction {
            Instruction::Basic(basic) => return Some(basic),
            Instruction::Contrast { level } => self.set_contrast(level),
        }
        script.command(script.function_set() | IS);
        self.write_contrast(script);
        script.command(script.function_set());
        None
    }

    fn locate(address: Address) -> Location {
        address.location()
    }
}

//! The description of a module.

mod backpack;
mod geometry;
mod names;
mod options;
mod selects;

use std::collections::BTreeMap;

use embedded_graphics::geometry::Size;
use embedded_hal::digital::PinState;

pub use backpack::Backpack;
pub(super) use backpack::Part;
pub(super) use geometry::Run;
pub use geometry::{CellSize, Geometry};
pub(super) use options::Variant;
pub use options::{Family, Interface, Oscillator, Rom, Supply};
pub use selects::{ChipSelect, ParseError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Panel {
    Ks0108 { selects: ChipSelect, mirrored: [bool; 4] },
    St7920 { size: Size, guide_instructions: bool },
    Hd44780 { geometry: Geometry, cell: CellSize },
    Ks0073 { geometry: Geometry, cell: CellSize, ie: PinState },
}

/// What to emulate: a panel, its controllers and their conditions.
///
/// A model starts as the worst case that the datasheet allows: the slowest oscillator, and the bus
/// limits of a 3 V supply. It can be parsed from the command line's names: `el-12864a`,
/// `gdm12864a`, `nhd-12864ez`, `hy-1602h`, `ks0074`, `ks0108-192x64`, `st7920-192x32`,
/// `hd44780-20x4`, `hd44780-16x1-split`, `ks0073-24x2`, `aip31068-16x2`, `grove-rgb`,
/// `st7032-8x2` and so on.
///
/// # Panics
///
/// Each `with_` method panics if the controller has no such option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Model {
    pub(crate) panel: Panel,
    pub(crate) interface: Interface,
    pub(crate) variant: Variant,
    pub(crate) shift_register: Option<Backpack>,
    /// `None` for one that [`Rom`] does not list.
    pub(crate) rom: Option<Rom>,
    pub(crate) own_characters: BTreeMap<u8, char>,
    pub(crate) supply: Supply,
    /// That of the MCU's outputs, if it is not the module's.
    pub(crate) logic_level: Option<Supply>,
    pub(crate) oscillator: Oscillator,
    pub(crate) seed: u64,
}

impl Model {
    pub(crate) fn of(panel: Panel) -> Self {
        let (interface, rom) = match panel {
            Panel::St7920 { .. } => (Interface::Serial, Some(Rom::Big5)),
            Panel::Ks0108 { .. } => (Interface::Parallel, None),
            Panel::Hd44780 { .. } => (Interface::Parallel, Some(Rom::A00)),
            Panel::Ks0073 { .. } => (Interface::Parallel, Some(Rom::Ks0073)),
        };
        Self {
            panel,
            interface,
            variant: Variant::Usual,
            shift_register: None,
            rom,
            own_characters: BTreeMap::new(),
            supply: Supply::default(),
            logic_level: None,
            oscillator: Oscillator::default(),
            seed: 0,
        }
    }

    /// The EL-12864A: 128x64, two KS0108s with active-high selects.
    pub fn el_12864a() -> Self {
        Self::ks0108(ChipSelect::TWO_ACTIVE_HIGH)
    }

    /// The GDM12864A, which is the same to a driver as the EL-12864A.
    pub fn gdm12864a() -> Self {
        Self::el_12864a()
    }

    /// The NHD-12864EZ: 128x64, an ST7920 with the Big5 ROM, serial.
    pub fn nhd_12864ez() -> Self {
        Self { variant: Variant::Nhd12864ez, ..Self::st7920(Size::new(128, 64)) }
    }

    /// The HY-1602H: 16x2, HD44780-compatible with ROM A00.
    pub fn hy_1602h() -> Self {
        Self::hd44780(Geometry::new(16, 2))
    }

    /// A KS0074 with a 20x4 panel, parallel.
    ///
    /// No chart of its ROM was found. The codes that are ASCII on a KS0073 show the HD44780's
    /// shapes, and every other code shows a chequered cell.
    pub fn ks0074() -> Self {
        Self { rom: None, ..Self::ks0073(20, 4) }
    }

    /// Seeed's Grove LCD RGB Backlight: 16x2 on an AiP31068, with a PCA9633 at I2C address 0x62
    /// for the light.
    pub fn grove_rgb() -> Self {
        Self::hy_1602h().on_i2c(Variant::GroveRgb)
    }

    /// KS0108s side by side, 64x64 dots each.
    pub fn ks0108(selects: ChipSelect) -> Self {
        Self::of(Panel::Ks0108 { selects, mirrored: [false; 4] })
    }

    /// An ST7920 with the Big5 ROM, serial.
    ///
    /// # Panics
    ///
    /// Unless the size is 128x64, or 32 high and a multiple of 16 up to 256 wide.
    #[track_caller]
    pub fn st7920(size: Size) -> Self {
        Self::checked_st7920(size).expect("an ST7920 panel is 128x64, or up to 256x32")
    }

    pub(crate) fn checked_st7920(size: Size) -> Option<Self> {
        let fits = matches!((size.width, size.height), (128, 64) | (16..=256, 32));
        (fits && size.width.is_multiple_of(16))
            .then(|| Self::of(Panel::St7920 { size, guide_instructions: false }))
    }

    /// One or two HD44780s with ROM A00.
    pub fn hd44780(geometry: Geometry) -> Self {
        Self::of(Panel::Hd44780 { geometry, cell: CellSize::default() })
    }

    /// An AiP31068 with ROM A00, at I2C address 0x3E.
    ///
    /// # Panics
    ///
    /// If the geometry needs two controllers.
    #[track_caller]
    pub fn aip31068(geometry: Geometry) -> Self {
        Self::hd44780(geometry).on_i2c(Variant::Aip31068)
    }

    /// An ST7032 at I2C address 0x3E. Its glass is blank until the follower is on, the contrast is
    /// set and, below 5 V, the booster is on.
    ///
    /// It has the ST7032-0D's ROM, with stand-in shapes where that differs from A00, and eight
    /// CGRAM glyphs.
    ///
    /// # Panics
    ///
    /// If the geometry needs two controllers.
    #[track_caller]
    pub fn st7032(geometry: Geometry) -> Self {
        Self::hd44780(geometry).on_i2c(Variant::St7032)
    }

    #[track_caller]
    pub(super) fn on_i2c(self, variant: Variant) -> Self {
        assert!(self.chips() == 1, "a module with its own I2C has one controller");
        let rom = self.rom.filter(|&rom| variant != Variant::St7032 || rom != Rom::A00);
        Self { interface: Interface::I2c, variant, rom, ..self }
    }

    /// A KS0073, parallel, with its IE pin high.
    ///
    /// # Panics
    ///
    /// Unless there are 1, 2 or 4 rows and at most 80 characters.
    #[track_caller]
    pub fn ks0073(columns: u8, rows: u8) -> Self {
        Self::checked_ks0073(columns.into(), rows.into())
            .expect("a KS0073 panel has at most 80x1, 40x2 or 20x4 characters")
    }

    pub(crate) fn checked_ks0073(columns: u32, rows: u32) -> Option<Self> {
        let geometry = Geometry::ks0073(columns, rows)?;
        Some(Self::of(Panel::Ks0073 { geometry, cell: CellSize::default(), ie: PinState::High }))
    }

    /// Chooses the bus. Only the ST7920 and the KS0073 have a serial one.
    #[track_caller]
    pub fn with_interface(self, interface: Interface) -> Self {
        let has_serial = matches!(self.family(), Family::St7920 | Family::Ks0073);
        assert!(
            interface == self.interface
                || has_serial && interface != Interface::I2c && self.shift_register.is_none(),
            "only the ST7920 and KS0073 have a serial interface as well as a parallel one"
        );
        Self { interface, ..self }
    }

    /// Puts a [74HC595](Backpack::hc595) in front of a character module's parallel bus. The
    /// interface is then serial: SID is the register's data, SCLK its clock, and CS its latch.
    #[track_caller]
    pub fn with_shift_register(self, backpack: Backpack) -> Self {
        assert!(backpack.part == Part::Hc595, "an I2C backpack is for `Emulator::i2c`");
        assert!(
            self.is_character() && self.interface == Interface::Parallel,
            "a shift register needs a character module with a parallel bus"
        );
        Self { interface: Interface::Serial, shift_register: Some(backpack), ..self }
    }

    /// Chooses the voltage of the MCU's outputs, which is otherwise the module's supply.
    pub fn with_logic_level(self, level: Supply) -> Self {
        Self { logic_level: Some(level), ..self }
    }

    /// Chooses the supply voltage.
    pub fn with_supply(self, supply: Supply) -> Self {
        Self { supply, ..self }
    }

    /// Chooses the controller's clock.
    pub fn with_oscillator(self, oscillator: Oscillator) -> Self {
        Self { oscillator, ..self }
    }

    /// Chooses another random content for RAM at power-on.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Chooses the character ROM.
    #[track_caller]
    pub fn with_rom(self, rom: Rom) -> Self {
        let family = match rom {
            Rom::A00 | Rom::A02 | Rom::Cyrillic => Family::Hd44780,
            Rom::Ks0073 => Family::Ks0073,
            Rom::Big5 | Rom::Gb2312 => Family::St7920,
        };
        assert!(family == self.family(), "{rom:?} is a ROM of the {family:?}");
        Self { rom: Some(rom), ..self }
    }

    /// Puts `characters` in a character module's ROM, from `first_code` up. They have the shapes
    /// of the bundled cell font, or a chequered cell if it lacks them.
    ///
    /// It also panics unless the codes are within 0x10 to 0xFF.
    #[track_caller]
    pub fn with_rom_characters(mut self, first_code: u8, characters: &str) -> Self {
        assert!(self.is_character(), "only a character module takes a ROM of your own");
        assert!(
            first_code >= 0x10 && usize::from(first_code) + characters.chars().count() <= 0x100,
            "the ROM's codes are 0x10 to 0xFF"
        );
        self.own_characters.extend((first_code..=u8::MAX).zip(characters.chars()));
        self
    }

    /// Chooses the cells of a character panel's glass.
    #[track_caller]
    pub fn with_cell(mut self, wanted: CellSize) -> Self {
        match &mut self.panel {
            Panel::Hd44780 { cell, .. } | Panel::Ks0073 { cell, .. } => *cell = wanted,
            _ => panic!("only character panels have cells"),
        }
        self
    }

    /// Ties a KS0108's ADC pin low, which reverses its columns. Chips count from 0 at the left.
    #[track_caller]
    pub fn with_mirrored_chip(mut self, chip: usize) -> Self {
        match &mut self.panel {
            Panel::Ks0108 { selects, mirrored } if chip < selects.chips() => mirrored[chip] = true,
            _ => panic!("the panel has no KS0108 number {chip}"),
        }
        self
    }

    /// Adds the instructions that the NHD-12864EZ's guide prints and Sitronix's datasheet lacks:
    /// sleep, two graphic pages, shift by dot and icon RAM. They are unverified on hardware.
    #[track_caller]
    pub fn with_guide_instructions(mut self) -> Self {
        match &mut self.panel {
            Panel::St7920 { guide_instructions, .. } => *guide_instructions = true,
            _ => panic!("the guide's instructions are for an ST7920"),
        }
        self
    }

    /// Sets a KS0073's IE pin. Low takes away power down, segment direction, per-line shift and
    /// reverse.
    #[track_caller]
    pub fn with_ie_pin(mut self, level: PinState) -> Self {
        match &mut self.panel {
            Panel::Ks0073 { ie, .. } => *ie = level,
            _ => panic!("only a KS0073 has an IE pin"),
        }
        self
    }

    /// The kind of controller.
    pub fn family(&self) -> Family {
        match self.panel {
            Panel::Ks0108 { .. } => Family::Ks0108,
            Panel::St7920 { .. } => Family::St7920,
            Panel::Hd44780 { .. } => Family::Hd44780,
            Panel::Ks0073 { .. } => Family::Ks0073,
        }
    }

    /// The bus that the controller listens to.
    pub fn interface(&self) -> Interface {
        self.interface
    }

    /// The character ROM, if there is one and [`Rom`] lists it.
    pub fn rom(&self) -> Option<Rom> {
        self.rom
    }

    pub(super) fn is_character(&self) -> bool {
        matches!(self.family(), Family::Hd44780 | Family::Ks0073)
    }

    pub(super) fn chips(&self) -> usize {
        match &self.panel {
            Panel::Ks0108 { selects, .. } => selects.chips(),
            Panel::St7920 { .. } => 1,
            Panel::Hd44780 { geometry, .. } | Panel::Ks0073 { geometry, .. } => geometry.chips(),
        }
    }

    /// The size in dots, without the gaps between character cells.
    pub fn size(&self) -> Size {
        match &self.panel {
            Panel::Ks0108 { selects, .. } => Size::new(64 * selects.chips() as u32, 64),
            Panel::St7920 { size, .. } => *size,
            Panel::Hd44780 { geometry, cell } | Panel::Ks0073 { geometry, cell, .. } => {
                cell.size().component_mul(Size::new(geometry.columns as u32, geometry.rows as u32))
            }
        }
    }
}

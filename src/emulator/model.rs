//! The description of a module.

use embedded_graphics::geometry::Size;
use embedded_hal::digital::PinState;

use super::{CellSize, ChipSelect, Geometry};

/// A clock rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frequency(pub(super) i64);

impl Frequency {
    /// In hertz. Zero counts as one.
    pub const fn hz(hertz: u32) -> Self {
        Self(if hertz == 0 { 1 } else { hertz as i64 })
    }

    /// In kilohertz.
    pub const fn khz(kilohertz: u32) -> Self {
        Self::hz(kilohertz.saturating_mul(1000))
    }

    /// In megahertz.
    pub const fn mhz(megahertz: u32) -> Self {
        Self::khz(megahertz.saturating_mul(1000))
    }
}

/// A family of controllers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// KS0108 and its equivalents.
    Ks0108,
    /// ST7920.
    St7920,
    /// HD44780, KS0066 and SPLC780.
    Hd44780,
    /// KS0073 and KS0074.
    Ks0073,
}

/// The level of the strap that chooses the bus: PSB on an ST7920, IM on a KS0073.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interface {
    /// 8-bit or 4-bit. As on the chip, a function set chooses which.
    Parallel,
    /// Clock and data.
    Serial,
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Panel {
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
/// `hd44780-20x4`, `hd44780-16x1-split`, `ks0073-24x2` and so on.
///
/// # Panics
///
/// Each `with_` method panics if the controller has no such option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Model {
    pub(super) panel: Panel,
    pub(super) interface: Interface,
    pub(super) rom: Rom,
    pub(super) supply: Supply,
    pub(super) oscillator: Oscillator,
    pub(super) seed: u64,
}

impl Model {
    pub(super) fn of(panel: Panel) -> Self {
        let (interface, rom) = match panel {
            Panel::St7920 { .. } => (Interface::Serial, Rom::Big5),
            _ => (Interface::Parallel, Rom::A00),
        };
        Self {
            panel,
            interface,
            rom,
            supply: Supply::default(),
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
        Self::st7920(Size::new(128, 64))
    }

    /// The HY-1602H: 16x2, HD44780-compatible with ROM A00.
    pub fn hy_1602h() -> Self {
        Self::hd44780(Geometry::new(16, 2))
    }

    /// A KS0074 with a 20x4 panel, parallel.
    pub fn ks0074() -> Self {
        Self::ks0073(20, 4)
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

    pub(super) fn checked_st7920(size: Size) -> Option<Self> {
        let fits = matches!((size.width, size.height), (128, 64) | (16..=256, 32));
        (fits && size.width.is_multiple_of(16))
            .then(|| Self::of(Panel::St7920 { size, guide_instructions: false }))
    }

    /// One or two HD44780s with ROM A00.
    pub fn hd44780(geometry: Geometry) -> Self {
        Self::of(Panel::Hd44780 { geometry, cell: CellSize::default() })
    }

    /// A KS0073 or KS0074, parallel, with its IE pin high.
    ///
    /// No chart of its ROM was found. The codes that are known to be ASCII show the HD44780's
    /// shapes, and every other code shows a chequered cell.
    ///
    /// # Panics
    ///
    /// Unless there are 1, 2 or 4 rows and at most 80 characters.
    #[track_caller]
    pub fn ks0073(columns: u8, rows: u8) -> Self {
        Self::checked_ks0073(columns.into(), rows.into())
            .expect("a KS0073 panel has at most 80x1, 40x2 or 20x4 characters")
    }

    pub(super) fn checked_ks0073(columns: u32, rows: u32) -> Option<Self> {
        let geometry = Geometry::ks0073(columns, rows)?;
        Some(Self::of(Panel::Ks0073 { geometry, cell: CellSize::default(), ie: PinState::High }))
    }

    /// Chooses the bus. Only the ST7920 and the KS0073 have a serial one.
    #[track_caller]
    pub fn with_interface(self, interface: Interface) -> Self {
        let has_serial = matches!(self.family(), Family::St7920 | Family::Ks0073);
        assert!(
            has_serial || interface == Interface::Parallel,
            "only the ST7920 and KS0073 have a serial interface"
        );
        Self { interface, ..self }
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

    /// Chooses the ROM of an HD44780 or an ST7920.
    #[track_caller]
    pub fn with_rom(self, rom: Rom) -> Self {
        let family = match rom {
            Rom::A00 | Rom::A02 => Family::Hd44780,
            Rom::Big5 | Rom::Gb2312 => Family::St7920,
        };
        assert!(family == self.family(), "{rom:?} is a ROM of the {family:?}");
        Self { rom, ..self }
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

    /// The character ROM of an HD44780 or an ST7920.
    pub fn rom(&self) -> Option<Rom> {
        matches!(self.family(), Family::Hd44780 | Family::St7920).then_some(self.rom)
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

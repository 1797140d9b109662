//! The description of a character module.

use super::{
    CharacterController, Icon,
    chart::{Chart, RomTable},
    geometry::{CELLS_PER_CHIP, Geometry, Lines},
    glyphs::{self, Fonts, Glyphs},
    script::Setup,
};
use crate::{
    CellFont,
    bus::Interface,
    hd44780::{Hd44780, Rom, Timing},
};

/// A character panel of `COLUMNS` by `ROWS` cells: its controller `C`, its wiring, its timing, and
/// where its glyphs come from.
///
/// Take one from [`modules`](crate::modules), or describe your own:
///
/// ```
/// use monolcd::{CharacterModule, hd44780::{Hd44780, Rom}};
///
/// const PANEL: CharacterModule<Hd44780, 16, 4> =
///     CharacterModule::hd44780().with_row_starts([0x00, 0x40, 0x14, 0x54]).with_rom(Rom::A02);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct CharacterModule<C, const COLUMNS: usize, const ROWS: usize> {
    geometry: Geometry,
    timing: Timing,
    pub(super) rom: Rom,
    /// `None` for that of `rom`.
    rom_table: Option<RomTable>,
    icons: &'static [Icon],
    /// `None` for the bundled one.
    fonts: Option<Fonts>,
    /// The modes that it starts in.
    pub(crate) controller: C,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize>
    CharacterModule<C, COLUMNS, ROWS>
{
    pub(crate) const USUAL_GEOMETRY: Geometry = {
        assert!(COLUMNS * ROWS.next_multiple_of(2) <= 80 || ROWS == 1, "use hd44780_dual");
        let lines = if ROWS == 1 { Lines::ONE } else { Lines::TWO };
        Geometry::new(COLUMNS, ROWS, lines, [0x00, 0x40, COLUMNS as u8, 0x40 + COLUMNS as u8])
    };
    pub(super) const ROWS_PER_CHIP: u8 = ROWS as u8 / C::CHIPS;

    pub(crate) const fn of(controller: C, geometry: Geometry, timing: Timing, rom: Rom) -> Self {
        const {
            let chips = C::CHIPS as usize;
            assert!(COLUMNS >= 1 && ROWS >= 1 && ROWS <= 4, "a panel has one to four rows");
            assert!(COLUMNS * ROWS <= chips * CELLS_PER_CHIP, "a chip has at most 80 cells");
        }
        Self { geometry, timing, rom, rom_table: None, icons: &[], fonts: None, controller }
    }

    /// Replaces the default timing, which holds at the slowest oscillator and at 3 V.
    #[must_use]
    pub const fn with_timing(self, timing: Timing) -> Self {
        Self { timing, ..self }
    }

    /// Says which ROM the controller has.
    #[must_use]
    pub const fn with_rom(self, rom: Rom) -> Self {
        Self { rom, rom_table: None, ..self }
    }

    /// Describes a ROM of your own, by a function that gives the code of each character in it.
    /// Spaces, `?`, and in a drawing letters and digits, are taken to have their ASCII codes.
    ///
    /// ```
    /// let module = monolcd::modules::HD44780_16X2.with_rom_table(|character| match character {
    ///     ' '..='}' => Some(character as u8),
    ///     'א'..='ת' => Some(0xA0 + (character as u32 - 'א' as u32) as u8),
    ///     '°' => Some(0xDF),
    ///     _ => None,
    /// });
    /// ```
    #[must_use]
    pub const fn with_rom_table(self, table: fn(char) -> Option<u8>) -> Self {
        Self { rom: Rom::Unknown, rom_table: Some(table), ..self }
    }

    /// Sets the fonts to search, in order, for a character that the ROM lacks. One whose glyphs
    /// are larger than a cell is passed over.
    ///
    /// They replace the default, which with the `fonts` feature is `fonts::cgram::FONT_5X8` (or
    /// `FONT_5X10`). List that too to keep it; leave it out, and it takes no flash.
    ///
    /// The list has to be an item of its own: `static FONTS: &[&CellFont] = &[&MY_FONT];`.
    #[must_use]
    pub const fn with_fonts(self, fonts: &'static [&'static CellFont<'static>]) -> Self {
        Self { fonts: Some(fonts), ..self }
    }

    /// Sets glyphs of your own, which come before the ROM's and the fonts'.
    #[must_use]
    pub const fn with_icons(self, icons: &'static [Icon]) -> Self {
        Self { icons, ..self }
    }

    /// Sets the DDRAM address of each row's first cell. A second chip's rows follow the first's.
    ///
    /// If rows then overlap or run off a line of DDRAM, using the bus fails with
    /// [`Error::OutOfRange`](crate::Error::OutOfRange).
    #[must_use]
    pub const fn with_row_starts(self, starts: [u8; ROWS]) -> Self {
        let geometry = self.geometry.with_starts(COLUMNS, Self::ROWS_PER_CHIP as usize, &starts);
        Self { geometry, ..self }
    }

    #[inline(always)] // As `Setup::new`.
    pub(super) const fn setup(&self, interface: Interface) -> Setup {
        let timing = if C::SHAPE.width == 6 { self.timing.for_six_dots() } else { self.timing };
        Setup::new(self.geometry, timing, interface)
    }

    #[inline(always)] // So that only the table in use is linked.
    pub(super) const fn chart(&self) -> Chart {
        match self.rom_table {
            Some(table) => Chart { rom: self.rom, table },
            None => Chart::of(self.rom),
        }
    }

    #[inline(always)] // So that only the fonts in use are linked.
    pub(super) const fn glyphs(&self) -> Glyphs {
        let fonts = match self.fonts {
            Some(fonts) => fonts,
            None => const { glyphs::bundled_fonts(C::SHAPE) },
        };
        Glyphs { icons: self.icons, chart: self.chart(), fonts }
    }
}

impl<const COLUMNS: usize, const ROWS: usize> CharacterModule<Hd44780, COLUMNS, ROWS> {
    /// A panel of up to 80 cells with the A00 ROM and the usual wiring: rows start at 0x00 and
    /// 0x40, and a third and fourth continue them.
    pub const fn hd44780() -> Self {
        Self::of(Hd44780::NEW, Self::USUAL_GEOMETRY, Timing::DATASHEET, Rom::A00)
    }
}

impl<const COLUMNS: usize> CharacterModule<Hd44780<8, 2>, COLUMNS, 4> {
    /// A four-row panel whose lower half has a second chip, on E2.
    pub const fn hd44780_dual() -> Self {
        Self::of(Hd44780::NEW, Geometry::dual(COLUMNS), Timing::DATASHEET, Rom::A00)
    }
}

impl<const COLUMNS: usize> CharacterModule<Hd44780, COLUMNS, 1> {
    /// A row that is two lines to the controller, as on most 16x1 panels: its right half starts
    /// at 0x40.
    pub const fn hd44780_split() -> Self {
        Self::of(Hd44780::NEW, Geometry::split(COLUMNS), Timing::DATASHEET, Rom::A00)
    }

    /// A row of cells 11 dots high, in the 5x10 font. It has four CGRAM slots.
    pub const fn hd44780_5x10() -> CharacterModule<Hd44780<10>, COLUMNS, 1> {
        let geometry = Geometry::new(COLUMNS, 1, Lines::ONE, [0; 4]);
        CharacterModule::of(Hd44780::NEW, geometry, Timing::DATASHEET, Rom::A00)
    }
}

//! The description of a character module.

use core::marker::PhantomData;

use super::{
    CharacterController, Icon,
    geometry::{CELLS_PER_CHIP, Geometry},
    glyphs::{self, Fonts, Repertoire},
    slots::Bank,
};
use crate::{
    CellFont,
    hd44780::{Rom, Timing},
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
    pub(super) geometry: Geometry,
    pub(super) timing: Timing,
    pub(super) rom: Rom,
    icons: &'static [Icon],
    /// `None` for the bundled one.
    fonts: Option<Fonts>,
    controller: PhantomData<C>,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize>
    CharacterModule<C, COLUMNS, ROWS>
{
    pub(crate) const fn of(geometry: Geometry, timing: Timing, rom: Rom) -> Self {
        const {
            let chips = size_of::<C::Banks>() / size_of::<Bank>();
            assert!(COLUMNS >= 1 && ROWS >= 1 && ROWS <= 4, "a panel has one to four rows");
            assert!(COLUMNS * ROWS <= chips * CELLS_PER_CHIP, "a chip has at most 80 cells");
        }
        Self { geometry, timing, rom, icons: &[], fonts: None, controller: PhantomData }
    }

    /// Replaces the default timing, which holds at the slowest oscillator and at 3 V.
    #[must_use]
    pub const fn with_timing(self, timing: Timing) -> Self {
        Self { timing, ..self }
    }

    /// Says which ROM the controller has.
    #[must_use]
    pub const fn with_rom(self, rom: Rom) -> Self {
        Self { rom, ..self }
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
        Self { geometry: self.geometry.with_starts(&starts), ..self }
    }

    #[inline(always)] // So that only the chart and the fonts in use are linked.
    pub(super) const fn repertoire(&self) -> Repertoire {
        let fonts = match self.fonts {
            Some(fonts) => fonts,
            None => const { glyphs::bundled_fonts(C::SHAPE) },
        };
        Repertoire { icons: self.icons, chart: self.rom.chart(), fonts }
    }
}

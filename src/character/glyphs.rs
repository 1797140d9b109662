//! Where a character's dots come from: an icon, the ROM, or a font.

use core::fmt::{self, Write};

use super::{
    chart::Chart,
    tile::{Shape, Tile},
};
use crate::{CellFont, hd44780::Rom};

/// A glyph of your own for a character display, written as a literal.
///
/// Give it to [`with_icons`](crate::CharacterModule::with_icons). Then its character shows it,
/// and so does formatting it with `{}`. For dots that are worked out at run time, see [`Slot`].
///
/// ```
/// use monolcd::Icon;
///
/// const BELL: Icon = Icon::new('🔔', [0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0, 0b00100]);
/// assert_eq!(format!("{BELL} 7:30"), "🔔 7:30");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Icon {
    character: char,
    tile: Tile,
}

impl Icon {
    /// The glyph for `character`, from up to 11 rows: the top one first, the right-hand dot in
    /// bit 0. On a KS0073, bit 7 makes a row [blink](crate::ks0073::Instruction::Blink).
    pub const fn new<const ROWS: usize>(character: char, rows: [u8; ROWS]) -> Self {
        Self { character, tile: Tile::new(rows) }
    }
}

impl fmt::Display for Icon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.character)
    }
}

/// A place in CGRAM, for [`define_glyph`](crate::CharacterLcd::define_glyph). The 5x10 font has
/// only the first four.
///
/// The characters `'\0'` to `'\x07'` show the slots' glyphs, and so does formatting one with `{}`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[allow(missing_docs)]
pub enum Slot {
    S0,
    S1,
    S2,
    S3,
    S4,
    S5,
    S6,
    S7,
}

impl Slot {
    /// The eight, in order.
    pub const ALL: [Self; 8] =
        [Self::S0, Self::S1, Self::S2, Self::S3, Self::S4, Self::S5, Self::S6, Self::S7];
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(char::from(*self as u8))
    }
}

pub type Fonts = &'static [&'static CellFont<'static>];

#[cfg(feature = "fonts")]
pub const fn bundled_fonts(shape: Shape) -> Fonts {
    use crate::fonts::cgram::{FONT_5X8, FONT_5X10};
    if shape.is_tall() { const { &[&FONT_5X10] } } else { const { &[&FONT_5X8] } }
}

#[cfg(not(feature = "fonts"))]
pub const fn bundled_fonts(_: Shape) -> Fonts {
    &[]
}

#[derive(Debug, Clone, Copy)]
pub struct Glyphs {
    pub icons: &'static [Icon],
    pub chart: Chart,
    pub fonts: Fonts,
}

impl Glyphs {
    fn icon(&self, character: char) -> Option<&Icon> {
        self.icons.iter().find(|icon| icon.character == character)
    }

    pub fn has_icon(&self, character: char) -> bool {
        self.icon(character).is_some()
    }

    /// The dots for a character that does not come from the ROM.
    pub fn tile(&self, character: char, shape: Shape) -> Option<Tile> {
        if let Some(icon) = self.icon(character) {
            return Some(Tile::of(icon.tile.rows(shape)));
        }
        let rows = self.fonts.iter().find_map(|font| {
            let size = font.cell_size();
            let fits = size.width <= shape.width.into() && size.height <= shape.height.into();
            font.rows(character).filter(|_| fits)
        })?;
        let height = rows.len();
        let mut tile = Tile::of(rows);
        // A02's letters stand a dot lower than a font's, so follow them where there is room.
        let has_room = tile.0.get(height.wrapping_sub(1)) == Some(&0);
        if self.chart.rom == Rom::A02 && character < '\u{2000}' && has_room {
            tile.0.iter_mut().fold(0, |above, row| core::mem::replace(row, above));
        }
        Some(tile)
    }
}

//! Where a character's shape comes from: an icon, the ROM, or a font.

use core::fmt::{self, Write};

use super::tile::{Shape, TALLEST, Tile};
use crate::{
    CellFont,
    hd44780::{Rom, rom::Chart},
};

/// A glyph of your own for a character display, written as a literal.
///
/// Give it to [`with_icons`](crate::CharacterModule::with_icons). Then its character shows it,
/// and so does formatting it with `{}`.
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
        const { assert!(ROWS <= TALLEST, "a cell has at most 11 rows") }
        let (mut tile, mut row) = (Tile::BLANK, 0);
        while row < ROWS {
            tile.0[row] = rows[row];
            row += 1;
        }
        Self { character, tile }
    }
}

impl fmt::Display for Icon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.character)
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
pub struct Repertoire {
    pub icons: &'static [Icon],
    pub chart: &'static Chart,
    pub fonts: Fonts,
}

impl Repertoire {
    fn icon(&self, character: char) -> Option<&Icon> {
        self.icons.iter().find(|icon| icon.character == character)
    }

    pub fn has_icon(&self, character: char) -> bool {
        self.icon(character).is_some()
    }

    /// The dots for a character that does not come from the ROM.
    pub fn tile(&self, character: char, shape: Shape) -> Option<Tile> {
        if let Some(icon) = self.icon(character) {
            return Some(Tile::of(icon.tile.0.get(..shape.height.into())?));
        }
        let rows = self.fonts.iter().find_map(|font| {
            let size = font.cell_size();
            let fits = size.width <= shape.width.into() && size.height <= shape.height.into();
            font.glyph(character).filter(|_| fits)
        })?;
        let mut tile = Tile::of(rows);
        // A02's letters stand a dot lower than a font's, so follow them where there is room.
        let is_letter = character < '\u{2000}';
        if self.chart.rom == Rom::A02 && is_letter && rows.last() == Some(&0) {
            tile.0.iter_mut().fold(0, |above, row| core::mem::replace(row, above));
        }
        Some(tile)
    }
}

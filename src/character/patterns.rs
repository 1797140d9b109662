//! The dots of a ROM's glyphs, to compare a drawing's tiles with.

use super::{
    chart::{self, FIRST_ROM_CODE, SPACE},
    tile::{Shape, Tile},
};
use crate::{
    hd44780::Rom,
    table::flash::{Bytes, in_flash},
};

/// Eight rows for each code.
#[derive(Debug, Clone, Copy)]
pub struct Patterns {
    rom: Rom,
    rows: Bytes<'static>,
}

impl Patterns {
    #[inline(always)] // So that only one ROM's are linked.
    pub const fn of(rom: Rom) -> Self {
        let rows = match rom {
            Rom::A02 => in_flash!(include_bytes!("../../fonts/rom/hd44780-a02.bin")),
            _ => in_flash!(include_bytes!("../../fonts/rom/hd44780-a00.bin")),
        };
        Self { rom, rows }
    }

    fn get(&self, code: u8, shape: Shape) -> Option<Tile> {
        let is_known = match self.rom {
            // The last two columns of the chart have descenders in the 5x10 font.
            Rom::A00 => matches!(code, 0x20..0x80 | 0xA1..0xE0) || code >= 0xE0 && !shape.is_tall(),
            Rom::A02 => code >= FIRST_ROM_CODE,
            Rom::Ks0073 if matches!(code, b'!' | b'7' | b'Z' | b'm' | b'q' | b'w') => false,
            // Other letters and digits are taken to look alike in every ROM.
            _ => chart::portable(code.into()).is_some(),
        };
        let rows = self.rows.part(usize::from(code) * 8, 8).filter(|_| is_known)?;
        Some(Tile::of(rows.iter()))
    }

    /// The code of the glyph that has the dots of `tile`. `likely` is tried first.
    pub fn find(&self, tile: &Tile, likely: u8, shape: Shape) -> Option<u8> {
        // One row rules out most glyphs.
        let may_match = |&code: &u8| self.rows.get(usize::from(code) * 8 + 3) == Some(tile.0[3]);
        let codes = [SPACE, likely].into_iter().chain(0..=u8::MAX);
        codes.filter(may_match).find(|&code| self.get(code, shape).as_ref() == Some(tile))
    }

    /// The code of the glyph that differs from `tile` in the fewest dots, and their number.
    pub fn nearest(&self, tile: &Tile, shape: Shape) -> (u8, u8) {
        let glyphs = (0..=u8::MAX).filter_map(|code| Some((code, self.get(code, shape)?)));
        glyphs.fold((SPACE, tile.distance(&Tile::BLANK)), |best, (code, glyph)| {
            let distance = tile.distance(&glyph);
            if distance < best.1 { (code, distance) } else { best }
        })
    }
}

//! What BDF and PCF have in common: X11 properties, and rows of bits for each glyph.

use std::collections::{BTreeMap, BTreeSet};

use super::charset::Charset;
use super::{About, Face, SUBSET_PROPERTY, check_extent};
use crate::assets::dots::Dots;
use crate::assets::error::Cause;
use crate::assets::font::glyph::{Glyph, Kerning, Line};
use crate::assets::prelude::*;

/// A glyph that has not been unpacked yet.
#[derive(Clone, Copy, Default)]
pub struct Packed {
    pub left: i32,
    pub top: i32,
    pub width: i32,
    pub height: i32,
    pub advance: i32,
    /// Where its rows start in the font's bits.
    pub offset: usize,
    pub row_bytes: usize,
}

/// What a parser found.
#[derive(Default)]
pub struct Parsed {
    pub properties: BTreeMap<String, String>,
    /// The line to use if no property gives one.
    pub line: Line,
    /// Each glyph with its code in the font's own encoding.
    pub glyphs: Vec<(u32, Packed)>,
    /// Bit 7 is the left dot.
    pub bits: Vec<u8>,
    pub kerning: Kerning,
}

pub struct BitmapFont {
    about: About,
    glyphs: BTreeMap<char, Packed>,
    bits: Vec<u8>,
    kerning: Kerning,
}

impl From<Parsed> for BitmapFont {
    fn from(parsed: Parsed) -> Self {
        let text = |name| parsed.properties.get(name).map_or("", String::as_str);
        let number = |name| text(name).parse::<i16>().ok().map(i32::from);
        let line = Line {
            ascent: number("FONT_ASCENT").unwrap_or(parsed.line.ascent),
            descent: number("FONT_DESCENT").unwrap_or(parsed.line.descent),
        };
        let charset = Charset::of(text("CHARSET_REGISTRY"), text("CHARSET_ENCODING"), text("FONT"));
        let about = About {
            size: number("PIXEL_SIZE").unwrap_or(line.height()).clamp(1, u16::MAX.into()) as u16,
            line,
            copyright: text("COPYRIGHT").to_owned(),
            bespoke: number(SUBSET_PROPERTY) == Some(1),
            warning: None,
            excuse: charset.excuse(),
        };
        // Backwards, so that the first glyph for a character wins.
        let decoded = parsed
            .glyphs
            .iter()
            .rev()
            .filter_map(|&(code, glyph)| Some((charset.decode(code)?, glyph)));
        let mut glyphs = BTreeMap::new();
        glyphs.extend(decoded);
        Self { about, glyphs, bits: parsed.bits, kerning: parsed.kerning }
    }
}

impl Face for BitmapFont {
    fn about(&self) -> &About {
        &self.about
    }

    fn chars(&self) -> Vec<char> {
        self.glyphs.keys().copied().collect()
    }

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause> {
        let Some(glyph) = self.glyphs.get(&c) else { return Ok(None) };
        check_extent(glyph.width.into(), glyph.height.into())?;
        let rows = self
            .bits
            .get(glyph.offset..)
            .and_then(|bits| bits.get(..glyph.row_bytes * glyph.height as usize));
        let rows =
            rows.ok_or("its bitmap lies outside the file, which is damaged; get a new copy")?;
        let lit = |x: i32, y: i32| {
            rows[y as usize * glyph.row_bytes + x as usize / 8] & (0x80 >> (x % 8)) != 0
        };
        Ok(Some(Glyph::new(
            glyph.left,
            glyph.top,
            glyph.advance,
            &Dots::from_fn(glyph.width, glyph.height, lit),
        )))
    }

    fn kerning(&self, chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        let mut pairs = self.kerning.clone();
        pairs.retain(|(left, right), _| chars.contains(left) && chars.contains(right));
        Ok(pairs)
    }
}

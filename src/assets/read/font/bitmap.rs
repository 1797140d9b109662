//! What the plain bitmap formats have in common: X11 properties, and rows of bits for each glyph.

use std::collections::{BTreeMap, BTreeSet};

use super::common::check_extent;
use crate::assets::error::Cause;
use crate::assets::model::{About, Dots, Face, Glyph, Kerning, Line};
use crate::assets::prelude::*;

/// The BDF property that marks our own export, all of whose glyphs are wanted.
pub const SUBSET_PROPERTY: &str = "_MONOLCD_SUBSET";
/// The first word of a BDF comment that holds a kerning pair, for which BDF has no field.
pub const KERNING_COMMENT: &str = "_MONOLCD_KERN";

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

impl Packed {
    fn rows<'a>(&self, bits: &'a [u8]) -> Option<&'a [u8]> {
        bits.get(self.offset..)?.get(..self.row_bytes * self.height as usize)
    }

    pub fn unpack(&self, bits: &[u8]) -> Result<Dots, Cause> {
        check_extent(self.width.into(), self.height.into())?;
        let rows = self.rows(bits);
        let rows =
            rows.ok_or("its bitmap lies outside the file, which is damaged; get a new copy")?;
        Ok(Dots::from_fn(self.width, self.height, |x, y| {
            rows[y as usize * self.row_bytes + x as usize / 8] & (0x80 >> (x % 8)) != 0
        }))
    }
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

impl Parsed {
    pub fn property(&self, name: &str) -> &str {
        self.properties.get(name).map_or("", String::as_str)
    }
}

/// The bytes that hexadecimal digits spell. A last odd digit is the high half of its byte.
pub fn hex_bytes(digits: &str) -> Option<Vec<u8>> {
    let value = |digit: Option<&u8>| char::from(*digit.unwrap_or(&b'0')).to_digit(16);
    let byte = |pair: &[u8]| Some((value(pair.first())? << 4 | value(pair.get(1))?) as u8);
    digits.as_bytes().chunks(2).map(byte).collect()
}

pub struct BitmapFont {
    pub about: About,
    glyphs: BTreeMap<char, Packed>,
    bits: Vec<u8>,
    kerning: Kerning,
}

impl BitmapFont {
    /// `decode` gives the character for a code in the font's own encoding.
    pub fn new(parsed: Parsed, decode: impl Fn(u32) -> Option<char>) -> Self {
        let number = |name| parsed.property(name).parse::<i16>().ok().map(i32::from);
        let line = Line {
            ascent: number("FONT_ASCENT").unwrap_or(parsed.line.ascent),
            descent: number("FONT_DESCENT").unwrap_or(parsed.line.descent),
        };
        let mut about = About {
            size: number("PIXEL_SIZE").unwrap_or(line.height()).clamp(1, u16::MAX.into()) as u16,
            line,
            copyright: parsed.property("COPYRIGHT").to_owned(),
            bespoke: number(SUBSET_PROPERTY) == Some(1),
            is_bitmap: true,
            ..About::default()
        };
        let mut glyphs = BTreeMap::new();
        for &(code, glyph) in &parsed.glyphs {
            match decode(code) {
                Some(c) => drop(glyphs.entry(c).or_insert(glyph)),
                None => {
                    let inked = |rows: &[u8]| rows.iter().any(|&byte| byte != 0);
                    about.unreachable += usize::from(glyph.rows(&parsed.bits).is_some_and(inked));
                }
            }
        }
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
        Ok(Some(Glyph::new(glyph.left, glyph.top, glyph.advance, &glyph.unpack(&self.bits)?)))
    }

    fn kerning(&self, chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        let mut pairs = self.kerning.clone();
        pairs.retain(|(left, right), _| chars.contains(left) && chars.contains(right));
        Ok(pairs)
    }
}

//! Advances and line height.

use super::glyph::{Glyph, GlyphSet, Ink, Line};
use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::text;

fn centre(glyph: &mut Glyph, width: i32) {
    glyph.shift_within((width - glyph.advance).div_euclid(2), width);
}

/// Keeps a monospaced font's columns, by giving a fallback's glyph a whole number of them.
pub fn snap_to_pitch(glyph: &mut Glyph, pitch: i32) {
    if glyph.advance % pitch != 0 {
        let columns = (glyph.dots.width() + pitch - 1) / pitch;
        centre(glyph, columns.max(1) * pitch);
    }
}

pub fn fix_width(font: &mut GlyphSet, width: i32) -> Result<(), Cause> {
    let wide = font.chars_where(|glyph| glyph.dots.width() > width);
    if !wide.is_empty() {
        let widest = font.glyphs.values().map(|glyph| glyph.dots.width()).max().unwrap_or(0);
        return Err(format!(
            "a fixed width of {width} would cut {}; make it at least {widest}, or use a smaller size",
            text::names(wide)
        ));
    }
    font.glyphs.values_mut().for_each(|glyph| centre(glyph, width));
    font.kerning.clear();
    Ok(())
}

pub fn equalise_digits(font: &mut GlyphSet) {
    let width = font.glyphs.range('0'..='9').map(|(_, glyph)| glyph.advance).max().unwrap_or(0);
    for (_, glyph) in font.glyphs.range_mut('0'..='9').filter(|(_, glyph)| glyph.advance != width) {
        centre(glyph, width);
    }
    font.kerning.retain(|(left, right), _| !left.is_ascii_digit() && !right.is_ascii_digit());
}

/// Grows the line to hold all the ink. A tight line holds nothing else.
pub fn fit_line(font: &mut GlyphSet, tight: bool) {
    let ink = font.glyphs.values().map(Glyph::ink).fold(Ink::NONE, Ink::union);
    let least = if tight { Line::default() } else { font.line };
    font.line = Line {
        ascent: least.ascent.max(ink.top).max(1),
        descent: least.descent.max(-ink.bottom).max(0),
    };
}

//! Advances and line height.

use crate::assets::error::Cause;
use crate::assets::model::{Glyph, GlyphSet, Line};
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

/// Adds `dots` after every glyph, or for each of its columns in a font with a `pitch`.
pub fn space_letters(font: &mut GlyphSet, dots: i32, pitch: Option<i32>) {
    for glyph in font.glyphs.values_mut() {
        match glyph.advance {
            // An accent stays over the letter before it.
            0 if !glyph.is_blank() => glyph.left -= dots,
            0 => {}
            advance => glyph.advance += dots * pitch.map_or(1, |pitch| (advance / pitch).max(1)),
        }
    }
}

/// Grows the line to hold all the ink. A tight line holds nothing else.
pub fn fit_line(font: &mut GlyphSet, tight: bool) {
    font.line = if tight { Line::default() } else { font.line }.holding(font.ink());
}

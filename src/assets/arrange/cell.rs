//! Places glyphs in the cells of a character display.

use crate::assets::error::Cause;
use crate::assets::model::{Cell, Glyph, GlyphSet, Line};
use crate::assets::prelude::*;
use crate::assets::text;

/// Returns a warning if the glyphs only fit on another baseline than the ROM's.
pub fn fit(font: &mut GlyphSet, cell: Cell) -> Result<Option<String>, Cause> {
    // The ST7920's full-width characters fill their cells, and have no baseline to match.
    let full_width = cell.width == 16;
    let own_line = (font.bespoke || full_width) && font.line.height() == cell.height;
    let preferred = if own_line { font.line.ascent } else { cell.ascent };

    let misfits = |ascent: i32| {
        font.chars_where(|glyph| {
            let ink = glyph.ink();
            !glyph.is_blank()
                && (ink.width() > cell.width
                    || ink.top > ascent
                    || ink.bottom < ascent - cell.height)
        })
    };
    let ascent = (1..=cell.height)
        .min_by_key(|&ascent| (misfits(ascent).len(), ascent.abs_diff(preferred)))
        .unwrap_or(preferred);
    let cut = misfits(ascent);
    if !cut.is_empty() {
        return Err(format!(
            "a {}x{} cell would cut {}; use a smaller font or size, leave that out, or touch it up in a BDF export",
            cell.width,
            cell.height,
            text::names(cut)
        ));
    }
    let warning = (ascent != preferred && !full_width).then(|| {
        let (rows, way) =
            (ascent.abs_diff(preferred), if ascent > preferred { "lower" } else { "higher" });
        let rows = text::counted(rows as usize, "dot");
        format!(
            "the baseline is {rows} {way} than the ROM's, to fit {}",
            text::names(misfits(preferred))
        )
    });

    let bespoke = font.bespoke;
    for glyph in font.glyphs.values_mut() {
        let drawn_for_cell = bespoke && glyph.advance == cell.width;
        glyph.shift_within(if drawn_for_cell { 0 } else { indent(glyph, cell) }, cell.width);
    }
    font.line = Line { ascent, descent: cell.height - ascent };
    Ok(warning)
}

/// Centres a narrow glyph. The glass has gaps between its cells, so the font's own gap may be lost.
fn indent(glyph: &Glyph, cell: Cell) -> i32 {
    match cell.width {
        // In six-dot mode the ROM's glyphs have a blank column on the left.
        6 => 1 + (6 - glyph.advance).max(0) / 2,
        width => (width + 1 - glyph.advance).max(0) / 2,
    }
}

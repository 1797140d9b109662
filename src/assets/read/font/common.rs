//! What the font readers share.

use crate::assets::error::Cause;
use crate::assets::limits::GLYPH_SIDE;
use crate::assets::model::Dots;
use crate::assets::prelude::*;
use crate::assets::text;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub size: Option<u16>,
    /// The main font's size, which a fallback follows if it can.
    pub inherited_size: Option<u16>,
    pub face: u32,
    pub instance: Option<String>,
    pub axes: Vec<(String, f32)>,
    /// The coverage that lights a dot, if outlines are not to be hinted.
    pub threshold: Option<u8>,
    /// Whether ligatures and joined forms may be drawn, which no character names.
    pub is_shaped: bool,
}

/// The ascent of a font of plain cells, which its letters and digits show by standing on the baseline.
pub fn ascent_from_letters(cell: impl Fn(char) -> Option<Dots>) -> Option<i32> {
    "HEAx0".chars().find_map(|c| cell(c)?.trim()).map(|(_, top, ink)| top + ink.height())
}

/// Refuses a glyph before its dots are allocated. Its box may be far larger than its ink.
pub fn check_extent(width: i64, height: i64) -> Result<(), Cause> {
    if width.max(height) > 4 * i64::from(GLYPH_SIDE) {
        return Err(format!(
            "it is {width}x{height} dots, over the limit of {GLYPH_SIDE}; use a smaller size"
        ));
    }
    Ok(())
}

pub fn no_such_size(size: u16, sizes: &[u16]) -> Cause {
    format!(
        "this bitmap font has no {size} px size; scale it by a whole number, or choose from: {} px",
        text::list(sizes)
    )
}

pub fn damaged(error: impl std::fmt::Display) -> Cause {
    format!("the font is truncated or damaged ({error}); get a new copy")
}

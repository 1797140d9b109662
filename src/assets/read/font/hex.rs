//! Unifont's .hex format: a line for each glyph, with its code point and its rows.

use super::bitmap::{Packed, Parsed, hex_bytes};
use crate::assets::error::Cause;
use crate::assets::model::Line;
use crate::assets::prelude::*;

/// Returns `None` if the text is not .hex at all.
pub fn parse(text: &str) -> Option<Result<Parsed, Cause>> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let lines = text.split(line_end).map(|line| {
        let uncommented = line.split('#').next().unwrap_or(line);
        uncommented.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
    });
    let mut lines = (1..).zip(lines).filter(|(_, line)| !line.is_empty()).peekable();
    split(lines.peek()?.1)?;

    let mut font = Parsed::default();
    for (number, line) in lines {
        if add_glyph(line, &mut font).is_none() {
            return Some(Err(format!(
                "line {number} is not a code point, a colon and 16, 32, 64, 96 or 128 hexadecimal \
                 digits; correct it, or get a new copy"
            )));
        }
    }
    Some(Ok(font))
}

fn split(line: &str) -> Option<(u32, &str)> {
    let (code, rows) = line.split_once(':')?;
    Some((u32::from_str_radix(code.trim_end(), 16).ok()?, rows.trim_start()))
}

fn add_glyph(line: &str, font: &mut Parsed) -> Option<()> {
    let (code, digits) = split(line)?;
    // Unifont is 16 rows high. Unscii has 8x8 glyphs too.
    let line = match digits.len() {
        16 => Line { ascent: 7, descent: 1 },
        32 | 64 | 96 | 128 => Line { ascent: 14, descent: 2 },
        _ => return None,
    };
    let (offset, row_bytes) = (font.bits.len(), digits.len() / 2 / line.height() as usize);
    let (width, height) = (8 * row_bytes as i32, line.height());
    font.bits.extend(hex_bytes(digits)?);
    let packed =
        Packed { left: 0, top: line.ascent, width, height, advance: width, offset, row_bytes };
    font.glyphs.push((code, packed));
    if height > font.line.height() {
        font.line = line;
    }
    Some(())
}

//! A font as BDF, which converts back to the same table.

use super::name::Name;
use crate::assets::model::{GlyphSet, Ink, Layout};
use crate::assets::prelude::*;
use crate::assets::read::font::bitmap::{KERNING_COMMENT, SUBSET_PROPERTY};

pub fn write(name: &Name, font: &GlyphSet) -> String {
    let (size, count) = (i32::from(font.size).max(1), font.glyphs.len());
    let ink = font.ink();
    let advances = || font.glyphs.values().map(|glyph| glyph.advance);
    let spacing = if advances().min() == advances().max() { "M" } else { "P" };
    let average = advances().sum::<i32>() * 10 / count as i32;
    let tame = |c: char| if c == '"' || c.is_control() { ' ' } else { c };
    let copyright: String = font
        .copyright
        .replace('©', "(c)")
        .chars()
        .map(tame)
        .filter(char::is_ascii)
        .take(400)
        .collect();

    // At 72 dpi a point is a pixel.
    let mut lines = vec![
        "STARTFONT 2.1".into(),
        format!(
            "FONT -monolcd-{name}-Medium-R-Normal--{size}-{size}0-72-72-{spacing}-{average}-ISO10646-1"
        ),
        format!("SIZE {size} 72 72"),
        format!("FONTBOUNDINGBOX {}", bounding_box(ink)),
    ];
    lines.extend(font.kerning.iter().map(|(&(left, right), adjustment)| {
        format!("COMMENT {KERNING_COMMENT} {} {} {adjustment}", u32::from(left), u32::from(right))
    }));
    let properties = [
        format!("FAMILY_NAME \"{name}\""),
        format!("COPYRIGHT \"{copyright}\""),
        format!("PIXEL_SIZE {size}"),
        format!("POINT_SIZE {size}0"),
        "RESOLUTION_X 72".into(),
        "RESOLUTION_Y 72".into(),
        format!("SPACING \"{spacing}\""),
        format!("FONT_ASCENT {}", font.line.ascent),
        format!("FONT_DESCENT {}", font.line.descent),
        "CHARSET_REGISTRY \"ISO10646\"".into(),
        "CHARSET_ENCODING \"1\"".into(),
        format!("{SUBSET_PROPERTY} 1"),
    ];
    lines.push(format!("STARTPROPERTIES {}", properties.len()));
    lines.extend(properties);
    lines.push(format!("ENDPROPERTIES\nCHARS {count}"));

    let mut text = lines.join("\n") + "\n";
    for (&c, glyph) in &font.glyphs {
        let (code, advance) = (u32::from(c), glyph.advance);
        text += &format!(
            "STARTCHAR U+{code:04X}\nENCODING {code}\nSWIDTH {} 0\nDWIDTH {advance} 0\nBBX {}\nBITMAP\n",
            advance * 1000 / size,
            bounding_box(glyph.ink())
        );
        let stride = Layout::Row.packed_len(glyph.dots.width(), 1).max(1);
        for row in Layout::Row.pack(&glyph.dots).chunks(stride) {
            text.extend(row.iter().map(|byte| format!("{byte:02X}")));
            text.push('\n');
        }
        text += "ENDCHAR\n";
    }
    text + "ENDFONT\n"
}

fn bounding_box(ink: Ink) -> String {
    format!("{} {} {} {}", ink.width(), ink.height(), ink.left, ink.bottom)
}

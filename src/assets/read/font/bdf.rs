//! Adobe's Glyph Bitmap Distribution Format, as editors and people write it.

use super::bitmap::{KERNING_COMMENT, Packed, Parsed, hex_bytes};
use super::common::check_extent;
use crate::assets::error::Cause;
use crate::assets::model::Line;
use crate::assets::prelude::*;
use crate::assets::text;

/// Returns `None` if the text is not BDF at all.
pub fn parse(text: &str) -> Option<Result<Parsed, Cause>> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let lines = text
        .split(line_end)
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'));
    let mut lines = (1..).zip(lines).filter(|(_, line)| !line.is_empty()).peekable();
    while lines.next_if(|(_, line)| line.starts_with("COMMENT")).is_some() {}
    lines.next().filter(|(_, line)| line.starts_with("STARTFONT"))?;

    let mut parser = Parser::default();
    for (number, line) in lines {
        if line == "ENDFONT" && parser.glyph.is_none() {
            return Some(Ok(parser.font));
        }
        if let Err(cause) = parser.line(line) {
            let glyph =
                parser.glyph.map(|glyph| format!(", in glyph {}", glyph.name)).unwrap_or_default();
            return Some(Err(format!(
                "line {number}{glyph}: {cause}; correct it, or get a new copy"
            )));
        }
    }
    Some(Err("the BDF is truncated, as it has no ENDFONT; get a new copy".into()))
}

#[derive(Default)]
struct Parser {
    font: Parsed,
    /// The font-wide advance of BDF 2.2.
    advance: Option<i32>,
    glyph: Option<OpenGlyph>,
}

/// A glyph between STARTCHAR and ENDCHAR.
#[derive(Default)]
struct OpenGlyph {
    name: String,
    code: Option<i32>,
    advance: Option<i32>,
    packed: Option<Packed>,
    /// The rows read so far, once BITMAP has been seen.
    rows: Option<Vec<Vec<u8>>>,
}

impl Parser {
    fn line(&mut self, line: &str) -> Result<(), Cause> {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim_start();
        if keyword == "COMMENT" {
            self.font.kerning.extend(rest.strip_prefix(KERNING_COMMENT).and_then(kerning_pair));
            return Ok(());
        }
        let Some(glyph) = &mut self.glyph else { return self.font_line(keyword, rest) };
        match (keyword, glyph.packed, &mut glyph.rows) {
            ("STARTCHAR" | "ENDFONT", ..) => return Err("ENDCHAR is missing".into()),
            ("ENDCHAR" | "BITMAP", None, _) => return Err("BBX is missing".into()),
            ("ENDCHAR", Some(packed), rows) => {
                let rows = rows.take().unwrap_or_default();
                let row_bytes = rows.iter().map(Vec::len).max().unwrap_or(0);
                let is_empty = row_bytes == 0 && (packed.width == 0 || packed.height == 0);
                if rows.len() != packed.height as usize && !is_empty {
                    return Err(format!(
                        "the bitmap has {} rows, but BBX says {}",
                        rows.len(),
                        packed.height
                    ));
                }
                let advance = glyph.advance.or(self.advance).unwrap_or(packed.left + packed.width);
                // A negative code marks a glyph that has no character, and so does the largest.
                let code =
                    u32::try_from(glyph.code.ok_or("ENCODING is missing")?).unwrap_or(u32::MAX);
                // Editors leave ink to the right of the box, so the rows give the width.
                let (width, offset) = (8 * row_bytes as i32, self.font.bits.len());
                check_extent(width.into(), 0)?;
                for mut row in rows {
                    row.resize(row_bytes, 0);
                    self.font.bits.extend(row);
                }
                let packed = Packed { advance, width, offset, row_bytes, ..packed };
                self.font.glyphs.push((code, packed));
                self.glyph = None;
            }
            (_, Some(packed), Some(rows)) => rows.push(read_row(line, packed.width)?),
            ("BITMAP", ..) => glyph.rows = Some(Vec::new()),
            ("ENCODING", ..) => glyph.code = Some(numbers::<i32, 1>(keyword, rest)?[0]),
            ("DWIDTH", ..) => glyph.advance = Some(numbers::<i16, 1>(keyword, rest)?[0]),
            ("BBX", ..) => {
                let [width, height, left, bottom] = numbers::<i16, 4>(keyword, rest)?;
                if width < 0 || height < 0 {
                    return Err("BBX has a negative size".into());
                }
                let top = bottom + height;
                glyph.packed = Some(Packed { left, top, width, height, ..Packed::default() });
            }
            _ => {}
        }
        Ok(())
    }

    fn font_line(&mut self, keyword: &str, rest: &str) -> Result<(), Cause> {
        match keyword {
            "STARTCHAR" => {
                self.glyph = Some(OpenGlyph {
                    name: rest.chars().take(40).collect(),
                    ..OpenGlyph::default()
                })
            }
            "ENCODING" | "BBX" | "BITMAP" | "ENDCHAR" => return Err("STARTCHAR is missing".into()),
            "DWIDTH" => self.advance = Some(numbers::<i16, 1>(keyword, rest)?[0]),
            "FONTBOUNDINGBOX" => {
                let [_, height, _, bottom] = numbers::<i16, 4>(keyword, rest)?;
                self.font.line = Line { ascent: height + bottom, descent: -bottom };
            }
            "SIZE" if numbers::<i16, 4>(keyword, rest).is_ok_and(|[.., depth]| depth > 1) => {
                return Err(
                    "the font has grey levels, and must be saved with 1 bit to a pixel".into()
                );
            }
            _ => drop(
                self.font.properties.insert(keyword.to_owned(), rest.trim_matches('"').to_owned()),
            ),
        }
        Ok(())
    }
}

/// The first `N` words, each of which must fit in a `T`.
fn numbers<T: std::str::FromStr + Into<i32>, const N: usize>(
    keyword: &str,
    text: &str,
) -> Result<[i32; N], Cause> {
    let mut words = text.split_whitespace();
    let mut numbers = [0; N];
    for number in &mut numbers {
        let parsed = words.next().and_then(|word| word.parse::<T>().ok());
        *number = parsed
            .ok_or_else(|| {
                format!("{keyword} needs {} of a sensible size", text::counted(N, "whole number"))
            })?
            .into();
    }
    Ok(numbers)
}

/// A row's bytes, up to the last that has ink.
fn read_row(line: &str, width: i32) -> Result<Vec<u8>, Cause> {
    let digits = 2 * (width as usize).div_ceil(8);
    let row = hex_bytes(line).filter(|_| line.len() >= digits);
    let mut row = row.ok_or_else(|| format!("a bitmap row must be {digits} hexadecimal digits"))?;
    while row.pop_if(|byte| *byte == 0).is_some() {}
    Ok(row)
}

fn kerning_pair(text: &str) -> Option<((char, char), i8)> {
    let [left, right, adjustment] = numbers::<i32, 3>("", text).ok()?;
    Some((
        (char::from_u32(left as u32)?, char::from_u32(right as u32)?),
        adjustment.try_into().ok()?,
    ))
}

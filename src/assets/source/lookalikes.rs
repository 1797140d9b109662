//! Finds characters that a reader must tell apart, but that came out with the same dots.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};

use crate::assets::model::GlyphSet;
use crate::assets::prelude::*;
use crate::assets::{text, unicode};

/// Characters that typefaces draw alike at any size.
const ALIKE: [&str; 11] = ["Il|Ɩǀ", "Íĺ", "ŞȘ", "şș", "ŢȚ", "ţț", "ÐĐƉ", "ІӀӏ", "ƏƎ", "ǝə", "ßẞ"];

/// The characters among which `c` may stand. Latin A and Cyrillic А are meant to be alike.
fn company(c: char) -> Option<Script> {
    match c {
        '!'..='~' => Some(Script::Latin),
        _ if unicode::is_private(c) => Some(Script::Unknown),
        // A ligature or a variant form looks like what it stands for.
        _ if !c.nfkc().eq([c]) => None,
        _ => c.is_alphanumeric().then(|| c.script()),
    }
}

/// A warning about the characters that pass `is_checked`.
pub fn warning(font: &GlyphSet, is_checked: impl Fn(char) -> bool) -> Option<String> {
    let (mut seen, mut pairs) = (HashMap::new(), Vec::new());
    for (&c, glyph) in font.glyphs.iter().filter(|&(&c, glyph)| is_checked(c) && !glyph.is_blank())
    {
        let Some(company) = company(c) else { continue };
        let first = *seen.entry((company, glyph.top, &glyph.dots)).or_insert(c);
        if first != c && !ALIKE.iter().any(|alike| alike.contains(first) && alike.contains(c)) {
            pairs.push((first, c));
        }
    }
    let named =
        pairs.iter().take(4).map(|&(a, b)| format!("{} and {}", text::name(a), text::name(b)));
    let rest = match pairs.len() {
        0 => return None,
        1..=4 => String::new(),
        count => format!(", and {} more", text::counted(count - 4, "pair")),
    };
    Some(format!(
        "{}{rest} have the same dots at {} px; try a larger size, or touch them up in a BDF export",
        text::list(named),
        font.size
    ))
}

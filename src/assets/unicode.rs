//! Text as people save it, and what Unicode says of its characters.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_script::{Script, UnicodeScript};

use super::error::Cause;
use super::prelude::*;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Bad bytes become U+FFFD.
pub fn decode_lossy(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    encoding.decode_without_bom_handling(&bytes[mark..])
}

/// Text has no zero bytes in UTF-8, bar a stray one; in UTF-16 each ASCII character has one, on the high side.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    if !bytes.contains(&0) || (zeros(0) + zeros(1)) * 16 < bytes.len() {
        UTF_8
    } else if zeros(0) > zeros(1) {
        UTF_16BE
    } else {
        UTF_16LE
    }
}

/// Decodes UTF-8 or UTF-16. A legacy code page is refused, as guessing it would pick wrong glyphs.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Cause> {
    let (text, malformed) = decode_lossy(bytes);
    if malformed {
        let line = text.lines().take_while(|line| !line.contains('\u{fffd}')).count() + 1;
        return Err(format!(
            "line {line} is not UTF-8 or UTF-16, so the file is probably in a legacy encoding \
             (a code page); save it as UTF-8"
        ));
    }
    // Unmarked UTF-16 with no ASCII in it reads as control characters.
    if text.contains(|c| matches!(c, '\0'..='\u{6}')) {
        return Err(
            "it is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8".into()
        );
    }
    Ok(text)
}

/// As [`decode`], for a format whose `header` may name its encoding, as `key="name"` or `key=name`.
pub fn decode_declared<'a>(
    bytes: &'a [u8],
    header: &[u8],
    key: &str,
) -> Result<Cow<'a, str>, Cause> {
    let header = String::from_utf8_lossy(header);
    let is_name = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    let name = header
        .split_once(key)
        .and_then(|(_, rest)| rest.split(|c| !is_name(c)).find(|word| !word.is_empty()));
    let declared = name.and_then(|name| Encoding::for_label(name.as_bytes()));
    // Editors save as UTF-8 and leave the declaration, and legacy text is all but never valid UTF-8.
    decode(bytes).or_else(|cause| {
        let legacy = declared.filter(|encoding| encoding.is_ascii_compatible());
        legacy
            .and_then(|legacy| legacy.decode_without_bom_handling_and_without_replacement(bytes))
            .ok_or(cause)
    })
}

/// Joins letters and the combining accents that follow them.
///
/// Unlike NFC, this leaves single characters such as the ohm sign as the firmware will print them.
pub fn compose(text: &str) -> Vec<char> {
    let mut composed: Vec<char> = Vec::new();
    for c in text.chars() {
        match composed.last().and_then(|&base| unicode_normalization::char::compose(base, c)) {
            Some(joined) => *composed.last_mut().expect("the base") = joined,
            None => composed.push(c),
        }
    }
    composed
}

/// Whether `c` is in a private-use area, where icon fonts keep their icons.
pub fn is_private(c: char) -> bool {
    matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

/// Whether `c` is of a script whose letters are meant to touch.
pub fn joins(c: char) -> bool {
    use Script::*;
    const TATWEEL: char = '\u{640}';
    c == TATWEEL
        || matches!(
            c.script(),
            Adlam | Arabic | Bengali | Devanagari | Gurmukhi | Mandaic | Mongolian | Nko | Syriac
        )
}

/// Whether text with `c` in it is wrong when it is drawn a character at a time from the left.
pub fn needs_shaping(c: char) -> bool {
    use Script::*;
    let right_to_left = matches!(c.script(), Hebrew | Samaritan | Thaana);
    let indic = matches!(
        c.script(),
        Gujarati | Kannada | Malayalam | Oriya | Sinhala | Tamil | Telugu | Tibetan
    );
    let south_east_asian = matches!(c.script(), Balinese | Javanese | Khmer | Lao | Myanmar | Thai);
    !c.is_numeric() && (joins(c) || right_to_left || indic || south_east_asian)
}

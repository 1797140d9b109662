//! Reading the text that people save, and naming characters in messages.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::char as unicode;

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

/// Joins letters and the combining accents that follow them.
///
/// Unlike NFC, this leaves single characters such as the ohm sign as the firmware will print them.
pub fn compose(text: &str) -> Vec<char> {
    let mut composed: Vec<char> = Vec::new();
    for c in text.chars() {
        match composed.last().and_then(|&base| unicode::compose(base, c)) {
            Some(joined) => *composed.last_mut().expect("the base") = joined,
            None => composed.push(c),
        }
    }
    composed
}

/// Whether `c` steers text rather than being drawn, so that a font need not have it.
pub fn is_formatting(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180b}'..='\u{180f}' | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}' | '\u{fff9}'..='\u{fffc}' | '\u{e0000}'..='\u{e0fff}')
}

/// Whether a glyph for `c` must have ink.
pub fn is_visible(c: char) -> bool {
    // The blank Braille pattern and the Hangul fillers.
    let blank = matches!(c, '\u{2800}' | '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    !(blank || c.is_whitespace() || is_formatting(c))
}

/// `'é' (U+00E9)`.
pub fn name(c: char) -> String {
    let code = u32::from(c);
    if is_formatting(c) { format!("U+{code:04X}") } else { format!("'{c}' (U+{code:04X})") }
}

/// The first few of `chars` by name, and a count of the rest.
pub fn names(chars: impl IntoIterator<Item = char>) -> String {
    let mut chars = chars.into_iter();
    let first = chars.by_ref().take(8).map(name).collect::<Vec<_>>().join(", ");
    match chars.count() {
        0 => first,
        rest => format!("{first} and {rest} more"),
    }
}

/// `8, 10, 12`.
pub fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `1 dot`, `2 dots`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

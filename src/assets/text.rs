//! Naming characters and counts in messages.

use super::prelude::*;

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

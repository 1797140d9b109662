//! What text means to any display of character cells, whatever its ROM: which characters take no
//! cell, how accents combine, and which letters are kin.

use super::utf16::{Utf16, from_unit, unit, utf16};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// It takes no cell.
    Invisible,
    /// It takes no cell either, but may [`compose`] with the character before it.
    Accent,
    /// A tab, or any space but the plain one: a cell with nothing in it.
    Blank,
    Other,
}

pub fn classify(character: char) -> Class {
    match unit(character) {
        0x09 | 0xA0 | 0x2000..=0x200A | 0x202F | 0x3000 => Class::Blank,
        0x0300..=0x036F => Class::Accent,
        // A soft hyphen, joiners, direction marks, variation selectors and the BOM.
        0xAD | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x2069 => Class::Invisible,
        0xFE00..=0xFE0F | 0xFEFF => Class::Invisible,
        _ => Class::Other,
    }
}

/// Each combining accent, then the letters that have it, each with its base letter. A capital is
/// listed only if [`other_case`] does not lead to it. The first letters have no such accent.
const ACCENTED: Utf16 = utf16!(concat!(
    "øođdħhıiłlŧtßsґгςσ",
    "\u{300}àaèeìiòoùu",
    "\u{301}áaćcéeíiĺlńnóoŕrśsúuýyźzάαέεήηίιόούυώωΆΑΈΕΉΗΊΙΌΟΎΥΏΩѓгќк",
    "\u{302}âaĉcêeĝgĥhîiĵjôoŝsûuŵwŷy",
    "\u{303}ãaĩiñnõoũu",
    "\u{304}āaēeīiōoūu",
    "\u{306}ăaĕeğgĭiŏoŭuйиўу",
    "\u{307}ċcėeġgżzİI",
    "\u{308}äaëeïiöoüuÿyŸYϊιϋυёеїі",
    "\u{30A}åaůu",
    "\u{30B}őoűu",
    "\u{30C}čcďděeľlňnřršsťtžz",
    "\u{326}șsțt",
    "\u{327}çcģgķkļlņnŗrşsţt",
    "\u{328}ąaęeįiųu",
));

/// Looks for the accented letter `wanted` if `accent` is zero, and gives its base letter.
/// Otherwise it looks for that base letter, and gives it with the accent.
fn search(wanted: u16, accent: u16) -> Option<u16> {
    let (mut table, mut group) = (ACCENTED, 0);
    loop {
        let accented = table.next()?;
        if let 0x0300..=0x036F = accented {
            group = accented;
            continue;
        }
        let base = table.next()?;
        match accent {
            0 if accented == wanted => return Some(base),
            1.. if base == wanted && group == accent => return Some(accented),
            _ => {}
        }
    }
}

fn search_either_case(letter: char, accent: u16) -> Option<char> {
    let letter = unit(letter);
    from_unit(search(letter, accent).or_else(|| swap_case(search(swap_case(letter)?, accent)?))?)
}

/// The one character that `letter` and a combining `accent` make, in Latin, Greek or Cyrillic.
pub fn compose(letter: char, accent: char) -> Option<char> {
    search_either_case(letter, unit(accent))
}

/// `letter` without its accent or stroke.
pub fn base(letter: char) -> Option<char> {
    search_either_case(letter, 0)
}

pub fn other_case(letter: char) -> Option<char> {
    from_unit(swap_case(unit(letter))?)
}

/// Blocks of letters: the first, the length, and the bits in which the two cases' offsets differ.
const CASES: Utf16 = utf16!(concat!(
    "A\x3A\x20À\x37\x20Ø\x27\x20",
    "Ā\x30\x01Ĳ\x06\x01Ĺ\x10\x01Ŋ\x2E\x01Ź\x06\x01Ș\x04\x01",
    "Α\x3B\x20А\x40\x20Ѐ\x60\x50Ґ\x02\x01",
));

fn swap_case(letter: u16) -> Option<u16> {
    let mut blocks = CASES;
    loop {
        let (first, length, bits) = (blocks.next()?, blocks.next()?, blocks.next()?);
        let offset = letter.wrapping_sub(first);
        if offset < length && offset ^ bits < length {
            return Some(first + (offset ^ bits));
        }
    }
}

#[cfg(all(test, feature = "assets"))]
mod tests {
    use unicode_normalization::char as unicode;

    use super::*;

    #[test]
    fn cases_are_unicodes() {
        // The final sigma's place among the capitals is empty.
        for letter in ('\0'..='\u{FFFF}').filter(|letter| !matches!(letter, 'ς' | '\u{3A2}')) {
            if let Some(other) = other_case(letter) {
                let cases = letter.to_lowercase().chain(letter.to_uppercase());
                assert!(other != letter && cases.into_iter().any(|case| case == other), "{letter}");
            }
        }
        assert!(('А'..='я').chain('Α'..='Ρ').all(|letter| other_case(letter).is_some()));
    }

    #[test]
    fn accents_are_unicodes_and_cover_europe() {
        let european = |letter| matches!(letter, 'À'..='ž' | 'Ș'..='ț' | 'Ά'..='Ώ' | 'ά'..='ί');
        for letter in '\0'..='\u{4FF}' {
            for accent in '\u{300}'..='\u{36F}' {
                let expected = unicode::compose(letter, accent);
                if let Some(composed) = compose(letter, accent) {
                    assert_eq!((Some(composed), base(composed)), (expected, Some(letter)));
                } else {
                    assert!(!expected.is_some_and(european), "{expected:?}");
                }
            }
        }
    }
}

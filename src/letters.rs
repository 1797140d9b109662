//! What text means to any display of character cells, whatever its ROM: which characters take no
//! cell, how accents combine, and which letters are kin.

mod utf16;

pub(crate) use utf16::utf16;
pub use utf16::{Unit, Utf16, count, encode};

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
    // The commonest first.
    if matches!(character, ' '..='~') {
        return Class::Other;
    }
    match Unit::of(character).0 {
        0x09 | 0xA0 | 0x2000..=0x200A | 0x202F | 0x3000 => Class::Blank,
        0x0300..=0x036F => Class::Accent,
        // A soft hyphen, joiners, direction marks, variation selectors and the BOM.
        0xAD | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x2069 => Class::Invisible,
        0xFE00..=0xFE0F | 0xFEFF => Class::Invisible,
        _ => Class::Other,
    }
}

/// Each combining accent, then the letters that have it, each with its base letter. A capital is
/// listed only if `other_case` does not lead to it. The first letters have no such accent.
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

/// Blocks of letters: the first, then the length above the bits in which the cases' offsets differ.
const CASES: Utf16 = utf16!(concat!(
    "A\u{3A20}À\u{3720}Ø\u{2720}",
    "Ā\u{3001}Ĳ\u{0601}Ĺ\u{1001}Ŋ\u{2E01}Ź\u{0601}Ș\u{0401}",
    "Α\u{3B20}А\u{4020}Ѐ\u{6050}Ґ\u{0201}",
));

/// The one character that `letter` and a combining `accent` make, in Latin, Greek or Cyrillic.
pub fn compose(letter: char, accent: char) -> Option<char> {
    Unit::of(letter).with_accent(Unit::of(accent)).character()
}

/// `letter` without its accent or stroke.
pub fn base(letter: char) -> Option<char> {
    Unit::of(letter).base().character()
}

impl Unit {
    pub fn base(self) -> Self {
        self.with_accent(Self::NONE)
    }

    /// An `accent` of `NONE` takes the letter's own away.
    pub fn with_accent(self, accent: Self) -> Self {
        match self.search(accent) {
            Self::NONE => self.other_case().search(accent).other_case(),
            found => found,
        }
    }

    fn search(self, accent: Self) -> Self {
        let (mut table, mut group) = (ACCENTED, Self(0));
        while let Some(accented) = table.next() {
            if let 0x0300..=0x036F = accented.0 {
                group = accented;
            } else if let Some(base) = table.next() {
                if accent == Self::NONE && accented == self {
                    return base;
                } else if accent == group && base == self {
                    return accented;
                }
            }
        }
        Self::NONE
    }

    pub fn other_case(self) -> Self {
        let mut blocks = CASES;
        while let (Some(Self(first)), Some(Self(block))) = (blocks.next(), blocks.next()) {
            let [length, bits] = block.to_be_bytes();
            if let Ok(offset) = u8::try_from(self.0.wrapping_sub(first))
                && offset.max(offset ^ bits) < length
            {
                return Self(first + u16::from(offset ^ bits));
            }
        }
        Self::NONE
    }
}

#[cfg(all(test, feature = "assets"))]
mod tests {
    use unicode_normalization::char as unicode;

    use super::*;

    fn other_case(letter: char) -> Option<char> {
        Unit::of(letter).other_case().character()
    }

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

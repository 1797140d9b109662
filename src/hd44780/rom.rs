//! What the character generator ROMs hold, from the charts in the HD44780U's datasheet.

use crate::character::tile::Shape;

/// The character generator ROM, which is the suffix of the chip's part number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Rom {
    /// Japanese, as most modules are: katakana, a few Greek letters, and no `\` or `~`.
    A00,
    /// European: most of Latin-1, and Cyrillic capitals.
    A02,
    /// Any other, such as the KS0073's. Only ASCII is used, less ``$ @ [ \ ] ^ _ ` { | } ~``.
    Unknown,
}

/// A ROM as references, so that firmware links only the one that it uses.
#[derive(Debug)]
pub struct Chart {
    pub rom: Rom,
    /// The characters that are not at their own code, in runs.
    runs: &'static [(u8, &'static str)],
}

const A00_RUNS: &[(u8, &str)] = &[
    (0x5C, "¥"),
    (0x7E, "→←"),
    (0xA1, "。「」、・"),
    (0xA5, "·"),
    (0xB0, "ー"),
    (0xDE, "゛゜"),
    (0xDF, "°αäβεµσρ"),
    (0xE8, "√"),
    (0xEB, "ˣ¢£ñö"),
    (0xF2, "θ∞ΩüΣπ"),
    (0xFA, "千万円÷"),
    (0xFF, "█"),
];

const A02_RUNS: &[(u8, &str)] = &[
    (0x10, "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼"),
    (0x7F, "⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩⏸"),
    (0xA8, "ƒ"),
    (0xAC, "ЮЯ"),
    (0xAF, "‘"),
    (0xB4, "₧"),
    (0xB8, "ω"),
];

/// Pairs of a character and another of the same shape, which a ROM may have.
const LOOK_ALIKES: &str = concat!(
    "АAВBЕEКKМMНHОOРPСCТTХXЅSІIЈJЁËЇÏГΓаaеeоoрpсcуyхxѕsіiјjёëїï",
    "ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΠПΡPΤTΥYΧXΪÏοoνvόóμµ",
    "\u{2126}Ω\u{212A}K\u{212B}Å∑ΣĐÐ►▶◄◀−-‐-‑-–-’'\u{A0} \u{202F} \u{3000} ",
);

/// The A00 codes of the katakana from U+30A1, less 0xA0. Bit 6 adds a voicing mark, and bit 7 a
/// semi-voicing mark. Zero where the ROM has none.
const KATAKANA: [u8; 84] = [
    0x07, 0x11, 0x08, 0x12, 0x09, 0x13, 0x0A, 0x14, 0x0B, 0x15, // ァ-オ
    0x16, 0x56, 0x17, 0x57, 0x18, 0x58, 0x19, 0x59, 0x1A, 0x5A, // カ-ゴ
    0x1B, 0x5B, 0x1C, 0x5C, 0x1D, 0x5D, 0x1E, 0x5E, 0x1F, 0x5F, // サ-ゾ
    0x20, 0x60, 0x21, 0x61, 0x0F, 0x22, 0x62, 0x23, 0x63, 0x24, 0x64, // タ-ド
    0x25, 0x26, 0x27, 0x28, 0x29, // ナ-ノ
    0x2A, 0x6A, 0xAA, 0x2B, 0x6B, 0xAB, 0x2C, 0x6C, 0xAC, // ハ-プ
    0x2D, 0x6D, 0xAD, 0x2E, 0x6E, 0xAE, // ヘ-ポ
    0x2F, 0x30, 0x31, 0x32, 0x33, // マ-モ
    0x0C, 0x34, 0x0D, 0x35, 0x0E, 0x36, // ャ-ヨ
    0x37, 0x38, 0x39, 0x3A, 0x3B, // ラ-ロ
    0x00, 0x3C, 0x00, 0x00, 0x06, 0x3D, 0x53, // ヮ-ヴ
];

impl Rom {
    pub(crate) const fn chart(self) -> &'static Chart {
        match self {
            Self::A00 => &Chart { rom: Self::A00, runs: A00_RUNS },
            Self::A02 => &Chart { rom: Self::A02, runs: A02_RUNS },
            Self::Unknown => &Chart { rom: Self::Unknown, runs: &[] },
        }
    }

    /// Eight rows for each code. Letters and digits are taken to look alike in every ROM.
    #[inline(always)]
    pub(crate) const fn patterns(self) -> &'static [[u8; 8]] {
        static A00: [u8; 2048] = *include_bytes!("../../fonts/rom/hd44780-a00.bin");
        static A02: [u8; 2048] = *include_bytes!("../../fonts/rom/hd44780-a02.bin");
        match self {
            Self::A00 | Self::Unknown => A00.as_chunks().0,
            Self::A02 => A02.as_chunks().0,
        }
    }

    /// Whether [`patterns`](Self::patterns) tells all the dots of `code`.
    pub(crate) fn has_pattern(self, code: u8, shape: Shape) -> bool {
        match self {
            // The last two columns of the chart have descenders in the 5x10 font.
            Self::A00 => {
                matches!(code, 0x20..0x80 | 0xA1..0xE0) || code >= 0xE0 && !shape.is_tall()
            }
            Self::A02 => code >= 0x10,
            Self::Unknown => self.has_in_place(code),
        }
    }

    /// Whether `code` shows the Latin-1 character of that number.
    fn has_in_place(self, code: u8) -> bool {
        match (self, code) {
            (Self::A00, b'\\' | b'~') => false,
            (Self::A02, 0xA8 | 0xAC | 0xAD | 0xAF | 0xB4 | 0xB8) => false,
            (Self::Unknown, b'$' | b'@' | b'['..=b'`' | b'{'..) => false,
            (Self::A02, 0xA1..) | (_, b' '..=b'~') => true,
            _ => false,
        }
    }
}

impl Chart {
    /// The code that shows `character`, and that of a mark which follows in a cell of its own.
    pub fn codes(&self, character: char, shape: Shape) -> Option<(u8, Option<u8>)> {
        if self.rom == Rom::A00
            && let Some(&kana @ 1..) = KATAKANA.get(usize::from(offset(character, 'ァ')))
        {
            return Some((0xA0 + kana % 0x40, (kana >= 0x40).then_some(0xDD + kana / 0x40)));
        }
        let code = self.code(character).or_else(|| self.code(look_alike(character)?))?;
        let descending = self.rom == Rom::A00 && shape.is_tall();
        Some((if descending { with_descender(code) } else { code }, None))
    }

    fn code(&self, character: char) -> Option<u8> {
        match (u8::try_from(character), character) {
            (Ok(code), _) if self.rom.has_in_place(code) => Some(code),
            (_, '｡'..='ﾟ') if self.rom == Rom::A00 => Some(0xA1 + offset(character, '｡')),
            _ => self.runs.iter().find_map(|(first, run)| {
                Some(first + run.chars().position(|listed| listed == character)? as u8)
            }),
        }
    }
}

/// How far `character` is after `first`, or 255.
fn offset(character: char, first: char) -> u8 {
    u8::try_from(u32::from(character).wrapping_sub(first.into())).unwrap_or(u8::MAX)
}

fn look_alike(character: char) -> Option<char> {
    let mut pairs = LOOK_ALIKES.chars();
    loop {
        let (listed, twin) = (pairs.next()?, pairs.next()?);
        if listed == character {
            return Some(twin);
        }
    }
}

fn with_descender(code: u8) -> u8 {
    if matches!(code, b'g' | b'j' | b'p' | b'q' | b'y') { code | 0x80 } else { code }
}

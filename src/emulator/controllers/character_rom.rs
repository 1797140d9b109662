//! The character generator ROMs of the HD44780 and its relatives.

use std::collections::BTreeMap;

use super::stand_ins;
use crate::emulator::model::{Family, Model, Rom};

static A00: &[u8; 256 * 8] = include_bytes!("../../../fonts/rom/hd44780-a00.bin");
static A02: &[u8; 256 * 8] = include_bytes!("../../../fonts/rom/hd44780-a02.bin");

/// In the charts too, it marks a shape that Unicode lacks or that was not identified.
const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
const CHEQUERED: [u8; 8] = [0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A];

// Pages 17 and 18 of the HD44780U's datasheet.
const A00_FROM_E0: &str = "αäβεµσρg√\u{FFFD}jˣ¢£ñöpqθ∞ΩüΣπ\u{FFFD}y千万円÷ █";
const A02_FROM_10: &str = "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼";
const A02_FROM_80: &str = "БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω";

/// Winstar's English and Russian chart. Makers differ below A0, outside ASCII.
const CYRILLIC_FROM_A0: &str = concat!(
    "БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнпт",
    "чшъыьэюя«»„”№¿ƒ£",
    "\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}×\u{FFFD}\u{FFFD}",
    "\u{FFFD}↑↓\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}·",
    "ДЦЩдфцщ´¨~éç\u{FFFD}🔔\u{FFFD}°",
    "¼\u{FFFD}½¾\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}§¶█",
);

// Page 3 of Electronic Assembly's DIP204-4 datasheet.
const KS0073_FROM_10: &str = "▶◀⏫⏬«»↖↗↙↘▲▼↵^ˇ█";
const KS0073_FROM_5B: &str = "ÄÖÑÜ§¿";
const KS0073_FROM_7B: &str = concat!(
    "äöñüà⁰¹²³⁴⁵⁶⁷⁸⁹½¼±≥≤µ♪♬🔔♥◆\u{FFFD}「」“”()αεδ∞",
    "@£$¥èéùìòÇ\u{FFFD}Øø\u{FFFD}ÅåΔ¢ΦτλΩπΨΣΘΞ●ÆæßÉΓΛΠΥ_ÈÊêçğŞşİı~◇",
    "\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}ƒ█\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}₧□·↑→",
    "↓←ÁÍÓÚÝáíóúýÔôŮůČĚŘŠŽčěřšž[\\]{¦}",
);

// Table A1 of the ST7032's datasheet, for the ST7032-0D. The rest is as in A00.
const ST7032_FROM_10: &str = "™†§¶ΓΔΘΛΞΠΣΥΦΨΩα";
const ST7032_FROM_80: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿";
const ST7032_FROM_E0: &str = "áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨°`´½¼×÷≤≥«»≠√¯";

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    A00,
    A02,
    Cyrillic,
    Ks0073,
    /// What it is likely to share with the KS0073.
    Ks0074,
    St7032,
}

impl Chart {
    fn character(self, code: u8) -> char {
        let from =
            |chart: &str, first: u8| chart.chars().nth((code - first).into()).unwrap_or(UNKNOWN);
        match (self, code) {
            (_, ..0x10) => UNKNOWN,

            (Self::A00, ..b' ' | 0x80..=0xA0) => ' ',
            (Self::A00, 0x5C) => '¥',
            (Self::A00, 0x7E) => '→',
            (Self::A00, 0x7F) => '←',
            // Strictly the handakuten, but it is everyone's degree sign.
            (Self::A00, 0xDF) => '°',
            (Self::A00, 0xA1..=0xDE) => {
                char::from_u32(0xFF61 + u32::from(code - 0xA1)).unwrap_or(UNKNOWN)
            }
            (Self::A00, 0xE0..) => from(A00_FROM_E0, 0xE0),

            (Self::A02, ..b' ') => from(A02_FROM_10, 0x10),
            (Self::A02, 0x7F) => '⌂',
            (Self::A02, 0x80..=0xB8) => from(A02_FROM_80, 0x80),
            (Self::A02, 0xD8) => 'Φ',

            (Self::Cyrillic, 0x7E) => '↵',
            (Self::Cyrillic, ..b' ' | b'\\' | b'{'..0xA0) => UNKNOWN,
            (Self::Cyrillic, 0xA0..) => from(CYRILLIC_FROM_A0, 0xA0),

            (Self::Ks0073, ..b' ') => from(KS0073_FROM_10, 0x10),
            (Self::Ks0073, b'$') => '¤',
            (Self::Ks0073, b'@') => '¡',
            (Self::Ks0073, b'['..=b'`') => from(KS0073_FROM_5B, 0x5B),
            (Self::Ks0073, b'{'..) => from(KS0073_FROM_7B, 0x7B),
            (Self::Ks0074, ..b' ' | b'$' | b'@' | b'['..=b'`' | b'{'..) => UNKNOWN,

            (Self::St7032, ..b' ') => from(ST7032_FROM_10, 0x10),
            (Self::St7032, 0x80..0xA0) => from(ST7032_FROM_80, 0x80),
            (Self::St7032, 0xE0..) => from(ST7032_FROM_E0, 0xE0),
            (Self::St7032, _) => Self::A00.character(code),
            _ => code.into(),
        }
    }

    fn rows(self, code: u8) -> [u8; 8] {
        let bar = |narrower_by: u8| 0x1F << narrower_by & 0x1F;
        match (self, code, self.character(code)) {
            (Self::A02, ..) => A02.as_chunks().0[usize::from(code)],
            (Self::Ks0073, 0xD0..=0xD4, _) => {
                core::array::from_fn(|y| if (2..7).contains(&y) { bar(code - 0xD0) } else { 0 })
            }
            (Self::Ks0073, 0xD6..=0xDA, _) => [bar(code - 0xD6); 8],
            (.., character) if self == Self::A00 || is_as_in_a00(code, character) => {
                A00.as_chunks().0[usize::from(code)]
            }
            (.., character) => stand_in(character),
        }
    }
}

fn is_as_in_a00(code: u8, character: char) -> bool {
    character != UNKNOWN && Chart::A00.character(code) == character
}

fn stand_in(character: char) -> [u8; 8] {
    let in_chart = |chart: Chart| {
        (0x10..=0xFF).find(|&code| chart.character(code) == character).map(|code| chart.rows(code))
    };
    match character {
        UNKNOWN => None,
        '「' => Some(Chart::A00.rows(0xA2)),
        '」' => Some(Chart::A00.rows(0xA3)),
        _ => stand_ins::shape(character)
            .or_else(|| in_chart(Chart::A02))
            .or_else(|| in_chart(Chart::A00)),
    }
    .unwrap_or(CHEQUERED)
}

pub struct CharacterRom {
    chart: Chart,
    own: BTreeMap<u8, char>,
}

impl CharacterRom {
    pub fn of(model: &Model) -> Self {
        let chart = match (model.rom, model.family()) {
            (Some(Rom::A02), _) => Chart::A02,
            (Some(Rom::Cyrillic), _) => Chart::Cyrillic,
            (Some(Rom::Ks0073), _) => Chart::Ks0073,
            (Some(_), _) => Chart::A00,
            (None, Family::Ks0073) => Chart::Ks0074,
            (None, _) => Chart::St7032,
        };
        Self { chart, own: model.own_characters.clone() }
    }

    /// A glyph, with bit 4 leftmost. Rows 8 to 10 belong to the 5x10 font.
    pub fn rows(&self, code: u8) -> [u8; 11] {
        let mut rows = [0; 11];
        match self.own.get(&code) {
            Some(&character) => rows[..8].copy_from_slice(&stand_in(character)),
            None => {
                rows[..8].copy_from_slice(&self.chart.rows(code));
                if self.chart == Chart::A00 {
                    rows[8..10].copy_from_slice(&descender(code));
                }
            }
        }
        rows
    }

    pub fn character(&self, code: u8) -> char {
        self.own.get(&code).copied().unwrap_or_else(|| self.chart.character(code))
    }
}

/// Rows 8 and 9 of an A00 glyph.
fn descender(code: u8) -> [u8; 2] {
    match code {
        0xE2 | 0xE4 | 0xE6 | 0xF0 => [0b10000, 0b10000],
        0xE7 | 0xF9 => [0b00001, 0b01110],
        0xEA => [0b10010, 0b01100],
        0xF1 => [0b00001, 0b00001],
        0xFF => [0b11111, 0b11111],
        _ => [0, 0],
    }
}

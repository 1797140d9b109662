//! Which characters each ROM holds, from the charts in the controllers' datasheets.

use super::tile::Shape;
use crate::{
    hd44780::Rom,
    letters::{Unit, Utf16, utf16},
    table::flash::{Bytes, in_flash},
};

pub const SPACE: u8 = b' ';
/// What a cell shows if nothing is nearer.
pub const REPLACEMENT: u8 = b'?';
/// The codes below this one show CGRAM.
pub const FIRST_ROM_CODE: u8 = 0x10;

// In these tables, U+F0xx says that the characters after it have the codes from xx up.
const A00: Utf16 = utf16!(concat!(
    "\u{F05C}¥\u{F07E}→←\u{F0A1}。「」、・\u{F0A5}·\u{F0B0}ー\u{F0DE}゛゜\u{F0DF}°αäβεµσρ",
    "\u{F0E8}√\u{F0EB}ˣ¢£ñö\u{F0F2}θ∞ΩüΣπ\u{F0FA}千万円÷\u{F0FF}█",
));

const A02: Utf16 = utf16!(concat!(
    "\u{F010}▶◀“”⏫⏬●↵↑↓→←≤≥▲▼\u{F07F}⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ\u{F099}ΘΩδ∞♥ε∩⏸",
    "\u{F0A8}ƒ\u{F0AC}ЮЯ\u{F0AF}‘\u{F0B4}₧\u{F0B8}ω\u{F0D8}Φ",
));

const CYRILLIC: Utf16 = utf16!(concat!(
    "\u{F07E}↵\u{F0A0}БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнптчшъыьэюя«»„”№¿ƒ£",
    "\u{F0D5}×\u{F0D9}↑↓\u{F0DF}·ДЦЩдфцщ´¨~éç\u{F0EF}°¼\u{F0F2}½¾\u{F0FD}§¶█",
));

const KS0073: Utf16 = utf16!(concat!(
    "\u{F010}▶◀⏫⏬«»↖↗↙↘▲▼↵^ˇ█\u{F024}¤\u{F040}¡\u{F05B}ÄÖÑÜ§¿",
    "\u{F07B}äöñüà⁰¹²³⁴⁵⁶⁷⁸⁹½¼±≥≤µ♪♬\u{F093}♥◆\u{F096}「」“”\u{F09C}αεδ∞@£$¥èéùìòÇ",
    "\u{F0AB}Øø\u{F0AE}ÅåΔ¢ΦτλΩπΨΣΘΞ●ÆæßÉΓΛΠΥ_ÈÊêçğŞşİı~◇\u{F0D5}ƒ",
    "\u{F0DB}₧□·↑→↓←ÁÍÓÚÝáíóúýÔôŮůČĚŘŠŽčěřšž[\\]{¦}",
));

/// Pairs of a character and another of the same shape, which a ROM may have.
const LOOK_ALIKES: Utf16 = utf16!(concat!(
    "АAВBЕEКKМMНHОOРPСCТTХXЅSІIЈJЁËЇÏГΓПΠФΦаaеeоoрpсcуyхxѕsіiјjёëїï",
    "ΑAΒBΓГΕEΖZΗHΙIΚKΜMΝNΟOΠПΡPΤTΥYΦФΧXΪÏοoνvόóμµ",
    "\u{2126}Ω\u{212A}K\u{212B}Å∑ΣĐÐ►▶◄◀−-‐-‑-–-’'\u{3099}゛\u{309A}゜",
));

/// For each katakana from U+30A1, how far its half-width form is after U+FF60, or zero. Bit 6 adds
/// a voicing mark, and bit 7 a semi-voicing mark.
const KATAKANA: Bytes = in_flash!(&[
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
]);

/// The code of a character, if a ROM has it. Firmware links only the one that it points to.
pub type RomTable = fn(char) -> Option<u8>;

#[derive(Debug, Clone, Copy)]
pub struct Chart {
    pub rom: Rom,
    pub table: RomTable,
}

impl Chart {
    #[inline(always)] // So that only one table is linked.
    pub const fn of(rom: Rom) -> Self {
        let table = match rom {
            Rom::A00 => a00,
            Rom::A02 => a02,
            Rom::Unknown => portable,
            Rom::Cyrillic => cyrillic,
            Rom::Ks0073 => ks0073,
        };
        Self { rom, table }
    }

    pub fn exact(&self, character: char, shape: Shape) -> Option<u8> {
        // The driver owns CGRAM, whatever a user's table says.
        let code = (self.table)(character).filter(|&code| code >= FIRST_ROM_CODE)?;
        Some(self.descending(code, shape))
    }

    /// The code that shows `letter`, or a character of the same shape.
    pub fn code(&self, mut letter: Unit, shape: Shape) -> Option<u8> {
        for _ in 0..2 {
            if let Some(code) = self.exact(letter.character()?, shape) {
                return Some(code);
            }
            letter = LOOK_ALIKES.partner(letter);
        }
        None
    }

    /// The code of a glyph that reads as `letter`: its base letter, or its other case.
    pub fn stand_in(&self, letter: Unit, shape: Shape) -> Option<u8> {
        let base = letter.base();
        self.code(base, shape)
            .or_else(|| self.code(letter.other_case(), shape))
            .or_else(|| self.code(base.other_case(), shape))
    }

    /// In the 5x10 font, A00 has a second form of the letters that go below the line.
    pub fn descending(&self, code: u8, shape: Shape) -> u8 {
        let descends = matches!(code, b'g' | b'j' | b'p' | b'q' | b'y');
        if shape.is_tall() && self.rom == Rom::A00 && descends { code | 0x80 } else { code }
    }
}

/// The half-width form of a full-width katakana, or any other letter as it is; and the code of a
/// mark for the next cell.
pub fn half_width(letter: Unit) -> (Unit, Option<u8>) {
    match KATAKANA.get(letter.0.wrapping_sub(0x30A1).into()) {
        Some(kana @ 1..) => {
            (Unit(0xFF60 + u16::from(kana % 0x40)), (kana >= 0x40).then_some(0xDD + kana / 0x40))
        }
        _ => (letter, None),
    }
}

fn find(table: Utf16, character: char) -> Option<u8> {
    let (wanted, mut code) = (Unit::of(character), 0);
    for listed in table {
        code = match listed.0.to_be_bytes() {
            [0xF0, first] => first,
            _ if listed == wanted => return Some(code),
            _ => code.wrapping_add(1),
        };
    }
    None
}

fn a00(character: char) -> Option<u8> {
    match Unit::of(character).0 {
        code @ (0x20..=0x5B | 0x5D..=0x7D) => Some(code as u8),
        kana @ 0xFF61..=0xFF9F => Some(kana as u8 + 0x40),
        _ => find(A00, character),
    }
}

fn a02(character: char) -> Option<u8> {
    match character {
        '¨' | '¬' | '\u{AD}' | '¯' | '´' | '¸' | 'Ø' => None,
        ' '..='~' | '¡'..='ÿ' => Some(character as u8),
        '🔔' => Some(0x98),
        _ => find(A02, character).or_else(|| portable_look_alike(character)),
    }
}

fn cyrillic(character: char) -> Option<u8> {
    match character {
        ' '..='[' | ']'..='z' => Some(character as u8),
        '🔔' => Some(0xED),
        _ => find(CYRILLIC, character).or_else(|| portable_look_alike(character)),
    }
}

fn ks0073(character: char) -> Option<u8> {
    match character {
        '🔔' => Some(0x92),
        // Strictly a raised zero, but it is everyone's degree sign.
        '°' => Some(0x80),
        _ => portable(character).or_else(|| find(KS0073, character)),
    }
}

fn portable_look_alike(character: char) -> Option<u8> {
    portable(LOOK_ALIKES.partner(Unit::of(character)).character()?)
}

/// The part of ASCII that every ROM has in its place.
pub fn portable(character: char) -> Option<u8> {
    matches!(character, ' '..='#' | '%'..='?' | 'A'..='Z' | 'a'..='z').then_some(character as u8)
}

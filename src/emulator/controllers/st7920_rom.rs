//! A stand-in for the ST7920's ROMs: the real codes, with Unifont's shapes.

use crate::emulator::model::Rom;

/// Sixteen rows for each of the codes 00 to 7F.
static HALF_WIDTH: &[u8; 128 * 16] = include_bytes!("../../../fonts/rom/st7920-half-width.bin");

/// Sorted records of a code point and sixteen rows, all as big-endian 16-bit words.
static FULL_WIDTH: &[u8] = include_bytes!("../../../fonts/rom/st7920-full-width.bin");

/// Codes 00 to 1F of the datasheet's Table 6.
const SYMBOLS: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

/// The sixteen by sixteen dots at one DDRAM address, and its two half-width cells as text.
pub(super) struct Glyph {
    pub rows: [u16; 16],
    pub text: [char; 2],
}

pub(super) fn glyph(rom: Rom, code: [u8; 2]) -> Glyph {
    if code[0] < 0x80 {
        let row = |code: u8, row: usize| {
            HALF_WIDTH.get(16 * usize::from(code) + row).copied().unwrap_or(0)
        };
        let rows = core::array::from_fn(|y| u16::from_be_bytes(code.map(|code| row(code, y))));
        return Glyph { rows, text: code.map(half_width_character) };
    }
    let character = full_width_character(rom, code).unwrap_or(char::REPLACEMENT_CHARACTER);
    let hollow_box = core::array::from_fn(|y| match y {
        0 | 15 => 0,
        1 | 14 => 0x7FFE,
        _ => 0x4002,
    });
    Glyph { rows: full_width_rows(character).unwrap_or(hollow_box), text: [character, '\0'] }
}

fn half_width_character(code: u8) -> char {
    match code {
        b' '..=b'~' => code.into(),
        0x7F => '⌂',
        _ => SYMBOLS.chars().nth(code.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
    }
}

fn full_width_character(rom: Rom, code: [u8; 2]) -> Option<char> {
    let encoding = match (rom, u16::from_be_bytes(code)) {
        (Rom::Big5, 0xA140..=0xD75F) => encoding_rs::BIG5,
        (Rom::Gb2312, 0xA1A0..=0xF7FF) if code[1] >= 0xA0 => encoding_rs::GBK,
        _ => return None,
    };
    encoding.decode_without_bom_handling_and_without_replacement(&code)?.chars().next()
}

fn full_width_rows(character: char) -> Option<[u16; 16]> {
    let records = FULL_WIDTH.as_chunks::<2>().0.as_chunks::<17>().0;
    let key = u16::try_from(character).ok()?.to_be_bytes();
    let [_, rows @ ..] = records[records.binary_search_by_key(&key, |record| record[0]).ok()?];
    Some(rows.map(u16::from_be_bytes))
}

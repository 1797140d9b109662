//! The character generator ROMs of the HD44780, and what is known of the KS0073's.

static A00: &[u8; 256 * 8] = include_bytes!("../../../fonts/rom/hd44780-a00.bin");
static A02: &[u8; 256 * 8] = include_bytes!("../../../fonts/rom/hd44780-a02.bin");

const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

// The charts on pages 17 and 18 of the datasheet. U+FFFD marks a shape that Unicode lacks.
const A00_FROM_E0: &str = "αäβεµσρg√\u{FFFD}jˣ¢£ñöpqθ∞ΩüΣπ\u{FFFD}y千万円÷ █";
const A02_FROM_10: &str = "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼";
const A02_FROM_80: &str = "БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω";

#[derive(Clone, Copy)]
pub(super) enum CharacterRom {
    A00,
    A02,
    /// ASCII where that is known to be right, and a chequered cell elsewhere.
    Ks0073,
}

impl CharacterRom {
    /// One row of a glyph, with bit 4 leftmost. Rows 8 to 10 belong to the 5x10 font.
    pub fn row(self, code: u8, y: usize) -> u8 {
        let index = 8 * usize::from(code) + y;
        match (self, y) {
            (Self::Ks0073, ..8) if self.character(code) == UNKNOWN => [0b10101, 0b01010][y % 2],
            (Self::A00 | Self::Ks0073, ..8) => A00[index],
            (Self::A02, ..8) => A02[index],
            (Self::A00, 8 | 9) => descender(code)[y - 8],
            _ => 0,
        }
    }

    pub fn character(self, code: u8) -> char {
        let from =
            |chart: &str, first: u8| chart.chars().nth((code - first).into()).unwrap_or(UNKNOWN);
        match (self, code) {
            (_, ..0x10) => UNKNOWN,
            (Self::Ks0073, b'$' | b'@' | b'['..=b'`' | b'{'.. | ..b' ') => UNKNOWN,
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
            _ => code.into(),
        }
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

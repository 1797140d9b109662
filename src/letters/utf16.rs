//! Tables of characters, written as strings and kept in flash at two bytes a character.

use crate::table::flash::Bytes;

/// Makes a constant string a [`Utf16`]. It has to be within the Basic Multilingual Plane.
macro_rules! utf16 {
    ($text:expr) => {{
        use $crate::letters::{Utf16, count, encode};
        const BYTES: &[u8] = &encode::<{ 2 * count($text) }>($text);
        Utf16($crate::table::flash::in_flash!(BYTES))
    }};
}
pub(crate) use utf16;

/// A character as its 16-bit number, which keeps an AVR's arithmetic short.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unit(pub u16);

impl Unit {
    /// It is in no table, so a search for it gives it back, and searches can be chained.
    pub const NONE: Self = Self(0xDFFF);

    pub fn of(character: char) -> Self {
        u16::try_from(u32::from(character)).map_or(Self::NONE, Self)
    }

    pub fn character(self) -> Option<char> {
        char::from_u32(self.0.into())
    }
}

/// An iterator over a table's characters.
pub struct Utf16(pub Bytes<'static>);

impl Iterator for Utf16 {
    type Item = Unit;

    #[inline(always)] // A call takes more flash than this does.
    fn next(&mut self) -> Option<Unit> {
        let (rest, bytes) = (self.0.skip(2)?, [self.0.get(0)?, self.0.get(1)?]);
        self.0 = rest;
        Some(Unit(u16::from_le_bytes(bytes)))
    }
}

impl Utf16 {
    /// In a table of pairs, the second of the pair that starts with `wanted`.
    pub fn partner(mut self, wanted: Unit) -> Unit {
        while let (Some(first), Some(second)) = (self.next(), self.next()) {
            if first == wanted {
                return second;
            }
        }
        Unit::NONE
    }
}

pub const fn count(text: &str) -> usize {
    let (mut bytes, mut count) = (text.as_bytes(), 0);
    while let [first, rest @ ..] = bytes {
        (bytes, count) = (rest, count + (*first & 0xC0 != 0x80) as usize);
    }
    count
}

pub const fn encode<const BYTES: usize>(text: &str) -> [u8; BYTES] {
    let (mut bytes, mut table, mut at) = (text.as_bytes(), [0; BYTES], 0);
    while at < BYTES {
        let (lead, middle, last);
        (lead, middle, last, bytes) = match bytes {
            [a @ ..0x80, rest @ ..] => (0, 0, *a, rest),
            [a @ ..0xE0, b, rest @ ..] => (0, *a & 0x1F, *b & 0x3F, rest),
            [a @ ..0xF0, b, c, rest @ ..] => (*a & 0x0F, *b & 0x3F, *c & 0x3F, rest),
            _ => panic!("a character is outside the Basic Multilingual Plane"),
        };
        (table[at], table[at + 1]) = (middle << 6 | last, lead << 4 | middle >> 2);
        at += 2;
    }
    table
}

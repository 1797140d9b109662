//! Tables of characters, written as strings and kept in flash at two bytes a character.

use crate::table::flash::Bytes;

/// Makes a constant string a [`Utf16`]. It has to be within the Basic Multilingual Plane.
macro_rules! utf16 {
    ($text:expr) => {{
        use $crate::character::utf16::{Utf16, count, encode};
        const BYTES: &[u8] = &encode::<{ 2 * count($text) }>($text);
        Utf16($crate::table::flash::in_flash!(BYTES))
    }};
}
pub(crate) use utf16;

/// An iterator over the numbers of a table's characters.
#[derive(Clone)]
pub struct Utf16(pub Bytes<'static>);

impl Iterator for Utf16 {
    type Item = u16;

    fn next(&mut self) -> Option<u16> {
        let (unit, rest) = ([self.0.get(0)?, self.0.get(1)?], self.0.skip(2)?);
        self.0 = rest;
        Some(u16::from_le_bytes(unit))
    }
}

impl Utf16 {
    /// In a table of pairs, the second of the pair that starts with `character`.
    pub fn partner(mut self, character: char) -> Option<char> {
        let wanted = unit(character);
        loop {
            let (first, second) = (self.next()?, self.next()?);
            if first == wanted {
                return from_unit(second);
            }
        }
    }
}

/// The number of `character`, or one that is in no table. It keeps an AVR's arithmetic short.
pub fn unit(character: char) -> u16 {
    u16::try_from(u32::from(character)).unwrap_or(u16::MAX)
}

pub fn from_unit(unit: u16) -> Option<char> {
    char::from_u32(unit.into())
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

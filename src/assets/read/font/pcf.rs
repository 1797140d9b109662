//! X11's Portable Compiled Format: a directory of tables, each with its own byte order.

use std::collections::BTreeMap;

use super::bitmap::{Packed, Parsed};
use crate::assets::error::Cause;
use crate::assets::model::Line;
use crate::assets::prelude::*;

const PROPERTIES: u32 = 1;
const ACCELERATORS: u32 = 1 << 1;
const METRICS: u32 = 1 << 2;
const BITMAPS: u32 = 1 << 3;
const ENCODINGS: u32 = 1 << 5;
const BDF_ACCELERATORS: u32 = 1 << 8;

// Flags in a table's format.
const BIG_ENDIAN: u32 = 1 << 2;
const HIGH_BIT_FIRST: u32 = 1 << 3;
const COMPRESSED_METRICS: u32 = 1 << 8;

pub fn parse(bytes: &[u8]) -> Result<Parsed, Cause> {
    read(bytes).ok_or_else(|| "the PCF is truncated or damaged; get a new copy".into())
}

fn read(bytes: &[u8]) -> Option<Parsed> {
    let mut directory = Reader { bytes: bytes.get(4..)?, format: 0 };
    let mut tables = BTreeMap::new();
    for _ in 0..directory.u32()? {
        // Writers overstate the last table's size, so only the offset is used.
        let [kind, _format, _size, offset] =
            [directory.u32()?, directory.u32()?, directory.u32()?, directory.u32()?];
        let mut table = Reader { bytes: bytes.get(offset as usize..)?, format: 0 };
        table.format = table.u32()?;
        tables.insert(kind, table);
    }
    let table = |kind| tables.get(&kind).copied();

    let mut accelerators = table(BDF_ACCELERATORS).or(table(ACCELERATORS))?;
    accelerators.take(8)?;
    let line = Line {
        ascent: (accelerators.u32()? as i16).into(),
        descent: (accelerators.u32()? as i16).into(),
    };
    let mut glyphs = metrics(table(METRICS)?)?;
    let bits = bitmaps(table(BITMAPS)?, &mut glyphs)?;
    Some(Parsed {
        properties: properties(table(PROPERTIES)?)?,
        line,
        glyphs: encodings(table(ENCODINGS)?, &glyphs)?,
        bits,
        ..Parsed::default()
    })
}

fn properties(mut table: Reader) -> Option<BTreeMap<String, String>> {
    let count = table.u32().filter(|&count| count <= 4096)? as usize;
    let mut entries = Reader { bytes: table.take((9 * count).next_multiple_of(4))?, ..table };
    let length = table.u32()?;
    let strings = table.take(length as usize)?;
    let string = |offset: u32| {
        let text = strings.get(offset as usize..)?.iter().take(1024).take_while(|&&byte| byte != 0);
        Some(text.map(|&byte| char::from(byte)).collect::<String>())
    };
    let property = |_| {
        let (name, is_string, value) = (entries.u32()?, entries.take(1)? != [0], entries.u32()?);
        Some((string(name)?, if is_string { string(value)? } else { (value as i32).to_string() }))
    };
    (0..count).map(property).collect()
}

fn metrics(mut table: Reader) -> Option<Vec<Packed>> {
    let compressed = table.format & COMPRESSED_METRICS != 0;
    let count = if compressed { table.u16()?.into() } else { table.u32()? };
    let glyph = |_| {
        let mut field = || {
            Some(if compressed {
                i32::from(table.take(1)?[0]) - 0x80
            } else {
                (table.u16()? as i16).into()
            })
        };
        let [left, right, advance, top, descent] =
            [field()?, field()?, field()?, field()?, field()?];
        if !compressed {
            let _attributes = field()?;
        }
        let (width, height) = (right - left, top + descent);
        (width >= 0 && height >= 0).then_some(Packed {
            left,
            top,
            width,
            height,
            advance,
            ..Packed::default()
        })
    };
    (0..count).map(glyph).collect()
}

/// Notes where each glyph's rows are, and returns all the rows with the left dot first.
fn bitmaps(mut table: Reader, glyphs: &mut [Packed]) -> Option<Vec<u8>> {
    let padding = (table.format & 3) as usize;
    table.u32().filter(|&count| count as usize == glyphs.len())?;
    for glyph in glyphs {
        glyph.offset = table.u32()? as usize;
        glyph.row_bytes = (glyph.width as usize).div_ceil(8).next_multiple_of(1 << padding);
    }
    let sizes = [table.u32()?, table.u32()?, table.u32()?, table.u32()?];
    let mut bits = table.take(sizes[padding] as usize)?.to_vec();

    let high_bit_first = table.format & HIGH_BIT_FIRST != 0;
    if !high_bit_first {
        bits.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    if high_bit_first != (table.format & BIG_ENDIAN != 0) {
        let unit = 1 << (table.format >> 4 & 3);
        bits.chunks_mut(unit).for_each(<[u8]>::reverse);
    }
    Some(bits)
}

fn encodings(mut table: Reader, glyphs: &[Packed]) -> Option<Vec<(u32, Packed)>> {
    let (cells, rows) = (table.u16()?..=table.u16()?, table.u16()?..=table.u16()?);
    let _default = table.u16()?;
    let mut encoded = Vec::new();
    for row in rows {
        for cell in cells.clone() {
            let code = u32::from(u8::try_from(row).ok()?) << 8 | u32::from(cell);
            match table.u16()? {
                u16::MAX => {}
                index => encoded.push((code, *glyphs.get(usize::from(index))?)),
            }
        }
    }
    Some(encoded)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    bytes: &'a [u8],
    format: u32,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.bytes.split_off(..count)
    }

    fn big_endian<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes: [u8; N] = self.take(N)?.try_into().ok()?;
        if self.format & BIG_ENDIAN == 0 {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn u16(&mut self) -> Option<u16> {
        self.big_endian().map(u16::from_be_bytes)
    }

    fn u32(&mut self) -> Option<u32> {
        self.big_endian().map(u32::from_be_bytes)
    }
}

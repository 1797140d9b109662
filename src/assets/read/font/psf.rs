//! The Linux console's PC Screen Fonts, versions 1 and 2: equal cells, then what each one shows.

use super::bitmap::{Packed, Parsed};
use super::common::{ascent_from_letters, check_extent};
use crate::assets::error::Cause;
use crate::assets::limits::PSF_CHARACTERS;
use crate::assets::model::Line;
use crate::assets::prelude::*;

const DAMAGED: &str = "the PSF is truncated or damaged; get a new copy";

struct Header {
    is_version_1: bool,
    length: usize,
    has_table: bool,
    cells: usize,
    cell_bytes: usize,
    width: u32,
    height: u32,
}

pub fn parse(bytes: &[u8]) -> Result<Parsed, Cause> {
    let header = header(bytes).ok_or(DAMAGED)?;
    check_extent(header.width.into(), header.height.into())?;
    let (width, height) = (header.width as i32, header.height as i32);
    let row_bytes = (width as usize).div_ceil(8);
    if width * height == 0 || header.cell_bytes < row_bytes * height as usize {
        return Err(DAMAGED.into());
    }
    let length = header.cells.saturating_mul(header.cell_bytes);
    let body = bytes.get(header.length..).and_then(|body| body.split_at_checked(length));
    let (bits, table) = body.ok_or(DAMAGED)?;
    if header.cells.max(table.len() / 4) > PSF_CHARACTERS {
        return Err(format!("it has over {PSF_CHARACTERS} characters, the limit; use a subset"));
    }

    let mut font = Parsed { bits: bits.to_vec(), ..Parsed::default() };
    let codes = if header.has_table {
        if header.is_version_1 { ucs2_table(table) } else { utf8_table(table) }
    } else {
        font.properties.insert("CHARSET_REGISTRY".into(), "unnamed".into());
        font.properties.insert("CHARSET_ENCODING".into(), "codepage".into());
        Some((0..header.cells as u32).map(|code| vec![code]).collect())
    };
    let codes = codes.filter(|codes| codes.len() >= header.cells).ok_or(DAMAGED)?;

    let cell = |index: usize, top| {
        let offset = index * header.cell_bytes;
        Packed { left: 0, top, width, height, advance: width, offset, row_bytes }
    };
    let codes = &codes[..header.cells];
    let ascent = ascent_from_letters(|c| {
        cell(codes.iter().position(|codes| codes.contains(&c.into()))?, 0).unpack(bits).ok()
    });
    let ascent = ascent.unwrap_or(height);
    font.line = Line { ascent, descent: height - ascent };
    for (index, codes) in codes.iter().enumerate() {
        font.glyphs.extend(codes.iter().map(|&code| (code, cell(index, ascent))));
    }
    Ok(font)
}

fn header(bytes: &[u8]) -> Option<Header> {
    if let [0x36, 0x04, mode, height, ..] = *bytes {
        return Some(Header {
            is_version_1: true,
            length: 4,
            has_table: mode & 0b110 != 0,
            cells: 256 << (mode & 1),
            cell_bytes: height.into(),
            width: 8,
            height: height.into(),
        });
    }
    let word = |index: usize| Some(u32::from_le_bytes(*bytes.get(4 * index..)?.first_chunk()?));
    Some(Header {
        is_version_1: false,
        length: word(2)? as usize,
        has_table: word(3)? & 1 != 0,
        cells: word(4)? as usize,
        cell_bytes: word(5)? as usize,
        height: word(6)?,
        width: word(7)?,
    })
}

/// Each cell's code points. They end at FFFF, or at the FFFE that starts a combining sequence.
fn ucs2_table(table: &[u8]) -> Option<Vec<Vec<u32>>> {
    let units: Vec<u32> =
        table.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit).into()).collect();
    let entries = units.split_inclusive(|&unit| unit == 0xffff);
    let singles = |entry: &[u32]| entry.iter().copied().take_while(|&unit| unit < 0xfffe).collect();
    Some(entries.filter(|entry| entry.ends_with(&[0xffff])).map(singles).collect())
}

/// The same in UTF-8, with FF and FE.
fn utf8_table(table: &[u8]) -> Option<Vec<Vec<u32>>> {
    let entries = table.split_inclusive(|&byte| byte == 0xff);
    let singles = |entry: &[u8]| {
        let text = str::from_utf8(entry.split(|&byte| byte >= 0xfe).next()?).ok()?;
        Some(text.chars().map(u32::from).collect())
    };
    entries.filter(|entry| entry.ends_with(&[0xff])).map(singles).collect()
}

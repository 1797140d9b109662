//! Reading a font table. `docs/table-format.md` describes it.
//!
//! Opening a table checks its header and length. Every later read is checked as well, so a
//! corrupt table draws wrong glyphs but cannot panic.

use embedded_graphics::prelude::Point;

use super::Run;
use crate::{
    TableError,
    frame::layout::Order,
    table::{self, const_try},
};

const HEADER: usize = 21;
const RUN: usize = 5;
const RECORD: usize = 8;
const PAIR: usize = 5;
const HAS_ASCII_INDEX: u8 = 1 << 2;
const HAS_KERNING: u8 = 1 << 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FontTable<'a>(&'a [u8]);

impl<'a> FontTable<'a> {
    pub const fn open(table: &'a [u8]) -> Result<Self, TableError> {
        const_try!(table::open::<HEADER>(table, b'F'));
        let index = Self(table).index();
        let shared = (index.glyphs() as u64).saturating_sub(index.records as u64);
        let needed = index.shared_at as u64 + shared * index.shared_length as u64;
        if (table.len() as u64) < needed {
            return Err(TableError::Truncated);
        }
        Ok(Self(table))
    }

    #[inline(always)]
    const fn header(self) -> &'a [u8; HEADER] {
        match self.0.first_chunk() {
            Some(header) => header,
            None => &[0; HEADER],
        }
    }

    #[inline(always)]
    pub const fn flags(self) -> u8 {
        self.header()[3]
    }

    #[inline(always)]
    pub const fn height(self) -> u8 {
        self.header()[4]
    }

    #[inline(always)]
    pub const fn ascent(self) -> u8 {
        self.header()[5]
    }

    /// Works out where the sections are, once for a whole string.
    #[inline(always)]
    pub const fn index(self) -> Index<'a> {
        let header = self.header();
        let order = if self.flags() & 3 == 0 { Order::Page } else { Order::Row };
        let ascii_index = if self.flags() & HAS_ASCII_INDEX != 0 { header[7] as usize } else { 0 };
        let runs_at = HEADER + ascii_index;
        let records_at = runs_at.wrapping_add(u16_at(header, 10).wrapping_mul(RUN));
        let records = u16_at(header, 12);
        let plain = records == 0 && self.flags() & (HAS_ASCII_INDEX | HAS_KERNING) == 0;
        Index {
            plain_span: if plain { header[7] as u32 } else { 0 },
            table: self.0,
            header,
            order,
            runs_at,
            records_at,
            records,
            shared_at: records_at.wrapping_add(records.wrapping_mul(RECORD)),
            shared_length: bitmap_length(order, header[18], header[19]),
        }
    }
}

#[inline(always)]
const fn u16_at(header: &[u8; HEADER], at: usize) -> usize {
    header[at] as usize | (header[at + 1] as usize) << 8
}

#[inline(always)]
const fn bitmap_length(order: Order, width: u8, height: u8) -> usize {
    order.line_bytes(width as usize) * order.lines(height as usize)
}

#[derive(Clone, Copy)]
pub struct Index<'a> {
    table: &'a [u8],
    header: &'a [u8; HEADER],
    order: Order,
    runs_at: usize,
    records_at: usize,
    records: usize,
    shared_at: usize,
    shared_length: usize,
    plain_span: u32,
}

impl<'a> Index<'a> {
    #[inline(always)]
    const fn glyphs(&self) -> usize {
        u16_at(self.header, 8)
    }

    #[inline(always)]
    pub fn replacement(&self) -> usize {
        u16_at(self.header, 14)
    }

    #[inline(always)]
    pub fn is_kerned(&self) -> bool {
        self.header[3] & HAS_KERNING != 0
    }

    pub fn find(&self, character: char) -> Option<usize> {
        match character.is_ascii() {
            true => self.find_ascii(character as u8),
            false => self.find_in_runs(character.into()),
        }
    }

    #[inline(always)]
    pub fn find_ascii(&self, code: u8) -> Option<usize> {
        let offset = u32::from(code).wrapping_sub(self.first_ascii().into());
        if offset >= self.header[7].into() {
            return None;
        }
        if self.runs_at == HEADER {
            return Some(offset as usize);
        }
        let &number = self.table.get(HEADER + offset as usize)?;
        (number != 0xFF).then_some(number.into())
    }

    #[inline]
    pub fn find_in_runs(&self, code: u32) -> Option<usize> {
        let (mut low, mut high) = (0, u16_at(self.header, 10));
        let (mut found, mut end) = (None, self.glyphs());
        while low < high {
            let middle = low + (high - low) / 2;
            let &[c0, c1, c2, n0, n1] =
                self.table.get(self.runs_at + middle * RUN..)?.first_chunk()?;
            let first = usize::from(u16::from_le_bytes([n0, n1]));
            match code.checked_sub(u32::from_le_bytes([c0, c1, c2, 0])) {
                Some(offset) => (found, low) = (Some(first as u32 + offset), middle + 1),
                None => (end, high) = (first, middle),
            }
        }
        found.filter(|&number| number < end as u32).map(|number| number as usize)
    }

    #[inline(always)]
    pub fn glyph(&self, number: usize) -> Run<'a> {
        let &[.., left, top, width, height, advance] = self.header;
        let shared = [left, top, width, height, advance];
        let ([left, top, width, height, advance], start, length) = match self.record(number) {
            Some(&[left, top, width, height, advance, a, b, c]) => (
                [left, top, width, height, advance],
                u32::from_le_bytes([a, b, c, 0]) as usize,
                bitmap_length(self.order, width, height),
            ),
            None => {
                let offset = number.wrapping_sub(self.records).wrapping_mul(self.shared_length);
                (shared, self.shared_at.wrapping_add(offset), self.shared_length)
            }
        };
        Run {
            bitmaps: self.table.get(start..).unwrap_or_default(),
            length,
            first: 0,
            codes: &[0],
            blank: u8::MAX,
            width: width.into(),
            height: height.into(),
            advance: advance.into(),
            order: self.order,
            offset: Point::new((left as i8).into(), top.into()),
        }
    }

    /// Whether a byte of text leads straight to its glyph: ASCII, in a fixed font with no holes.
    #[inline(always)]
    pub fn is_plain(&self, code: u8) -> bool {
        u32::from(code).wrapping_sub(self.first_ascii().into()) < self.plain_span
    }

    #[inline(always)]
    pub fn shared_advance(&self) -> u32 {
        self.header[20].into()
    }

    #[inline(always)]
    pub fn first_ascii(&self) -> u8 {
        self.header[6]
    }

    #[inline(always)]
    fn record(&self, number: usize) -> Option<&'a [u8; RECORD]> {
        if number >= self.records {
            return None;
        }
        self.table.get(self.records_at + number * RECORD..)?.first_chunk()
    }

    /// The adjustment between two glyphs of a kerned font.
    #[inline]
    pub fn kerning(&self, left: usize, right: usize) -> Option<i32> {
        let (rest, &count) = self.table.split_last_chunk()?;
        let wanted = (left as u32) << 16 | right as u32;
        let (mut low, mut high) = (0, u32::from_le_bytes(count) as usize);
        let start = rest.len().wrapping_sub(high.wrapping_mul(PAIR));
        while low < high {
            let middle = low + (high - low) / 2;
            let at = start.wrapping_add(middle.wrapping_mul(PAIR));
            let &[l0, l1, r0, r1, adjustment] = rest.get(at..)?.first_chunk()?;
            match u32::from_le_bytes([r0, r1, l0, l1]) {
                pair if pair < wanted => low = middle + 1,
                pair if pair > wanted => high = middle,
                _ => return Some((adjustment as i8).into()),
            }
        }
        None
    }
}

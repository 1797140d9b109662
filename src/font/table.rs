//! Reading a font table. `docs/table-format.md` describes it.
//!
//! Opening a table checks its header and length. Every later read is checked as well, so a
//! corrupt table draws wrong glyphs but cannot panic.

use crate::{
    TableError,
    frame::layout::Order,
    table::{self, const_try, flash::Bytes},
};

const HEADER: usize = 21;
const RUN: usize = 5;
const RECORD: usize = 8;
const PAIR: usize = 5;
const HAS_ASCII_INDEX: u8 = 1 << 2;
const HAS_KERNING: u8 = 1 << 3;

/// Where a glyph's bitmap stands, from the pen at the top of the line, and how far the pen moves.
#[derive(Clone, Copy)]
pub struct GlyphBox {
    pub left: i8,
    pub top: u8,
    pub width: u8,
    pub height: u8,
    pub advance: u8,
}

impl GlyphBox {
    #[inline(always)]
    const fn at<const N: usize>(bytes: &[u8; N], at: usize) -> Self {
        Self {
            left: bytes[at] as i8,
            top: bytes[at + 1],
            width: bytes[at + 2],
            height: bytes[at + 3],
            advance: bytes[at + 4],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Header {
    pub flags: u8,
    pub height: u8,
    pub ascent: u8,
    pub first_ascii: u8,
    pub ascii_span: u8,
    glyphs: usize,
    runs: usize,
    records: usize,
    pub replacement: usize,
    pub shared: GlyphBox,
}

impl Header {
    #[inline(always)] // Each caller keeps only the fields that it needs.
    const fn parse(bytes: &[u8; HEADER]) -> Self {
        Self {
            flags: bytes[3],
            height: bytes[4],
            ascent: bytes[5],
            first_ascii: bytes[6],
            ascii_span: bytes[7],
            glyphs: number(bytes[8], bytes[9]),
            runs: number(bytes[10], bytes[11]),
            records: number(bytes[12], bytes[13]),
            replacement: number(bytes[14], bytes[15]),
            shared: GlyphBox::at(bytes, 16),
        }
    }

    pub const fn is_kerned(&self) -> bool {
        self.flags & HAS_KERNING != 0
    }

    const fn runs_at(&self) -> usize {
        HEADER + if self.flags & HAS_ASCII_INDEX != 0 { self.ascii_span as usize } else { 0 }
    }

    const fn records_at(&self) -> usize {
        self.runs_at().wrapping_add(self.runs.wrapping_mul(RUN))
    }

    const fn shared_at(&self) -> usize {
        self.records_at().wrapping_add(self.records.wrapping_mul(RECORD))
    }

    const fn shared_length(&self) -> usize {
        let order = if self.flags & 3 == 0 { Order::Page } else { Order::Row };
        order.line_bytes(self.shared.width as usize) * order.lines(self.shared.height as usize)
    }
}

#[inline(always)]
const fn number(low: u8, high: u8) -> usize {
    low as usize | (high as usize) << 8
}

/// Checks a font table, in any layout.
pub const fn open(table: &[u8]) -> Result<Header, TableError> {
    let header = Header::parse(const_try!(table::open(table, b'F')).0);
    let shared = header.glyphs.saturating_sub(header.records);
    let needed = header.shared_at().saturating_add(shared.saturating_mul(header.shared_length()));
    if table.len() < needed { Err(TableError::Truncated) } else { Ok(header) }
}

/// Where a table's sections are, worked out once for a whole string.
pub struct Index<'a> {
    table: Bytes<'a>,
    pub header: Header,
    runs_at: usize,
    records_at: usize,
    shared_at: usize,
    pub shared_length: usize,
    /// The run that was found last. A word's letters mostly come from one.
    recent: CodeRun,
}

/// Consecutive code points, whose glyphs are consecutive too.
#[derive(Clone, Copy, Default)]
struct CodeRun {
    code: u32,
    glyph: usize,
    length: usize,
}

impl CodeRun {
    #[inline(always)]
    fn glyph(&self, code: u32) -> Option<usize> {
        let offset = code.wrapping_sub(self.code);
        (offset < self.length as u32).then(|| self.glyph.wrapping_add(offset as usize))
    }
}

impl<'a> Index<'a> {
    #[inline(always)]
    pub fn new(table: Bytes<'a>) -> Option<Self> {
        let header = Header::parse(&*table.chunk(0)?);
        Some(Self {
            table,
            header,
            runs_at: header.runs_at(),
            records_at: header.records_at(),
            shared_at: header.shared_at(),
            shared_length: header.shared_length(),
            recent: CodeRun::default(),
        })
    }

    /// The number of a code point's glyph.
    #[inline(always)]
    pub fn find(&mut self, code: u32) -> Option<usize> {
        if code < 0x80 { self.find_ascii(code as u8) } else { self.find_beyond_ascii(code) }
    }

    #[inline(always)]
    pub fn find_ascii(&self, code: u8) -> Option<usize> {
        let offset = usize::from(code).wrapping_sub(self.header.first_ascii.into());
        if offset >= self.header.ascii_span.into() {
            return None;
        }
        if self.runs_at == HEADER {
            return Some(offset);
        }
        self.table.get(HEADER + offset).filter(|&number| number != 0xFF).map(usize::from)
    }

    #[inline(always)]
    pub fn find_beyond_ascii(&mut self, code: u32) -> Option<usize> {
        self.recent.glyph(code).or_else(|| {
            let runs = self.table.skip(self.runs_at)?;
            self.recent = search(runs, self.header.runs, self.header.glyphs, code)?;
            self.recent.glyph(code)
        })
    }

    /// Where the bitmap of a glyph with the shared box starts.
    #[inline(always)]
    pub fn shared_start(&self, number: usize) -> usize {
        let offset = number.wrapping_sub(self.header.records).wrapping_mul(self.shared_length);
        self.shared_at.wrapping_add(offset)
    }
}

/// The last of `count` runs that starts at or before `code`.
fn search(runs: Bytes<'_>, count: usize, glyphs: usize, code: u32) -> Option<CodeRun> {
    let (mut low, mut high) = (0, count);
    let (mut found, mut end) = (None, glyphs);
    while low < high {
        let middle = low + (high - low) / 2;
        let run = runs.chunk::<RUN>(middle.wrapping_mul(RUN))?;
        let (first, glyph) =
            (u32::from_le_bytes([run[0], run[1], run[2], 0]), number(run[3], run[4]));
        match first <= code {
            true => (found, low) = (Some((first, glyph)), middle + 1),
            false => (end, high) = (glyph, middle),
        }
    }
    found.map(|(code, glyph)| CodeRun { code, glyph, length: end.wrapping_sub(glyph) })
}

//! Reading a font table. `docs/table-format.md` describes it.
//!
//! Opening a table checks its header and length. Every later read is checked as well, so a
//! corrupt table draws wrong glyphs but cannot panic.

use crate::{
    TableError,
    frame::{Shape, layout::Order},
    table::{
        self, const_try,
        flash::{Bytes, Chunks},
    },
};

const HEADER: usize = 21;
const RUN: usize = 5;
const RECORD: usize = 8;
const PAIR: usize = 5;
const HAS_ASCII_INDEX: u8 = 1 << 2;
const HAS_KERNING: u8 = 1 << 3;

/// A table's header, and what follows from it.
#[derive(Clone, Copy)]
pub struct Header<'a>(pub &'a [u8; HEADER]);

// Each of these is a load or two.
impl<'a> Header<'a> {
    #[inline(always)]
    pub const fn flags(self) -> u8 {
        self.0[3]
    }

    pub const fn height(self) -> u8 {
        self.0[4]
    }

    pub const fn ascent(self) -> u8 {
        self.0[5]
    }

    #[inline(always)]
    pub const fn first_ascii(self) -> u8 {
        self.0[6]
    }

    #[inline(always)]
    const fn ascii_span(self) -> usize {
        self.0[7] as usize
    }

    #[inline(always)]
    const fn number(self, at: usize) -> usize {
        self.0[at] as usize | (self.0[at + 1] as usize) << 8
    }

    #[inline(always)]
    const fn glyphs(self) -> usize {
        self.number(8)
    }

    #[inline(always)]
    const fn runs(self) -> usize {
        self.number(10)
    }

    #[inline(always)]
    const fn records(self) -> usize {
        self.number(12)
    }

    #[inline(always)]
    pub const fn replacement(self) -> usize {
        self.number(14)
    }

    #[inline(always)]
    pub const fn shared_shape(self) -> &'a Shape {
        let [_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, shape @ ..] = self.0;
        shape
    }

    #[inline(always)]
    const fn has_ascii_index(self) -> bool {
        self.flags() & HAS_ASCII_INDEX != 0
    }

    pub const fn is_kerned(self) -> bool {
        self.flags() & HAS_KERNING != 0
    }

    /// Whether every glyph has the shared box, and an ASCII code leads straight to its bitmap.
    pub const fn is_fixed(self) -> bool {
        self.records() == 0 && !self.has_ascii_index() && !self.is_kerned()
    }

    pub const fn is_ascii(self) -> bool {
        self.runs() == 0
    }

    /// How many codes, from the first ASCII one, have their distance from it as their glyph.
    #[inline(always)]
    pub const fn plain_span(self) -> usize {
        // A product, so that the compiler keeps one comparison and not two.
        self.ascii_span() * !self.has_ascii_index() as usize
    }

    #[inline(always)]
    pub const fn ascii_offset(self, code: u8) -> usize {
        (code as usize).wrapping_sub(self.first_ascii() as usize)
    }

    #[inline(always)]
    const fn runs_at(self) -> usize {
        HEADER + self.ascii_span() - self.plain_span()
    }

    #[inline(always)]
    const fn records_at(self) -> usize {
        self.runs_at().wrapping_add(self.runs().wrapping_mul(RUN))
    }

    #[inline(always)]
    pub const fn shared_at(self) -> usize {
        self.records_at().wrapping_add(self.records().wrapping_mul(RECORD))
    }

    #[inline(always)]
    pub const fn shared_length(self) -> usize {
        let order = if self.flags() & 3 == 0 { Order::Page } else { Order::Row };
        let &[_, _, width, height, _] = self.shared_shape();
        order.line_bytes(width as usize) * order.lines(height as usize)
    }

    /// Where the bitmap of a glyph with the shared box starts.
    pub const fn shared_start(self, number: usize) -> usize {
        let offset = number.wrapping_sub(self.records()).wrapping_mul(self.shared_length());
        self.shared_at().wrapping_add(offset)
    }

    /// Whether a fixed font has a space with no dots.
    pub const fn has_blank_space(self, table: &[u8]) -> bool {
        let mut at = self.shared_start(self.ascii_offset(b' '));
        let end = at.saturating_add(self.shared_length());
        while at < end && at < table.len() && table[at] == 0 {
            at += 1;
        }
        at == end
    }

    #[inline(always)]
    pub fn record_section<'t>(self, table: Bytes<'t>) -> Chunks<'t, RECORD> {
        table.tail(self.records_at()).chunks(self.records())
    }

    /// The number of a code point's glyph.
    #[inline(always)]
    pub fn find(self, table: Bytes<'_>, code: u32, recent: &mut CodeRun) -> Option<usize> {
        if code >= 0x80 {
            return self.find_beyond_ascii(table, code, recent);
        }
        let offset = self.ascii_offset(code as u8);
        match (offset < self.ascii_span(), self.has_ascii_index()) {
            (false, _) => None,
            (true, false) => Some(offset),
            (true, true) => table.get(HEADER + offset).filter(|&n| n != 0xFF).map(usize::from),
        }
    }

    /// A word's letters mostly come from one run, so the `recent` one is tried first.
    #[inline(always)]
    pub fn find_beyond_ascii(
        self,
        table: Bytes<'_>,
        code: u32,
        recent: &mut CodeRun,
    ) -> Option<usize> {
        if let Some(number) = recent.glyph(code) {
            return Some(number);
        }
        self.search_runs(table, code, recent)
    }

    #[inline(never)]
    fn search_runs(self, table: Bytes<'_>, code: u32, found: &mut CodeRun) -> Option<usize> {
        let runs = table.tail(self.runs_at()).chunks::<RUN>(self.runs());
        let start = |run: &[u8; RUN]| u32::from_le_bytes([run[0], run[1], run[2], 0]);
        let glyph = |run: &[u8; RUN]| usize::from(u16::from_le_bytes([run[3], run[4]]));
        let (mut low, mut count) = (0, runs.count());
        while count > 1 {
            if start(&*runs.get(low + count / 2)?) <= code {
                low += count / 2;
            }
            count -= count / 2;
        }
        let run = runs.get(low)?;
        let end = runs.get(low + 1).map_or(self.glyphs(), |next| glyph(&next));
        *found = CodeRun {
            code: start(&run),
            glyph: glyph(&run),
            length: end.wrapping_sub(glyph(&run)),
        };
        found.glyph(code)
    }
}

/// Checks a font table, in any layout.
pub const fn open(table: &[u8]) -> Result<Header<'_>, TableError> {
    let header = Header(const_try!(table::open(table, b'F')).0);
    let shared = header.glyphs().saturating_sub(header.records());
    let needed = header.shared_at().saturating_add(shared.saturating_mul(header.shared_length()));
    if table.len() < needed { Err(TableError::Truncated) } else { Ok(header) }
}

/// Consecutive code points, whose glyphs are consecutive too.
#[derive(Clone, Copy, Default)]
pub struct CodeRun {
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

/// Calls `then` with the header and the number of the glyph, if the font has `character`.
pub fn look_up<T>(
    table: Bytes<'_>,
    character: char,
    then: impl FnOnce(Header<'_>, usize) -> Option<T>,
) -> Option<T> {
    let header = table.chunk(0)?;
    then(Header(&header), Header(&header).find(table, character.into(), &mut CodeRun::default())?)
}

/// The adjustment between two glyphs of a kerned font.
pub fn kerning(table: Bytes<'_>, left: usize, right: usize) -> Option<i8> {
    let wanted = (left as u32) << 16 | right as u32;
    let end = table.len().checked_sub(4)?;
    let (mut low, mut high) = (0, u32::from_le_bytes(*table.chunk(end)?) as usize);
    let pairs = table.skip(end.checked_sub(high.checked_mul(PAIR)?)?)?;
    while low < high {
        let middle = low + (high - low) / 2;
        let pair = pairs.chunk::<PAIR>(middle * PAIR)?;
        match u32::from_le_bytes([pair[2], pair[3], pair[0], pair[1]]) {
            found if found < wanted => low = middle + 1,
            found if found > wanted => high = middle,
            _ => return Some(pair[4] as i8),
        }
    }
    None
}

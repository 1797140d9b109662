//! Reading a font table. `docs/table-format.md` describes it.
//!
//! Opening a table checks its header and length. Every later read is checked as well, so a
//! corrupt table draws wrong glyphs but cannot panic.

use crate::{
    TableError,
    frame::layout::Order,
    table::{self, const_try, flash::Bytes},
};

pub const HEADER: usize = 21;
const RUN: usize = 5;
const RECORD: usize = 8;
const PAIR: usize = 5;
const HAS_ASCII_INDEX: u8 = 1 << 2;
const HAS_KERNING: u8 = 1 << 3;
/// In the ASCII index, a code with no glyph.
const ABSENT: u8 = 0xFF;

/// A glyph's box, from the pen and the top of the line, and how far it moves the pen.
#[derive(Clone, Copy)]
pub struct Shape {
    pub left: i8,
    pub top: u8,
    pub width: u8,
    pub height: u8,
    pub advance: u8,
}

impl Shape {
    #[inline(always)]
    const fn new(bytes: &[u8; 5]) -> Self {
        Self {
            left: bytes[0] as i8,
            top: bytes[1],
            width: bytes[2],
            height: bytes[3],
            advance: bytes[4],
        }
    }
}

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
    const fn shared_box(self) -> &'a [u8; 5] {
        let [_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, shape @ ..] = self.0;
        shape
    }

    #[inline(always)]
    pub const fn shared_shape(self) -> Shape {
        Shape::new(self.shared_box())
    }

    #[inline(always)]
    const fn has_ascii_index(self) -> bool {
        self.flags() & HAS_ASCII_INDEX != 0
    }

    pub const fn is_kerned(self) -> bool {
        self.flags() & HAS_KERNING != 0
    }

    pub const fn has_records(self) -> bool {
        self.records() > 0
    }

    /// Whether any glyph is found through a run or the ASCII index.
    pub const fn has_index(self) -> bool {
        self.runs() > 0 || self.has_ascii_index()
    }

    /// How many codes, from the first ASCII one, have their distance from it as their glyph.
    #[inline(always)]
    pub const fn plain_span(self) -> usize {
        // A product, so that the compiler keeps one comparison and not two.
        self.ascii_span() * !self.has_ascii_index() as usize
    }

    #[inline(always)]
    const fn ascii_offset(self, code: u8) -> usize {
        (code as usize).wrapping_sub(self.first_ascii() as usize)
    }

    #[inline(always)]
    const fn runs_at(self) -> usize {
        HEADER + self.ascii_span() - self.plain_span()
    }

    #[inline(always)]
    pub const fn records_at(self) -> usize {
        self.runs_at().wrapping_add(self.runs().wrapping_mul(RUN))
    }

    #[inline(always)]
    const fn shared_at(self) -> usize {
        self.records_at().wrapping_add(self.records().wrapping_mul(RECORD))
    }

    #[inline(always)]
    pub const fn shared_length(self) -> usize {
        let order = if self.flags() & 3 == 0 { Order::Page } else { Order::Row };
        let Shape { width, height, .. } = self.shared_shape();
        order.line_bytes(width as usize) * order.lines(height as usize)
    }

    /// Where the bitmap of a glyph with the shared box starts.
    #[cold]
    #[inline(never)]
    pub const fn shared_start(self, number: usize) -> usize {
        let offset = number.wrapping_sub(self.records()).wrapping_mul(self.shared_length());
        self.shared_at().wrapping_add(offset)
    }

    /// Whether a font with no records has dots in a space that is within its plain span.
    pub const fn has_inked_space(self, table: &[u8]) -> bool {
        let number = self.ascii_offset(b' ');
        let mut at = self.shared_start(number);
        let end = at.saturating_add(self.shared_length());
        while at < end && at < table.len() && table[at] == 0 {
            at += 1;
        }
        number < self.plain_span() && at < end
    }

    #[inline(always)]
    pub fn record_section(self, table: Bytes<'_>) -> Bytes<'_> {
        table.tail(self.records_at()).head(self.records().wrapping_mul(RECORD))
    }

    /// A glyph's box, and where its bitmap starts.
    #[inline(always)]
    pub fn glyph(self, records: Bytes<'_>, number: usize) -> (Shape, usize) {
        let record = records.group::<RECORD>(number);
        let (shape, start) = match record.as_deref() {
            Some([shape @ .., a, b, c]) => (shape, u32::from_le_bytes([*a, *b, *c, 0]) as usize),
            None => (self.shared_box(), self.shared_start(number)),
        };
        (Shape::new(shape), start)
    }
}

/// Checks a font table, in any layout.
pub const fn open(table: &[u8]) -> Result<Header<'_>, TableError> {
    let header = Header(const_try!(table::open(table, b'F')).0);
    let shared = header.glyphs().saturating_sub(header.records());
    let needed = header.shared_at().saturating_add(shared.saturating_mul(header.shared_length()));
    if table.len() < needed { Err(TableError::Truncated) } else { Ok(header) }
}

/// Finds the numbers of characters' glyphs.
pub struct Finder<'a> {
    table: Bytes<'a>,
    header: Header<'a>,
    /// A word's letters mostly come from one run, so the last one found is tried first.
    recent: Run,
}

/// Consecutive code points, whose glyphs are consecutive too.
#[derive(Clone, Copy, Default)]
struct Run {
    code: u32,
    glyph: usize,
    length: usize,
}

impl<'a> Finder<'a> {
    #[inline(always)]
    pub fn new(table: Bytes<'a>, header: Header<'a>) -> Self {
        Self { table, header, recent: Run::default() }
    }

    /// The glyph to draw for the UTF-8 character that begins with `lead` and goes on in `rest`.
    #[inline(never)]
    pub fn decode(&mut self, lead: u8, rest: &[u8]) -> usize {
        // This takes a third of the flash of `chars`.
        let (mut code, mut payload, mut more) = (u32::from(lead), 0x7F_u32, lead);
        if !lead.is_ascii() {
            payload = 0x3F;
            for byte in rest {
                (code, payload) = (code << 6 | u32::from(byte & 0x3F), payload << 5 | 0x1F);
                more <<= 1;
                if more & 0x40 == 0 {
                    break;
                }
            }
        }
        self.find(code & payload).unwrap_or_else(|| self.header.replacement())
    }

    #[inline(always)]
    fn find(&mut self, code: u32) -> Option<usize> {
        if code < 0x80 {
            let offset = self.header.ascii_offset(code as u8);
            return match (offset < self.header.ascii_span(), self.header.has_ascii_index()) {
                (false, _) => None,
                (true, false) => Some(offset),
                (true, true) => {
                    self.table.get(HEADER + offset).filter(|&n| n != ABSENT).map(usize::from)
                }
            };
        }
        if code.wrapping_sub(self.recent.code) >= self.recent.length as u32 {
            self.search(code)?;
        }
        Some(self.recent.glyph.wrapping_add(code.wrapping_sub(self.recent.code) as usize))
    }

    /// Makes the run that holds `code` the recent one.
    #[inline(never)]
    fn search(&mut self, code: u32) -> Option<()> {
        let mut count = self.header.runs();
        let mut runs = self.table.part(self.header.runs_at(), count.wrapping_mul(RUN))?;
        let start = |run: &[u8; RUN]| u32::from_le_bytes([run[0], run[1], run[2], 0]);
        let glyph = |run: &[u8; RUN]| usize::from(u16::from_le_bytes([run[3], run[4]]));
        while count > 1 {
            let upper = runs.skip((count / 2).wrapping_mul(RUN))?;
            if start(&*upper.chunk(0)?) <= code {
                runs = upper;
            }
            count -= count / 2;
        }
        let run = runs.chunk(0)?;
        let end = runs.chunk(RUN).map_or_else(|| self.header.glyphs(), |next| glyph(&next));
        let run =
            Run { code: start(&run), glyph: glyph(&run), length: end.wrapping_sub(glyph(&run)) };
        self.recent = run;
        (code.wrapping_sub(run.code) < run.length as u32).then_some(())
    }
}

/// Calls `then` with the header and the number of the glyph, if the font has `character`.
pub fn look_up<T>(
    table: Bytes<'_>,
    character: char,
    then: impl FnOnce(Header<'_>, usize) -> Option<T>,
) -> Option<T> {
    let header = table.chunk(0)?;
    then(Header(&header), Finder::new(table, Header(&header)).find(character.into())?)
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

//! Fonts for graphic displays, and how they lay out a line of text as runs of glyphs.

use core::{fmt, slice};

use super::table::{self, CodeRun, Header};
use crate::{
    TableError,
    frame::{Run, Shape, Stamp, layout::Order},
    table::{const_try, flash::Bytes},
};

/// Bytes of a line past this many are ignored, so that the pen cannot overflow.
pub const LONGEST: u32 = 1 << 20;

/// A fixed or proportional font for graphic displays. Draw with it through a
/// [`FontStyle`](crate::FontStyle).
///
/// A font in the frame's own layout is the fastest. One in the other layout gives the same
/// picture, in about twice the time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Font<'a> {
    table: Bytes<'a>,
    setter: Setter,
    pub(super) height: u8,
    pub(super) ascent: u8,
    pub(super) order: Order,
    /// The code of a fixed font's space if that has no dots, or else one that is not ASCII.
    blank: u8,
}

impl<'a> Font<'a> {
    /// Reads a converted font. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let header = const_try!(table::open(table));
        Ok(Self {
            table: Bytes::new(table),
            setter: Setter::new(header),
            height: header.height(),
            ascent: header.ascent(),
            order: const_try!(Order::of_table(header.flags())),
            blank: if header.has_blank_space(table) { b' ' } else { 0xFF },
        })
    }

    /// Whether the font has a glyph for `character`. Others are drawn as a visible replacement.
    pub fn contains(&self, character: char) -> bool {
        table::look_up(self.table, character, |_, _| Some(())).is_some()
    }

    /// Lays `text` out from `pen`, stamps it if there is a kernel, and returns where the pen ends.
    #[inline(always)]
    pub(super) fn set(&self, text: &str, pen: i32, kernel: Option<&mut dyn Stamp>) -> i32 {
        let text = text.as_bytes();
        let text = usize::try_from(LONGEST).ok().and_then(|n| text.get(..n)).unwrap_or(text);
        (self.setter.0)(self, text, pen, kernel)
    }

    pub(super) fn measure(&self, text: &str) -> Extent {
        let mut extent = Extent::default();
        extent.advance = self.set(text, 0, Some(&mut extent));
        extent
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        Self { table: self.table.in_program_memory(), ..self }
    }
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").field("height", &self.height).finish_non_exhaustive()
    }
}

/// A line's columns, counted from where its pen starts.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// The first and the end of those that the glyphs' boxes or the pen's start cover.
    pub left: i32,
    pub right: i32,
    /// Where the pen ends.
    pub advance: i32,
}

impl Stamp for Extent {
    fn stamp(&mut self, &[left, _, width, ..]: &Shape, pen: i32, _: Bytes<'_>) {
        if width > 0 {
            let left = pen + i32::from(left as i8);
            (self.left, self.right) =
                (self.left.min(left), self.right.max(left + i32::from(width)));
        }
    }

    fn stamp_run(&mut self, run: &Run<'_>) {
        for index in [0, run.codes.len() as i32 - 1] {
            self.stamp(run.shape, run.pen + index * i32::from(run.shape[4]), run.sheet);
        }
    }
}

/// Does [`Font::set`]. A font holds the one for its kind, so that a firmware links no code for
/// records, kerning or Unicode unless one of its fonts has them.
#[derive(Clone, Copy, Eq)]
struct Setter(fn(&Font<'_>, &[u8], i32, Option<&mut dyn Stamp>) -> i32);

impl Setter {
    const fn new(header: Header<'_>) -> Self {
        Self(match (header.is_fixed(), header.is_ascii(), header.is_kerned()) {
            (true, true, _) => set_fixed::<false>,
            (true, false, _) => set_fixed::<true>,
            (false, _, false) => set_proportional::<false>,
            (false, _, true) => set_proportional::<true>,
        })
    }
}

/// It follows from the table, which is compared.
impl PartialEq for Setter {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn set_fixed<const UNICODE: bool>(
    font: &Font<'_>,
    mut text: &[u8],
    pen: i32,
    mut kernel: Option<&mut dyn Stamp>,
) -> i32 {
    let Some(header) = font.table.chunk(0) else { return pen };
    let header = Header(&header);
    let (shape, pitch) = (header.shared_shape(), header.shared_length());
    let sheet = font.table.tail(header.shared_at());
    let mut recent = CodeRun::default();
    let (first, span) = (header.first_ascii(), header.plain_span());
    let mut run = Run { sheet, pitch, first, codes: &[], blank: font.blank, shape, pen };
    while let Some(&lead) = text.first() {
        let mut count = 0;
        while count < text.len() && usize::from(text[count]).wrapping_sub(first.into()) < span {
            count += 1;
        }
        if count > 0 {
            (run.codes, text) = text.split_at(count.min(text.len()));
            run.sheet = sheet;
        } else {
            let mut rest = text[1..].iter();
            let code = decode(lead, &mut rest);
            let found = UNICODE.then(|| header.find_beyond_ascii(font.table, code, &mut recent));
            let number = found.flatten().unwrap_or(header.replacement());
            (run.sheet, run.codes) =
                (sheet.tail(number.wrapping_mul(pitch)), slice::from_ref(&first));
            text = rest.as_slice();
        }
        if let Some(kernel) = &mut kernel {
            run.blank = if count > 0 { font.blank } else { !first };
            kernel.stamp_run(&run);
        }
        run.pen += run.codes.len() as i32 * i32::from(shape[4]);
    }
    run.pen
}

fn set_proportional<const KERNED: bool>(
    font: &Font<'_>,
    text: &[u8],
    mut pen: i32,
    mut kernel: Option<&mut dyn Stamp>,
) -> i32 {
    let Some(header) = font.table.chunk(0) else { return pen };
    let (table, header) = (font.table, Header(&header));
    let records = header.record_section(table);
    let (first, plain_span) = (usize::from(header.first_ascii()), header.plain_span());
    let (mut recent, mut previous) = (CodeRun::default(), None);
    let mut text = text.iter();
    while let Some(&lead) = text.next() {
        let mut number = usize::from(lead).wrapping_sub(first);
        if number >= plain_span {
            let found = header.find(table, decode(lead, &mut text), &mut recent);
            number = found.unwrap_or_else(|| header.replacement());
        }
        if KERNED && let Some(previous) = previous.replace(number) {
            pen += i32::from(table::kerning(table, previous, number).unwrap_or(0));
        }
        let (record, at) = (records.get(number), pen);
        let (shape, start) = match record.as_deref() {
            Some([shape @ .., a, b, c]) => (shape, u32::from_le_bytes([*a, *b, *c, 0]) as usize),
            None => (header.shared_shape(), header.shared_start(number)),
        };
        pen += i32::from(shape[4]);
        if let Some(kernel) = &mut kernel
            && let Some(dots) = table.skip(start)
        {
            kernel.stamp(shape, at, dots);
        }
    }
    pen
}

/// Takes the rest of a character from valid UTF-8, in a third of the flash of `chars`.
#[inline(always)]
fn decode(lead: u8, rest: &mut slice::Iter<'_, u8>) -> u32 {
    let (mut code, mut payload) = (u32::from(lead), 0x3F_u32);
    if lead.is_ascii() {
        return code;
    }
    while let &[byte @ 0x80..0xC0, ..] = rest.as_slice() {
        (code, payload) = (code << 6 | u32::from(byte & 0x3F), payload << 5 | 0x1F);
        rest.next();
    }
    code & payload
}

//! Turning a string into runs of glyphs.

use super::{
    Run,
    lookup::{FontTable, Index},
};

/// Positions are held within this, which is far off any display, so that sums cannot overflow.
pub const FAR: i32 = 1 << 29;

/// Keeps a run's width far from overflow.
const LONGEST_RUN: usize = 255;

/// Yields a line's runs, with their offsets counted from its top left corner.
pub struct Runs<'a> {
    index: Index<'a>,
    text: &'a [u8],
    previous: Option<usize>,
    /// How far the line has advanced.
    pub pen: i32,
}

impl<'a> Runs<'a> {
    #[inline(always)]
    pub fn new(font: FontTable<'a>, text: &'a str) -> Self {
        Self { index: font.index(), text: text.as_bytes(), previous: None, pen: 0 }
    }

    /// How far the whole line advances.
    #[inline]
    pub fn width(mut self) -> i32 {
        let index = self.index;
        if self.text.len() <= LONGEST_RUN && self.text.iter().all(|&code| index.is_plain(code)) {
            return (self.text.len() as u32 * index.shared_advance()) as i32;
        }
        while self.next().is_some() {}
        self.pen
    }

    /// The same as `next`, for the one caller that repays a copy of its own.
    #[inline(always)]
    pub fn next_inline(&mut self) -> Option<Run<'a>> {
        if self.pen.unsigned_abs() > FAR as u32 {
            return None;
        }
        let index = &self.index;
        let (&lead, mut rest) = self.text.split_first()?;
        let mut run = if index.is_plain(lead) {
            let more = rest.iter().take(LONGEST_RUN - 1).take_while(|&&code| index.is_plain(code));
            let codes;
            (codes, rest) = self.text.split_at_checked(1 + more.count())?;
            let run = Run { codes, first: index.first_ascii(), ..index.glyph(0) };
            let space_is_blank =
                run.bitmap(b' ').is_some_and(|bytes| bytes.iter().all(|&b| b == 0));
            Run { blank: if space_is_blank { b' ' } else { run.blank }, ..run }
        } else {
            let number = match lead.is_ascii() {
                true => index.find_ascii(lead),
                false => index.find_in_runs(decode(lead, &mut rest)),
            };
            let number = number.unwrap_or_else(|| index.replacement());
            if index.is_kerned()
                && let Some(previous) = self.previous.replace(number)
            {
                self.pen += index.kerning(previous, number).unwrap_or(0);
            }
            index.glyph(number)
        };
        self.text = rest;
        run.offset.x += self.pen;
        self.pen += run.total_advance() as i32;
        Some(run)
    }
}

impl<'a> Iterator for Runs<'a> {
    type Item = Run<'a>;

    #[inline(never)]
    fn next(&mut self) -> Option<Run<'a>> {
        self.next_inline()
    }
}

/// Takes the rest of a multi-byte character from valid UTF-8, in a third of the flash of `chars`.
#[inline(always)]
fn decode(lead: u8, rest: &mut &[u8]) -> u32 {
    let (mut code, mut payload) = (u32::from(lead), 0x3F_u32);
    while let [byte @ 0x80..0xC0, tail @ ..] = *rest {
        (code, payload) = (code << 6 | u32::from(byte & 0x3F), payload << 5 | 0x1F);
        *rest = tail;
    }
    code & payload
}

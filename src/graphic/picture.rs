//! What a flush reads: the bytes to show, and which of them the glass lacks.

use core::ops::Range;

use crate::{
    bus::plan::Slots,
    frame::{Packed, Window},
};

/// Bytes that follow each other along a line of the panel: a page, or a row.
#[derive(Clone, Copy)]
pub struct Span {
    pub line: u8,
    pub column: u8,
    pub length: u8,
}

impl Span {
    pub const EMPTY: Self = Self { line: 0, column: 0, length: 0 };

    /// What is left after the first `count` bytes.
    pub fn after(self, count: u8) -> Self {
        let (column, length) = (self.column.wrapping_add(count), self.length.saturating_sub(count));
        Self { column, length, ..self }
    }
}

pub trait Picture {
    const WIDTH: usize;
    const HEIGHT: usize;
    /// Whether every byte is at hand, so that the whole panel can be repainted.
    const WHOLE: bool;
    /// Whether a byte that is not stale is known to be on the glass, so resending it is harmless.
    const MATCHES_GLASS: bool;

    /// No byte outside these lines is stale.
    fn lines(&self) -> Range<u8>;
    /// The first stretch of `span` that the glass lacks. It is empty if there is none.
    fn first_stale(&self, span: Span) -> Span;
    /// The pairs of bytes that the glass lacks in one of those lines, with the leftmost in bit 0.
    fn stale_words(&self, line: u8) -> u16 {
        let stale = self.first_stale(Span { line, column: 0, length: (Self::WIDTH / 8) as u8 });
        let (start, end) = (stale.column / 2, (stale.column + stale.length).div_ceil(2));
        if stale.length == 0 { 0 } else { u16::MAX >> (16 - (end - start)) << start }
    }
    /// Puts `span`, or as many blanks, in `slots`, and counts it as sent. That is safe ahead of
    /// time, because everything is repainted if sending fails.
    fn take(&mut self, span: Span, blank: bool, slots: Slots<'_>);
}

/// A frame, compared with a shadow of the glass.
pub struct Diff<'a, F> {
    frame: &'a F,
    shadow: &'a mut F,
    lines: Range<u8>,
}

impl<'a, F: Packed> Diff<'a, F> {
    #[inline(never)] // Init and flush share one copy.
    pub fn new(frame: &'a F, shadow: &'a mut F) -> Self {
        let Range { start, end } = frame.changed_lines(shadow);
        Self { frame, shadow, lines: start as u8..end as u8 }
    }
}

impl<F: Packed> Picture for Diff<'_, F> {
    const WIDTH: usize = F::WIDTH;
    const HEIGHT: usize = F::HEIGHT;
    const WHOLE: bool = true;
    const MATCHES_GLASS: bool = true;

    fn lines(&self) -> Range<u8> {
        self.lines.clone()
    }

    #[inline]
    fn first_stale(&self, span: Span) -> Span {
        let line = usize::from(span.line);
        // Comparing words rules a line out quickly, but is not worth repeating after each change.
        let compares = span.column.is_multiple_of(64);
        if !self.lines.contains(&span.line)
            || compares && !self.frame.line_differs(self.shadow, line)
        {
            return Span::EMPTY;
        }
        let bytes = stored(self.frame, span);
        let (Some(new), Some(old)) =
            (self.frame.line(line).get(bytes.clone()), self.shadow.line(line).get(bytes))
        else {
            return Span::EMPTY;
        };
        let (same, length) = first_difference(new, old, self.frame.orientation().flips.x);
        Span { column: span.column.wrapping_add(same), length, ..span }
    }

    #[inline(never)] // Both halves of a panel share one copy.
    fn stale_words(&self, line: u8) -> u16 {
        let line = usize::from(line).min(F::LINES - 1);
        let (new, old) = (self.frame.line(line), self.shadow.line(line));
        let pairs = new.as_chunks::<2>().0.iter().zip(old.as_chunks::<2>().0);
        let (backwards, last) =
            (self.frame.orientation().flips.x, 1 << (F::WIDTH / 16).saturating_sub(1).min(15));
        let (mut words, mut bit): (u16, u16) = (0, if backwards { last } else { 1 });
        for (new, old) in pairs {
            if new[0] != old[0] || new[1] != old[1] {
                words |= bit;
            }
            bit = if backwards { bit >> 1 } else { bit << 1 };
        }
        words
    }

    #[inline]
    fn take(&mut self, span: Span, blank: bool, mut slots: Slots<'_>) {
        let (new, old) =
            (self.frame.line(span.line.into()), self.shadow.line_mut(span.line.into()));
        // Only a page's long spans repay the flash that this takes.
        if F::BYTES_PER_LINE == F::WIDTH
            && !blank
            && let Some(bytes) = put_upright(self.frame, new, span, &mut slots)
        {
            let old = old.iter_mut().skip(span.column.into());
            return old.zip(bytes).for_each(|(old, new)| *old = *new);
        }
        turn(self.frame, span, slots, |at| match (new.get(at), old.get_mut(at)) {
            (Some(&new), Some(old)) => {
                *old = if blank { 0 } else { new };
                *old
            }
            _ => 0,
        });
    }
}

/// A frame with no shadow, of which one window counts as stale.
pub struct Region<'a, F> {
    pub frame: &'a F,
    pub window: Window,
}

impl<F: Packed> Picture for Region<'_, F> {
    const WIDTH: usize = F::WIDTH;
    const HEIGHT: usize = F::HEIGHT;
    const WHOLE: bool = true;
    const MATCHES_GLASS: bool = false;

    fn lines(&self) -> Range<u8> {
        self.window.lines.start as u8..self.window.lines.end as u8
    }

    fn first_stale(&self, span: Span) -> Span {
        if !self.window.lines.contains(&span.line.into()) {
            return Span::EMPTY;
        }
        let (columns, from) = (&self.window.columns, usize::from(span.column));
        let (start, end) = (columns.start.max(from), columns.end.min(from + span.length as usize));
        Span { column: start as u8, length: end.saturating_sub(start) as u8, ..span }
    }

    fn take(&mut self, span: Span, blank: bool, slots: Slots<'_>) {
        copy(self.frame, span, blank, slots);
    }
}

/// A few rows of a panel that has no frame, or none at all.
pub struct Band<'a, F: Packed> {
    pub rows: Option<&'a F::Band>,
    pub first_line: u8,
}

impl<F: Packed> Picture for Band<'_, F> {
    const WIDTH: usize = F::WIDTH;
    const HEIGHT: usize = F::HEIGHT;
    const WHOLE: bool = false;
    const MATCHES_GLASS: bool = false;

    fn lines(&self) -> Range<u8> {
        let count = if self.rows.is_some() { F::Band::LINES as u8 } else { 0 };
        self.first_line..self.first_line + count
    }

    fn first_stale(&self, span: Span) -> Span {
        if self.lines().contains(&span.line) { span } else { Span::EMPTY }
    }

    fn take(&mut self, span: Span, blank: bool, slots: Slots<'_>) {
        let line = span.line.wrapping_sub(self.first_line);
        match self.rows {
            Some(rows) => copy(rows, Span { line, ..span }, blank, slots),
            None => slots.fill_with(span.length, |_| 0),
        }
    }
}

/// Where `span` lies among a line's stored bytes.
#[inline]
fn stored<F: Packed>(frame: &F, span: Span) -> Range<usize> {
    let (mut start, length) = (usize::from(span.column), usize::from(span.length));
    if frame.orientation().flips.x {
        start = F::BYTES_PER_LINE.saturating_sub(start + length);
    }
    start..start + length
}

/// How many bytes are alike, and how many then differ.
#[inline(never)] // Within the search for a changed line, its loop has no registers.
fn first_difference(new: &[u8], old: &[u8], backwards: bool) -> (u8, u8) {
    let (mut at, step) = if backwards { (new.len().wrapping_sub(1), usize::MAX) } else { (0, 1) };
    let start = at;
    let differs = |at: usize| Some(new.get(at)? != old.get(at)?);
    while differs(at) == Some(false) {
        at = at.wrapping_add(step);
    }
    let first = at;
    while differs(at) == Some(true) {
        at = at.wrapping_add(step);
    }
    let count = |from: usize, to: usize| to.wrapping_sub(from).wrapping_mul(step) as u8;
    (count(start, first), count(first, at))
}

/// A line that the frame lacks is blank.
#[inline]
fn copy(frame: &impl Packed, span: Span, blank: bool, mut slots: Slots<'_>) {
    let line = if blank { &[] } else { frame.line(span.line.into()) };
    if put_upright(frame, line, span, &mut slots).is_none() {
        turn(frame, span, slots, |at| line.get(at).copied().unwrap_or(0));
    }
}

/// The quick way to put `span` of `line` in `slots`. It gives the bytes, unless it cannot.
#[inline]
fn put_upright<'a>(
    frame: &impl Packed,
    line: &'a [u8],
    span: Span,
    slots: &mut Slots<'_>,
) -> Option<&'a [u8]> {
    let is_upright = !frame.orientation().flips.x && !frame.is_bit_reversed();
    line.get(stored(frame, span)).filter(|bytes| is_upright && slots.try_fill(bytes))
}

/// Puts `span` in `slots` as the panel takes it, given the byte at each place in the stored line.
#[inline]
fn turn<F: Packed>(frame: &F, span: Span, slots: Slots<'_>, mut byte_at: impl FnMut(usize) -> u8) {
    let (backwards, reversed) = (frame.orientation().flips.x, frame.is_bit_reversed());
    slots.fill_with(span.length, |index| {
        let column = usize::from(span.column) + usize::from(index);
        let byte =
            byte_at(if backwards { F::BYTES_PER_LINE.wrapping_sub(column + 1) } else { column });
        if reversed { byte.reverse_bits() } else { byte }
    });
}

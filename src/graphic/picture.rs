//! What a flush reads: the bytes to show, and which of them the glass lacks.

use crate::{
    bus::run::Access,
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

/// The places in a run that a picture's bytes go to: every `stride`-th, from the first.
pub struct Slots<'a> {
    pub accesses: &'a mut [Access],
    pub stride: u8,
    pub select: u8,
    /// Whether to send blanks in place of the picture.
    pub blank: bool,
}

pub trait Picture {
    const WIDTH: usize;
    const HEIGHT: usize;
    /// Whether every byte is at hand, so that the whole panel can be repainted.
    const WHOLE: bool;
    /// Whether a byte that is not stale is known to be on the glass, so resending it is harmless.
    const MATCHES_GLASS: bool;

    /// The first stretch of `span` that the glass lacks. It is empty if there is none.
    fn first_stale(&self, span: Span) -> Span;
    /// Fills `slots` from the start of `span`, and counts those bytes as sent. That is safe ahead
    /// of time, because everything is repainted if sending fails.
    fn take(&mut self, span: Span, slots: Slots<'_>);
}

/// A frame, compared with a shadow of the glass.
pub struct Diff<'a, F> {
    pub frame: &'a F,
    pub shadow: &'a mut F,
}

impl<F: Packed> Picture for Diff<'_, F> {
    const WIDTH: usize = F::WIDTH;
    const HEIGHT: usize = F::HEIGHT;
    const WHOLE: bool = true;
    const MATCHES_GLASS: bool = true;

    fn first_stale(&self, mut span: Span) -> Span {
        let line = usize::from(span.line);
        // Comparing words rules a line out quickly, but is not worth repeating after each change.
        if span.column.is_multiple_of(16) && !self.frame.line_differs(self.shadow, line) {
            return Span::EMPTY;
        }
        let (new, old) = (self.frame.line(line), self.shadow.line(line));
        let (mut at, step) = walk(self.frame, new, span);
        let mut length = 0;
        while length < span.length {
            if new.get(at) != old.get(at) {
                length += 1;
            } else if length == 0 {
                span = span.after(1);
            } else {
                break;
            }
            at = at.wrapping_add(step);
        }
        Span { length, ..span }
    }

    fn take(&mut self, span: Span, slots: Slots<'_>) {
        copy(self.frame, span, slots, self.shadow.line_mut(span.line.into()));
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

    fn first_stale(&self, span: Span) -> Span {
        if !self.window.lines.contains(&span.line.into()) {
            return Span::EMPTY;
        }
        let (columns, from) = (&self.window.columns, usize::from(span.column));
        let (start, end) = (columns.start.max(from), columns.end.min(from + span.length as usize));
        Span { column: start as u8, length: end.saturating_sub(start) as u8, ..span }
    }

    fn take(&mut self, span: Span, slots: Slots<'_>) {
        copy(self.frame, span, slots, &mut []);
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

    fn first_stale(&self, span: Span) -> Span {
        let line = usize::from(span.line.wrapping_sub(self.first_line));
        if self.rows.is_some() && line < F::Band::LINES { span } else { Span::EMPTY }
    }

    fn take(&mut self, span: Span, slots: Slots<'_>) {
        match self.rows {
            Some(rows) => {
                copy(
                    rows,
                    Span { line: span.line.wrapping_sub(self.first_line), ..span },
                    slots,
                    &mut [],
                );
            }
            None => {
                let blank = Access::data(0, slots.select);
                let mut slot = 0;
                while let Some(access) = slots.accesses.get_mut(slot) {
                    (*access, slot) = (blank, slot + usize::from(slots.stride));
                }
            }
        }
    }
}

/// Where `span` starts among a line's stored `bytes`, and the wrapping step to its next byte.
fn walk(frame: &impl Packed, bytes: &[u8], span: Span) -> (usize, usize) {
    match frame.orientation().flips.x {
        true => (bytes.len().wrapping_sub(usize::from(span.column) + 1), usize::MAX),
        false => (span.column.into(), 1),
    }
}

/// A line that the frame lacks is blank.
fn copy(frame: &impl Packed, span: Span, slots: Slots<'_>, shadow: &mut [u8]) {
    let bytes = frame.line(span.line.into());
    let (mut at, step) = walk(frame, bytes, span);
    let (reversed, mask) = (frame.is_bit_reversed(), if slots.blank { 0 } else { 0xFF });
    let mut slot = 0;
    while let Some(access) = slots.accesses.get_mut(slot) {
        let byte = bytes.get(at).map_or(0, |byte| byte & mask);
        if let Some(old) = shadow.get_mut(at) {
            *old = byte;
        }
        *access = Access::data(if reversed { reverse(byte) } else { byte }, slots.select);
        (at, slot) = (at.wrapping_add(step), slot + usize::from(slots.stride));
    }
}

/// Out of line, it leaves the loop above its registers.
#[inline(never)]
fn reverse(byte: u8) -> u8 {
    byte.reverse_bits()
}

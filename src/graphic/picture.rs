//! What a flush plan reads: the bytes to show, and which of them the glass lacks.

use crate::frame::{Packed, Window};

/// Lines and columns count the panel's bytes. Those off the panel are blank and never stale.
pub trait Picture {
    const WIDTH: usize;
    const HEIGHT: usize;
    /// Whether every byte is at hand, so that the whole panel can be repainted.
    const WHOLE: bool;
    /// Whether a byte that is not stale is known to be on the glass, so resending it is harmless.
    const MATCHES_GLASS: bool;

    fn line_is_stale(&self, line: usize) -> bool;
    fn is_stale(&self, line: usize, column: usize) -> bool;
    /// Returns a byte of the panel, or a blank in its place, and counts it as sent. That is safe
    /// ahead of time, because everything is repainted if sending fails.
    fn take(&mut self, line: usize, column: usize, blank: bool) -> u8;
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

    fn line_is_stale(&self, line: usize) -> bool {
        self.frame.line_differs(self.shadow, line)
    }

    fn is_stale(&self, line: usize, column: usize) -> bool {
        self.frame.byte_differs(self.shadow, line, column)
    }

    fn take(&mut self, line: usize, column: usize, blank: bool) -> u8 {
        self.frame.record(self.shadow, line, column, blank);
        self.shadow.byte(line, column)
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

    fn line_is_stale(&self, line: usize) -> bool {
        self.window.lines.contains(&line)
    }

    fn is_stale(&self, line: usize, column: usize) -> bool {
        self.line_is_stale(line) && self.window.columns.contains(&column)
    }

    fn take(&mut self, line: usize, column: usize, blank: bool) -> u8 {
        if blank { 0 } else { self.frame.byte(line, column) }
    }
}

/// Eight rows of a panel that has no frame, or none at all.
pub struct Band<'a, F: Packed> {
    pub rows: Option<&'a F::Band>,
    pub lines: core::ops::Range<usize>,
}

impl<F: Packed> Picture for Band<'_, F> {
    const WIDTH: usize = F::WIDTH;
    const HEIGHT: usize = F::HEIGHT;
    const WHOLE: bool = false;
    const MATCHES_GLASS: bool = false;

    fn line_is_stale(&self, line: usize) -> bool {
        self.lines.contains(&line)
    }

    fn is_stale(&self, line: usize, _: usize) -> bool {
        self.line_is_stale(line)
    }

    fn take(&mut self, line: usize, column: usize, _: bool) -> u8 {
        self.rows.map_or(0, |rows| rows.byte(line.wrapping_sub(self.lines.start), column))
    }
}

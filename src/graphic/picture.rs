//! What a flush plan reads: the bytes to show, and which of them the glass lacks.

use crate::frame::{Packed, Window};

/// A *unit* is the `U` bytes at one of the controller's addresses, counted along a line.
pub trait Picture {
    const WIDTH: usize;
    const HEIGHT: usize;
    /// Whether every byte is at hand, so that the whole panel can be repainted.
    const WHOLE: bool;
    /// Whether a byte that is not stale is known to be on the glass, so resending it is harmless.
    const MATCHES_GLASS: bool;

    fn line_is_stale(&self, line: usize) -> bool;
    fn is_stale<const U: usize>(&self, line: usize, unit: usize) -> bool;
    /// Returns a unit of the panel, or a blank in its place, and counts it as sent. That is safe
    /// ahead of time, because everything is repainted if sending fails.
    fn take<const U: usize>(&mut self, line: usize, unit: usize, blank: bool) -> u16;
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

    fn is_stale<const U: usize>(&self, line: usize, unit: usize) -> bool {
        self.frame.unit::<U>(line, unit) != self.shadow.unit(line, unit)
    }

    fn take<const U: usize>(&mut self, line: usize, unit: usize, blank: bool) -> u16 {
        let new = read::<U>(self.frame, line, unit, blank);
        if let Some(old) = self.shadow.unit_mut(line, unit) {
            *old = new;
        }
        self.frame.for_panel(new)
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

    fn is_stale<const U: usize>(&self, line: usize, unit: usize) -> bool {
        let columns = &self.window.columns;
        self.line_is_stale(line) && (columns.start / U..columns.end.div_ceil(U)).contains(&unit)
    }

    fn take<const U: usize>(&mut self, line: usize, unit: usize, blank: bool) -> u16 {
        self.frame.for_panel(read::<U>(self.frame, line, unit, blank))
    }
}

/// A few rows of a panel that has no frame, or none at all.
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

    fn is_stale<const U: usize>(&self, line: usize, _: usize) -> bool {
        self.line_is_stale(line)
    }

    fn take<const U: usize>(&mut self, line: usize, unit: usize, _: bool) -> u16 {
        let line = line.wrapping_sub(self.lines.start);
        self.rows.map_or(0, |rows| rows.for_panel(read::<U>(rows, line, unit, false)))
    }
}

#[inline(always)]
fn read<const U: usize>(frame: &impl Packed, line: usize, unit: usize, blank: bool) -> [u8; U] {
    frame.unit(line, unit).filter(|_| !blank).copied().unwrap_or([0; U])
}

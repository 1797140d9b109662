//! Finding the next part of a controller's RAM to send.

/// What a scan sends until it next reaches the end of RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Changes,
    Everything,
    /// Everything, but blank.
    Wipe,
}

/// A controller's RAM as lines of equally many units: bytes on a KS0108, words on an ST7920.
pub trait Grid {
    const LINE: usize;

    /// The number of units that `pass` covers.
    fn end(&self, pass: Pass) -> usize;
    /// Whether a pass over everything includes the unit.
    fn exists(&self, unit: usize, pass: Pass) -> bool;
    fn line_is_stale(&self, line: usize) -> bool;
    fn is_stale(&self, unit: usize) -> bool;
}

/// The units in one round of either controller's visible RAM.
pub const ROUND: usize = 512;

/// A place in RAM. It outlasts a flush that runs out of budget, and the next one goes on from
/// there, so a busy corner of the screen cannot starve the rest.
#[derive(Debug, Clone, Copy)]
pub struct Scan {
    at: u16,
    pub pass: Pass,
}

impl Scan {
    pub const fn start(pass: Pass) -> Self {
        Self { at: 0, pass }
    }

    /// Moves to the next unit to send, looking at no more than `left` units for a change.
    #[inline]
    pub fn seek<G: Grid>(&mut self, grid: &G, left: &mut usize) -> Option<usize> {
        loop {
            let (at, mut skip) = (usize::from(self.at), 1);
            if self.pass != Pass::Changes {
                if grid.exists(at, self.pass) {
                    return Some(at);
                }
            } else if *left == 0 {
                self.at = 0;
                return None;
            } else if at.is_multiple_of(G::LINE) && !grid.line_is_stale(at / G::LINE) {
                skip = G::LINE;
            } else if grid.is_stale(at) {
                return Some(at);
            }
            self.advance(grid.end(self.pass), left, skip);
        }
    }

    /// Moves on, and starts looking for changes again at `end`.
    #[inline]
    pub fn advance(&mut self, end: usize, left: &mut usize, units: usize) {
        let at = usize::from(self.at);
        if at < ROUND {
            *left = left.saturating_sub(units);
        }
        self.at = (at + units) as u16;
        if at + units >= end {
            *self = Self::start(Pass::Changes);
        }
    }
}

/// The bus time that a flush may still use.
#[derive(Clone, Copy)]
pub struct Budget {
    nanos: u32,
    started: bool,
}

impl Budget {
    /// Sends everything.
    pub const UNLIMITED: Self = Self { nanos: u32::MAX, started: false };
    /// Sends nothing.
    pub const NONE: Self = Self { nanos: 0, started: true };

    /// Keeps a little back for the hold times, which the costs leave out.
    pub const fn new(nanos: u32) -> Self {
        Self { nanos: nanos - nanos / 64, started: false }
    }

    /// Pays for one burst if it can. The first is always allowed, so that a flush always ends.
    #[inline]
    pub fn afford(&mut self, cost: u32) -> bool {
        let affordable = cost <= self.nanos || !self.started;
        self.started = true;
        self.reserve(cost);
        affordable
    }

    #[inline]
    pub fn reserve(&mut self, cost: u32) {
        if self.nanos != u32::MAX {
            self.nanos = self.nanos.saturating_sub(cost);
        }
    }
}

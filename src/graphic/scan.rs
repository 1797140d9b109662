//! Finding the next part of a controller's RAM to send.

use super::picture::{Picture, Span};

/// How a chip's RAM holds the picture.
pub trait Ram {
    /// Its bytes.
    const SIZE: u16;
    /// It is made of segments of this many bytes, each of which lies along one line of the panel.
    const SEGMENT: u8;
    /// The bytes at one address: one or two.
    const UNIT: u8;

    /// The part of the panel from byte `at` to the end of its segment. It may be empty.
    fn locate(&self, at: u16) -> Span;
}

/// A place in RAM. It outlasts a flush that runs out of budget, and the next one goes on from
/// there, so a busy corner of the screen cannot starve the rest.
#[derive(Debug, Clone, Copy)]
pub struct Scan {
    at: u16,
    /// How many bytes from here on are sent whether or not they seem stale.
    forced: u16,
}

impl Scan {
    pub const START: Self = Self { at: 0, forced: 0 };

    pub fn at(&self) -> u16 {
        self.at
    }

    /// Has the next `size` bytes sent, whatever they hold.
    pub fn repaint(&mut self, size: u16) {
        self.forced = size;
    }

    pub fn is_repainting(&self) -> bool {
        self.forced > 0
    }

    /// Moves to the next bytes to send, looking at no more than `left` of them.
    #[inline]
    pub fn seek<R: Ram>(&mut self, ram: &R, picture: &impl Picture, left: &mut u16) -> Span {
        while *left > 0 {
            let rest = ram.locate(self.at);
            let stale = if self.forced > 0 { rest } else { picture.first_stale(rest) };
            if stale.length > 0 {
                let odd = stale.column % R::UNIT;
                let length = (stale.length + odd).next_multiple_of(R::UNIT);
                self.advance::<R>(stale.column - odd - rest.column, left);
                return Span { column: stale.column - odd, length, ..stale };
            }
            self.advance::<R>(R::SEGMENT - self.at as u8 % R::SEGMENT, left);
        }
        self.at = 0;
        Span::EMPTY
    }

    pub fn advance<R: Ram>(&mut self, bytes: u8, left: &mut u16) {
        self.at = (self.at + u16::from(bytes)) % R::SIZE;
        self.forced = self.forced.saturating_sub(bytes.into());
        *left = left.saturating_sub(bytes.into());
    }
}

/// How much a flush may still send, in units that the controller chooses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Allowance {
    pub left: u16,
    /// What an address costs.
    pub address: u8,
}

impl Allowance {
    /// More than any flush needs.
    pub const UNLIMITED: Self = Self { left: u16::MAX, address: 0 };
    pub const NONE: Self = Self { left: 0, address: 0 };

    /// As many units of `cost` as fit in `nanos`, but always enough for an address and `unit` bytes,
    /// so that a flush ends.
    pub fn new(nanos: u32, cost: u32, address: u8, unit: u8) -> Self {
        let fitting = nanos.checked_div(cost).unwrap_or(u32::MAX).min(u16::MAX.into()) as u16;
        Self { left: fitting.max(u16::from(address) + u16::from(unit)), address }
    }
}

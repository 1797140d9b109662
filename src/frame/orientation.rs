//! Rotation and mirroring.
//!
//! Any orientation is an optional swap of the axes, then optional flips. Only the swap happens
//! while drawing. The flips wait until a byte is read out for the panel, where they hide behind
//! the bus, so an upside-down picture draws exactly as fast as an upright one.

use super::{Frame, IS_WIDE, Layout, kernel::Turned};

/// How far the picture is turned clockwise on the panel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Upright.
    #[default]
    Deg0,
    /// The picture's top is at the panel's right edge. Width and height swap.
    Deg90,
    /// Upside down.
    Deg180,
    /// The picture's top is at the panel's left edge. Width and height swap.
    Deg270,
}

/// A reflection of the picture, made before it is rotated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Mirror {
    /// No reflection.
    #[default]
    None,
    /// Left and right swap.
    Horizontal,
    /// Top and bottom swap.
    Vertical,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Flips {
    pub x: bool,
    pub y: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Orientation {
    pub swapped: bool,
    pub flips: Flips,
    mirror: Mirror,
}

impl Orientation {
    pub const UPRIGHT: Self = Self::new(Rotation::Deg0, Mirror::None);

    const fn new(rotation: Rotation, mirror: Mirror) -> Self {
        let horizontal = matches!(mirror, Mirror::Horizontal);
        let vertical = matches!(mirror, Mirror::Vertical);
        let (swapped, x, y) = match rotation {
            Rotation::Deg0 => (false, horizontal, vertical),
            Rotation::Deg90 => (true, !vertical, horizontal),
            Rotation::Deg180 => (false, !horizontal, !vertical),
            Rotation::Deg270 => (true, vertical, !horizontal),
        };
        Self { swapped, flips: Flips { x, y }, mirror }
    }

    pub const fn with_rotation(self, rotation: Rotation) -> Self {
        Self::new(rotation, self.mirror)
    }

    pub const fn with_mirror(self, mirror: Mirror) -> Self {
        Self::new(self.rotation(), mirror)
    }

    /// Worked out, not stored, so that an orientation is one word.
    const fn rotation(self) -> Rotation {
        let (first, opposite) = match self.swapped {
            false => (Rotation::Deg0, Rotation::Deg180),
            true => (Rotation::Deg90, Rotation::Deg270),
        };
        if Self::new(first, self.mirror).flips.x == self.flips.x { first } else { opposite }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Whether a flip maps bytes onto bytes, as it does for every real graphic panel.
    const WHOLE_BYTES: bool = if L::ORDER.is_page() { H } else { W }.is_multiple_of(8);

    /// Turns what is drawn from now on. What is already drawn stays where it is on the panel.
    pub fn set_rotation(&mut self, rotation: Rotation) {
        self.reorient(self.orientation.with_rotation(rotation));
    }

    /// Mirrors what is drawn from now on. What is already drawn stays where it is on the panel.
    pub fn set_mirror(&mut self, mirror: Mirror) {
        self.reorient(self.orientation.with_mirror(mirror));
    }

    /// The picture as the panel takes it: line after line in the layout's order, unpadded.
    pub fn bytes(&self) -> impl ExactSizeIterator<Item = u8> + Clone {
        (0..Self::LINES * Self::LINE_BYTES)
            .map(|index| self.panel_byte(index / Self::LINE_BYTES, index % Self::LINE_BYTES))
    }

    pub(crate) fn reorient(&mut self, orientation: Orientation) {
        let change = Flips {
            x: orientation.flips.x != self.orientation.flips.x,
            y: orientation.flips.y != self.orientation.flips.y,
        };
        self.adopt(orientation);
        if !change.x && !change.y {
            return;
        }
        if Self::WHOLE_BYTES {
            self.flip_bytes(change);
        } else {
            self.flip_dots(change);
        }
    }

    /// Moves no bytes.
    pub(super) fn adopt(&mut self, orientation: Orientation) {
        self.orientation = orientation;
        self.turned = (IS_WIDE && orientation.swapped).then(Turned::of::<L>);
    }

    fn flip_bytes(&mut self, flips: Flips) {
        for line in 0..Self::LINES {
            for column in 0..Self::LINE_BYTES {
                let here = line * Self::STRIDE + column;
                let there = Self::flipped_index::<1>(flips, line, column);
                if here <= there && there < N {
                    let bytes = &mut self.buffer.0;
                    let (a, b) = (bytes[here], bytes[there]);
                    bytes[here] = Self::flipped_bits(flips, b);
                    bytes[there] = Self::flipped_bits(flips, a);
                }
            }
        }
    }

    fn flip_dots(&mut self, flips: Flips) {
        for y in 0..H {
            for x in 0..W {
                let (other_x, other_y) = Self::flipped_dot(flips, x, y);
                if (y, x) < (other_y, other_x) {
                    let (a, b) = (self.dot(x, y), self.dot(other_x, other_y));
                    self.set_dot(x, y, b);
                    self.set_dot(other_x, other_y, a);
                }
            }
        }
    }

    /// One byte of the picture as the panel takes it.
    #[inline]
    pub(super) fn panel_byte(&self, line: usize, column: usize) -> u8 {
        let flips = self.orientation.flips;
        let full = if L::ORDER.is_page() { line < H / 8 } else { column < W / 8 };
        if Self::WHOLE_BYTES || full && !Self::reverses_bits(flips) {
            let stored = self.buffer.0.get(Self::flipped_index::<1>(flips, line, column));
            return stored.map_or(0, |&byte| Self::flipped_bits(flips, byte));
        }
        (0..8).fold(0, |byte, bit| {
            let (x, y) = match L::ORDER.is_page() {
                true => (column, line * 8 + bit),
                false => (column * 8 + 7 - bit, line),
            };
            let lit = x < W && y < H && {
                let (x, y) = Self::flipped_dot(flips, x, y);
                self.dot(x, y)
            };
            byte | u8::from(lit) << bit
        })
    }

    #[inline]
    pub(super) fn flipped_line(flips: Flips, line: usize) -> usize {
        if flips.y { (Self::LINES - 1).wrapping_sub(line) } else { line }
    }

    /// Where a unit of `U` bytes is stored, counted in such units.
    #[inline]
    pub(super) fn flipped_index<const U: usize>(flips: Flips, line: usize, unit: usize) -> usize {
        let unit = if flips.x { (Self::LINE_BYTES / U - 1).wrapping_sub(unit) } else { unit };
        Self::flipped_line(flips, line).wrapping_mul(Self::STRIDE / U).wrapping_add(unit)
    }

    #[inline]
    pub(super) fn reverses_bits(flips: Flips) -> bool {
        if L::ORDER.is_page() { flips.y } else { flips.x }
    }

    #[inline]
    fn flipped_bits(flips: Flips, byte: u8) -> u8 {
        if Self::reverses_bits(flips) { byte.reverse_bits() } else { byte }
    }

    fn flipped_dot(flips: Flips, x: usize, y: usize) -> (usize, usize) {
        (if flips.x { W - 1 - x } else { x }, if flips.y { H - 1 - y } else { y })
    }
}

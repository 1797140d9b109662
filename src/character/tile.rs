//! The dots of one character cell.

const TALLEST: usize = 11;
/// Whole words, so that a copy links no `memcpy`.
const ROOM: usize = TALLEST.next_multiple_of(4);

/// The size of a cell in dots, which also decides how CGRAM is divided.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub width: u8,
    pub height: u8,
}

impl Shape {
    pub const fn is_tall(self) -> bool {
        self.height > 8
    }

    pub const fn slots(self) -> u8 {
        if self.is_tall() { 4 } else { 8 }
    }

    /// The character code that shows a slot. Its rows start at eight times that in CGRAM.
    pub const fn code(self, slot: u8) -> u8 {
        slot << self.is_tall() as u8
    }

    /// The slot that a character code shows, if any.
    pub const fn slot(self, code: u8) -> Option<u8> {
        if code < 8 { Some(code >> self.is_tall() as u8) } else { None }
    }
}

/// Rows from the top, with the right-hand dot in bit 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(target_arch = "arm", repr(align(4)))]
pub struct Tile(pub [u8; ROOM]);

impl Tile {
    pub const BLANK: Self = Self([0; ROOM]);

    pub const fn new<const ROWS: usize>(rows: [u8; ROWS]) -> Self {
        const { assert!(ROWS <= TALLEST, "a cell has at most 11 rows") }
        let (mut tile, mut row) = (Self::BLANK, 0);
        while row < ROWS {
            tile.0[row] = rows[row];
            row += 1;
        }
        tile
    }

    pub fn of(rows: impl Iterator<Item = u8>) -> Self {
        let mut tile = Self::BLANK;
        tile.0.iter_mut().zip(rows).for_each(|(row, dots)| *row = dots);
        tile
    }

    /// The rows that a cell of this shape has.
    pub fn rows(&self, shape: Shape) -> impl Iterator<Item = u8> {
        self.0.iter().copied().take(shape.height.into())
    }

    /// How many dots differ.
    pub fn distance(&self, other: &Self) -> u8 {
        self.0.iter().zip(&other.0).map(|(row, other)| (row ^ other).count_ones() as u8).sum()
    }

    /// Equal for equal tiles, and seldom for others.
    pub fn fingerprint(&self) -> u8 {
        self.0.iter().fold(0, |sum: u8, &row| sum.wrapping_mul(37).wrapping_add(row))
    }
}

//! Which byte of DDRAM is behind each cell.

use crate::{Cell, Direction};

/// The DDRAM of one chip.
pub const CELLS_PER_CHIP: usize = 80;
const SECOND_LINE: u8 = 0x40;

/// How the controller divides its DDRAM. A byte's *index*, 0-79, is its address without the gaps
/// that follow the lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lines {
    length: u8,
    gap: u8,
}

impl Lines {
    pub const ONE: Self = Self { length: 80, gap: 48 };
    pub const TWO: Self = Self { length: 40, gap: 24 };
    pub const FOUR: Self = Self { length: 20, gap: 12 };

    /// Whether the `count` addresses from `first` lie in one line.
    pub const fn hold(self, first: u8, count: u8) -> bool {
        let in_line = first & (self.length + self.gap - 1);
        first < 0x80 && in_line.saturating_add(count) <= self.length
    }

    /// A line's leftward shift after one more step.
    pub const fn shifted(self, shift: u8, direction: Direction) -> u8 {
        let moved = shift + if matches!(direction, Direction::Left) { 1 } else { self.length - 1 };
        if moved >= self.length { moved - self.length } else { moved }
    }

    pub fn address(self, index: u8) -> u8 {
        rescale(index, self.length, self.length + self.gap)
    }
}

/// `number / from * to + number % from`, for chips that cannot divide.
#[inline(never)]
fn rescale(mut number: u8, from: u8, to: u8) -> u8 {
    let mut start = 0_u8;
    while number >= from {
        (number, start) = (number - from, start.wrapping_add(to));
    }
    start.wrapping_add(number)
}

#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Geometry {
    /// The address of each row's first cell, on its own chip.
    starts: [u8; 4],
    pub lines: Lines,
    /// The columns from this one on are in the second line.
    split: u8,
    /// Whether every cell has an address, and one of its own.
    pub is_valid: bool,
}

impl Geometry {
    /// The rows of one chip.
    pub const fn new(columns: usize, rows: usize, lines: Lines, starts: [u8; 4]) -> Self {
        Self { starts, lines, split: columns as u8, is_valid: true }.checked(columns, rows)
    }

    pub const fn dual(columns: usize) -> Self {
        Self::new(columns, 2, Lines::TWO, [0, SECOND_LINE, 0, SECOND_LINE])
    }

    pub const fn split(columns: usize) -> Self {
        let whole = Self::new(columns, 1, Lines::TWO, [0; 4]);
        Self { split: columns.div_ceil(2) as u8, ..whole }.checked(columns, 1)
    }

    /// Takes the first chip's `rows` of `starts`, and repeats them for a second.
    pub const fn with_starts(mut self, columns: usize, rows: usize, starts: &[u8]) -> Self {
        let mut row = 0;
        while row < starts.len() && row < self.starts.len() {
            self.starts[row] = starts[row % rows];
            row += 1;
        }
        self.checked(columns, rows)
    }

    const fn checked(mut self, columns: usize, rows: usize) -> Self {
        self.is_valid = true;
        let mut row = 0;
        while row < rows && row < self.starts.len() {
            let start = self.starts[row];
            self.is_valid &= self.lines.hold(start, self.split);
            self.is_valid &= self.split as usize == columns || start < SECOND_LINE;
            let mut above = 0;
            while above < row {
                self.is_valid &= start.abs_diff(self.starts[above]) as usize >= columns;
                above += 1;
            }
            row += 1;
        }
        self
    }

    pub fn index(&self, cell: Cell) -> u8 {
        rescale(self.address(cell), self.lines.length + self.lines.gap, self.lines.length)
    }

    /// The address of a cell on the glass.
    pub fn address(&self, Cell { column, row }: Cell) -> u8 {
        let offset = if column < self.split { column } else { SECOND_LINE + column - self.split };
        self.starts[usize::from(row % 4)].wrapping_add(offset)
    }
}

//! Which DDRAM address, of which chip, is behind each cell.

use core::ops::Range;

use crate::{Cell, Direction};

/// The DDRAM of one chip.
pub const CELLS_PER_CHIP: usize = 80;
const SECOND_LINE: u8 = 0x40;

/// How the controller divides its DDRAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lines {
    One,
    Two,
    Four,
}

impl Lines {
    const fn length(self) -> u8 {
        CELLS_PER_CHIP as u8 >> self as u8
    }

    /// Whether the `count` addresses from `first` lie in one line.
    pub const fn hold(self, first: u8, count: u8) -> bool {
        let in_line = first & 0x7F >> self as u8;
        first < 0x80 && in_line.saturating_add(count) <= self.length()
    }

    /// A line's leftward shift after one more step.
    pub const fn shifted(self, shift: u8, direction: Direction) -> u8 {
        let moved =
            shift + if matches!(direction, Direction::Left) { 1 } else { self.length() - 1 };
        if moved >= self.length() { moved - self.length() } else { moved }
    }
}

/// Cells are numbered in reading order, and each chip counts from its own first cell.
#[derive(Debug, Clone, Copy)]
pub struct Geometry {
    pub lines: Lines,
    columns: u8,
    rows_per_chip: u8,
    /// The columns from this one on are in the second line.
    split: u8,
    starts: [u8; 4],
    /// Whether every cell has an address, and one of its own.
    pub is_valid: bool,
}

impl Geometry {
    pub const fn new(columns: usize, rows: usize, lines: Lines, starts: [u8; 4]) -> Self {
        let (columns, rows_per_chip) = (columns as u8, rows as u8);
        Self { lines, columns, rows_per_chip, split: columns, starts, is_valid: true }.checked()
    }

    pub const fn dual(columns: usize) -> Self {
        Self::new(columns, 2, Lines::Two, [0, SECOND_LINE, 0, 0])
    }

    pub const fn split(columns: usize) -> Self {
        let whole = Self::new(columns, 1, Lines::Two, [0; 4]);
        Self { split: whole.columns.div_ceil(2), ..whole }.checked()
    }

    pub const fn with_starts(mut self, starts: &[u8]) -> Self {
        let mut row = 0;
        while row < starts.len() && row < self.starts.len() {
            self.starts[row] = starts[row];
            row += 1;
        }
        self.checked()
    }

    const fn checked(mut self) -> Self {
        self.is_valid = true;
        let mut row = 0;
        while row < self.rows_per_chip as usize && row < self.starts.len() {
            let start = self.starts[row];
            self.is_valid &= self.lines.hold(start, self.split);
            self.is_valid &= self.split == self.columns || start < SECOND_LINE;
            let mut above = 0;
            while above < row {
                self.is_valid &= start.abs_diff(self.starts[above]) >= self.columns;
                above += 1;
            }
            row += 1;
        }
        self
    }

    /// A chip's cells among those of the whole panel.
    pub fn cells(&self, chip: usize) -> Range<usize> {
        let count = usize::from(self.columns) * usize::from(self.rows_per_chip);
        chip * count..(chip + 1) * count
    }

    /// The chip and the address of a cell on the glass.
    pub fn locate(&self, Cell { column, row }: Cell) -> (usize, u8) {
        let second = row >= self.rows_per_chip;
        let start = self.starts[usize::from(row - u8::from(second) * self.rows_per_chip) % 4];
        let offset = if column < self.split { column } else { SECOND_LINE + column - self.split };
        (second.into(), start.wrapping_add(offset))
    }

    /// The cell that shows an address, unless it is hidden.
    pub fn cell_at(&self, address: u8) -> Option<usize> {
        let starts = self.starts.iter().take(self.rows_per_chip.into());
        starts.enumerate().find_map(|(row, &start)| {
            let offset = address.checked_sub(start)?;
            let column = match offset < self.split {
                true => offset,
                false => offset.checked_sub(SECOND_LINE)? + self.split,
            };
            (column < self.columns).then(|| row * usize::from(self.columns) + usize::from(column))
        })
    }
}

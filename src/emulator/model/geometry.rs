//! How a character panel's cells are wired to its controllers.

use std::vec::Vec;

use embedded_graphics::geometry::Size;

/// The dots that the glass has in each character cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellSize {
    /// The usual cell. Its last row doubles as the cursor.
    #[default]
    Dots5x8,
    /// For the HD44780's 5x10 font: ten rows, and one for the cursor.
    Dots5x11,
    /// For the KS0073's six-dot font. These cells have no gap between them.
    Dots6x8,
}

impl CellSize {
    pub(crate) fn size(self) -> Size {
        match self {
            Self::Dots5x8 => Size::new(5, 8),
            Self::Dots5x11 => Size::new(5, 11),
            Self::Dots6x8 => Size::new(6, 8),
        }
    }
}

/// The rows and columns of an HD44780 panel, and the DDRAM addresses behind them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    pub(crate) runs: Vec<Run>,
}

/// Neighbouring cells of one row, driven by one group of a controller's common outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub row: usize,
    pub column: usize,
    pub cells: usize,
    pub chip: usize,
    /// The group of commons: 0 or 1 on an HD44780, 0 to 3 on a KS0073.
    pub band: usize,
    /// How many cells of the band come before these.
    pub offset: usize,
}

impl Geometry {
    /// The usual wiring for a size. Rows start at 00 and 40, and a third and fourth continue them.
    /// Panels of over 80 characters, such as 40x4, have their lower rows on
    /// [`E2`](crate::emulator::Line::E2).
    ///
    /// # Panics
    ///
    /// Unless there are 1 to 4 rows of 1 to 40 columns, or one row of up to 80.
    #[track_caller]
    pub fn new(columns: u8, rows: u8) -> Self {
        Self::standard(columns.into(), rows.into())
            .expect("an HD44780 panel has at most 40x4 or 80x1 characters")
    }

    pub(crate) fn standard(columns: u32, rows: u32) -> Option<Self> {
        let width = columns as u8;
        match (columns, rows) {
            (1..=80, 1) | (1..=40, 2) | (1..=20, 3..=4) => Some(Self::from_row_starts(
                width,
                &[0x00, 0x40, width, 0x40 + width][..rows as usize],
            )),
            (21..=40, 3..=4) => {
                let starts = &[0x00, 0x40, 0x00, 0x40][..rows as usize];
                Some(Self::from_row_starts(width, starts).with_second_controller_from(2))
            }
            _ => None,
        }
    }

    /// One row that is two lines to the controller, as most 16x1 panels are: its right half starts
    /// at address 40.
    pub fn split_row(columns: u8) -> Self {
        Self::halved(columns.into(), 1)
    }

    /// A panel of your own, from the DDRAM address of each row's first cell.
    pub fn from_row_starts(columns: u8, starts: &[u8]) -> Self {
        let cells = columns.into();
        let run = |(row, &start): (usize, &u8)| Run {
            row,
            column: 0,
            cells,
            chip: 0,
            band: usize::from(start >> 6 & 1),
            offset: usize::from(start & 0x3F),
        };
        Self {
            columns: cells,
            rows: starts.len(),
            runs: starts.iter().enumerate().map(run).collect(),
        }
    }

    /// Gives `row` and those below it to a second controller, enabled by
    /// [`E2`](crate::emulator::Line::E2).
    #[must_use]
    pub fn with_second_controller_from(mut self, row: u8) -> Self {
        for run in &mut self.runs {
            run.chip = usize::from(run.row >= row.into());
        }
        self
    }

    /// A KS0073 drives a four-row panel with one band a row, and smaller ones with two.
    pub(crate) fn ks0073(columns: u32, rows: u32) -> Option<Self> {
        let (columns, rows) = (columns as usize, rows as usize);
        match (columns, rows) {
            (2..=80, 1) | (2..=40, 2) => Some(Self::halved(columns, rows)),
            (1..=20, 4) => {
                let run =
                    |row| Run { row, column: 0, cells: columns, chip: 0, band: row, offset: 0 };
                Some(Self { columns, rows, runs: (0..rows).map(run).collect() })
            }
            _ => None,
        }
    }

    fn halved(columns: usize, rows: usize) -> Self {
        let left = columns.div_ceil(2);
        let run = |band: usize| {
            let (column, cells) = [(0, left), (left, columns - left)][band % 2];
            Run { row: band / 2, column, cells, chip: 0, band, offset: 0 }
        };
        Self { columns, rows, runs: (0..2 * rows).map(run).collect() }
    }

    pub(crate) fn chips(&self) -> usize {
        self.runs.iter().map(|run| run.chip + 1).max().unwrap_or(1)
    }
}

//! The controllers' byte orders.

use super::dots::Dots;
use crate::assets::prelude::*;

/// The order of a table's dots. Use the controller's own, so that drawing copies whole bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// KS0108 page order: a byte is eight dots of a column. Makes a `Font` or a `Bitmap`.
    #[default]
    Page,
    /// ST7920 GDRAM order: a byte is eight dots of a row. Makes a `Font` or a `Bitmap`.
    Row,
    /// HD44780 CGRAM cells of 5x8 dots. Makes a `CellFont`.
    Cgram5x8,
    /// HD44780 CGRAM cells of 5x10 dots. Makes a `CellFont`.
    Cgram5x10,
    /// KS0073/74 CGRAM cells of 6x8 dots, for the six-dot font. Makes a `CellFont`.
    Cgram6x8,
    /// ST7920 CGRAM cells of 16x16 dots. Makes a `CellFont`.
    Cgram16x16,
}

/// A character cell, in dots.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub width: i32,
    pub height: i32,
    /// Rows down to the one that the ROM's capitals stand on.
    pub ascent: i32,
}

impl Layout {
    pub(crate) fn cell(self) -> Option<Cell> {
        let (width, height, ascent) = match self {
            Self::Page | Self::Row => return None,
            Self::Cgram5x8 => (5, 8, 7),
            Self::Cgram5x10 => (5, 10, 7),
            Self::Cgram6x8 => (6, 8, 7),
            Self::Cgram16x16 => (16, 16, 14),
        };
        Some(Cell { width, height, ascent })
    }

    /// The layout's number in a table.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Page => 0,
            Self::Row => 1,
            _ => 2,
        }
    }

    pub(crate) fn describe(self) -> String {
        match self.cell() {
            Some(cell) => format!("{}x{} CGRAM cells", cell.width, cell.height),
            None if self == Self::Page => "page order".into(),
            None => "row order".into(),
        }
    }

    pub(crate) fn packed_len(self, width: i32, height: i32) -> usize {
        let (width, height) = (width as usize, height as usize);
        match self {
            Self::Page => width * height.div_ceil(8),
            _ => width.div_ceil(8) * height,
        }
    }

    pub(crate) fn pack(self, dots: &Dots) -> Vec<u8> {
        let (width, height) = (dots.width(), dots.height());
        let mut bytes = Vec::with_capacity(self.packed_len(width, height));
        let push = |byte: u8, lit: bool| byte << 1 | u8::from(lit);
        if self == Self::Page {
            for top in (0..height).step_by(8) {
                bytes.extend(
                    (0..width).map(|x| (0..8).map(|bit| dots.get(x, top + 7 - bit)).fold(0, push)),
                );
            }
        } else {
            // CGRAM keeps a narrow row in the low bits.
            let first = if self == Self::Row { 0 } else { (width - 8).min(0) };
            for y in 0..height {
                let lefts = (first..width).step_by(8);
                bytes.extend(
                    lefts.map(|left| (0..8).map(|bit| dots.get(left + bit, y)).fold(0, push)),
                );
            }
        }
        bytes
    }
}

//! The text that has been written. CGRAM slots are not chosen until a flush, so the order in
//! which a screen is written cannot make it run out of them.

use super::{glyphs::Repertoire, mapping::Look, tile::Shape};
use crate::{Cell, Direction};

/// A cell's content in three bytes: nothing, a ROM code, or a character for CGRAM.
#[derive(Debug, Clone, Copy)]
struct Symbol([u8; 3]);

impl Symbol {
    /// Lets a drawing show through.
    const EMPTY: Self = Self([0; 3]);
    const IS_CHARACTER: u8 = 0x80;

    fn rom(code: u8) -> Self {
        Self([code, 0, 0])
    }

    fn character(character: char) -> Self {
        let [low, middle, high, _] = u32::from(character).to_le_bytes();
        Self([low, middle, high | Self::IS_CHARACTER])
    }
}

#[derive(Debug)]
pub struct Text<const COLUMNS: usize, const ROWS: usize> {
    pub repertoire: Repertoire,
    /// Past the end of a row until something makes it wrap, so that a newline there adds no row.
    pub position: Cell,
    pub direction: Direction,
    symbols: [[Symbol; COLUMNS]; ROWS],
}

impl<const COLUMNS: usize, const ROWS: usize> Text<COLUMNS, ROWS> {
    pub const fn new(repertoire: Repertoire) -> Self {
        Self {
            repertoire,
            position: Cell { column: 0, row: 0 },
            direction: Direction::Right,
            symbols: [[Symbol::EMPTY; COLUMNS]; ROWS],
        }
    }

    pub fn clear(&mut self) {
        (self.symbols, self.position) = ([[Symbol::EMPTY; COLUMNS]; ROWS], self.start_of(0));
    }

    fn start_of(&self, row: u8) -> Cell {
        Cell { column: if self.direction == Direction::Right { 0 } else { COLUMNS as u8 - 1 }, row }
    }

    fn next_row(&self) -> Cell {
        self.start_of(self.position.row.saturating_add(1))
    }

    /// Where the next character goes, which may be below the glass.
    pub fn next_cell(&self) -> Cell {
        if usize::from(self.position.column) < COLUMNS { self.position } else { self.next_row() }
    }

    pub fn write(&mut self, character: char, shape: Shape) {
        match character {
            _ if self.repertoire.has_icon(character) => self.put(Symbol::character(character)),
            '\n' => self.position = self.next_row(),
            '\r' => self.position = self.start_of(self.position.row),
            ' ' => self.put(Symbol::EMPTY),
            // A soft hyphen, joiners, direction marks, variation selectors and the BOM.
            '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => {}
            _ => match self.repertoire.chart.codes(character, shape) {
                Some((code, mark)) => {
                    self.put(Symbol::rom(code));
                    if let Some(mark) = mark {
                        self.put(Symbol::rom(mark));
                    }
                }
                None => self.put(Symbol::character(character)),
            },
        }
    }

    fn put(&mut self, symbol: Symbol) {
        let Cell { column, row } = self.next_cell();
        let row_symbols = self.symbols.get_mut(usize::from(row));
        if let Some(place) = row_symbols.and_then(|row| row.get_mut(usize::from(column))) {
            *place = symbol;
        }
        let step = if self.direction == Direction::Right { 1 } else { -1 };
        self.position = Cell { column: column.wrapping_add_signed(step), row };
    }

    /// What the cell with this number shows, unless it is empty.
    pub fn look(&self, cell: usize, shape: Shape) -> Option<Look> {
        match self.symbols.as_flattened().get(cell)?.0 {
            [0, _, 0] => None,
            [code, _, 0] => Some(Look::Rom(code)),
            [low, middle, high] => {
                let number = u32::from_le_bytes([low, middle, high ^ Symbol::IS_CHARACTER, 0]);
                let tile = self.repertoire.tile(char::from_u32(number)?, shape);
                Some(tile.map_or(Look::Missing, Look::Glyph))
            }
        }
    }
}

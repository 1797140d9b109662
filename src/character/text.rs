//! The text that has been written. CGRAM slots are not chosen until a flush, so the order in
//! which a screen is written cannot make it run out of them.

use super::{
    chart::{FIRST_ROM_CODE, SPACE},
    glyphs::Glyphs,
    letters::{self, Class},
    tile::Shape,
};
use crate::{Cell, Direction};

/// What becomes of text that reaches the end of a row.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Wrap {
    /// It goes on in the next row, and is dropped below the last.
    #[default]
    Rows,
    /// It is dropped until the next `\n` or `\r`.
    Cut,
    /// It goes on in the next row, and the rows move up to make room, as on a terminal. They move
    /// when a character is written below the last, so that `writeln!` can fill them all.
    Scroll,
}

/// What has been written in a cell.
#[derive(Clone, Copy)]
pub enum Symbol {
    /// Lets a drawing show through.
    Empty,
    Rom(u8),
    /// One that needs a slot.
    Character(char),
}

/// A symbol in three bytes.
#[derive(Debug, Clone, Copy)]
struct Packed([u8; 3]);

impl Packed {
    const EMPTY: Self = Self([0; 3]);
    const IS_CHARACTER: u8 = 0x80;

    fn rom(code: u8) -> Self {
        Self([code, 0, 0])
    }

    fn character(character: char) -> Self {
        let [low, middle, high, _] = u32::from(character).to_le_bytes();
        Self([low, middle, high | Self::IS_CHARACTER])
    }

    fn unpack(self) -> Symbol {
        match self.0 {
            [0, _, 0] => Symbol::Empty,
            [code, _, 0] => Symbol::Rom(code),
            [low, middle, high] => {
                let number = u32::from_le_bytes([low, middle, high ^ Self::IS_CHARACTER, 0]);
                char::from_u32(number).map_or(Symbol::Empty, Symbol::Character)
            }
        }
    }
}

#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct Text<const COLUMNS: usize, const ROWS: usize> {
    /// Past the end of a row until something makes it wrap, so that a newline there adds no row.
    position: Cell,
    direction: Direction,
    wrap: Wrap,
    /// The character just before the position, which an accent may still join, or NUL.
    last: char,
    /// A pointer, so that only firmware which scrolls has the code for it.
    make_room: Option<fn(&mut Self)>,
    pub glyphs: Glyphs,
    cells: [[Packed; COLUMNS]; ROWS],
}

impl<const COLUMNS: usize, const ROWS: usize> Text<COLUMNS, ROWS> {
    pub const fn new(glyphs: Glyphs) -> Self {
        Self {
            position: Cell { column: 0, row: 0 },
            direction: Direction::Right,
            wrap: Wrap::Rows,
            last: '\0',
            make_room: None,
            glyphs,
            cells: [[Packed::EMPTY; COLUMNS]; ROWS],
        }
    }

    pub fn clear(&mut self) {
        self.cells.as_flattened_mut().fill(Packed::EMPTY);
        self.move_to(self.start_of(0));
    }

    pub fn move_to(&mut self, position: Cell) {
        (self.position, self.last) = (position, '\0');
    }

    pub fn set_direction(&mut self, direction: Direction) {
        (self.direction, self.last) = (direction, '\0');
    }

    #[inline]
    pub fn set_wrap(&mut self, wrap: Wrap) {
        self.wrap = wrap;
        self.make_room = if wrap == Wrap::Scroll { Some(Self::scroll) } else { None };
    }

    /// Cells are numbered in reading order.
    pub fn symbol(&self, cell: u8) -> Symbol {
        self.cells.as_flattened().get(usize::from(cell)).map_or(Symbol::Empty, |cell| cell.unpack())
    }

    /// Where the next character goes, which may be off the glass.
    pub fn next_cell(&self) -> Cell {
        let wraps = usize::from(self.position.column) >= COLUMNS && self.wrap != Wrap::Cut;
        if wraps { self.next_row() } else { self.position }
    }

    fn start_of(&self, row: u8) -> Cell {
        Cell { column: if self.direction == Direction::Right { 0 } else { COLUMNS as u8 - 1 }, row }
    }

    fn next_row(&self) -> Cell {
        self.start_of(self.position.row.saturating_add(1))
    }

    pub fn write(&mut self, mut character: char, shape: Shape) {
        if !self.glyphs.has_icon(character) {
            match (character, letters::classify(character)) {
                ('\n', _) => return self.move_to(self.next_row()),
                ('\r', _) => return self.move_to(self.start_of(self.position.row)),
                (' ', _) => return self.put(Packed::EMPTY),
                (_, Class::Blank) => return self.put(Packed::rom(SPACE)),
                (_, Class::Invisible) => return,
                (_, Class::Accent) => {
                    let Some(composed) = letters::compose(self.last, character) else { return };
                    self.position.column = self.position.column.wrapping_sub(self.step());
                    character = composed;
                }
                (_, Class::Other) => {}
            }
        }
        let Glyphs { chart, .. } = self.glyphs;
        let mut symbol = Packed::character(character);
        if !self.glyphs.has_icon(character) {
            if let Some(code) = chart.code(character, shape) {
                symbol = Packed::rom(code);
            } else if let Some((code, mark)) = chart.katakana(character) {
                mark.inspect(|_| self.put(Packed::rom(code)));
                symbol = Packed::rom(mark.unwrap_or(code));
            }
        }
        // A character that is cut off leaves the position where it is, and nothing to go back to.
        let is_cut = usize::from(self.next_cell().column) >= COLUMNS;
        self.put(symbol);
        self.last = if is_cut { '\0' } else { character };
    }

    pub fn write_code(&mut self, code: u8) {
        let is_slot = code < FIRST_ROM_CODE;
        self.put(if is_slot { Packed::character(code.into()) } else { Packed::rom(code) });
    }

    fn step(&self) -> u8 {
        if self.direction == Direction::Right { 1 } else { u8::MAX }
    }

    fn put(&mut self, symbol: Packed) {
        self.move_to(self.next_cell());
        if let Some(make_room) = self.make_room {
            make_room(self);
        }
        let Cell { column, row } = self.position;
        if usize::from(column) < COLUMNS {
            self.position.column = column.wrapping_add(self.step());
            if let Some(cells) = self.cells.get_mut(usize::from(row)) {
                cells[usize::from(column)] = symbol;
            }
        }
    }

    fn scroll(&mut self) {
        let below = usize::from(self.position.row).saturating_sub(ROWS - 1);
        if below > 0 {
            let cells = self.cells.as_flattened_mut();
            for cell in 0..cells.len() {
                cells[cell] = cells.get(cell + below * COLUMNS).copied().unwrap_or(Packed::EMPTY);
            }
            self.position.row = ROWS as u8 - 1;
        }
    }
}

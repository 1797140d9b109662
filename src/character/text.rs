//! The text that has been written. CGRAM slots are not chosen until a flush, so the order in
//! which a screen is written cannot make it run out of them.

use super::{
    chart::{self, FIRST_ROM_CODE, SPACE},
    glyphs::Glyphs,
    tile::Shape,
};
use crate::{
    Cell, Direction,
    letters::{self, Class, Unit},
};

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

/// What has been written in a cell: nothing, a ROM code, or a character that needs a slot.
#[derive(Debug, Clone, Copy)]
pub struct Symbol([u8; 3]);

impl Symbol {
    /// Lets a drawing show through.
    const EMPTY: Self = Self([0; 3]);
    const IS_CHARACTER: u8 = 0x80;

    fn of_code(code: u8) -> Self {
        Self([code, 0, 0])
    }

    fn of_character(character: char) -> Self {
        let [low, middle, high, _] = u32::from(character).to_le_bytes();
        Self([low, middle, high | Self::IS_CHARACTER])
    }

    pub fn is_empty(self) -> bool {
        matches!(self.0, [0, _, 0])
    }

    /// The code of anything but a character.
    pub fn code(self) -> Option<u8> {
        (self.0[2] == 0).then_some(self.rom_code())
    }

    /// The same, for what is known not to be a character.
    pub fn rom_code(self) -> u8 {
        if self.0[0] == 0 { SPACE } else { self.0[0] }
    }

    pub fn character(self) -> char {
        let [low, middle, high] = self.0;
        let number = u32::from_le_bytes([low, middle, high & !Self::IS_CHARACTER, 0]);
        char::from_u32(number).unwrap_or_default()
    }

    pub fn unit(self) -> Unit {
        let [low, middle, high] = self.0;
        if high == Self::IS_CHARACTER {
            Unit(u16::from_le_bytes([low, middle]))
        } else {
            Unit::NONE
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
    /// The character just before the position, which an accent may still join.
    last: Unit,
    /// A pointer, so that only firmware which scrolls has the code for it.
    make_room: Option<fn(&mut Self)>,
    pub glyphs: Glyphs,
    cells: [[Symbol; COLUMNS]; ROWS],
}

impl<const COLUMNS: usize, const ROWS: usize> Text<COLUMNS, ROWS> {
    #[inline(always)] // Or the display is built in parts, and copied.
    pub const fn new(glyphs: Glyphs) -> Self {
        Self {
            position: Cell { column: 0, row: 0 },
            direction: Direction::Right,
            wrap: Wrap::Rows,
            last: Unit::NONE,
            make_room: None,
            glyphs,
            cells: const { [[Symbol::EMPTY; COLUMNS]; ROWS] },
        }
    }

    pub fn clear(&mut self) {
        self.cells.as_flattened_mut().fill(Symbol::EMPTY);
        self.move_to(self.start_of(0));
    }

    pub fn move_to(&mut self, position: Cell) {
        (self.position, self.last) = (position, Unit::NONE);
    }

    pub fn set_direction(&mut self, direction: Direction) {
        (self.direction, self.last) = (direction, Unit::NONE);
    }

    #[inline]
    pub fn set_wrap(&mut self, wrap: Wrap) {
        self.wrap = wrap;
        self.make_room = if wrap == Wrap::Scroll { Some(Self::scroll) } else { None };
    }

    /// Cells are numbered in reading order.
    pub fn symbol(&self, cell: u8) -> Symbol {
        self.cells.as_flattened().get(usize::from(cell)).copied().unwrap_or(Symbol::EMPTY)
    }

    /// Whether any cell holds something that the ROM lacks.
    pub fn has_characters(&self) -> bool {
        self.cells.as_flattened().iter().any(|symbol| symbol.code().is_none())
    }

    /// Where the next character goes, which may be off the glass.
    pub fn next_cell(&self) -> Cell {
        let wraps = usize::from(self.position.column) >= COLUMNS && self.wrap != Wrap::Cut;
        if wraps { self.start_of(self.position.row.saturating_add(1)) } else { self.position }
    }

    fn start_of(&self, row: u8) -> Cell {
        Cell { column: if self.direction == Direction::Right { 0 } else { COLUMNS as u8 - 1 }, row }
    }

    fn begin_row(&mut self, below: u8) {
        self.move_to(self.start_of(self.position.row.saturating_add(below)));
    }

    pub fn write(&mut self, mut character: char, shape: Shape) {
        let (mut letter, mut class) = (Unit::of(character), letters::classify(character));
        if class == Class::Accent
            && let Some(composed) = self.last.with_accent(letter).character()
        {
            self.position.column = self.position.column.wrapping_sub(self.step());
            (character, letter, class) = (composed, Unit::of(composed), Class::Other);
        }
        let chart = &self.glyphs.chart;
        let symbol = match (class, letter.0) {
            _ if self.glyphs.has_icon(character) => Symbol::of_character(character),
            (Class::Accent | Class::Invisible, _) => return,
            (Class::Blank, _) => Symbol::of_code(SPACE),
            (_, 0x0A | 0x0D) => return self.begin_row(u8::from(letter.0 == 0x0A)),
            (_, 0x20) => Symbol::EMPTY,
            _ => match chart.exact(character, shape) {
                Some(code) => Symbol::of_code(code),
                None => {
                    let (half_width, mark) = chart::half_width(letter);
                    chart.code(half_width, shape).map_or(Symbol::of_character(character), |code| {
                        mark.inspect(|_| self.put(Symbol::of_code(code), Unit::NONE));
                        Symbol::of_code(mark.unwrap_or(code))
                    })
                }
            },
        };
        self.put(symbol, letter);
    }

    pub fn write_code(&mut self, code: u8) {
        let is_slot = code < FIRST_ROM_CODE;
        let symbol =
            if is_slot { Symbol::of_character(code.into()) } else { Symbol::of_code(code) };
        self.put(symbol, Unit::NONE);
    }

    fn step(&self) -> u8 {
        if self.direction == Direction::Right { 1 } else { u8::MAX }
    }

    fn put(&mut self, symbol: Symbol, letter: Unit) {
        self.move_to(self.next_cell());
        if let Some(make_room) = self.make_room {
            make_room(self);
        }
        let Cell { column, row } = self.position;
        if usize::from(column) < COLUMNS {
            (self.position.column, self.last) = (column.wrapping_add(self.step()), letter);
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
                cells[cell] = cells.get(cell + below * COLUMNS).copied().unwrap_or(Symbol::EMPTY);
            }
            self.position.row = ROWS as u8 - 1;
        }
    }
}

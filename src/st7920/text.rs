//! The ST7920's text mode: half-width and Chinese ROM glyphs, and four of CGRAM.

use core::fmt;

use super::{
    Instruction,
    instruction::{CGRAM, DDRAM},
    layer::Layer,
};
use crate::{
    Cell, CellFont, Cursor, Direction, RomText,
    bus::executor::Health,
    letters::{self, Class},
    table::flash::Bytes,
};

/// The half-width ROM's symbols, from code 0x02.
const SYMBOLS: &str = "☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const REPLACEMENT: u8 = b'?';
const BLANK: [u8; 2] = *b"  ";
/// A word of DDRAM that is off the glass.
const OFF_GLASS: u8 = 0x3F;

/// Sixteen rows of two bytes.
type Glyph = Bytes<'static>;

/// Text from the ST7920's own ROM, in cells of 8x16 dots, shown over the graphics.
///
/// Write to it with `write!`; the next flush sends what changed. Text and graphics combine by
/// XOR, so text on a filled area is reversed. Rotation and mirroring do not apply to it.
///
/// A character comes from the half-width ROM if it is there. Otherwise it takes two cells and
/// one of the four CGRAM slots, with its shape from the fonts given to
/// [`with_text`](crate::GraphicModule::with_text). Failing that it becomes its base letter or
/// `?`, and is counted. As on a character module, invisible characters take no cell, a tab is blank,
/// and a combining accent joins its letter.
#[derive(Debug, Clone, Copy)]
pub struct TextLayer {
    /// In DDRAM order.
    words: [[u8; 2]; 32],
    glass: [[u8; 2]; 32],
    /// A bit for each word of CGRAM and then of DDRAM that must be written, whatever it seems to hold.
    unknown: [u16; 8],
    /// The word of those at which the search for a stale one goes on.
    next: u8,
    slots: [Option<Glyph>; 4],
    shift: u8,
    cursor: Cursor,
    /// The cursor on the glass and its word, if they are known.
    marked: Option<(Cursor, u8)>,
    sent_any: bool,
    waited: bool,
    fonts: &'static [&'static CellFont<'static>],
    size: Cell,
    position: Cell,
    /// The last character and where it began, for an accent to combine with.
    last: Option<(char, Cell)>,
    replaced: u16,
}

impl TextLayer {
    pub(super) const fn new(
        columns: u8,
        rows: u8,
        fonts: &'static [&'static CellFont<'static>],
    ) -> Self {
        Self {
            words: [BLANK; 32],
            glass: [BLANK; 32],
            unknown: [0; 8],
            next: 0,
            slots: [None; 4],
            shift: 0,
            cursor: Cursor::Hidden,
            marked: None,
            sent_any: false,
            waited: false,
            fonts,
            size: Cell { column: columns, row: rows },
            position: Cell { column: 0, row: 0 },
            last: None,
            replaced: 0,
        }
    }

    /// Blanks the text, and moves to the first cell.
    pub fn clear_text(&mut self) {
        (self.words, self.replaced) = ([BLANK; 32], 0);
        self.set_position(Cell::default());
    }

    /// Sets where the next character goes. Text wraps at the end of a row, and is dropped below
    /// the last one.
    pub fn set_position(&mut self, position: Cell) {
        (self.position, self.last) = (position, None);
    }

    /// Where the next character goes.
    pub fn position(&self) -> Cell {
        match self.position.column < self.size.column {
            true => self.position,
            false => self.next_row(),
        }
    }

    /// Marks the [`position`](Self::position) with a cursor, from the next flush on. The chip's
    /// cursor is two cells wide, and starts on an even column.
    pub fn set_cursor(&mut self, cursor: Cursor) {
        self.cursor = cursor;
    }

    /// How many characters have become a base letter or `?` since the text was last cleared.
    pub fn replaced(&self) -> usize {
        self.replaced.into()
    }

    /// Writes Big5 or GB2312 text, whichever the chip's ROM has. A full-width character starts on
    /// an even column, so a space may come before it.
    pub fn write_rom(&mut self, text: &RomText<'_>) {
        let mut codes = text.bytes();
        while let Some(code) = codes.next() {
            match code {
                0x80.. => self.put_wide(REPLACEMENT, |_| codes.next().map(|low| [code, low])),
                _ => self.write_character(code.into()),
            }
        }
        self.last = None;
    }

    fn write_character(&mut self, character: char) {
        match (character, letters::classify(character)) {
            ('\n', _) => self.set_position(self.next_row()),
            ('\r', _) => self.set_position(Cell { column: 0, ..self.position }),
            (_, Class::Invisible) => {}
            (_, Class::Blank) => self.put(' '),
            (_, Class::Other) => self.put(character),
            (accent, Class::Accent) => {
                if let Some((letter, position)) = self.last
                    && let Some(accented) = letters::compose(letter, accent)
                {
                    self.position = position;
                    self.put(accented);
                }
            }
        }
    }

    fn put(&mut self, character: char) {
        self.last = Some((character, self.position));
        if let ' '..='~' = character {
            return self.put_narrow(character as u8);
        }
        if let Some(index) = SYMBOLS.chars().position(|symbol| symbol == character) {
            return self.put_narrow(index as u8 + 2);
        }
        let stand_in =
            letters::base(character).filter(char::is_ascii).map_or(REPLACEMENT, |base| base as u8);
        match self.find_glyph(character) {
            Some(glyph) => self.put_wide(stand_in, |layer| Some([0, 2 * layer.slot_for(glyph)?])),
            None => self.replace(stand_in),
        }
    }

    fn next_row(&self) -> Cell {
        Cell { column: 0, row: self.position.row.saturating_add(1) }
    }

    fn find_glyph(&self, character: char) -> Option<Glyph> {
        self.fonts.iter().find_map(|font| font.bitmap(character).filter(|glyph| glyph.len() == 32))
    }

    fn replace(&mut self, stand_in: u8) {
        self.replaced = self.replaced.saturating_add(1);
        self.put_narrow(stand_in);
    }

    /// Wraps, and returns the word under the position if that is on the glass.
    fn word(&mut self) -> Option<&mut [u8; 2]> {
        self.position = self.position();
        let index = self.word_index()?;
        self.words.get_mut(usize::from(index))
    }

    fn word_index(&self) -> Option<u8> {
        let Cell { column, row } = self.position();
        // Rows 2 and 3 continue the lines of rows 0 and 1.
        (row < self.size.row).then(|| row % 2 * 16 + row / 2 * 8 + column / 2)
    }

    fn put_narrow(&mut self, code: u8) {
        let half = usize::from(self.position().column % 2);
        let Some(word) = self.word() else { return };
        // Half of a wide character cannot be shown.
        if word[0] == 0 || word[0] >= 0x80 {
            *word = BLANK;
        }
        word[half] = code;
        self.position.column += 1;
    }

    fn put_wide(&mut self, stand_in: u8, code: impl FnOnce(&mut Self) -> Option<[u8; 2]>) {
        if self.position().column % 2 == 1 {
            self.put_narrow(b' ');
        }
        // Blanked first, so that a slot used only here is free again.
        let visible = self.word().map(|word| *word = BLANK).is_some();
        match (code(self), self.word()) {
            (Some(code), Some(word)) => {
                *word = code;
                self.position.column += 2;
            }
            _ if visible => self.replace(stand_in),
            _ => {}
        }
    }

    /// The slot that has `glyph`, or else a free one, best of all one not on the glass now.
    fn slot_for(&mut self, glyph: Glyph) -> Option<u8> {
        if let Some(slot) = self.slots.iter().position(|&held| held == Some(glyph)) {
            return Some(slot as u8);
        }
        let slot = (0..4_u8)
            .filter(|slot| !self.words.contains(&[0, 2 * slot]))
            .min_by_key(|slot| self.glass.contains(&[0, 2 * slot]))?;
        let index = usize::from(slot % 4);
        (self.slots[index], self.unknown[index]) = (Some(glyph), u16::MAX);
        Some(slot)
    }

    /// What the word at `index` must be set to, counting CGRAM's 64 and then DDRAM's.
    fn stale(&self, index: u8) -> Option<[u8; 2]> {
        let (group, index) = (usize::from(index / 16 % 8), usize::from(index));
        let unknown = self.unknown[group] >> (index % 16) & 1 != 0;
        if let Some(glyph) = self.slots.get(group) {
            return Some(*glyph.filter(|_| unknown)?.chunk(index % 16 * 2)?);
        }
        let word = self.words.get(index % 64);
        // No cell shows a glyph before it is there.
        if let Some(&[0, code]) = word
            && self.unknown[usize::from(code / 2 % 4)] != 0
        {
            return None;
        }
        (unknown || word != self.glass.get(index % 64)).then(|| *word.unwrap_or(&BLANK))
    }

    fn mark(&self) -> (Cursor, u8) {
        match self.cursor {
            Cursor::Hidden => (Cursor::Hidden, OFF_GLASS),
            cursor => self.word_index().map_or((Cursor::Hidden, OFF_GLASS), |word| (cursor, word)),
        }
    }
}

impl fmt::Write for TextLayer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(|character| self.write_character(character));
        Ok(())
    }
}

#[cfg(feature = "ufmt")]
impl ufmt_write::uWrite for TextLayer {
    type Error = core::convert::Infallible;

    fn write_str(&mut self, text: &str) -> Result<(), Self::Error> {
        text.chars().for_each(|character| self.write_character(character));
        Ok(())
    }
}

impl Layer for TextLayer {
    const HAS_TEXT: bool = true;

    fn is_stale(&self) -> bool {
        let cursor_is_stale = match self.marked {
            Some(marked) => marked != self.mark(),
            None => self.cursor != Cursor::Hidden,
        };
        cursor_is_stale || self.stale_word().is_some()
    }

    fn is_wanted(&self) -> bool {
        self.cursor != Cursor::Hidden || self.is_stale()
    }

    fn has_waited(&self) -> bool {
        self.waited && self.stale_word().is_some()
    }

    fn stale_word(&self) -> Option<(u8, [u8; 2])> {
        if self.unknown == [0; 8] && self.words == self.glass {
            return None;
        }
        let mut round = (0..128).map(|step| (self.next + step) % 128);
        round.find_map(|index| Some((CGRAM + index, self.stale(index)?)))
    }

    fn note_sent(&mut self, address: u8) {
        let index = address.wrapping_sub(CGRAM) % 128;
        self.unknown[usize::from(index / 16)] &= !(1 << (index % 16));
        (self.next, self.sent_any) = ((index + 1) % 128, true);
        let word = usize::from(address.wrapping_sub(DDRAM));
        if let (Some(shown), Some(word)) = (self.glass.get_mut(word), self.words.get(word)) {
            *shown = *word;
        }
    }

    fn note_instruction(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Clear => (self.glass, self.shift) = ([BLANK; 32], 0),
            Instruction::Home => self.shift = 0,
            Instruction::ShiftDisplay(Direction::Left) => self.shift = (self.shift + 1) % 16,
            Instruction::ShiftDisplay(Direction::Right) => self.shift = (self.shift + 15) % 16,
            _ => {}
        }
        // Any instruction may move the address counter, and so the cursor.
        self.marked = match (instruction, self.marked) {
            (Instruction::Cursor(cursor), _) | (_, Some((cursor, _))) => Some((cursor, OFF_GLASS)),
            _ => None,
        };
    }

    fn forget(&mut self, health: Health) {
        let cells = if health == Health::Cold { 0 } else { u16::MAX };
        self.unknown = [cells; 8];
        for (unknown, slot) in self.unknown.iter_mut().zip(self.slots) {
            *unknown = if slot.is_some() { u16::MAX } else { 0 };
        }
        if health == Health::Cold {
            (self.glass, self.shift) = ([BLANK; 32], 0);
        }
        self.marked = None;
    }

    fn shift(&self) -> u8 {
        self.shift
    }

    fn set_cursor(&mut self, cursor: Cursor) {
        self.cursor = cursor;
    }

    fn cursor(&self) -> Option<Cursor> {
        Some(self.mark().0)
    }

    fn place_cursor(&mut self) -> Option<u8> {
        let (cursor, word) = *self.marked.insert(self.mark());
        self.waited = !core::mem::take(&mut self.sent_any);
        if self.stale_word().is_none() {
            self.next = 0;
        }
        (cursor != Cursor::Hidden).then_some(word)
    }
}

//! The ST7920's text mode: half-width and Chinese ROM glyphs, and four of CGRAM.

use core::fmt;

use crate::{Cell, CellFont, RomText};

/// The half-width ROM's symbols, from code 0x02.
const SYMBOLS: &str = "☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const REPLACEMENT: u8 = b'?';
const BLANK: [u8; 2] = *b"  ";
const DDRAM: u8 = 0x80;
const CGRAM: u8 = 0x40;

type Glyph = &'static [u8; 32];

/// Text from the ST7920's own ROM, in cells of 8x16 dots, shown over the graphics.
///
/// Write to it with `write!`; the next flush sends what changed. Text and graphics combine by
/// XOR, so text on a filled area is reversed. Rotation and mirroring do not apply to it.
///
/// A character comes from the half-width ROM if it is there. Otherwise it takes two cells and
/// one of the four CGRAM slots, with its shape from the fonts given to
/// [`with_text`](crate::GraphicModule::with_text). Failing that it becomes `?`, and is counted.
#[derive(Debug, Clone, Copy)]
pub struct TextLayer {
    /// In DDRAM order.
    words: [[u8; 2]; 32],
    glass: [[u8; 2]; 32],
    /// DDRAM from this word on holds anything, and must be written.
    unknown_from: u8,
    slots: [Option<Glyph>; 4],
    /// How many of each slot's 16 rows the chip has.
    uploaded: [u8; 4],
    fonts: &'static [&'static CellFont<'static>],
    size: Cell,
    position: Cell,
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
            unknown_from: 64,
            slots: [None; 4],
            uploaded: [0; 4],
            fonts,
            size: Cell { column: columns, row: rows },
            position: Cell { column: 0, row: 0 },
            replaced: 0,
        }
    }

    /// Blanks the text, and moves to the first cell.
    pub fn clear_text(&mut self) {
        (self.words, self.position, self.replaced) = ([BLANK; 32], Cell::default(), 0);
    }

    /// Sets where the next character goes. Text wraps at the end of a row, and is dropped below
    /// the last one.
    pub fn set_position(&mut self, position: Cell) {
        self.position = position;
    }

    /// Where the next character goes.
    pub fn position(&self) -> Cell {
        match self.position.column < self.size.column {
            true => self.position,
            false => self.next_row(),
        }
    }

    /// How many characters have become `?` since the text was last cleared.
    pub fn replaced(&self) -> usize {
        self.replaced.into()
    }

    /// Writes Big5 or GB2312 text, whichever the chip's ROM has. A full-width character starts on
    /// an even column, so a space may come before it.
    pub fn write_rom(&mut self, text: &RomText<'_>) {
        let mut codes = text.codes().iter().copied();
        while let Some(code) = codes.next() {
            match code {
                0x80.. => self.put_wide(|_| codes.next().map(|low| [code, low])),
                _ => self.write_character(code.into()),
            }
        }
    }

    fn write_character(&mut self, character: char) {
        let symbol = || SYMBOLS.chars().position(|symbol| symbol == character);
        match character {
            '\n' => self.position = self.next_row(),
            '\r' => self.position.column = 0,
            ' '..='~' => self.put_narrow(character as u8),
            _ => match (symbol(), self.find_glyph(character)) {
                (Some(index), _) => self.put_narrow(index as u8 + 2),
                (None, Some(glyph)) => self.put_wide(|layer| Some([0, 2 * layer.slot_for(glyph)?])),
                (None, None) => self.replace(),
            },
        }
    }

    fn next_row(&self) -> Cell {
        Cell { column: 0, row: self.position.row.saturating_add(1) }
    }

    fn find_glyph(&self, character: char) -> Option<Glyph> {
        self.fonts.iter().find_map(|font| font.glyph(character)?.try_into().ok())
    }

    fn replace(&mut self) {
        self.replaced = self.replaced.saturating_add(1);
        self.put_narrow(REPLACEMENT);
    }

    /// Wraps, and returns the word under the position if that is on the glass.
    fn word(&mut self) -> Option<&mut [u8; 2]> {
        self.position = self.position();
        let Cell { column, row } = self.position;
        if row >= self.size.row {
            return None;
        }
        // Rows 2 and 3 continue the lines of rows 0 and 1.
        self.words.get_mut(usize::from(row % 2 * 16 + row / 2 * 8 + column / 2))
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

    fn put_wide(&mut self, code: impl FnOnce(&mut Self) -> Option<[u8; 2]>) {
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
            _ if visible => self.replace(),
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
        (self.slots[index], self.uploaded[index]) = (Some(glyph), 0);
        Some(slot)
    }

    fn stale_glyph_row(&self) -> Option<(u8, [u8; 2])> {
        self.slots.iter().zip(self.uploaded).zip(0..).find_map(|((glyph, row), slot)| {
            let dots = glyph.as_ref()?.as_chunks().0.get(usize::from(row))?;
            Some((CGRAM | slot << 4 | row, *dots))
        })
    }
}

impl fmt::Write for TextLayer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(|character| self.write_character(character));
        Ok(())
    }
}

/// What a plan needs from the text, if there is any. Addresses are the commands that set them.
pub trait Layer: Copy {
    const HAS_TEXT: bool = false;

    fn stale_word(&self) -> Option<(u8, [u8; 2])> {
        None
    }
    fn is_stale(&self) -> bool {
        self.stale_word().is_some()
    }
    fn has_stale_glyphs(&self) -> bool {
        self.stale_word().is_some_and(|(address, _)| address < DDRAM)
    }
    fn note_sent(&mut self, _address: u8) {}
    fn note_cleared(&mut self) {}
    fn forget_cells(&mut self) {}
    fn forget_glyphs(&mut self) {}
}

impl Layer for () {}

impl Layer for TextLayer {
    const HAS_TEXT: bool = true;

    /// Glyphs go first, so that no cell shows one before it is there.
    fn stale_word(&self) -> Option<(u8, [u8; 2])> {
        self.stale_glyph_row().or_else(|| {
            (0..64).find_map(|index: u8| {
                let word = self.words.get(usize::from(index));
                let stale =
                    index >= self.unknown_from || word != self.glass.get(usize::from(index));
                stale.then(|| (DDRAM | index, *word.unwrap_or(&BLANK)))
            })
        })
    }

    fn note_sent(&mut self, address: u8) {
        let index = address & 0x3F;
        if address < DDRAM {
            self.uploaded[usize::from(index >> 4)] += 1;
            return;
        }
        self.unknown_from = self.unknown_from.max(index + 1);
        let index = usize::from(index);
        if let (Some(shown), Some(word)) = (self.glass.get_mut(index), self.words.get(index)) {
            *shown = *word;
        }
    }

    fn note_cleared(&mut self) {
        (self.glass, self.unknown_from) = ([BLANK; 32], 64);
    }

    fn forget_cells(&mut self) {
        self.unknown_from = 0;
    }

    fn forget_glyphs(&mut self) {
        self.uploaded = [0; 4];
    }
}

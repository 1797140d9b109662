//! What has been written and drawn, and how it is composed into the codes that a panel wants.

use super::{
    Canvas, CharacterController, Overflow,
    chart::{REPLACEMENT, SPACE},
    draft::{Draft, Look, Looks},
    glyphs::Glyphs,
    memory::Memory,
    panel::Panel,
    patterns::Patterns,
    text::Text,
    tile::Shape,
};
use crate::{Cell, Error};

#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct Content<C: CharacterController, const COLUMNS: usize, const ROWS: usize, F> {
    /// Whether anything has been written or drawn since it was last composed.
    pub changed: bool,
    is_new: bool,
    pub overflow: Overflow,
    /// A pointer, so that firmware with no font, icon or drawing has no code for slots.
    compose: fn(&Self, &mut Panel<C>) -> Result<(), Error>,
    pub patterns: Option<Patterns>,
    pub text: Text<COLUMNS, ROWS>,
    pub canvas: F,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize, F: Canvas>
    Content<C, COLUMNS, ROWS, F>
{
    const ROWS_PER_CHIP: u8 = ROWS as u8 / C::CHIPS;
    const CELLS_PER_CHIP: u8 = COLUMNS as u8 * Self::ROWS_PER_CHIP;

    #[inline(always)] // So that the pointer is a constant.
    pub const fn new(glyphs: Glyphs, patterns: Option<Patterns>, canvas: F) -> Self {
        let needs_slots = F::DRAWS || !glyphs.icons.is_empty() || !glyphs.fonts.is_empty();
        let compose = if needs_slots { Self::with_slots } else { Self::without_slots };
        let text = Text::new(glyphs);
        Self {
            changed: true,
            is_new: true,
            overflow: Overflow::Refuse,
            compose,
            patterns,
            text,
            canvas,
        }
    }

    pub fn use_slots(&mut self) {
        (self.compose, self.changed) = (Self::with_slots, true);
    }

    /// Makes this what `panel` is to show. A drawing that does not fit leaves it as it was.
    pub fn submit(&mut self, panel: &mut Panel<C>) -> Result<(), Error> {
        self.aim_cursor(panel);
        if core::mem::take(&mut self.is_new) {
            panel.memories.as_mut().iter_mut().for_each(Memory::start);
        }
        if self.changed {
            (self.compose)(self, panel)?;
            self.changed = false;
        }
        Ok(())
    }

    pub fn aim_cursor(&self, panel: &mut Panel<C>) {
        let cell = self.text.next_cell();
        if usize::from(cell.column) < COLUMNS && usize::from(cell.row) < ROWS {
            panel.aim_cursor(cell, Some(u8::from(cell.row >= Self::ROWS_PER_CHIP)));
        } else {
            panel.aim_cursor(Cell { column: COLUMNS as u8 - 1, row: ROWS as u8 - 1 }, None);
        }
    }

    pub fn replaced(&self, panel: &Panel<C>) -> usize {
        let draft = &mut { Draft::EMPTY };
        (0..C::CHIPS).map(|chip| usize::from(self.draft(panel, chip, draft).0)).sum()
    }

    fn without_slots(&self, panel: &mut Panel<C>) -> Result<(), Error> {
        for chip in 0..C::CHIPS {
            Self::want(panel, chip, |cell| {
                let symbol = self.text.symbol(chip * Self::CELLS_PER_CHIP + cell);
                let stand_in = || self.text.glyphs.chart.stand_in(symbol.unit(), C::SHAPE);
                symbol.code().or_else(stand_in).unwrap_or(REPLACEMENT)
            });
        }
        Ok(())
    }

    fn with_slots(&self, panel: &mut Panel<C>) -> Result<(), Error> {
        let draft = &mut { Draft::EMPTY };
        // Nothing may change until the second chip's drawing is known to fit too.
        let second = if F::DRAWS && C::CHIPS > 1 { self.draft(panel, 1, draft).1 } else { None };
        // A screen that is all in the ROM needs no draft, which saves a third of a short flush.
        let is_plain = !F::DRAWS && !self.text.has_characters();
        for chip in 0..C::CHIPS {
            if !is_plain && let Some(needed) = self.draft(panel, chip, draft).1.max(second) {
                return Err(Error::TooManyTiles { needed, slots: C::SHAPE.slots() });
            }
            let code = |cell| match is_plain {
                true => self.text.symbol(chip * Self::CELLS_PER_CHIP + cell).rom_code(),
                false => draft.code(cell),
            };
            if let Some(memory) = Self::want(panel, chip, code) {
                memory.assign(&draft.palette, C::SHAPE);
            }
        }
        panel.next_round = match is_plain {
            true => Memory::round_of_cells,
            false => |memory| memory.round_with_slots(C::SHAPE),
        };
        Ok(())
    }

    /// Gives how many cells are replaced, and the slots that a refused drawing needs.
    fn draft(&self, panel: &Panel<C>, chip: u8, draft: &mut Draft) -> (u8, Option<u8>) {
        let Some(memory) = panel.memory(chip) else { return (0, None) };
        let part = Part { content: self, panel, memory, first: chip * Self::CELLS_PER_CHIP };
        draft.fill(&part, memory, self.overflow)
    }

    /// Sets the wanted code of each of a chip's cells, in reading order.
    fn want(panel: &mut Panel<C>, chip: u8, code: impl Fn(u8) -> u8) -> Option<&mut Memory> {
        let geometry = &panel.setup.geometry;
        let memory = panel.memories.as_mut().get_mut(usize::from(chip))?;
        let mut number = 0;
        for row in 0..Self::ROWS_PER_CHIP {
            let first = geometry.index(Cell { column: 0, row });
            for column in 0..COLUMNS as u8 {
                // Only a panel's one row can be split.
                let index =
                    if ROWS == 1 { geometry.index(Cell { column, row }) } else { first + column };
                *memory.wanted.get_mut(usize::from(index))? = code(number);
                number += 1;
            }
        }
        Some(memory)
    }
}

/// The cells of one chip.
struct Part<'a, C: CharacterController, const COLUMNS: usize, const ROWS: usize, F> {
    content: &'a Content<C, COLUMNS, ROWS, F>,
    panel: &'a Panel<C>,
    memory: &'a Memory,
    first: u8,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize, F: Canvas> Looks
    for Part<'_, C, COLUMNS, ROWS, F>
{
    const SHAPE: Shape = C::SHAPE;
    const CELLS: u8 = Content::<C, COLUMNS, ROWS, F>::CELLS_PER_CHIP;
    const DRAWS: bool = F::DRAWS;

    fn glyphs(&self) -> &Glyphs {
        &self.content.text.glyphs
    }

    fn patterns(&self) -> Option<&Patterns> {
        self.content.patterns.as_ref()
    }

    fn look(&self, number: u8) -> Look {
        let number = self.first + number;
        let symbol = self.content.text.symbol(number);
        if !(F::DRAWS && symbol.is_empty()) {
            return symbol.code().map_or_else(|| Look::Character(symbol.character()), Look::Rom);
        }
        // A Cortex-M0 cannot divide.
        let row = (1..ROWS).filter(|row| usize::from(number) >= row * COLUMNS).count() as u8;
        let cell = Cell { column: number - row * COLUMNS as u8, row };
        let index = usize::from(self.panel.setup.geometry.index(cell));
        let last = self.memory.wanted.get(index).copied().unwrap_or(SPACE);
        Look::Drawn { tile: self.content.canvas.tile(cell, COLUMNS, ROWS, C::SHAPE), last }
    }
}

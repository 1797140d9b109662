//! What has been written and drawn, and its mapping to character codes.

use core::marker::PhantomData;

use super::{
    Canvas, CharacterController, Overflow,
    canvas::Patterns,
    mapping::{Look, Looks, Mapper, Outcome},
    paint::SPACE,
    screen::Screen,
    slots::Palette,
    text::Text,
    tile::Shape,
};
use crate::{Cell, Error};

#[derive(Debug)]
pub struct Content<const COLUMNS: usize, const ROWS: usize, F> {
    /// Whether anything has been written or drawn since the last mapping.
    pub changed: bool,
    pub overflow: Overflow,
    pub patterns: &'static [[u8; 8]],
    pub text: Text<COLUMNS, ROWS>,
    pub canvas: F,
}

/// The cells of one chip.
struct Part<'a, C, const COLUMNS: usize, const ROWS: usize, F> {
    content: &'a Content<COLUMNS, ROWS, F>,
    first: usize,
    controller: PhantomData<C>,
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize, F: Canvas> Looks
    for Part<'_, C, COLUMNS, ROWS, F>
{
    const SHAPE: Shape = C::SHAPE;
    const DRAWS: bool = F::DRAWS;

    #[inline(never)]
    fn look(&self, cell: usize) -> Look {
        let number = self.first + cell;
        self.content.text.look(number, C::SHAPE).unwrap_or_else(|| {
            if !F::DRAWS {
                return Look::Rom(SPACE);
            }
            // A Cortex-M0 cannot divide.
            let row = (1..ROWS).filter(|row| number >= row * COLUMNS).count();
            let cell = Cell { column: (number - row * COLUMNS) as u8, row: row as u8 };
            Look::Drawn(self.content.canvas.tile(cell, COLUMNS, ROWS, C::SHAPE))
        })
    }
}

/// Codes for every cell, with indices into its chip's palette in place of CGRAM codes.
struct Draft<const COLUMNS: usize, const ROWS: usize> {
    codes: [[u8; COLUMNS]; ROWS],
    palettes: [Palette; 2],
}

impl<const COLUMNS: usize, const ROWS: usize> Draft<COLUMNS, ROWS> {
    const EMPTY: Self = Self { codes: [[0; COLUMNS]; ROWS], palettes: [Palette::EMPTY; 2] };
}

impl<const COLUMNS: usize, const ROWS: usize, F: Canvas> Content<COLUMNS, ROWS, F> {
    fn map<C: CharacterController>(
        &self,
        screen: &Screen<C, COLUMNS, ROWS>,
        draft: &mut Draft<COLUMNS, ROWS>,
    ) -> Outcome {
        let mut total = Outcome::default();
        let rom = self.text.repertoire.chart.rom;
        let banks = screen.banks.as_ref().iter();
        for (chip, (bank, palette)) in banks.zip(&mut draft.palettes).enumerate() {
            let cells = screen.geometry.cells(chip);
            let mapper = Mapper {
                looks: Part { content: self, first: cells.start, controller: PhantomData::<C> },
                patterns: Patterns { rom, rows: self.patterns, shape: C::SHAPE },
                overflow: self.overflow,
                bank,
                previous: screen.wanted.as_flattened().get(cells.clone()).unwrap_or_default(),
                codes: draft.codes.as_flattened_mut().get_mut(cells).unwrap_or_default(),
                palette,
            };
            let Outcome { replaced, refused } = mapper.map();
            total = Outcome {
                replaced: total.replaced + replaced,
                refused: total.refused.max(refused),
            };
        }
        total
    }

    pub fn replaced<C: CharacterController>(&self, screen: &Screen<C, COLUMNS, ROWS>) -> usize {
        self.map(screen, &mut { Draft::EMPTY }).replaced.into()
    }

    /// Makes this what `screen` is to show. If it does not fit, `screen` is left as it was.
    #[inline(never)] // Keeps the draft off the stack while the bus is in use.
    pub fn submit<C: CharacterController>(
        &mut self,
        screen: &mut Screen<C, COLUMNS, ROWS>,
    ) -> Result<(), Error> {
        if !self.changed {
            return Ok(());
        }
        let mut draft = Draft::EMPTY;
        if let Some(needed) = self.map(screen, &mut draft).refused {
            return Err(Error::TooManyTiles { needed, slots: C::SHAPE.slots() });
        }
        let banks = screen.banks.as_mut().iter_mut();
        for (chip, (bank, palette)) in banks.zip(&draft.palettes).enumerate() {
            let cells = screen.geometry.cells(chip);
            let glass = screen.glass.as_flattened().get(cells.clone()).unwrap_or_default();
            let codes = draft.codes.as_flattened_mut().get_mut(cells).unwrap_or_default();
            bank.assign(palette, codes, glass, C::SHAPE);
        }
        (screen.wanted, self.changed) = (draft.codes, false);
        Ok(())
    }
}

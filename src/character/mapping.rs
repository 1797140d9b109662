//! Deciding what each cell of one chip shows: a ROM glyph, a tile in CGRAM, or a stand-in.

use core::cmp::Reverse;

use super::{
    canvas::{Overflow, Patterns},
    geometry::CELLS_PER_CHIP,
    slots::{Bank, Palette, members, slots_in},
    tile::{Shape, Tile},
};

const REPLACEMENT: u8 = b'?';
/// Marks a cell that needs a slot and has none. Lower values are indices into the palette, and
/// higher ones are ROM codes.
const UNPLACED: u8 = 0x0F;

/// What a cell is asked to show.
#[derive(Clone, Copy)]
pub enum Look {
    Rom(u8),
    /// A character that no font has.
    Missing,
    Glyph(Tile),
    Drawn(Tile),
}

pub trait Looks {
    const SHAPE: Shape;
    /// If not, the code for drawings is not linked.
    const DRAWS: bool;

    fn look(&self, cell: usize) -> Look;
}

pub struct Mapper<'a, L> {
    pub looks: L,
    pub patterns: Patterns,
    pub overflow: Overflow,
    pub bank: &'a Bank,
    /// The codes of the last mapping.
    pub previous: &'a [u8],
    pub codes: &'a mut [u8],
    pub palette: &'a mut Palette,
}

#[derive(Default)]
pub struct Outcome {
    /// Cells that show something else than was asked.
    pub replaced: u8,
    /// The slots that it would take, if the drawing is refused.
    pub refused: Option<u8>,
}

impl<L: Looks> Mapper<'_, L> {
    pub fn map(mut self) -> Outcome {
        let mut outcome = Outcome::default();
        let (mut overflows, mut draws) = (false, false);
        for (cell, (code, &previous)) in self.codes.iter_mut().zip(self.previous).enumerate() {
            *code = match self.looks.look(cell) {
                Look::Rom(code) => code,
                Look::Glyph(tile) => self.palette.place(&tile, L::SHAPE).unwrap_or(UNPLACED),
                Look::Drawn(tile) if L::DRAWS => {
                    let known = self.palette.find(&tile);
                    known.or_else(|| self.patterns.find(&tile, previous)).unwrap_or_else(|| {
                        draws = true;
                        self.palette.place(&tile, L::SHAPE).unwrap_or(UNPLACED)
                    })
                }
                Look::Missing | Look::Drawn(_) => {
                    outcome.replaced += 1;
                    REPLACEMENT
                }
            };
            overflows |= *code == UNPLACED;
        }
        if overflows {
            if draws && self.overflow == Overflow::Refuse {
                outcome.refused = Some(self.census().iter().filter(|&&n| n > 0).count() as u8);
            }
            outcome.replaced += self.share_out_to_text();
            if L::DRAWS && outcome.refused.is_none() {
                outcome.replaced += self.approximate();
            }
        }
        outcome
    }

    fn tile(&self, cell: usize) -> Tile {
        match self.looks.look(cell) {
            Look::Glyph(tile) | Look::Drawn(tile) => tile,
            Look::Rom(_) | Look::Missing => Tile::BLANK,
        }
    }

    fn was_shown(&self, tile: &Tile) -> bool {
        members(slots_in(self.previous, L::SHAPE))
            .any(|slot| self.bank.tile(slot, L::SHAPE) == *tile)
    }

    /// Starts the palette again. Glyphs that are on the glass keep their slots, and the rest take
    /// what is left in reading order. Returns how many were left without.
    fn share_out_to_text(&mut self) -> u8 {
        *self.palette = Palette::EMPTY;
        self.codes.iter_mut().for_each(|code| *code = UNPLACED.max(*code));
        let mut replaced = 0;
        for newcomers in [false, true] {
            for cell in 0..self.codes.len() {
                if self.codes.get(cell) == Some(&UNPLACED)
                    && let Look::Glyph(tile) = self.looks.look(cell)
                    && (newcomers || self.was_shown(&tile))
                    && let Some(code) = self.codes.get_mut(cell)
                {
                    *code = self.palette.place(&tile, L::SHAPE).unwrap_or(REPLACEMENT);
                    replaced += u8::from(*code == REPLACEMENT);
                }
            }
        }
        replaced
    }

    /// For the first cell with each tile that the ROM lacks, how many cells have it.
    #[inline(never)]
    fn census(&self) -> [u8; CELLS_PER_CHIP] {
        let (mut copies, mut prints) = ([0; CELLS_PER_CHIP], [0; CELLS_PER_CHIP]);
        for (cell, &code) in (0..CELLS_PER_CHIP).zip(&*self.codes) {
            if code <= UNPLACED {
                let tile = self.tile(cell);
                prints[cell] = tile.fingerprint();
                let is_first = |&other: &usize| {
                    copies[other] > 0 && prints[other] == prints[cell] && self.tile(other) == tile
                };
                let first = (0..cell).find(is_first).unwrap_or(cell);
                copies[first.min(cell)] += 1;
            }
        }
        copies
    }

    /// Gives the remaining slots to the tiles that would otherwise have most wrong dots, and each
    /// other cell its nearest glyph. Returns how many cells are then not exact.
    #[inline(never)] // Keeps its tables off the stack of a screen that fits.
    fn approximate(&mut self) -> u8 {
        let copies = self.census();
        let mut errors = [0; CELLS_PER_CHIP];
        for (cell, error) in errors.iter_mut().enumerate() {
            if self.codes.get(cell) != Some(&UNPLACED) {
                continue;
            }
            let tile = self.tile(cell);
            if self.was_shown(&tile) {
                self.palette.place(&tile, L::SHAPE);
            }
            if let Some(code) = self.codes.get_mut(cell) {
                (*code, *error) = self.patterns.nearest(&tile);
            }
        }

        let mut offered = 0;
        loop {
            for (cell, error) in errors.iter_mut().enumerate().filter(|(_, error)| **error > 0) {
                self.offer_palette(offered, cell, error);
            }
            offered = self.palette.tiles().count();
            let losses = errors.iter().zip(&copies).map(|(&e, &n)| u16::from(e) * u16::from(n));
            let worst = losses.enumerate().min_by_key(|&(_, loss)| Reverse(loss));
            let tile = worst.filter(|&(_, loss)| loss > 0).map(|(cell, _)| self.tile(cell));
            if tile.and_then(|tile| self.palette.place(&tile, L::SHAPE)).is_none() {
                return errors.iter().filter(|&&error| error > 0).count() as u8;
            }
        }
    }

    /// Moves a cell to any of the palette's tiles from `first` on that has fewer wrong dots.
    fn offer_palette(&mut self, first: usize, cell: usize, error: &mut u8) {
        let tile = self.tile(cell);
        let Some(code) = self.codes.get_mut(cell) else { return };
        for (offer, index) in self.palette.tiles().skip(first) {
            let distance = tile.distance(offer);
            // Ties must not depend on the palette's order, or redrawing would flicker.
            let wins_tie = self.palette.tiles().any(|(held, at)| at == *code && offer < held);
            if distance < *error || distance == *error && wins_tie {
                (*code, *error) = (index, distance);
            }
        }
    }
}

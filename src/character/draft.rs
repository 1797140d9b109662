//! Deciding what each cell of one chip shows: a ROM glyph, a tile in CGRAM, or a stand-in.

use core::cmp::Reverse;

use super::{
    chart::{FIRST_ROM_CODE, REPLACEMENT},
    geometry::CELLS_PER_CHIP,
    glyphs::Glyphs,
    memory::{Memory, has},
    patterns::Patterns,
    slots::{Palette, members},
    tile::{Shape, Tile},
};
use crate::letters::{Unit, Utf16, utf16};

/// What a flush does with a drawing that has more distinct tiles than there are CGRAM slots.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Overflow {
    /// Fails with [`Error::TooManyTiles`](crate::Error::TooManyTiles), and leaves the glass as it
    /// was.
    #[default]
    Refuse,
    /// Shows the nearest glyph, from the ROM or from CGRAM, in the cells that get no slot.
    Nearest,
}

/// Letters that have no stand-in, each with an ASCII character that can still be read as it.
const LIKENESSES: Utf16 = utf16!("б6гrдgз3иuйuпnч4шwьbЄEЗ3УYЧ4ШWЬbєeγyηnυuωw");

/// The claims of characters to a slot, the strongest first. They mark cells that have none yet.
#[derive(Clone, Copy)]
enum Claim {
    /// It has no stand-in, and is on the glass.
    Shown = 8,
    Unreadable,
    /// It has no stand-in, but a likeness.
    Rough,
    ShownWithStandIn,
    WithStandIn,
}

/// Marks a cell that needs a slot and has none.
const UNPLACED: u8 = FIRST_ROM_CODE - 1;

/// What a cell is asked to show.
#[derive(Clone, Copy)]
pub enum Look {
    Rom(u8),
    Character(char),
    /// With the cell's code in the last picture.
    Drawn {
        tile: Tile,
        last: u8,
    },
}

/// One chip's cells, in reading order.
pub trait Looks {
    const SHAPE: Shape;
    const CELLS: u8;
    /// If not, the code for drawings is not linked.
    const DRAWS: bool;

    fn glyphs(&self) -> &Glyphs;
    fn patterns(&self) -> Option<&Patterns>;
    fn look(&self, cell: u8) -> Look;

    fn tile(&self, cell: u8) -> Option<Tile> {
        match self.look(cell) {
            Look::Rom(_) => None,
            Look::Character(character) => self.glyphs().tile(character, Self::SHAPE),
            Look::Drawn { tile, .. } => Some(tile),
        }
    }
}

/// A code for each cell, with the palette's numbers in place of CGRAM's codes.
pub struct Draft {
    pub palette: Palette,
    codes: [u8; CELLS_PER_CHIP],
}

impl Draft {
    pub const EMPTY: Self = Self { palette: Palette::NONE, codes: [0; CELLS_PER_CHIP] };

    pub fn code(&self, cell: u8) -> u8 {
        self.codes.get(usize::from(cell)).copied().unwrap_or(REPLACEMENT)
    }

    fn set(&mut self, cell: u8, code: u8) {
        if let Some(place) = self.codes.get_mut(usize::from(cell)) {
            *place = code;
        }
    }

    /// Gives how many cells show something else than was asked, and the slots that the drawing
    /// would take if it is refused.
    pub fn fill<L: Looks>(
        &mut self,
        looks: &L,
        memory: &Memory,
        overflow: Overflow,
    ) -> (u8, Option<u8>) {
        self.palette.reset(memory, L::SHAPE);
        let (mut replaced, mut overflows, mut draws) = (0, false, false);
        for cell in 0..L::CELLS {
            let code = match looks.look(cell) {
                Look::Rom(code) => code,
                Look::Character(slot @ ..'\x08') if has(memory.defined, slot as u8) => slot as u8,
                Look::Character(character) => match looks.glyphs().tile(character, L::SHAPE) {
                    Some(tile) => self.palette.place(&tile).unwrap_or(UNPLACED),
                    None => {
                        replaced += 1;
                        let chart = &looks.glyphs().chart;
                        chart.stand_in(Unit::of(character), L::SHAPE).unwrap_or(REPLACEMENT)
                    }
                },
                Look::Drawn { .. } if !L::DRAWS => REPLACEMENT,
                Look::Drawn { tile, last } => {
                    let in_rom = || looks.patterns()?.find(&tile, last, L::SHAPE);
                    self.palette.find(&tile).or_else(in_rom).unwrap_or_else(|| {
                        draws = true;
                        self.palette.place(&tile).unwrap_or(UNPLACED)
                    })
                }
            };
            overflows |= code == UNPLACED;
            self.set(cell, code);
        }
        if !overflows {
            return (replaced, None);
        }

        // Start again, and choose who gets the slots.
        for code in self.codes.iter_mut().filter(|code| **code < 8) {
            *code = if has(memory.defined, *code) { *code } else { UNPLACED };
        }
        self.palette.reset(memory, L::SHAPE);
        let refused = (L::DRAWS && draws && overflow == Overflow::Refuse).then(|| {
            let tiles = self.census(looks).iter().filter(|&&copies| copies > 0).count();
            tiles as u8 + memory.defined.count_ones() as u8
        });
        replaced += self.share_out_to_text(looks, memory);
        if L::DRAWS && refused.is_none() {
            replaced += self.approximate(looks, memory);
        }
        (replaced, refused)
    }

    /// Gives slots by the strength of each character's claim, and among equals in reading order.
    /// Returns how many cells were left without.
    fn share_out_to_text<L: Looks>(&mut self, looks: &L, memory: &Memory) -> u8 {
        let glyphs = looks.glyphs();
        let mut replaced = 0;
        // The first pass works out the claims, and the last serves those who got nothing.
        let passes = Claim::Shown as u8 - 1..Claim::WithStandIn as u8 + 2;
        for pass in passes.clone() {
            for cell in 0..L::CELLS {
                if self.code(cell) == if pass == passes.start { UNPLACED } else { pass }
                    && let Look::Character(character) = looks.look(cell)
                    && let Some(tile) = glyphs.tile(character, L::SHAPE)
                {
                    let code = if pass == passes.start {
                        claim(glyphs, character, memory.shows(&tile, L::SHAPE), L::SHAPE) as u8
                    } else if pass < passes.end - 1 {
                        self.palette.place(&tile).unwrap_or(passes.end - 1)
                    } else {
                        replaced += 1;
                        self.nearest_letter(glyphs, Unit::of(character), L::SHAPE)
                    };
                    self.set(cell, code);
                }
            }
        }
        replaced
    }

    fn nearest_letter(&self, glyphs: &Glyphs, letter: Unit, shape: Shape) -> u8 {
        let in_slot = |kin: Unit| self.palette.find(&glyphs.tile(kin.character()?, shape)?);
        // A letter that the ROM has is here only if an icon stood for it.
        (glyphs.chart.code(letter, shape))
            .or_else(|| glyphs.chart.stand_in(letter, shape))
            .or_else(|| [letter.base(), letter.other_case()].into_iter().find_map(in_slot))
            .or_else(|| glyphs.chart.code(LIKENESSES.partner(letter), shape))
            .unwrap_or(REPLACEMENT)
    }

    /// For the first cell with each tile that has no place, how many cells have it.
    #[inline(never)]
    fn census<L: Looks>(&self, looks: &L) -> [u8; CELLS_PER_CHIP] {
        let (mut copies, mut prints) = ([0; CELLS_PER_CHIP], [0; CELLS_PER_CHIP]);
        for cell in 0..CELLS_PER_CHIP.min(L::CELLS.into()) {
            if self.codes[cell] == UNPLACED
                && let Some(tile) = looks.tile(cell as u8)
            {
                prints[cell] = tile.fingerprint();
                let is_first = |&other: &usize| {
                    copies[other] > 0
                        && prints[other] == prints[cell]
                        && looks.tile(other as u8) == Some(tile)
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
    fn approximate<L: Looks>(&mut self, looks: &L, memory: &Memory) -> u8 {
        let copies = self.census(looks);
        let mut errors = [0; CELLS_PER_CHIP];
        for ((cell, error), code) in (0..L::CELLS).zip(&mut errors).zip(&mut self.codes) {
            if *code == UNPLACED
                && let (Some(tile), Some(patterns)) = (looks.tile(cell), looks.patterns())
            {
                if memory.shows(&tile, L::SHAPE) {
                    self.palette.place(&tile);
                }
                (*code, *error) = patterns.nearest(&tile, L::SHAPE);
            }
        }

        let mut offered = 0;
        loop {
            for (cell, error) in (0..L::CELLS).zip(&mut errors).filter(|(_, error)| **error > 0) {
                if let Some(tile) = looks.tile(cell) {
                    self.offer(self.palette.held() & !offered, cell, &tile, error);
                }
            }
            offered = self.palette.held();
            let losses = errors.iter().zip(&copies).map(|(&e, &n)| u16::from(e) * u16::from(n));
            let worst = (0..L::CELLS).zip(losses).min_by_key(|&(_, loss)| Reverse(loss));
            let tile = worst.filter(|&(_, loss)| loss > 0).and_then(|(cell, _)| looks.tile(cell));
            if tile.and_then(|tile| self.palette.place(&tile)).is_none() {
                return errors.iter().filter(|&&error| error > 0).count() as u8;
            }
        }
    }

    /// Moves a cell to any of a set of the palette's tiles that has fewer wrong dots.
    fn offer(&mut self, offers: u8, cell: u8, tile: &Tile, error: &mut u8) {
        for number in members(offers) {
            let (offer, code) = (self.palette.tile(number), self.code(cell));
            let distance = tile.distance(offer);
            // Ties must not depend on the palette's order, or redrawing would flicker.
            let wins_tie = code < 8 && offer < self.palette.tile(code);
            if distance < *error || distance == *error && wins_tie {
                *error = distance;
                self.set(cell, number);
            }
        }
    }
}

fn claim(glyphs: &Glyphs, character: char, is_shown: bool, shape: Shape) -> Claim {
    let letter = Unit::of(character);
    let has_stand_in =
        !glyphs.has_icon(character) && glyphs.chart.stand_in(letter, shape).is_some();
    match (has_stand_in, is_shown) {
        (false, true) => Claim::Shown,
        (false, false) if LIKENESSES.partner(letter) == Unit::NONE => Claim::Unreadable,
        (false, false) => Claim::Rough,
        (true, true) => Claim::ShownWithStandIn,
        (true, false) => Claim::WithStandIn,
    }
}

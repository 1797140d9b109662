//! One chip's CGRAM, and the choice of a slot for each tile.
//!
//! Sets of slots, and of a palette's tiles, are bit masks.

use super::tile::{Shape, Tile};

/// The distinct tiles that one chip is to show from CGRAM.
#[derive(Clone, Copy)]
pub struct Palette {
    tiles: [Tile; 8],
    length: u8,
}

impl Palette {
    pub const EMPTY: Self = Self { tiles: [Tile::BLANK; 8], length: 0 };

    pub fn tiles(&self) -> impl Iterator<Item = (&Tile, u8)> {
        self.tiles.iter().zip(0..self.length)
    }

    pub fn find(&self, tile: &Tile) -> Option<u8> {
        self.tiles().find_map(|(held, index)| (held == tile).then_some(index))
    }

    /// The index of `tile`, which is added if it is new and there is room.
    pub fn place(&mut self, tile: &Tile, shape: Shape) -> Option<u8> {
        self.find(tile).or_else(|| {
            let index = Some(self.length).filter(|&index| index < shape.slots())?;
            self.tiles[usize::from(index % 8)] = *tile;
            self.length += 1;
            Some(index)
        })
    }
}

/// What the driver knows of one chip, apart from its cells.
#[derive(Debug, Clone, Copy)]
pub struct Bank {
    /// What CGRAM is to hold.
    cgram: [u8; 64],
    /// For each slot, the rows that the chip may not have yet.
    stale_rows: [u16; 8],
    /// DDRAM from this address on holds anything, and must be written.
    pub unknown_from: u8,
    /// The display control in force, or zero.
    pub control: u8,
    /// The command that would put the address counter where it is, or zero.
    pub counter: u8,
    /// Whether the entry mode may be another than a flush needs.
    pub odd_entry_mode: bool,
}

impl Bank {
    pub const UNKNOWN: Self = Self {
        cgram: [0; 64],
        stale_rows: [u16::MAX; 8],
        unknown_from: 0,
        control: 0,
        counter: 0,
        odd_entry_mode: true,
    };

    pub fn forget_glyphs(&mut self) {
        self.stale_rows = [u16::MAX; 8];
    }

    pub fn tile(&self, slot: u8, shape: Shape) -> Tile {
        let start = usize::from(shape.code(slot)) * 8;
        Tile::of(self.cgram.get(start..start + usize::from(shape.height)).unwrap_or_default())
    }

    fn stale_rows(&self, slot: u8, shape: Shape) -> u16 {
        self.stale_rows[usize::from(slot % 8)] & ((1 << shape.height) - 1)
    }

    pub fn stale_slots(&self, shape: Shape) -> u8 {
        (0..shape.slots())
            .fold(0, |set, slot| set | u8::from(self.stale_rows(slot, shape) != 0) << slot)
    }

    /// The byte for a CGRAM address, if it is stale and in one of `slots`.
    pub fn stale_byte(&self, address: u8, slots: u8, shape: Shape) -> Option<u8> {
        let (slot, row) = split(address, shape);
        (slots >> slot & 1 != 0 && self.stale_rows(slot, shape) >> row & 1 != 0)
            .then_some(self.cgram[usize::from(address % 64)])
    }

    pub fn note_sent(&mut self, address: u8, shape: Shape) {
        let (slot, row) = split(address, shape);
        self.stale_rows[usize::from(slot % 8)] &= !(1 << row);
    }

    fn rows_to_send(&self, slot: u8, tile: &Tile, shape: Shape) -> u16 {
        self.stale_rows(slot, shape) | self.tile(slot, shape).differing_rows(tile)
    }

    fn store(&mut self, slot: u8, tile: &Tile, shape: Shape) {
        self.stale_rows[usize::from(slot % 8)] = self.rows_to_send(slot, tile, shape);
        let rows = self.cgram.iter_mut().skip(usize::from(shape.code(slot)) * 8);
        rows.zip(&tile.0).take(shape.height.into()).for_each(|(row, &dots)| *row = dots);
    }

    /// Gives each tile of `palette` a slot, and turns the palette's indices in `codes` into
    /// character codes.
    ///
    /// A tile that is in a slot stays there. A new one goes where no cell will see it arrive: in
    /// a slot that is off the glass, or one whose cells can all move on first.
    pub fn assign(&mut self, palette: &Palette, codes: &mut [u8], glass: &[u8], shape: Shape) {
        let mut homes = [0; 8];
        let (mut homeless, mut vacant) = (0_u8, u8::MAX >> (8 - shape.slots()));
        for (tile, index) in palette.tiles() {
            match members(vacant).find(|&slot| self.tile(slot, shape) == *tile) {
                Some(slot) => (homes[usize::from(index % 8)], vacant) = (slot, vacant ^ 1 << slot),
                None => homeless |= 1 << index,
            }
        }

        // For each slot, the tiles that the cells which show it are waiting for.
        let mut awaited = [0_u8; 8];
        for (&code, &shown) in codes.iter().zip(glass) {
            if let (Some(slot), 0..8) = (shape.slot(shown), code) {
                awaited[usize::from(slot % 8)] |= 1 << code;
            }
        }
        let shown = slots_in(glass, shape);

        while homeless != 0 {
            let waits_for = |slot: u8| awaited[usize::from(slot % 8)] & homeless;
            // The tile that does most to free another slot goes first.
            let held_up = members(vacant).map(waits_for).filter(|&tiles| tiles != 0);
            let urgent = held_up.min_by_key(|tiles| tiles.count_ones()).unwrap_or(homeless);
            let index = urgent.trailing_zeros() as usize % 8;
            let tile = &palette.tiles[index];
            let Some(slot) = members(vacant).min_by_key(|&slot| {
                let rank = match waits_for(slot) {
                    0 => shown >> slot & 1,
                    // None is free, so rewrite one in the cells that are waiting for this tile.
                    tiles if tiles == urgent => 2,
                    _ => 3,
                };
                rank * 16 + self.rows_to_send(slot, tile, shape).count_ones() as u8
            }) else {
                break;
            };
            self.store(slot, tile, shape);
            (homes[index], homeless, vacant) = (slot, homeless ^ 1 << index, vacant ^ 1 << slot);
        }

        for code in codes {
            if let Some(&slot) = homes.get(usize::from(*code)) {
                *code = shape.code(slot);
            }
        }
    }
}

/// The slot and the row of a CGRAM address.
fn split(address: u8, shape: Shape) -> (u8, u8) {
    if shape.is_tall() {
        (address % 64 / 16, address % 16)
    } else {
        (address % 64 / 8, address % 8)
    }
}

pub fn members(set: u8) -> impl Iterator<Item = u8> {
    (0..8).filter(move |member| set >> member & 1 != 0)
}

/// The slots that some cells show.
pub fn slots_in(codes: &[u8], shape: Shape) -> u8 {
    codes.iter().filter_map(|&code| shape.slot(code)).fold(0, |set, slot| set | 1 << slot)
}

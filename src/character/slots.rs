//! CGRAM: the slot that each tile goes to, and when it may be uploaded.
//!
//! A round uploads the glyphs whose slots are off the glass, then writes the cells whose glyphs
//! are ready, which frees slots for the next round. Only if neither can go on is a slot taken from
//! the glass. Sets of slots, and of a palette's tiles, are bit masks.

use super::{
    memory::{Memory, Round, has},
    tile::{Shape, Tile},
};

/// The distinct tiles that one chip is to show from CGRAM. They have numbers below 8 until they
/// have slots, and a slot that the user has defined has its own.
pub struct Palette {
    held: u8,
    free: u8,
    tiles: [Tile; 8],
}

impl Palette {
    pub const NONE: Self = Self { held: 0, free: 0, tiles: [Tile::BLANK; 8] };

    pub fn reset(&mut self, memory: &Memory, shape: Shape) {
        (self.held, self.free) = (0, memory.dealt(shape));
    }

    pub fn held(&self) -> u8 {
        self.held
    }

    pub fn tile(&self, number: u8) -> &Tile {
        &self.tiles[usize::from(number % 8)]
    }

    pub fn find(&self, tile: &Tile) -> Option<u8> {
        members(self.held).find(|&number| self.tile(number) == tile)
    }

    /// The number of `tile`, which is added if it is new and there is room.
    pub fn place(&mut self, tile: &Tile) -> Option<u8> {
        self.find(tile).or_else(|| {
            let number = members(self.free).next()?;
            self.tiles[usize::from(number % 8)] = *tile;
            (self.held, self.free) = (self.held | 1 << number, self.free ^ 1 << number);
            Some(number)
        })
    }
}

impl Memory {
    /// The slots that are the driver's to hand out.
    fn dealt(&self, shape: Shape) -> u8 {
        u8::MAX >> (8 - shape.slots()) & !self.defined
    }

    /// Gives a slot to the user. A picture that is half sent does not wait for the new rows.
    pub fn define(&mut self, slot: u8, tile: &Tile, shape: Shape) {
        self.defined |= 1 << slot;
        for (address, dots) in addresses(slot, shape).zip(tile.0) {
            let old = core::mem::replace(&mut self.glyphs[address], dots);
            self.redefined |= u8::from(old != dots) << slot;
        }
    }

    /// Whether the last picture has `tile` in a slot.
    pub fn shows(&self, tile: &Tile, shape: Shape) -> bool {
        members(slots_in(&self.wanted, shape)).any(|slot| self.holds(slot, tile, shape))
    }

    fn holds(&self, slot: u8, tile: &Tile, shape: Shape) -> bool {
        addresses(slot, shape).zip(&tile.0).all(|(address, &dots)| self.glyphs[address] == dots)
    }

    fn is_stale(&self, address: usize) -> bool {
        has(self.stale[address / 8 % 8], address as u8)
    }

    fn rows_to_send(&self, slot: u8, tile: &Tile, shape: Shape) -> u8 {
        let rows = addresses(slot, shape).zip(&tile.0);
        rows.filter(|&(at, &dots)| self.glyphs[at] != dots || self.is_stale(at)).count() as u8
    }

    fn mark_stale(&mut self, address: usize) {
        self.stale[address / 8 % 8] |= 1 << (address % 8);
    }

    /// Gives each tile of `palette` a slot, and turns their numbers in `wanted` into codes.
    ///
    /// A tile that is in a slot stays there. A new one goes where no cell will see it arrive: in
    /// a slot that is off the glass, or one whose cells can all move on first.
    pub fn assign(&mut self, palette: &Palette, shape: Shape) {
        for slot in members(core::mem::take(&mut self.redefined)) {
            addresses(slot, shape).for_each(|address| self.mark_stale(address));
        }
        if palette.held | self.defined == 0 {
            return;
        }
        let mut homes = [0; 8];
        members(self.defined).for_each(|slot| homes[usize::from(slot % 8)] = slot);
        let (mut homeless, mut vacant) = (0_u8, self.dealt(shape));
        for number in members(palette.held) {
            match members(vacant).find(|&slot| self.holds(slot, palette.tile(number), shape)) {
                Some(slot) => (homes[usize::from(number % 8)], vacant) = (slot, vacant ^ 1 << slot),
                None => homeless |= 1 << number,
            }
        }

        // For each slot, the tiles that the cells which show it are waiting for.
        let mut awaited = [0_u8; 8];
        for (number, shown) in self.cells() {
            if let (Some(slot), 0..8) = (shape.slot(shown), number) {
                awaited[usize::from(slot % 8)] |= 1 << number;
            }
        }
        let in_view = slots_in(&self.shown, shape);

        while homeless != 0 {
            let waits_for = |slot: u8| awaited[usize::from(slot % 8)] & homeless;
            // The tile that does most to free another slot goes first.
            let held_up = members(vacant).filter(|&slot| waits_for(slot) != 0);
            let freed = least(held_up, |slot| waits_for(slot).count_ones() as u8);
            let urgent = freed.map_or(homeless, waits_for);
            let number = members(urgent).next().unwrap_or_default();
            let tile = palette.tile(number);
            let Some(slot) = least(members(vacant), |slot| {
                let rank = match waits_for(slot) {
                    0 => u8::from(has(in_view, slot)),
                    // None is free, so rewrite one in the cells that are waiting for this tile.
                    tiles if tiles == urgent => 2,
                    _ => 3,
                };
                rank * 16 + self.rows_to_send(slot, tile, shape)
            }) else {
                break;
            };
            for (address, &dots) in addresses(slot, shape).zip(&tile.0) {
                if core::mem::replace(&mut self.glyphs[address], dots) != dots {
                    self.mark_stale(address);
                }
            }
            homes[usize::from(number % 8)] = slot;
            (homeless, vacant) = (homeless ^ 1 << number, vacant ^ 1 << slot);
        }

        for code in &mut self.wanted {
            if let Some(&slot) = homes.get(usize::from(*code)) {
                *code = shape.code(slot);
            }
        }
    }

    pub fn round_with_slots(&self, shape: Shape) -> Option<Round> {
        let is_stale = |&slot: &u8| addresses(slot, shape).any(|address| self.is_stale(address));
        let stale = members(slots_in(&self.wanted, shape)).filter(is_stale);
        let stale = stale.fold(0_u8, |set, slot| set | 1 << slot);
        if stale == 0 {
            return self.round_of_cells();
        }
        let mut uploading = stale & !slots_in(&self.shown, shape);
        let mut round = Round::CELLS;
        let changes = || self.cells().filter(|(wanted, shown)| wanted != shown);
        let is_ready = |code| shape.slot(code).is_none_or(|slot| !has(stale, slot));
        if uploading == 0 && !changes().any(|(wanted, _)| is_ready(wanted)) {
            let bystanders =
                |slot| changes().filter(|&(_, shown)| shown == shape.code(slot)).count() as u8;
            let slot = least(members(stale), bystanders)?;
            match bystanders(slot) {
                0 => uploading = 1 << slot,
                _ => round.evicting = shape.code(slot),
            }
        }
        for slot in members(stale) {
            let set = if has(uploading, slot) { &mut round.uploading } else { &mut round.unready };
            *set |= if shape.is_tall() { 0b11 } else { 1 } << shape.code(slot);
        }
        Some(round)
    }
}

/// Where a slot's rows are in CGRAM.
fn addresses(slot: u8, shape: Shape) -> impl Iterator<Item = usize> {
    (0..shape.height).map(move |row| usize::from((shape.code(slot) * 8 + row) % 64))
}

pub fn members(set: u8) -> impl Iterator<Item = u8> {
    (0..8).filter(move |&member| has(set, member))
}

/// The first slot of those that cost least.
fn least(slots: impl Iterator<Item = u8>, cost: impl Fn(u8) -> u8) -> Option<u8> {
    slots.map(|slot| (cost(slot), slot)).min().map(|(_, slot)| slot)
}

/// The slots that some cells show.
fn slots_in(codes: &[u8], shape: Shape) -> u8 {
    codes.iter().filter_map(|&code| shape.slot(code)).fold(0, |set, slot| set | 1 << slot)
}

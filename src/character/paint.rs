//! Ordering the writes that take one chip from what it shows to what it should.
//!
//! Painting goes in rounds over CGRAM and then DDRAM. A round uploads the glyphs whose slots are
//! off the glass, then writes the cells whose glyphs are ready, which frees slots for the next
//! round. Only if neither can go on is a slot taken from the glass.

use super::{
    geometry::Geometry,
    slots::{Bank, members, slots_in},
    tile::Shape,
};
use crate::hd44780::instruction::{CGRAM, DDRAM, RIGHTWARDS};

pub const SPACE: u8 = b' ';
/// A [`Bank::unknown_from`] past every address.
pub const ALL_KNOWN: u8 = 0x80;

/// One chip's part of a screen.
pub struct Surface<'a> {
    pub bank: &'a mut Bank,
    pub wanted: &'a [u8],
    pub glass: &'a mut [u8],
    pub geometry: &'a Geometry,
    pub shape: Shape,
}

pub fn is_painted(bank: &Bank, wanted: &[u8], glass: &[u8], shape: Shape) -> bool {
    bank.unknown_from >= ALL_KNOWN
        && wanted.iter().eq(glass)
        && slots_in(wanted, shape) & bank.stale_slots(shape) == 0
}

#[derive(Clone, Copy)]
pub enum Stroke {
    /// A command that `Data` is to follow.
    Prepare(u8),
    Data(u8),
}

/// A place in a chip's rounds. Addresses are the commands that set them.
#[derive(Clone, Copy)]
pub struct Pen {
    /// Zero between rounds.
    at: u8,
    /// The slots to upload in this round.
    uploading: u8,
    /// The slots whose cells have to wait.
    unready: u8,
    /// The code of a slot whose cells are blanked, to free it.
    evicting: Option<u8>,
    /// Every flush sends an address of its own, in case noise has moved the counter.
    addressed: bool,
}

impl Pen {
    pub const START: Self =
        Self { at: 0, uploading: 0, unready: 0, evicting: None, addressed: false };

    /// What to send next, if anything.
    pub fn peek(&mut self, surface: &mut Surface<'_>) -> Option<Stroke> {
        let byte = loop {
            if self.at == 0 {
                self.begin_round(surface)?;
            }
            if self.at == DDRAM {
                self.unready = surface.bank.stale_slots(surface.shape);
            }
            match self.due(surface) {
                Some(byte) => break byte,
                None => self.advance(surface.bank),
            }
        };
        Some(match surface.bank {
            Bank { odd_entry_mode: true, .. } => Stroke::Prepare(RIGHTWARDS),
            Bank { counter, .. } if self.addressed && *counter == self.at => Stroke::Data(byte),
            _ => Stroke::Prepare(self.at),
        })
    }

    /// Notes that what [`peek`](Self::peek) returned is on its way.
    pub fn commit(&mut self, stroke: Stroke, surface: &mut Surface<'_>) {
        let bank = &mut *surface.bank;
        match stroke {
            Stroke::Prepare(RIGHTWARDS) => bank.odd_entry_mode = false,
            Stroke::Prepare(address) => (bank.counter, self.addressed) = (address, true),
            Stroke::Data(byte) => {
                if self.at < DDRAM {
                    bank.note_sent(self.at, surface.shape);
                } else if let Some(cell) = surface.geometry.cell_at(self.at - DDRAM)
                    && let Some(shown) = surface.glass.get_mut(cell)
                {
                    *shown = byte;
                }
                self.advance(bank);
                // The counter does not go on from CGRAM to DDRAM.
                bank.counter = if self.at == DDRAM { 0 } else { self.at };
            }
        }
    }

    fn advance(&mut self, bank: &mut Bank) {
        if let Some(address) = self.at.checked_sub(DDRAM) {
            bank.unknown_from = bank.unknown_from.max(address + 1);
        }
        self.at = self.at.wrapping_add(1);
    }

    fn begin_round(&mut self, surface: &Surface<'_>) -> Option<()> {
        let (bank, wanted, glass, shape) =
            (&*surface.bank, surface.wanted, &*surface.glass, surface.shape);
        if is_painted(bank, wanted, glass, shape) {
            return None;
        }
        let repainting = bank.unknown_from < ALL_KNOWN;
        self.unready = slots_in(wanted, shape) & bank.stale_slots(shape);
        self.uploading = self.unready & if repainting { !0 } else { !slots_in(glass, shape) };
        (self.at, self.evicting) = (CGRAM, None);

        let changes = || wanted.iter().zip(glass).filter(|(wanted, shown)| wanted != shown);
        let can_write = changes().any(|(&code, _)| self.is_ready(code, shape));
        if self.uploading == 0 && !can_write && !repainting {
            let bystanders =
                |slot| changes().filter(|(_, shown)| **shown == shape.code(slot)).count();
            let slot = members(self.unready).min_by_key(|&slot| bystanders(slot))?;
            match bystanders(slot) {
                0 => self.uploading = 1 << slot,
                _ => self.evicting = Some(shape.code(slot)),
            }
        }
        Some(())
    }

    fn is_ready(&self, code: u8, shape: Shape) -> bool {
        shape.slot(code).is_none_or(|slot| self.unready >> slot & 1 == 0)
    }

    /// The byte to write where the pen is, if any.
    fn due(&self, surface: &Surface<'_>) -> Option<u8> {
        let Some(address) = self.at.checked_sub(DDRAM) else {
            return surface.bank.stale_byte(self.at, self.uploading, surface.shape);
        };
        let unknown = address >= surface.bank.unknown_from;
        let Some(cell) = surface.geometry.cell_at(address) else {
            // A display shift would bring hidden cells into view.
            return (unknown && surface.geometry.lines.hold(address, 1)).then_some(SPACE);
        };
        match (*surface.wanted.get(cell)?, *surface.glass.get(cell)?) {
            (wanted, _) if unknown => Some(wanted),
            (wanted, shown) if wanted == shown => None,
            (wanted, _) if self.is_ready(wanted, surface.shape) => Some(wanted),
            (_, shown) => (self.evicting == Some(shown)).then_some(SPACE),
        }
    }
}

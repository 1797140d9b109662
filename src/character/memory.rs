//! One chip's RAM, as it is and as it should be, and the writes that paint the difference.
//!
//! Painting goes in rounds over CGRAM and then DDRAM, and ends with the cursor. With no slots in
//! use there is one round; otherwise `slots` decides what each may touch.

use super::{
    chart::SPACE,
    geometry::{CELLS_PER_CHIP, Lines},
};
use crate::{
    bus::Register,
    hd44780::instruction::{CGRAM, DDRAM, RIGHTWARDS},
};

/// A code that is never wanted, so a cell that is taken to show it gets written.
const UNKNOWN: u8 = 0x0F;

// The places in a round. CGRAM's addresses come first.
const FIRST_CELL: u8 = 64;
const BETWEEN_ROUNDS: u8 = FIRST_CELL + CELLS_PER_CHIP as u8;
const AT_CURSOR: u8 = BETWEEN_ROUNDS + 1;

/// How much is painted.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Scope {
    Everything = BETWEEN_ROUNDS,
    Cursor = AT_CURSOR,
}

/// What a round may touch. Bit `n` of a set stands for code `n`, and its eight bytes of CGRAM.
#[derive(Debug, Clone, Copy)]
pub struct Round {
    pub uploading: u8,
    /// The codes that no cell may be given yet.
    pub unready: u8,
    /// The code whose cells are blanked if they have to wait, to free its slot.
    pub evicting: u8,
}

impl Round {
    pub const CELLS: Self = Self { uploading: 0, unready: 0, evicting: SPACE };
}

/// Plans the next round, unless everything is painted.
pub type NextRound = fn(&Memory) -> Option<Round>;

#[derive(Clone, Copy)]
pub enum Write {
    /// A command that data is to follow.
    Prepare(u8),
    Data(u8),
    Cursor(u8),
}

impl Write {
    pub fn byte(self) -> u8 {
        let (Self::Prepare(byte) | Self::Data(byte) | Self::Cursor(byte)) = self;
        byte
    }

    pub fn register(self) -> Register {
        if matches!(self, Self::Data(_)) { Register::Data } else { Register::Command }
    }
}

/// Addresses are kept as the commands that set them, and what is not known as zero.
#[derive(Debug, Clone, Copy)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct Memory {
    at: u8,
    round: Round,
    /// Every flush sends an address of its own, in case noise has moved the counter.
    addressed: bool,
    pub counter: u8,
    /// The display control in force.
    pub control: u8,
    /// Whether the entry mode may be another than painting needs.
    pub odd_entry_mode: bool,
    /// Where the counter is to be left, if a cursor shows it.
    pub cursor: u8,
    pub wanted_control: u8,
    /// The slots whose glyphs the user has defined, and those of them that have changed since.
    pub defined: u8,
    pub redefined: u8,
    /// A bit for each byte of `glyphs` that the chip may not have yet.
    pub stale: [u8; 8],
    pub glyphs: [u8; 64],
    /// The codes in DDRAM, by index.
    pub wanted: [u8; CELLS_PER_CHIP],
    pub shown: [u8; CELLS_PER_CHIP],
}

impl Memory {
    /// All zeros, so that it takes no flash.
    pub const NEW: Self = Self {
        at: 0,
        round: Round { uploading: 0, unready: 0, evicting: 0 },
        addressed: false,
        counter: 0,
        control: 0,
        odd_entry_mode: false,
        cursor: 0,
        wanted_control: 0,
        defined: 0,
        redefined: 0,
        stale: [0; 8],
        glyphs: [0; 64],
        wanted: [0; CELLS_PER_CHIP],
        shown: [0; CELLS_PER_CHIP],
    };

    /// Replaces the zeros of [`NEW`](Self::NEW), which as codes would show a slot.
    pub fn start(&mut self) {
        self.wanted.fill(SPACE);
        if self.control == 0 {
            self.shown.fill(UNKNOWN);
        }
    }

    /// Notes that the chip has been woken, with this display control.
    pub fn woken(&mut self, control: u8, cleared: bool) {
        (self.control, self.counter, self.odd_entry_mode) = (control, 0, false);
        self.forget_glyphs();
        self.shown.fill(if cleared { SPACE } else { UNKNOWN });
    }

    pub fn forget_glyphs(&mut self) {
        self.stale = [u8::MAX; 8];
    }

    pub fn cells(&self) -> impl Iterator<Item = (u8, u8)> {
        self.wanted.iter().copied().zip(self.shown.iter().copied())
    }

    /// The [`NextRound`] of a picture that uses no slots.
    pub fn round_of_cells(&self) -> Option<Round> {
        self.cells().any(|(wanted, shown)| wanted != shown).then_some(Round::CELLS)
    }

    pub fn begin(&mut self, scope: Scope) {
        (self.at, self.addressed) = (scope as u8, false);
    }

    /// What to send next, if anything.
    pub fn peek(&mut self, lines: Lines, next_round: NextRound) -> Option<Write> {
        let (address, byte) = loop {
            let at = self.at;
            if at < FIRST_CELL {
                if has(self.round.uploading, at / 8) && has(self.stale[usize::from(at / 8)], at % 8)
                {
                    break (CGRAM | at, self.glyphs[usize::from(at)]);
                }
            } else if at < BETWEEN_ROUNDS {
                if let Some(code) = self.due(at - FIRST_CELL) {
                    break (DDRAM | lines.address(at - FIRST_CELL), code);
                }
            } else if at > BETWEEN_ROUNDS {
                return self.cursor_command().map(Write::Cursor);
            } else if let Some(round) = next_round(self) {
                (self.round, self.at) = (round, if round.uploading == 0 { FIRST_CELL } else { 0 });
                continue;
            }
            self.at = at + 1;
        };
        Some(match self {
            Self { odd_entry_mode: true, .. } => Write::Prepare(RIGHTWARDS),
            Self { addressed: true, counter, .. } if *counter == address => Write::Data(byte),
            _ => Write::Prepare(address),
        })
    }

    /// Notes that what [`peek`](Self::peek) returned is on its way.
    pub fn commit(&mut self, write: Write) {
        match write {
            Write::Prepare(RIGHTWARDS) => self.odd_entry_mode = false,
            Write::Cursor(control @ ..CGRAM) => self.control = control,
            Write::Prepare(address) | Write::Cursor(address) => {
                (self.counter, self.addressed) = (address, true);
            }
            Write::Data(byte) => {
                let at = self.at;
                match self.shown.get_mut(usize::from(at.wrapping_sub(FIRST_CELL))) {
                    Some(shown) => *shown = byte,
                    None => self.stale[usize::from(at / 8 % 8)] &= !(1 << (at % 8)),
                }
                // The counter does not go on from CGRAM to DDRAM.
                self.counter = if at + 1 == FIRST_CELL { 0 } else { self.counter.wrapping_add(1) };
                self.at = at + 1;
            }
        }
    }

    /// The code to write at an index in this round, if any.
    fn due(&self, index: u8) -> Option<u8> {
        match (*self.wanted.get(usize::from(index))?, *self.shown.get(usize::from(index))?) {
            (wanted, shown) if wanted == shown => None,
            (wanted @ ..8, shown) if has(self.round.unready, wanted) => {
                (shown == self.round.evicting && shown != SPACE).then_some(SPACE)
            }
            (wanted, _) => Some(wanted),
        }
    }

    fn cursor_command(&self) -> Option<u8> {
        if self.cursor != 0 && self.cursor != self.counter {
            return Some(self.cursor);
        }
        (self.wanted_control != self.control).then_some(self.wanted_control)
    }
}

/// Whether a set of up to eight has a member.
pub fn has(set: u8, member: u8) -> bool {
    set >> (member % 8) & 1 != 0
}

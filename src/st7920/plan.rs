//! The steps that bring an ST7920 up to date.
//!
//! Init, recovery and an ordinary flush are one script, each line marked with the occasions on
//! which it runs. The chip rests in the extended set, so a flush of graphics is only addresses
//! and data.

use super::{
    St7920, data_length,
    instruction::{CLEAR, ENTER_RIGHTWARDS, HOME, SELECT_RAM, SELECT_SCROLL},
    text::Layer,
};
use crate::{
    bus::{
        Interface,
        link::Health,
        pacer::{Action, Step},
    },
    graphic::{
        controller::Costs,
        picture::Picture,
        scan::{Budget, Grid, Pass, ROUND, Scan},
    },
};

const COLD: u8 = 1 << 0;
const LOST: u8 = 1 << 1;
/// Lost, with no text of ours in DDRAM, so clearing it shows nothing.
const LOST_WITHOUT_TEXT: u8 = 1 << 2;
const UNSYNCED_4_BIT: u8 = 1 << 3;
const DISTURBED: u8 = 1 << 4;
const TEXT: u8 = 1 << 5;
/// CGRAM is to be written while the scroll holds the address select.
const GLYPHS_WHILE_SCROLLED: u8 = 1 << 6;
const ALWAYS: u8 = 1 << 7;
const UNSYNCED: u8 = COLD | LOST;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Settle,
    Idle,
    ResetLow,
    ResetHigh,
    /// The first wake-up may complete a stray instruction, such as clear.
    WakeSlowly,
    Wake,
    EnterFourBit,
    Plain,
    PlainExtended,
    Basic,
    Extended,
    DisplayControl,
    Clear,
    Home,
    EntryMode,
    SelectScroll,
    SelectRam,
    SelectAtRest,
    Scroll,
    Text,
    Graphics,
}

#[rustfmt::skip]
const SCRIPT: [(u8, Line); 28] = [
    // A write may have been cut short, so going idle can complete a stray one.
    (LOST,                             Line::Settle),
    (UNSYNCED,                         Line::Idle),
    (COLD,                             Line::ResetLow),
    (COLD,                             Line::ResetHigh),
    (UNSYNCED,                         Line::WakeSlowly),
    (UNSYNCED,                         Line::Wake),
    (UNSYNCED_4_BIT,                   Line::Wake),
    (UNSYNCED_4_BIT,                   Line::EnterFourBit),
    (COLD,                             Line::Plain),
    (LOST | DISTURBED,                 Line::Basic),
    (UNSYNCED,                         Line::DisplayControl),
    (COLD | LOST_WITHOUT_TEXT,         Line::Clear),
    (UNSYNCED,                         Line::Home),
    (UNSYNCED | DISTURBED,             Line::EntryMode),
    // Twice, because G may not change along with RE, and may not be what we think.
    (COLD,                             Line::PlainExtended),
    (COLD,                             Line::PlainExtended),
    (LOST,                             Line::Extended),
    (LOST | DISTURBED,                 Line::Extended),
    (UNSYNCED,                         Line::SelectScroll),
    (UNSYNCED,                         Line::Scroll),
    (UNSYNCED | DISTURBED,             Line::SelectAtRest),
    (GLYPHS_WHILE_SCROLLED,            Line::SelectRam),
    (TEXT,                             Line::Basic),
    (TEXT,                             Line::Text),
    (TEXT,                             Line::Extended),
    (GLYPHS_WHILE_SCROLLED,            Line::SelectAtRest),
    (ALWAYS,                           Line::Graphics),
    // Graphics come on only now, so the random RAM is never seen.
    (COLD,                             Line::Extended),
];

/// The datasheet's init flow gives clear this long, and its other steps 100 µs.
const INIT_CLEAR: u32 = 10_000_000;
const INIT_STEP: u32 = 120_000;
const RESET_PULSE: u32 = 100_000;
const WORDS: u16 = 16;
const NO_ADDRESS: u16 = u16::MAX;

pub struct Update<'a, T, P> {
    chip: &'a mut St7920<T>,
    picture: P,
    costs: Costs,
    budget: Budget,
    data_length: u8,
    occasions: u8,
    line: usize,
    left: u16,
    /// Where the chip's address counter stands.
    address: u16,
    /// Up to two address bytes and two of data, which leave from the bottom.
    burst: u32,
    burst_length: u8,
}

/// GDRAM as rows of 16 words.
struct Gdram<'a, P> {
    picture: &'a P,
    scrolled: bool,
}

/// The picture's line and column for a word of GDRAM, if it is on the glass.
#[inline]
fn locate<P: Picture>(unit: u16) -> Option<(usize, usize)> {
    let (row, word) = (usize::from(unit / WORDS), usize::from(unit % WORDS));
    let (line, column) = match P::HEIGHT {
        // The lower half of the glass continues the upper half's rows.
        64 => (row + word / 8 * 32, word % 8 * 2),
        _ => (row, word * 2),
    };
    (row < 32 && column < P::WIDTH / 8).then_some((line, column))
}

impl<P: Picture> Grid for Gdram<'_, P> {
    const LINE: u16 = WORDS;

    /// Scrolling brings the 32 spare rows into view.
    #[inline]
    fn end(&self, pass: Pass) -> u16 {
        match pass {
            Pass::Wipe => 2 * ROUND,
            Pass::Everything if self.scrolled => 2 * ROUND,
            _ => ROUND,
        }
    }

    #[inline]
    fn exists(&self, unit: u16, pass: Pass) -> bool {
        locate::<P>(unit % ROUND).is_some() && (P::WHOLE || pass == Pass::Wipe || unit >= ROUND)
    }

    #[inline]
    fn line_is_stale(&self, row: u16) -> bool {
        let row = usize::from(row);
        self.picture.line_is_stale(row) || P::HEIGHT == 64 && self.picture.line_is_stale(row + 32)
    }

    #[inline]
    fn is_stale(&self, unit: u16) -> bool {
        locate::<P>(unit).is_some_and(|(line, column)| {
            self.picture.is_stale(line, column) || self.picture.is_stale(line, column + 1)
        })
    }
}

impl<'a, T: Layer, P: Picture> Update<'a, T, P> {
    #[inline(always)]
    pub fn new(
        chip: &'a mut St7920<T>,
        interface: Interface,
        health: Health,
        costs: Costs,
        picture: P,
        budget: Budget,
    ) -> Self {
        let mut occasions = match health {
            Health::Cold => {
                chip.scan = Scan::start(Pass::Wipe);
                chip.text.note_cleared();
                chip.text.forget_glyphs();
                COLD
            }
            Health::Lost => {
                chip.scan = Scan::start(Pass::Everything);
                chip.text.forget_cells();
                chip.text.forget_glyphs();
                if T::HAS_TEXT { LOST } else { LOST | LOST_WITHOUT_TEXT }
            }
            Health::InStep if chip.disturbed => DISTURBED,
            Health::InStep => 0,
        };
        if health != Health::InStep && interface == Interface::FourBit {
            occasions |= UNSYNCED_4_BIT;
        }
        if health != Health::Cold && chip.text.is_stale() {
            occasions |= TEXT;
            if chip.modes.scroll != 0 && chip.text.has_stale_glyphs() {
                occasions |= GLYPHS_WHILE_SCROLLED;
            }
        }
        (chip.disturbed, chip.out_of_budget) = (false, false);
        // Set aside the time of the mode changes around the data: at most four for each reason.
        let mut budget = budget;
        for reason in [DISTURBED, TEXT] {
            if occasions & reason != 0 {
                budget.reserve(costs.switch.min(u32::MAX / 4) * 4);
            }
        }
        Self {
            chip,
            picture,
            costs,
            budget,
            data_length: data_length(interface),
            occasions: occasions | ALWAYS,
            line: 0,
            left: ROUND,
            address: NO_ADDRESS,
            burst: 0,
            burst_length: 0,
        }
    }

    /// Pays for a word and `addresses` bytes of address before it.
    #[inline(always)]
    fn afford(&mut self, addresses: u8) -> Option<()> {
        let Costs { byte, switch, .. } = self.costs;
        let half = if addresses == 0 { byte } else { byte.saturating_add(switch) };
        let affordable = self.budget.afford(half.saturating_add(half));
        self.chip.out_of_budget |= !affordable;
        affordable.then_some(())
    }

    #[inline(always)]
    fn load(&mut self, bytes: [u8; 4], addresses: u8) {
        self.burst = u32::from_le_bytes(bytes) >> (8 * (2 - addresses));
        self.burst_length = 2 + addresses;
    }

    fn load_text(&mut self) -> Option<()> {
        let (address, [high, low]) = self.chip.text.stale_word()?;
        // The counter is trusted only within a line or glyph.
        let addresses = u8::from(u16::from(address) != self.address || address.is_multiple_of(16));
        self.afford(addresses)?;
        self.chip.text.note_sent(address);
        self.address = u16::from(address) + 1;
        self.load([0, address, high, low], addresses);
        Some(())
    }

    #[inline(always)]
    fn load_graphics(&mut self) -> Option<()> {
        let gdram = Gdram { picture: &self.picture, scrolled: self.chip.modes.scroll != 0 };
        let stale = self.chip.scan.seek(&gdram, &mut self.left)?;
        // Resending a few unchanged words can be cheaper than a new address.
        let gap = stale.wrapping_sub(self.address);
        let in_row = gap <= stale % WORDS && !self.address.is_multiple_of(WORDS);
        let worth_it = gap == 0
            || P::MATCHES_GLASS && u32::from(gap).wrapping_mul(self.costs.byte) < self.costs.switch;
        let (unit, addresses) = if in_row && worth_it { (self.address, 0) } else { (stale, 2) };
        self.afford(addresses)?;

        let blank = self.chip.scan.pass == Pass::Wipe;
        if unit == stale {
            let gdram = Gdram { picture: &self.picture, scrolled: self.chip.modes.scroll != 0 };
            self.chip.scan.advance(&gdram, &mut self.left, 1);
        }
        let mut bytes = [0x80 | (unit / WORDS) as u8, 0x80 | (unit % WORDS) as u8, 0, 0];
        if let Some((line, column)) = locate::<P>(unit) {
            bytes[2] = self.picture.take(line, column, blank);
            bytes[3] = self.picture.take(line, column + 1, blank);
        }
        self.address = unit + 1;
        self.load(bytes, addresses);
        Some(())
    }

    #[inline(always)]
    fn step(&self, line: Line) -> Step {
        let (modes, timing) = (&self.chip.modes, &self.chip.timing);
        let (byte, busy) = match line {
            Line::Settle => return Step::new(Action::Wait, 0, timing.clear),
            Line::Idle => return Step::new(Action::Idle, 0, timing.clear),
            Line::ResetLow => return Step::new(Action::ResetLow, 0, RESET_PULSE),
            Line::ResetHigh => return Step::new(Action::ResetHigh, 0, timing.power_on),
            Line::WakeSlowly => return Step::new(Action::Wake, 0x30, timing.clear),
            Line::Wake => return Step::new(Action::Wake, 0x30, INIT_STEP),
            Line::EnterFourBit => return Step::new(Action::Wake, 0x20, INIT_STEP),
            Line::Plain => (self.data_length, 0),
            Line::PlainExtended => (self.data_length | 0x04, 0),
            Line::Basic => (modes.basic(self.data_length), 0),
            Line::Extended => (modes.extended(self.data_length), 0),
            Line::DisplayControl => (modes.display_control(), 0),
            Line::Clear if self.occasions & COLD != 0 => (CLEAR, INIT_CLEAR.max(timing.clear)),
            Line::Clear => (CLEAR, timing.clear),
            Line::Home => (HOME, timing.clear),
            Line::EntryMode => (ENTER_RIGHTWARDS, 0),
            Line::SelectScroll => (SELECT_SCROLL, 0),
            Line::SelectRam => (SELECT_RAM, 0),
            Line::SelectAtRest => (modes.select_at_rest(), 0),
            Line::Scroll | Line::Text | Line::Graphics => (0x40 | modes.scroll, 0),
        };
        let least = if self.occasions & UNSYNCED != 0 { INIT_STEP } else { timing.across_sync };
        Step::new(Action::Command, byte, busy.max(least).max(timing.instruction))
    }
}

impl<T: Layer, P: Picture> Iterator for Update<'_, T, P> {
    type Item = Step;

    #[inline(always)]
    fn next(&mut self) -> Option<Step> {
        while self.burst_length == 0 {
            let &(on, line) = SCRIPT.get(self.line)?;
            let loaded = match line {
                _ if on & self.occasions == 0 => None,
                Line::Text if T::HAS_TEXT => self.load_text(),
                Line::Graphics => self.load_graphics(),
                _ => {
                    self.line += 1;
                    return Some(self.step(line));
                }
            };
            if loaded.is_none() {
                self.line += 1;
                self.address = NO_ADDRESS;
            }
        }
        let action = if self.burst_length > 2 { Action::Command } else { Action::Data };
        let step = Step::new(action, self.burst as u8, self.chip.timing.instruction);
        self.burst >>= 8;
        self.burst_length -= 1;
        Some(step)
    }
}

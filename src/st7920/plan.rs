//! The steps that bring an ST7920 up to date.
//!
//! Init, recovery and an ordinary flush are one script, each line marked with the occasions on
//! which it runs. The chip rests in the extended set, so a flush of graphics is only addresses
//! and data.

use super::{
    St7920, data_length,
    instruction::{CLEAR, DISPLAY_OFF, ENTER_RIGHTWARDS, HOME, RE, SELECT_RAM, SELECT_SCROLL},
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

/// The byte that a line of the script sends.
#[derive(Clone, Copy)]
enum Byte {
    Fixed(u8),
    /// A function set with the bus's DL, and these bits.
    Plain(u8),
    /// Function sets with G as the user wants it.
    Basic,
    Extended,
    DisplayControl,
    Scroll,
    SelectAtRest,
}

/// How long the chip then gets.
#[derive(Clone, Copy)]
enum Time {
    Short,
    Clear,
    Long,
    PowerOn,
}

#[derive(Clone, Copy)]
enum Line {
    Do(Action, Byte, Time),
    Text,
    Graphics,
}

const fn command(byte: Byte) -> Line {
    Line::Do(Action::Command, byte, Time::Short)
}

const fn control(action: Action, byte: u8, time: Time) -> Line {
    Line::Do(action, Byte::Fixed(byte), time)
}

const BASIC: Line = command(Byte::Basic);
const EXTENDED: Line = command(Byte::Extended);

#[rustfmt::skip]
const SCRIPT: [(u8, Line); 31] = [
    // A write may have been cut short. Going idle, or the first wake-up, can then complete a
    // stray instruction, and that could be clear.
    (LOST,                  control(Action::Wait, 0, Time::Clear)),
    (UNSYNCED,              control(Action::Idle, 0, Time::Clear)),
    (COLD,                  control(Action::ResetLow, 0, Time::PowerOn)),
    (COLD,                  control(Action::ResetHigh, 0, Time::Long)),
    (UNSYNCED,              control(Action::Wake, 0x30, Time::Clear)),
    (UNSYNCED,              control(Action::Wake, 0x30, Time::Short)),
    (UNSYNCED_4_BIT,        control(Action::Wake, 0x30, Time::Short)),
    (UNSYNCED_4_BIT,        control(Action::Wake, 0x20, Time::Short)),
    (COLD,                  command(Byte::Plain(0))),
    (LOST | DISTURBED,      BASIC),
    (COLD,                  command(Byte::Fixed(DISPLAY_OFF))),
    (COLD,                  control(Action::Command, CLEAR, Time::Long)),
    (LOST_WITHOUT_TEXT,     control(Action::Command, CLEAR, Time::Clear)),
    (UNSYNCED,              control(Action::Command, HOME, Time::Clear)),
    (LOST,                  command(Byte::DisplayControl)),
    (UNSYNCED | DISTURBED,  command(Byte::Fixed(ENTER_RIGHTWARDS))),
    // G may not change along with RE, so it is right only after a second function set.
    (COLD,                  command(Byte::Plain(RE))),
    (LOST,                  EXTENDED),
    (UNSYNCED | DISTURBED,  EXTENDED),
    (UNSYNCED,              command(Byte::Fixed(SELECT_SCROLL))),
    (UNSYNCED,              command(Byte::Scroll)),
    (UNSYNCED | DISTURBED,  command(Byte::SelectAtRest)),
    (GLYPHS_WHILE_SCROLLED, command(Byte::Fixed(SELECT_RAM))),
    (TEXT,                  BASIC),
    (TEXT,                  Line::Text),
    (TEXT,                  EXTENDED),
    (GLYPHS_WHILE_SCROLLED, command(Byte::SelectAtRest)),
    (ALWAYS,                Line::Graphics),
    // The display comes on only now, so the random RAM is never seen.
    (COLD,                  BASIC),
    (COLD,                  command(Byte::DisplayControl)),
    (COLD,                  EXTENDED),
];

/// The datasheet's init flow gives clear this long, and its other steps 100 µs. It has no figure
/// for the time after a reset, which gets the longer one.
const LONG: u32 = 10_000_000;
const SHORT: u32 = 120_000;
const WORDS: usize = 16;
const NO_ADDRESS: usize = usize::MAX;

pub struct Update<'a, T, P> {
    chip: &'a mut St7920<T>,
    picture: P,
    costs: Costs,
    budget: Budget,
    data_length: u8,
    occasions: u8,
    line: usize,
    left: usize,
    /// Where the chip's address counter stands.
    address: usize,
    /// Up to two address bytes and two of data, the last in the lowest byte.
    burst: u32,
    burst_length: u32,
}

/// GDRAM as rows of 16 words.
struct Gdram<'a, P> {
    picture: &'a P,
    scrolled: bool,
}

/// The picture's line and unit for a word of GDRAM, if it is on the glass.
#[inline]
fn locate<P: Picture>(unit: usize) -> Option<(usize, usize)> {
    let (row, word) = (unit / WORDS, unit % WORDS);
    let (line, column) = match P::HEIGHT {
        // The lower half of the glass continues the upper half's rows.
        64 => (row + word / 8 * 32, word % 8),
        _ => (row, word),
    };
    (row < 32 && column < P::WIDTH / 16).then_some((line, column))
}

impl<P: Picture> Grid for Gdram<'_, P> {
    const LINE: usize = WORDS;

    /// Scrolling brings the 32 spare rows into view.
    #[inline]
    fn end(&self, pass: Pass) -> usize {
        match pass {
            Pass::Wipe => 2 * ROUND,
            Pass::Everything if self.scrolled => 2 * ROUND,
            _ => ROUND,
        }
    }

    #[inline]
    fn exists(&self, unit: usize, pass: Pass) -> bool {
        locate::<P>(unit % ROUND).is_some() && (P::WHOLE || pass == Pass::Wipe || unit >= ROUND)
    }

    #[inline]
    fn line_is_stale(&self, row: usize) -> bool {
        self.picture.line_is_stale(row) || P::HEIGHT == 64 && self.picture.line_is_stale(row + 32)
    }

    #[inline]
    fn is_stale(&self, unit: usize) -> bool {
        locate::<P>(unit).is_some_and(|(line, column)| self.picture.is_stale::<2>(line, column))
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
                budget.reserve(costs.switch.clamp(SHORT, u32::MAX / 4) * 4);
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
    fn afford(&mut self, addresses: u32) -> Option<()> {
        let Costs { byte, switch, .. } = self.costs;
        let half = if addresses == 0 { byte } else { byte.saturating_add(switch) };
        let affordable = self.budget.afford(half.saturating_add(half));
        self.chip.out_of_budget |= !affordable;
        affordable.then_some(())
    }

    #[inline(always)]
    fn load(&mut self, address: u32, dots: u16, addresses: u32) {
        self.burst = address << 16 | u32::from(dots);
        self.burst_length = 2 + addresses;
    }

    fn load_text(&mut self) -> Option<()> {
        let (address, word) = self.chip.text.stale_word()?;
        // The counter is trusted only within a line or glyph.
        let addresses =
            u32::from(usize::from(address) != self.address || address.is_multiple_of(16));
        self.afford(addresses)?;
        self.chip.text.note_sent(address);
        self.address = usize::from(address) + 1;
        self.load(address.into(), u16::from_be_bytes(word), addresses);
        Some(())
    }

    #[inline(always)]
    fn load_graphics(&mut self) -> Option<()> {
        let gdram = Gdram { picture: &self.picture, scrolled: self.chip.modes.scroll != 0 };
        let stale = self.chip.scan.seek(&gdram, &mut self.left)?;
        let end = gdram.end(self.chip.scan.pass);
        // Resending a few unchanged words can be cheaper than a new address.
        let gap = stale.wrapping_sub(self.address);
        let in_row = gap <= stale % WORDS && !self.address.is_multiple_of(WORDS);
        let worth_it = gap == 0
            || P::MATCHES_GLASS && (gap as u32).wrapping_mul(self.costs.byte) < self.costs.switch;
        let (unit, addresses) = if in_row && worth_it { (self.address, 0) } else { (stale, 2) };
        self.afford(addresses)?;

        let blank = self.chip.scan.pass == Pass::Wipe;
        if unit == stale {
            self.chip.scan.advance(end, &mut self.left, 1);
        }
        let dots =
            locate::<P>(unit).map_or(0, |(line, at)| self.picture.take::<2>(line, at, blank));
        self.address = unit + 1;
        self.load((0x8080 | (unit / WORDS) << 8 | (unit % WORDS)) as u32, dots, addresses);
        Some(())
    }

    fn step(&self, action: Action, byte: Byte, time: Time) -> Step {
        let (modes, timing) = (&self.chip.modes, &self.chip.timing);
        let byte = match byte {
            Byte::Fixed(byte) => byte,
            Byte::Plain(bits) => self.data_length | bits,
            Byte::Basic => modes.basic(self.data_length),
            Byte::Extended => modes.extended(self.data_length),
            Byte::DisplayControl => modes.display_control(),
            Byte::Scroll => 0x40 | modes.scroll,
            Byte::SelectAtRest => modes.select_at_rest(),
        };
        let (least, set) = match time {
            Time::Short => (SHORT, timing.instruction),
            Time::Clear => (SHORT, timing.clear),
            Time::Long => (LONG, timing.clear),
            Time::PowerOn => (SHORT, timing.power_on),
        };
        Step::new(action, byte, set.max(least))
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
                Line::Text => self.load_text(),
                Line::Graphics => self.load_graphics(),
                Line::Do(action, byte, time) => {
                    self.line += 1;
                    return Some(self.step(action, byte, time));
                }
            };
            if loaded.is_none() {
                self.line += 1;
                self.address = NO_ADDRESS;
            }
        }
        let action = if self.burst_length > 2 { Action::Command } else { Action::Data };
        self.burst_length -= 1;
        let byte = (self.burst >> (8 * self.burst_length)) as u8;
        Some(Step::new(action, byte, self.chip.timing.instruction))
    }
}

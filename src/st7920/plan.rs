//! The steps that bring an ST7920 up to date.
//!
//! Init, recovery and an ordinary flush are one [script](super::script). Each run is an address and
//! the data that follows it. The chip rests in the extended set, so a flush of graphics is nothing
//! else.

use super::{
    St7920, data_length,
    instruction::{DDRAM, SHIFT_LEFT},
    layer::Layer,
    script::{self, *},
};
use crate::{
    bus::{
        Interface,
        executor::Health,
        plan::{Plan, RunBuffer, Step},
        run::Access,
    },
    graphic::{
        picture::{Picture, Slots, Span},
        scan::{Allowance, Ram},
    },
};

/// The datasheet's init flow gives clear this long, and its other steps 100 µs. It has no figure
/// for the time after a reset, which gets the longer one.
const LONG: u32 = 10_000;
pub const SHORT: u32 = 120;
const ROW: u16 = 32;
pub const HALF_OF_GDRAM: u16 = 32 * ROW;
/// A line that no picture has.
const BLANK_LINE: u8 = 0x80;

/// The 32 rows of GDRAM that are on the glass, or the 32 spare ones that scrolling brings in.
struct Gdram {
    /// Whether the lower half of the glass continues the upper half's rows.
    folded: bool,
    line_bytes: u8,
    first_line: u8,
}

impl Ram for Gdram {
    const SIZE: u16 = HALF_OF_GDRAM;
    const SEGMENT: u8 = 16;
    const UNIT: u8 = 2;

    #[inline]
    fn locate(&self, at: u16) -> Span {
        let (line, column) = (self.first_line + (at / ROW) as u8, (at % ROW) as u8);
        let (line, column) =
            if self.folded { (line + column / 16 * 32, column % 16) } else { (line, column) };
        let end = (column / 16 * 16 + 16).min(self.line_bytes);
        Span { line, column, length: end.saturating_sub(column) }
    }
}

pub struct Update<'a, T, P> {
    occasions: u8,
    data_length: u8,
    line: u8,
    /// How many unchanged bytes cost less than a new address.
    bridge: u8,
    /// In bytes of data.
    allowance: Allowance,
    /// The bytes that the present line of the script has yet to look at.
    left: u16,
    chip: &'a mut St7920<T>,
    picture: P,
}

impl<'a, T: Layer, P: Picture> Update<'a, T, P> {
    #[inline]
    pub fn new(
        chip: &'a mut St7920<T>,
        interface: Interface,
        health: Health,
        picture: P,
        allowance: Allowance,
    ) -> Self {
        let mut occasions = match health {
            Health::Cold => COLD,
            Health::Lost => LOST,
            Health::InStep if chip.disturbed => DISTURBED,
            Health::InStep => 0,
        };
        if health != Health::InStep {
            if health == Health::Cold || P::WHOLE {
                chip.scan.repaint(HALF_OF_GDRAM);
            }
            chip.spare_scan.repaint(HALF_OF_GDRAM);
            chip.text.forget(health);
            occasions |= match interface {
                Interface::Serial => 0,
                Interface::EightBit => UNSYNCED_PARALLEL,
                Interface::FourBit => UNSYNCED_PARALLEL | UNSYNCED_4_BIT,
            };
        }
        if health != Health::Cold && chip.text.is_wanted() {
            occasions |= TEXT;
        }
        if chip.is_about_to_scroll {
            occasions |= SCROLLING;
        }
        (chip.disturbed, chip.out_of_budget, chip.is_about_to_scroll) = (false, false, false);
        let bridge = if P::MATCHES_GLASS && chip.timing.bursts(interface) { 4 } else { 0 };
        let (occasions, data_length) = (occasions | ALWAYS, data_length(interface));
        Self {
            occasions,
            data_length,
            line: 0,
            bridge,
            allowance,
            left: HALF_OF_GDRAM,
            chip,
            picture,
        }
    }

    /// Pays for up to `bytes` and their address, and returns how many it could.
    fn afford(&mut self, bytes: u8, addressed: bool) -> u8 {
        let address = if addressed { 0 } else { self.allowance.address.into() };
        let left = self.allowance.left.saturating_sub(address);
        let affordable = left.min(bytes.into()) as u8 & !1;
        if affordable == 0 {
            self.chip.out_of_budget = true;
        } else {
            self.allowance.left = left - u16::from(affordable);
        }
        affordable
    }

    fn load_graphics(&mut self, spare: bool, run: &mut RunBuffer) {
        let gdram = Gdram {
            folded: P::HEIGHT == 64,
            line_bytes: (P::WIDTH / 8) as u8,
            first_line: if spare { BLANK_LINE } else { 0 },
        };
        // Where the chip's address counter stands, once the run has set it.
        let mut counter = 0;
        loop {
            let scan = if spare { &mut self.chip.spare_scan } else { &mut self.chip.scan };
            let mut span = scan.seek(&gdram, &self.picture, &mut self.left);
            let (at, addressed) = (scan.at(), !run.is_empty());
            let gap = if addressed { at.wrapping_sub(counter) } else { 0 };
            if span.length == 0 || gap > u16::from(self.bridge).min(at % 16) {
                return;
            }
            (span.column, span.length) = (span.column - gap as u8, span.length + gap as u8);
            let length = match spare && self.occasions & SCROLLING != 0 {
                true => span.length,
                false => self.afford(span.length, addressed),
            };
            if length == 0 {
                return;
            }
            if !addressed {
                let row = (at / ROW) as u8 | if spare { 32 } else { 0 };
                run.push(Access::command(0x80 | row, 0));
                run.push(Access::command(0x80 | (at % ROW / 2) as u8, 0));
            }
            let (accesses, blank) = (run.grow(length.into()), self.occasions & COLD != 0);
            self.picture.take(span, Slots { accesses, stride: 1, select: 0, blank });
            let scan = if spare { &mut self.chip.spare_scan } else { &mut self.chip.scan };
            scan.advance::<Gdram>(length.saturating_sub(gap as u8), &mut self.left);
            counter = at - gap + u16::from(length);
            if counter.is_multiple_of(ROW) {
                return;
            }
        }
    }

    fn load_text(&mut self, run: &mut RunBuffer) {
        let mut counter = None;
        while let Some((address, word)) = self.chip.text.stale_word() {
            // The counter is trusted only within a line or glyph.
            let addressed = counter == Some(address) && !address.is_multiple_of(16);
            if !(addressed || run.is_empty()) || self.afford(2, addressed) == 0 {
                return;
            }
            if !addressed {
                run.push(Access::command(address, 0));
            }
            word.into_iter().for_each(|byte| run.push(Access::data(byte, 0)));
            self.chip.text.note_sent(address);
            counter = Some(address.wrapping_add(1));
        }
    }

    /// Fills `run` for a line of the script that repeats until it has nothing more to send.
    fn load(&mut self, task: Task, run: &mut RunBuffer) {
        let (chip, spare) = (&*self.chip, task == Task::SpareRows);
        if task == Task::Text {
            if T::HAS_TEXT {
                self.load_text(run);
            }
        } else if !spare
            || chip.spare_scan.is_repainting()
                && (self.occasions & (COLD | SCROLLING) != 0 || chip.modes.scroll != 0)
        {
            // If the graphics took the whole of the last budget, this one is kept for the text.
            let is_limited = self.allowance.address != 0;
            let kept = if is_limited && chip.text.has_waited() { self.allowance.left } else { 0 };
            self.allowance.left -= kept;
            self.load_graphics(spare, run);
            self.allowance.left += kept;
        }
    }

    /// The byte that a line of the script sends, if it has one this time.
    fn byte(&mut self, task: Task, fixed: u8) -> Option<u8> {
        let St7920 { modes, text, .. } = &mut *self.chip;
        Some(match task {
            Task::Function => self.data_length | fixed,
            Task::Basic => modes.basic(self.data_length),
            Task::Extended => modes.extended(self.data_length),
            Task::DisplayControl => modes.display_control(),
            Task::Scroll => 0x40 | modes.scroll,
            Task::SelectAtRest => modes.select_at_rest(),
            Task::ClearUnlessText if T::HAS_TEXT => return None,
            Task::IfScrolled if !T::HAS_TEXT || modes.scroll == 0 => return None,
            Task::CursorShape => {
                modes.cursor = text.cursor().filter(|&cursor| cursor != modes.cursor)?;
                modes.display_control()
            }
            Task::CursorPlace => DDRAM | text.place_cursor()?,
            _ => fixed,
        })
    }
}

impl<T: Layer, P: Picture> Plan for Update<'_, T, P> {
    fn next(&mut self, run: &mut RunBuffer) -> Option<Step> {
        loop {
            let Line { occasions, task, action, byte, time } = script::line(self.line)?;
            let due = occasions & self.occasions != 0;
            if due && matches!(task, Task::SpareRows | Task::Graphics | Task::Text) {
                self.load(task, run);
                if !run.is_empty() {
                    return Some(Step::write(self.chip.timing.instruction));
                }
                self.left = HALF_OF_GDRAM;
            } else if due && task == Task::Shift {
                (0..self.chip.text.shift()).for_each(|_| run.push(Access::command(SHIFT_LEFT, 0)));
            } else if due && let Some(byte) = self.byte(task, byte) {
                run.push(Access::command(byte, 0));
            }
            self.line += 1;
            if !run.is_empty() {
                let timing = &self.chip.timing;
                let (least, set) = match time {
                    Time::Short => (SHORT, timing.instruction),
                    Time::Clear => (SHORT, timing.clear),
                    Time::Long => (LONG, timing.clear),
                    Time::PowerOn => (SHORT, timing.power_on),
                };
                return Some(Step::new(action, set.max(least)));
            }
        }
    }
}

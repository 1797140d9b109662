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
    sweep::{Pass, ROWS},
};
use crate::{
    bus::{
        Interface,
        executor::Health,
        plan::{Plan, RunBuffer, Step},
        run::Access,
    },
    graphic::{allowance::Allowance, picture::Picture},
};

/// The datasheet's init flow gives clear this long, and its other steps 100 µs. It has no figure
/// for the time after a reset, which gets the longer one.
const LONG: u32 = 10_000;
pub const SHORT: u32 = 120;

pub struct Update<'a, T, P> {
    occasions: u8,
    data_length: u8,
    line: u8,
    chip: &'a mut St7920<T>,
    pass: Pass<P>,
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
        let line = if occasions == 0 { FIRST_ORDINARY } else { 0 };
        if health != Health::InStep {
            if health == Health::Cold || P::WHOLE {
                chip.sweep.repaint();
            }
            chip.spare_sweep.repaint();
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
        (chip.disturbed, chip.is_about_to_scroll) = (false, false);
        let bridges = P::MATCHES_GLASS && chip.timing.bursts(interface);
        let blank = health == Health::Cold;
        let pass = Pass { picture, allowance, rows_left: ROWS, bridges, blank };
        Self {
            occasions: occasions | ALWAYS,
            data_length: data_length(interface),
            line,
            chip,
            pass,
        }
    }

    fn load_text(&mut self, run: &mut RunBuffer) {
        let mut counter = None;
        while let Some((address, word)) = self.chip.text.stale_word() {
            // The counter is trusted only within a line or glyph.
            let addressed = counter == Some(address) && !address.is_multiple_of(16);
            if !(addressed || run.is_empty()) || self.pass.allowance.afford(1, addressed) == 0 {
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
        if task == Task::Text {
            if T::HAS_TEXT {
                self.load_text(run);
            }
            return;
        }
        let (Self { chip, pass, occasions, .. }, spare) = (self, task == Task::SpareRows);
        let sweep = if spare { &mut chip.spare_sweep } else { &mut chip.sweep };
        let is_needed = *occasions & (COLD | SCROLLING) != 0 || chip.modes.scroll != 0;
        if spare && !(is_needed && sweep.is_unfinished()) {
            return;
        }
        // If the graphics took the whole of the last budget, this one is kept for the text.
        let allowance = pass.allowance;
        let other = match allowance.is_limited() {
            true if spare && *occasions & SCROLLING != 0 => Some(Allowance::UNLIMITED),
            true if chip.text.has_waited() => Some(Allowance::NONE),
            _ => None,
        };
        pass.allowance = other.unwrap_or(allowance);
        sweep.load(pass, spare, run);
        if other.is_some() {
            pass.allowance = allowance;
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
                self.pass.rows_left = ROWS;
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

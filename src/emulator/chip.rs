//! What all controllers do with a whole byte: stay busy, refuse it, log it.

use std::boxed::Box;

use fastrand::Rng;

use super::board::Board;
use super::controllers::{Controller, Effect};
use super::limits::{MICROS, MILLIS};
use super::{Access, Family, LONG_AGO, Nanos, Transfer, ViolationKind, duration};

/// The first half of a byte on a 4-bit bus.
#[derive(Clone, Copy)]
pub(super) struct Half {
    pub byte: u8,
    /// Whether the chip was ready for it.
    pub taken: bool,
}

pub(super) struct Chip {
    pub controller: Box<dyn Controller>,
    pub half: Option<Half>,
    /// When the last instruction arrived, and the time that the datasheet rates it at.
    started: Nanos,
    rated: Nanos,
    /// How many 8-bit function sets have come since power-on, until anything else does.
    opening_function_sets: Option<u8>,
}

impl Chip {
    pub fn new(controller: Box<dyn Controller>) -> Self {
        Self { controller, half: None, started: LONG_AGO, rated: 0, opening_function_sets: Some(0) }
    }

    pub fn reset(&mut self) {
        self.controller.reset();
        self.half = None;
        self.finish();
    }

    /// Ends the busy time early.
    pub fn finish(&mut self) {
        self.rated = 0;
    }

    pub fn scramble(&mut self, rng: &mut Rng) {
        self.controller.fill_ram(&mut || rng.u8(..));
        self.controller.scramble_modes(rng);
        let mid_byte = self.controller.is_four_bit() && rng.bool();
        self.half = mid_byte.then(|| Half { byte: rng.u8(..), taken: true });
    }
}

impl Board {
    /// Whether `chip` can take a write now. Reports it if not.
    pub fn admit_write(&mut self, chip: usize) -> bool {
        if self.in_reset() {
            self.journal.violation(ViolationKind::WriteInReset, self.now, 0, 0);
            return false;
        }
        let Chip { started, rated, .. } = self.chips[chip];
        match self.recording {
            None => {
                self.check(ViolationKind::PowerOn, 0, self.limits.power_on)
                    && self.check_idle(chip, ViolationKind::WriteWhileBusy)
            }
            Some(recording) => {
                self.check_idle(chip, ViolationKind::WriteWhileBusy)
                    || !(recording.loses_writes
                        && self.too_soon(started, rated / self.limits.best_speedup))
            }
        }
    }

    fn check_idle(&mut self, chip: usize, kind: ViolationKind) -> bool {
        let Chip { started, rated, .. } = self.chips[chip];
        self.check(kind, started, self.limits.scale(rated))
    }

    /// Executes a written byte, or logs it as lost unless it was `taken`.
    pub fn write(&mut self, chip: usize, is_data: bool, byte: u8, taken: bool) {
        let access = if is_data { Access::Data } else { Access::Command };
        if !taken {
            return self.log(chip, access, byte, "lost");
        }
        self.check_init_waits(chip, !is_data && byte >> 4 == 3);
        let controller = &mut self.chips[chip].controller;
        let effect = if is_data { controller.write(byte) } else { controller.command(byte) };
        self.begin(chip, access, byte, effect);
        if let Some(mut film) = self.film.take() {
            film.push(self.glass());
            self.film = Some(film);
        }
    }

    /// Hitachi's initialisation by instruction has longer waits than its instruction table.
    fn check_init_waits(&mut self, chip: usize, is_function_set: bool) {
        let Chip { started, opening_function_sets: Some(count), .. } = self.chips[chip] else {
            return;
        };
        let opening = is_function_set
            && count < 3
            && self.model.family() == Family::Hd44780
            && self.recording.is_none();
        self.chips[chip].opening_function_sets = opening.then_some(count + 1);
        if opening {
            self.check(
                ViolationKind::InitWait,
                started,
                [0, 41 * MILLIS / 10, 100 * MICROS][usize::from(count)],
            );
        }
    }

    /// The byte that `chip` answers a read with.
    pub fn answer(&self, chip: usize, is_data: bool) -> u8 {
        let Chip { controller, started, rated, .. } = &self.chips[chip];
        if is_data {
            return controller.output();
        }
        let busy = self.stuck_busy
            || self.now < self.limits.power_on
            || self.now - started < self.limits.scale(*rated);
        u8::from(busy) << 7 | controller.status(self.in_reset())
    }

    /// Ends a read that was answered with `byte`.
    pub fn read(&mut self, chip: usize, is_data: bool, byte: u8) {
        if !is_data {
            self.log(
                chip,
                Access::ReadStatus,
                byte,
                if byte & 0x80 != 0 { "busy" } else { "ready" },
            );
        } else if self.check_idle(chip, ViolationKind::ReadWhileBusy) || self.recording.is_some() {
            let effect = self.chips[chip].controller.read();
            self.begin(chip, Access::ReadData, byte, effect);
        } else {
            self.log(chip, Access::ReadData, byte, "lost");
        }
    }

    fn begin(&mut self, chip: usize, access: Access, byte: u8, effect: Effect) {
        self.chips[chip].started = self.now;
        self.chips[chip].rated = effect.time;
        if let Some(warning) = effect.warning {
            self.journal.warning(warning, self.now);
        }
        self.log(chip, access, byte, effect.name);
    }

    fn log(&mut self, chip: usize, access: Access, byte: u8, name: &'static str) {
        self.journal.transfer(Transfer { time: duration(self.now), chip, access, byte, name });
    }
}

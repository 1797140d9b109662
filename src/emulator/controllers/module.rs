//! The chips of one module, and what they all do with a whole byte: stay busy, refuse it, log it.

use std::boxed::Box;
use std::vec::Vec;

use fastrand::Rng;

use super::controller::{Controller, Effect, Locates};
use super::hd44780::Hd44780;
use super::ks0108::Ks0108;
use super::st7920::St7920;
use crate::emulator::checks::{Access, Checks, Limit, Recording, ViolationKind, WarningKind};
use crate::emulator::glass::Glass;
use crate::emulator::model::{Family, Interface, Model, Panel, Supply};
use crate::emulator::time::{LONG_AGO, MICROS, MILLIS, Nanos};

/// The datasheets give 370 to 380 ms for each phase of a blink.
const BLINK_PHASE: Nanos = 375 * MILLIS;

/// The waits before the three function sets of Hitachi's initialisation by instruction.
const INIT_WAITS: [Nanos; 3] = [0, 4_100 * MICROS, 100 * MICROS];

/// The first half of a byte on a 4-bit bus.
#[derive(Clone, Copy)]
pub struct Half {
    pub byte: u8,
    /// The level of RS, if it was seen.
    pub is_data: Option<bool>,
    /// Whether the chip was ready for it.
    pub taken: bool,
}

pub struct Chip {
    pub controller: Box<dyn Controller>,
    pub half: Option<Half>,
    /// When the last instruction arrived, and the time that the datasheet rates it at.
    started: Nanos,
    rated: Nanos,
    after_function_set: bool,
    /// The status before the last access, if that was to RAM.
    status_before_access: Option<u8>,
    /// How many 8-bit function sets have come since power-on, until anything else does.
    opening_function_sets: Option<usize>,
    located: Locates,
}

impl Chip {
    fn new(model: &Model, index: usize, lenient: bool) -> Self {
        let controller: Box<dyn Controller> = match &model.panel {
            Panel::Ks0108 { mirrored, .. } => Box::new(Ks0108::new(index, mirrored[index])),
            Panel::St7920 { guide_instructions, .. } => {
                Box::new(St7920::new(model, *guide_instructions, lenient))
            }
            Panel::Hd44780 { geometry, cell } | Panel::Ks0073 { geometry, cell, .. } => {
                Box::new(Hd44780::new(model, geometry, *cell, index))
            }
        };
        let has_init_waits =
            model.family() == Family::Hd44780 && model.interface != Interface::I2c && !lenient;
        Self {
            controller,
            half: None,
            started: LONG_AGO,
            rated: 0,
            after_function_set: false,
            status_before_access: None,
            opening_function_sets: has_init_waits.then_some(0),
            located: Locates::BOTH,
        }
    }

    /// Makes this a chip that `instructions` set up some time ago, and whose address is not known.
    #[cfg(feature = "cli")]
    pub fn assume_running(&mut self, instructions: &[u8]) {
        for &byte in instructions {
            self.controller.command(byte);
        }
        (self.opening_function_sets, self.located) = (None, Locates::NEITHER);
    }

    /// Ends the busy time early.
    pub fn finish(&mut self) {
        self.rated = 0;
    }
}

pub struct Module {
    pub model: Model,
    pub checks: Checks,
    pub chips: Vec<Chip>,
    pub powered: Nanos,
    in_reset: bool,
    reset_fell: Nanos,
    /// An unwired one may be on a reset circuit.
    pub reset_is_wired: bool,
    was_reset: bool,
    pub backlit: bool,
    pub stuck_busy: bool,
    pub film: Option<Vec<Glass>>,
}

impl Module {
    pub fn new(model: Model, recording: Option<Recording>) -> Self {
        let lenient = recording.is_some_and(|recording| recording.lenient);
        let mut chips: Vec<_> =
            (0..model.chips()).map(|index| Chip::new(&model, index, lenient)).collect();
        let mut rng = Rng::with_seed(model.seed);
        for chip in &mut chips {
            chip.controller.fill_ram(&mut || rng.u8(..));
        }
        Self {
            checks: Checks::new(&model, recording),
            chips,
            powered: 0,
            in_reset: false,
            reset_fell: LONG_AGO,
            reset_is_wired: false,
            was_reset: false,
            backlit: true,
            stuck_busy: false,
            film: None,
            model,
        }
    }

    pub fn in_reset(&self) -> bool {
        self.in_reset
    }

    /// Takes a level that the reset pin has had all along.
    pub fn preset_reset(&mut self, low: bool) {
        self.in_reset = low && self.checks.limits.reset_pulse.is_some();
    }

    /// Takes an edge of the reset pin. Returns whether the chips have that pin.
    pub fn set_reset(&mut self, low: bool) -> bool {
        let Some(limit) = self.checks.limits.reset_pulse else {
            return false;
        };
        if low {
            self.reset_fell = self.checks.now;
        } else {
            self.checks.check(ViolationKind::ShortReset, self.reset_fell, limit);
        }
        (self.in_reset, self.was_reset) = (low, true);
        for chip in &mut self.chips {
            chip.controller.reset();
            (chip.half, chip.status_before_access) = (None, None);
            chip.finish();
        }
        true
    }

    pub fn glass(&self) -> Glass {
        let mut glass = Glass::of(&self.model);
        glass.backlight = self.backlit;
        // A capture ends at an arbitrary moment, which should not hide a character.
        let blink = self.checks.recording.is_none() && self.checks.now / BLINK_PHASE % 2 == 1;
        for chip in &self.chips {
            chip.controller.paint(&mut glass, blink);
        }
        glass
    }

    pub fn scramble(&mut self, rng: &mut Rng) {
        for chip in &mut self.chips {
            chip.controller.fill_ram(&mut || rng.u8(..));
            chip.controller.scramble_modes(rng);
            let mid_byte = chip.controller.is_four_bit() && rng.bool();
            chip.half = mid_byte.then(|| Half { byte: rng.u8(..), is_data: None, taken: true });
        }
    }

    /// When `chip` ends its last instruction.
    pub fn idle_from(&self, chip: usize) -> Nanos {
        let Chip { started, rated, .. } = self.chips[chip];
        started + self.checks.limits.execution(rated).least
    }

    /// Whether `chip` can take a write now. Reports it if not.
    pub fn admit_write(&mut self, chip: usize) -> bool {
        self.admit(chip, self.checks.limits.execution(self.chips[chip].rated))
    }

    fn admit(&mut self, chip: usize, execution: Limit) -> bool {
        if self.in_reset {
            self.checks.violation(ViolationKind::WriteInReset);
            return false;
        }
        self.check_set_up();
        let (Chip { started, rated, .. }, checks) = (&self.chips[chip], &mut self.checks);
        let power_on = checks.limits.power_on;
        let powered = checks.check(ViolationKind::PowerOn, self.powered, power_on);
        let ready = powered && checks.check(ViolationKind::WriteWhileBusy, *started, execution);
        let Some(recording) = checks.recording else {
            return ready;
        };
        let quickest = rated / checks.limits.best_speedup;
        let quickest = if recording.lenient { quickest.min(execution.proven) } else { quickest };
        let too_early =
            checks.too_soon(self.powered, power_on.proven) || checks.too_soon(*started, quickest);
        ready || !(recording.loses_writes && too_early)
    }

    fn check_set_up(&mut self) {
        let model = &self.model;
        let is_low_logic =
            (model.logic_level, model.supply) == (Some(Supply::ThreeVolts), Supply::FiveVolts);
        match model.family() {
            Family::Ks0108 if self.reset_is_wired && !self.was_reset => {
                self.checks.warn_once(WarningKind::NoReset)
            }
            Family::St7920 | Family::Ks0073 if is_low_logic => {
                self.checks.warn_once(WarningKind::LogicLevel);
            }
            _ => {}
        }
    }

    /// Takes a byte that arrives in one piece.
    pub fn write_whole(&mut self, chip: usize, is_data: bool, byte: u8) {
        let Chip { rated, after_function_set, .. } = self.chips[chip];
        let mut execution = self.checks.limits.execution(rated);
        // Klipper's 33 33 32 reach a chip in 8-bit mode as function sets 660 ns apart.
        if self.model.family() == Family::Hd44780
            && after_function_set
            && is_function_set(is_data, byte)
        {
            execution.proven = 0;
        }
        let taken = self.admit(chip, execution);
        self.write(chip, is_data, byte, taken);
    }

    /// Executes a written byte, or logs it as lost unless it was `taken`.
    pub fn write(&mut self, chip: usize, is_data: bool, byte: u8, taken: bool) {
        let access = if is_data { Access::Data } else { Access::Command };
        if !taken {
            return self.checks.log(chip, access, byte, "lost");
        }
        self.check_init_waits(chip, !is_data && byte >> 4 == 3);
        let Chip { controller, located, .. } = &mut self.chips[chip];
        let status = controller.status(false);
        let effect = match (is_data, *located == Locates::BOTH) {
            (false, _) => controller.command(byte),
            (true, true) => controller.write(byte),
            // Text can be read wherever it lands, but stray dots would only mislead.
            (true, false) if self.model.is_character() => {
                Effect { name: "address unknown", ..controller.write(byte) }
            }
            (true, false) => {
                controller.skip_write();
                Effect::new("address unknown", 0)
            }
        };
        self.begin(chip, access, byte, effect, status);
        if let Some(mut film) = self.film.take() {
            film.push(self.glass());
            self.film = Some(film);
        }
    }

    fn check_init_waits(&mut self, chip: usize, is_function_set: bool) {
        let Chip { started, opening_function_sets: Some(count), .. } = self.chips[chip] else {
            return;
        };
        let wait = INIT_WAITS.get(count).filter(|_| is_function_set);
        // A real bus bounces before the MCU has set its pins up.
        let bounced = count == 0 && self.checks.recording.is_some();
        self.chips[chip].opening_function_sets =
            if wait.is_some() { Some(count + 1) } else { bounced.then_some(0) };
        if let Some(&least) = wait {
            self.checks.check(ViolationKind::InitWait, started, Limit { least, proven: 0 });
        }
    }

    /// The byte that `chip` answers a read with.
    pub fn answer(&self, chip: usize, is_data: bool) -> u8 {
        let Chip { controller, status_before_access, .. } = &self.chips[chip];
        if is_data {
            return controller.output();
        }
        let (Checks { now, limits, .. }, idle_from) = (&self.checks, self.idle_from(chip));
        let busy = self.stuck_busy || *now < idle_from.max(self.powered + limits.power_on.least);
        let counter_lags =
            self.model.family() == Family::Hd44780 && *now < idle_from + limits.address_delay();
        let status = status_before_access.filter(|_| counter_lags);
        u8::from(busy) << 7 | status.unwrap_or_else(|| controller.status(self.in_reset))
    }

    /// Ends a read that was answered with `byte`.
    pub fn read(&mut self, chip: usize, is_data: bool, byte: u8) {
        if !is_data {
            let name = if byte & 0x80 != 0 { "busy" } else { "ready" };
            return self.checks.log(chip, Access::ReadStatus, byte, name);
        }
        let Chip { controller, started, rated, .. } = &mut self.chips[chip];
        let execution = self.checks.limits.execution(*rated);
        if self.checks.check(ViolationKind::ReadWhileBusy, *started, execution)
            || self.checks.recording.is_some()
        {
            let (status, effect) = (controller.status(false), controller.read());
            self.begin(chip, Access::ReadData, byte, effect, status);
        } else {
            self.checks.log(chip, Access::ReadData, byte, "lost");
        }
    }

    fn begin(&mut self, index: usize, access: Access, byte: u8, effect: Effect, old_status: u8) {
        let (chip, is_data) = (&mut self.chips[index], access != Access::Command);
        (chip.started, chip.rated) = (self.checks.now, effect.time);
        chip.after_function_set = is_function_set(is_data, byte);
        chip.status_before_access = is_data.then_some(old_status);
        chip.located = chip.located.and(effect.locates);
        if let Some(warning) = effect.warning {
            self.checks.warn(warning);
        }
        self.checks.log(index, access, byte, effect.name);
    }
}

fn is_function_set(is_data: bool, byte: u8) -> bool {
    !is_data && byte >> 5 == 1
}

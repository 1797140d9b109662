//! One module with its wires, and any backpack in front of it.

use fastrand::Rng;

use super::checks::{Recording, WarningKind};
use super::controllers::Module;
use super::line::{BACKLIGHT, CS, DATA, ENABLES, Line, Lines, RESET, SCLK, SERIAL};
use super::model::{Backpack, Interface, Model, Part};
use super::time::Nanos;
use super::wires::{Expander, Levels, NativeI2c, Outputs, Parallel, Serial, ShiftRegister};

pub struct Board {
    pub module: Module,
    pub levels: Levels,
    pub parallel: Parallel,
    serial: Serial,
    native_i2c: NativeI2c,
    /// It outlives any one I2C bus, as it outlives a restart of the MCU.
    expander: Option<(Backpack, Expander)>,
    shift_register: Option<(Backpack, ShiftRegister)>,
}

impl Board {
    pub fn new(model: Model, recording: Option<Recording>) -> Self {
        let content = if recording.is_some() { 0 } else { Rng::with_seed(model.seed).u8(..) };
        let mut board = Self {
            levels: Levels::new(&model),
            parallel: Parallel::new(&model),
            serial: Serial::new(),
            native_i2c: NativeI2c::new(&model),
            expander: None,
            shift_register: model.shift_register.map(|pins| (pins, ShiftRegister::new(content))),
            module: Module::new(model, recording),
        };
        board.preset(board.shift_register_outputs());
        board
    }

    /// Gives lines the levels that they have had all along, without an edge.
    pub fn preset(&mut self, outputs: Outputs) {
        self.levels.seen = self.levels.set(outputs);
        self.module.preset_reset(!self.levels.is_high(RESET));
        self.update_backlight();
    }

    /// Changes lines, all at one instant.
    pub fn drive(&mut self, outputs: Outputs) {
        let levels = self.levels.set(outputs);
        let changed = levels ^ self.levels.seen;
        if changed != 0 {
            // Simultaneous edges are taken in the order that a working bus would have them.
            let strobes = changed & (ENABLES[0] | ENABLES[1] | SCLK);
            let deselect = changed & CS & (levels ^ self.levels.resting(CS));
            self.toggle(strobes & !levels);
            self.toggle(changed & !strobes & !deselect);
            self.toggle(strobes & levels);
            self.toggle(deselect);
        }
        self.parallel.check_contention(&self.levels, &mut self.module);
        if changed & CS != 0 && self.shift_register.is_some() {
            self.drive(self.shift_register_outputs());
        }
    }

    fn toggle(&mut self, changed: Lines) {
        if changed == 0 {
            return;
        }
        self.levels.seen ^= changed;
        self.update_backlight();
        let Self { module, levels, .. } = self;
        if changed & RESET != 0 && module.set_reset(!levels.is_high(RESET)) {
            self.serial.restart();
        }
        match (&mut self.shift_register, module.model.interface) {
            (Some((_, register)), _) if changed & SERIAL != 0 => {
                register.changed(changed, levels, &mut module.checks);
            }
            (None, Interface::Serial) => self.serial.changed(changed, levels, module),
            _ => self.parallel.changed(changed, levels, module),
        }
    }

    fn shift_register_outputs(&self) -> Outputs {
        let register = self.shift_register.as_ref();
        register.map_or_else(Outputs::default, |(pins, register)| register.port().through(pins))
    }

    fn update_backlight(&mut self) {
        self.module.backlit = self.native_i2c.is_lit().unwrap_or(self.levels.is_high(BACKLIGHT));
    }

    /// The level that the MCU reads on `line`.
    pub fn sample(&mut self, line: Line) -> bool {
        let bit = line.bit();
        match line {
            Line::Sod => self.serial.output(&mut self.module),
            _ if bit & DATA & !self.levels.driven != 0 => {
                self.parallel.output(&self.levels, &mut self.module) & bit != 0
            }
            _ => self.levels.is_high(bit),
        }
    }

    /// Puts an I2C backpack on the module, unless it has one.
    pub fn fit(&mut self, backpack: Backpack, expander: Expander) {
        if self.expander.is_none() {
            self.expander = Some((backpack, expander));
            self.preset(expander.port().through(&backpack));
        }
    }

    /// Takes an address that was sent with a clock of that `period`, on the bus of a backpack or of
    /// the controller itself. Returns whether it is acknowledged.
    pub fn i2c_start(
        &mut self,
        backpack: Option<Backpack>,
        address: u8,
        reading: bool,
        period: Nanos,
    ) -> bool {
        let (answers, rated_period) = match (backpack, &mut self.expander) {
            (Some(backpack), Some((wiring, expander))) => {
                *wiring = backpack;
                expander.start(reading);
                (
                    backpack.answers(address),
                    if backpack.part == Part::Pcf8574 { 10_000 } else { 588 },
                )
            }
            _ => (self.native_i2c.start(address, reading), 2_500),
        };
        if answers && period < rated_period {
            self.module.checks.warn_once(WarningKind::FastClock);
        }
        answers
    }

    pub fn i2c_write(&mut self, byte: u8) {
        if let Some((backpack, expander)) = &mut self.expander {
            expander.write(byte);
            let outputs = expander.port().through(backpack);
            self.drive(outputs);
        } else {
            self.native_i2c.write(byte, &mut self.module);
            self.update_backlight();
        }
    }

    pub fn i2c_read(&mut self) -> u8 {
        let Some((backpack, mut expander)) = self.expander else {
            return self.native_i2c.read();
        };
        let port = expander.port();
        let byte = expander.read(|first| {
            (first..first + 8).rev().fold(0, |byte, pin| {
                let high = match backpack.pins[pin] {
                    Some(line) if line.bit() & DATA != 0 => self.sample(line),
                    _ => port.high >> pin & 1 != 0,
                };
                byte << 1 | u8::from(high)
            })
        });
        self.expander = Some((backpack, expander));
        byte
    }

    pub fn scramble(&mut self, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        self.module.scramble(&mut rng);
        // While the chip is deselected, its bit counter is held in reset.
        if self.levels.is_selected() {
            self.serial.scramble(&mut rng);
        }
    }
}

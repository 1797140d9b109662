//! Who drives each line, and to what level.

use crate::emulator::line::{BACKLIGHT, CS, DATA, Lines, RESET, SCLK};
use crate::emulator::model::{Backpack, Family, Model, Part};

/// What an MCU or a backpack does to some lines.
#[derive(Clone, Copy, Default)]
pub struct Outputs {
    pub lines: Lines,
    pub driven: Lines,
    pub high: Lines,
}

impl Outputs {
    pub fn driving(lines: Lines, high: Lines) -> Self {
        Self { lines, driven: lines, high }
    }
}

/// The pins of a backpack's chip.
#[derive(Clone, Copy)]
pub struct Port {
    pub outputs: u16,
    pub high: u16,
}

impl Port {
    pub fn through(self, backpack: &Backpack) -> Outputs {
        let mut outputs = Outputs::default();
        for (pin, line) in backpack.pins.iter().enumerate() {
            let Some(line) = line.map(|line| line.bit()) else {
                continue;
            };
            let (is_output, high) = (self.outputs >> pin & 1 != 0, self.high >> pin & 1 != 0);
            let (driven, high) = if line == BACKLIGHT {
                (true, is_output && high != backpack.inverted_backlight)
            } else {
                // A PCF8574's high is a weak pull-up, which a controller can overcome.
                (is_output && !(backpack.part == Part::Pcf8574 && high && line & DATA != 0), high)
            };
            outputs.lines |= line;
            outputs.driven |= if driven { line } else { 0 };
            outputs.high |= if high { line } else { 0 };
        }
        outputs
    }
}

pub struct Levels {
    /// What the outputs are set to, and which of them are on.
    pub latched: Lines,
    pub driven: Lines,
    /// The levels of the lines that nothing drives.
    floating: Lines,
    /// The levels that the module sees.
    pub seen: Lines,
}

impl Levels {
    pub fn new(model: &Model) -> Self {
        let serial_idle = match model.family() {
            _ if model.shift_register.is_some() => 0,
            Family::St7920 => CS,
            _ => SCLK,
        };
        let floating = DATA | RESET | BACKLIGHT | serial_idle;
        Self { latched: 0, driven: 0, floating, seen: floating }
    }

    /// Returns the levels that the lines are on their way to.
    pub fn set(&mut self, Outputs { lines, driven, high }: Outputs) -> Lines {
        self.driven = self.driven & !lines | driven & lines;
        self.latched = self.latched & !lines | high & lines;
        self.latched & self.driven | self.floating & !self.driven
    }

    pub fn is_high(&self, line: Lines) -> bool {
        self.seen & line != 0
    }

    /// Those of `lines` that are high when nothing drives them.
    pub fn resting(&self, lines: Lines) -> Lines {
        self.floating & lines
    }

    /// Whether the serial chip select is active.
    pub fn is_selected(&self) -> bool {
        self.seen & CS == self.resting(CS)
    }
}

//! The 8-bit and 4-bit bus: from edges of E to bytes.

use super::levels::Levels;
use crate::emulator::checks::ViolationKind::{
    AddressHold, AddressSetup, BusContention, DataHold, DataSetup, EarlyRead, ShortCycle, ShortGap,
    ShortPulse,
};
use crate::emulator::checks::WarningKind;
use crate::emulator::controllers::{Half, Module};
use crate::emulator::line::{DATA, ENABLES, Lines, RS, RW, UPPER_DATA};
use crate::emulator::model::{Family, Model, Panel};
use crate::emulator::time::{LONG_AGO, Nanos};

/// The last pulse on one enable line.
#[derive(Clone, Copy)]
struct Strobe {
    rose: Nanos,
    fell: Nanos,
    /// Whether the line is high after a rising edge. One that was high from the start is not.
    open: bool,
    /// The data lines that the last pulse latched.
    latched: Lines,
    /// Whether any chip was selected at the rising edge.
    heard: bool,
    contended: bool,
}

pub struct Parallel {
    strobes: [Strobe; 2],
    address_lines: Lines,
    address_changed: Nanos,
    upper_data_changed: Nanos,
    lower_data_changed: Nanos,
    /// How many bytes had halves that differ in RS.
    pub split_bytes: u64,
}

impl Parallel {
    pub fn new(model: &Model) -> Self {
        let selects = match &model.panel {
            Panel::Ks0108 { selects, .. } => selects.lines(),
            _ => 0,
        };
        let idle = Strobe {
            rose: LONG_AGO,
            fell: LONG_AGO,
            open: false,
            latched: 0,
            heard: false,
            contended: false,
        };
        Self {
            strobes: [idle; 2],
            address_lines: RS | RW | selects,
            address_changed: LONG_AGO,
            upper_data_changed: LONG_AGO,
            lower_data_changed: LONG_AGO,
            split_bytes: 0,
        }
    }

    /// Takes an enable that was high from the start as a pulse that is under way.
    #[cfg(feature = "cli")]
    pub fn open_strobes(&mut self, levels: &Levels) {
        for (strobe, enable) in self.strobes.iter_mut().zip(ENABLES) {
            strobe.open = levels.is_high(enable);
        }
    }

    pub fn changed(&mut self, changed: Lines, levels: &Levels, module: &mut Module) {
        if changed & self.address_lines != 0 {
            self.address_changed(levels, module);
        }
        if changed & DATA != 0 {
            self.data_changed(changed, module);
        }
        for enable in (0..2).filter(|&enable| changed & ENABLES[enable] != 0) {
            self.enable_changed(enable, levels, module);
        }
    }

    fn address_changed(&mut self, levels: &Levels, module: &mut Module) {
        let (now, limits) = (module.checks.now, module.checks.limits.bus);
        self.address_changed = now;
        for (enable, Strobe { open, heard, rose, fell, .. }) in self.strobes.into_iter().enumerate()
        {
            // Edges in neighbouring samples may have been in either order, given skew between
            // channels.
            let may_have_led =
                module.checks.recording.is_some_and(|r| now - rose <= r.sample_period);
            if !open {
                module.checks.check(AddressHold, fell, limits.address_hold);
            } else if (heard || anyone_listens(enable, levels, module)) && !may_have_led {
                // u8g2 rests an ST7920's E high, and changes RS meanwhile.
                let proven = module.model.family() == Family::St7920;
                module.checks.record(AddressSetup, 0, limits.address_setup.least, proven);
            }
        }
    }

    fn data_changed(&mut self, changed: Lines, module: &mut Module) {
        let checks = &mut module.checks;
        if changed & UPPER_DATA != 0 {
            self.upper_data_changed = checks.now;
        }
        if changed & DATA & !UPPER_DATA != 0 {
            self.lower_data_changed = checks.now;
        }
        for strobe in self.strobes.iter().filter(|strobe| changed & strobe.latched != 0) {
            checks.check(DataHold, strobe.fell, checks.limits.bus.data_hold);
        }
    }

    fn enable_changed(&mut self, enable: usize, levels: &Levels, module: &mut Module) {
        let rising = levels.is_high(ENABLES[enable]);
        let (strobe, heard) = (self.strobes[enable], anyone_listens(enable, levels, module));
        let (checks, reading) = (&mut module.checks, levels.is_high(RW));
        let limits = checks.limits.bus;
        self.strobes[enable].open = rising;
        if rising {
            self.strobes[enable] =
                Strobe { rose: checks.now, open: true, heard, contended: false, ..strobe };
            if heard {
                checks.check(ShortCycle, strobe.rose, limits.cycle);
                checks.check(ShortGap, strobe.fell, limits.low);
                checks.check(AddressSetup, self.address_changed, limits.address_setup);
            }
        } else if strobe.open && heard {
            let high = if reading { limits.high_to_read } else { limits.high };
            checks.check(ShortPulse, strobe.rose, high);
            self.strobes[enable] = Strobe { fell: checks.now, open: false, latched: 0, ..strobe };
            for chip in 0..module.chips.len() {
                match (listens(chip, enable, levels, module), reading) {
                    (false, _) => {}
                    (true, true) => end_read(chip, levels, module),
                    (true, false) => self.end_write(chip, enable, levels, module),
                }
            }
        }
    }

    fn end_write(&mut self, chip: usize, enable: usize, levels: &Levels, module: &mut Module) {
        let lines = data_lines(chip, module);
        self.strobes[enable].latched = lines;
        let lower_changed = if lines == DATA { self.lower_data_changed } else { LONG_AGO };
        let changed = self.upper_data_changed.max(lower_changed);
        module.checks.check(DataSetup, changed, module.checks.limits.bus.data_setup);

        let (is_data, bus) = (levels.is_high(RS), levels.seen as u8);
        if lines == DATA {
            let before = module.checks.warnings.len();
            module.write_whole(chip, is_data, bus);
            // With 4-bit wiring, the floating half of a function set is not the driver's choice.
            let warnings = &mut module.checks.warnings;
            if warnings.len() > before && levels.driven & DATA & !UPPER_DATA == 0 {
                warnings.pop_if(|warning| warning.kind == WarningKind::SeveralModeBits);
            }
        } else if let Some(half) = module.chips[chip].half.take() {
            self.split_bytes += u64::from(half.is_data == Some(!is_data));
            let taken = half.taken && !module.in_reset();
            module.write(chip, is_data, half.byte & 0xF0 | bus >> 4, taken);
        } else {
            let taken = module.admit_write(chip);
            module.chips[chip].half = Some(Half { byte: bus, is_data: Some(is_data), taken });
        }
    }

    /// The chips that drive the data bus now, each with its enable line.
    fn talkers(&self, levels: &Levels, module: &Module) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..module.chips.len()).flat_map(|chip| [(chip, 0), (chip, 1)]);
        pairs.filter(|&(chip, enable)| {
            levels.is_high(RW) && self.strobes[enable].open && listens(chip, enable, levels, module)
        })
    }

    pub fn check_contention(&mut self, levels: &Levels, module: &mut Module) {
        if !levels.is_high(RW) || module.checks.recording.is_some() {
            return;
        }
        let Some((chip, enable)) = self.talkers(levels, module).next() else {
            return;
        };
        let contended = levels.driven & data_lines(chip, module) != 0
            || self.talkers(levels, module).count() > 1;
        if contended && !self.strobes[enable].contended {
            self.strobes[enable].contended = true;
            module.checks.violation(BusContention);
        }
    }

    /// The levels of the data lines that the MCU has let go of.
    pub fn output(&self, levels: &Levels, module: &mut Module) -> Lines {
        let Some((chip, enable)) = self.talkers(levels, module).next() else {
            return DATA;
        };
        let checks = &mut module.checks;
        if !checks.check(EarlyRead, self.strobes[enable].rose, checks.limits.bus.read_delay) {
            return DATA;
        }
        let byte = match module.chips[chip].half {
            Some(half) => half.byte << 4,
            None => module.answer(chip, levels.is_high(RS)),
        };
        Lines::from(byte) | DATA & !data_lines(chip, module)
    }
}

fn listens(chip: usize, enable: usize, levels: &Levels, module: &Module) -> bool {
    match &module.model.panel {
        Panel::Ks0108 { selects, .. } => enable == 0 && selects.selects(chip, levels.seen),
        _ => chip == enable,
    }
}

fn anyone_listens(enable: usize, levels: &Levels, module: &Module) -> bool {
    (0..module.chips.len()).any(|chip| listens(chip, enable, levels, module))
}

fn data_lines(chip: usize, module: &Module) -> Lines {
    if module.chips[chip].controller.is_four_bit() { UPPER_DATA } else { DATA }
}

fn end_read(chip: usize, levels: &Levels, module: &mut Module) {
    let is_data = levels.is_high(RS);
    let recorded = module.checks.recording.map(|_| levels.seen as u8);
    let half = module.chips[chip].half.take();
    let byte = match (half, recorded) {
        (Some(half), Some(bus)) => half.byte & 0xF0 | bus >> 4,
        (Some(half), None) => half.byte,
        (None, Some(bus)) => bus,
        (None, None) => module.answer(chip, is_data),
    };
    // The real chip knows better than its datasheet when it is ready.
    if recorded.is_some() && !is_data && byte & 0x80 == 0 {
        module.chips[chip].finish();
    }
    if half.is_none() && data_lines(chip, module) == UPPER_DATA {
        module.chips[chip].half = Some(Half { byte, is_data: Some(is_data), taken: true });
    } else {
        module.read(chip, is_data, byte);
    }
}

//! The 8-bit and 4-bit bus: from edges of E to bytes.

use super::ViolationKind::{
    AddressHold, AddressSetup, BusContention, DataHold, DataSetup, EarlyRead, ShortCycle, ShortGap,
    ShortPulse,
};
use super::board::Board;
use super::chip::Half;
use super::line::{DATA, ENABLES, Lines, RS, RW, UPPER_DATA};
use super::model::Panel;
use super::{LONG_AGO, Model, Nanos, WarningKind};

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

pub(super) struct Parallel {
    strobes: [Strobe; 2],
    address_lines: Lines,
    address_changed: Nanos,
    upper_data_changed: Nanos,
    lower_data_changed: Nanos,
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
        }
    }
}

impl Board {
    pub fn parallel_changed(&mut self, changed: Lines) {
        if changed & self.parallel.address_lines != 0 {
            self.address_changed();
        }
        if changed & DATA != 0 {
            self.data_changed(changed);
        }
        if changed & ENABLES[0] != 0 {
            self.enable_changed(0);
        }
        if changed & ENABLES[1] != 0 {
            self.enable_changed(1);
        }
    }

    fn listens(&self, chip: usize, enable: usize) -> bool {
        match &self.model.panel {
            Panel::Ks0108 { selects, .. } => enable == 0 && selects.selects(chip, self.levels),
            _ => chip == enable,
        }
    }

    fn anyone_listens(&self, enable: usize) -> bool {
        (0..self.chips.len()).any(|chip| self.listens(chip, enable))
    }

    fn data_lines(&self, chip: usize) -> Lines {
        if self.chips[chip].controller.is_four_bit() { UPPER_DATA } else { DATA }
    }

    fn address_changed(&mut self) {
        self.parallel.address_changed = self.now;
        for enable in 0..2 {
            let Strobe { open, heard, rose, fell, .. } = self.parallel.strobes[enable];
            let limit = self.limits.bus.address_setup;
            if !open {
                self.check(AddressHold, fell, self.limits.bus.address_hold);
            } else if (heard || self.anyone_listens(enable)) && !self.is_one_sample_after(rose) {
                self.journal.violation(AddressSetup, self.now, 0, limit);
            }
        }
    }

    /// Edges in neighbouring samples may have been in either order, given skew between channels.
    fn is_one_sample_after(&self, time: Nanos) -> bool {
        self.recording.is_some_and(|recording| self.now - time <= recording.sample_period)
    }

    fn data_changed(&mut self, changed: Lines) {
        if changed & UPPER_DATA != 0 {
            self.parallel.upper_data_changed = self.now;
        }
        if changed & DATA & !UPPER_DATA != 0 {
            self.parallel.lower_data_changed = self.now;
        }
        let [first, second] = self.parallel.strobes;
        if changed & first.latched != 0 {
            self.check(DataHold, first.fell, self.limits.bus.data_hold);
        }
        if changed & second.latched != 0 {
            self.check(DataHold, second.fell, self.limits.bus.data_hold);
        }
    }

    fn enable_changed(&mut self, enable: usize) {
        let (strobe, limits) = (self.parallel.strobes[enable], self.limits.bus);
        let (rising, heard) = (self.is_high(ENABLES[enable]), self.anyone_listens(enable));
        self.parallel.strobes[enable].open = rising;
        if rising {
            self.parallel.strobes[enable] =
                Strobe { rose: self.now, open: true, heard, contended: false, ..strobe };
            if heard {
                self.check(ShortCycle, strobe.rose, limits.cycle);
                self.check(ShortGap, strobe.fell, limits.low);
                self.check(AddressSetup, self.parallel.address_changed, limits.address_setup);
            }
        } else if strobe.open && heard {
            let reading = self.is_high(RW);
            self.check(
                ShortPulse,
                strobe.rose,
                if reading { limits.high_to_read } else { limits.high },
            );
            self.parallel.strobes[enable] =
                Strobe { fell: self.now, open: false, latched: 0, ..strobe };
            for chip in 0..self.chips.len() {
                match (self.listens(chip, enable), reading) {
                    (false, _) => {}
                    (true, true) => self.end_read(chip),
                    (true, false) => self.end_write(chip, enable),
                }
            }
        }
    }

    fn end_write(&mut self, chip: usize, enable: usize) {
        let lines = self.data_lines(chip);
        self.parallel.strobes[enable].latched = lines;
        let lower_changed = if lines == DATA { self.parallel.lower_data_changed } else { LONG_AGO };
        self.check(
            DataSetup,
            self.parallel.upper_data_changed.max(lower_changed),
            self.limits.bus.data_setup,
        );

        let (is_data, bus) = (self.is_high(RS), self.levels as u8);
        if lines == DATA {
            let taken = self.admit_write(chip);
            let warnings = self.journal.warnings.len();
            self.write(chip, is_data, bus, taken);
            // With 4-bit wiring, the floating half of a function set is not the driver's choice.
            let newest = self.journal.warnings.get(warnings).map(|warning| warning.kind);
            if newest == Some(WarningKind::SeveralModeBits) && self.driven & DATA & !UPPER_DATA == 0
            {
                self.journal.warnings.pop();
            }
        } else if let Some(half) = self.chips[chip].half.take() {
            let taken = half.taken && !self.in_reset();
            self.write(chip, is_data, half.byte & 0xF0 | bus >> 4, taken);
        } else {
            self.chips[chip].half = Some(Half { byte: bus, taken: self.admit_write(chip) });
        }
    }

    fn end_read(&mut self, chip: usize) {
        let is_data = self.is_high(RS);
        let recorded = self.recording.map(|_| self.levels as u8);
        let half = self.chips[chip].half.take();
        let byte = match (half, recorded) {
            (Some(half), Some(bus)) => half.byte & 0xF0 | bus >> 4,
            (Some(half), None) => half.byte,
            (None, Some(bus)) => bus,
            (None, None) => self.answer(chip, is_data),
        };
        // The real chip knows better than its datasheet when it is ready.
        if recorded.is_some() && !is_data && byte & 0x80 == 0 {
            self.chips[chip].finish();
        }
        if half.is_none() && self.data_lines(chip) == UPPER_DATA {
            self.chips[chip].half = Some(Half { byte, taken: true });
        } else {
            self.read(chip, is_data, byte);
        }
    }

    /// The chips that drive the data bus now, each with its enable line.
    fn talkers(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..self.chips.len()).flat_map(|chip| [(chip, 0), (chip, 1)]);
        pairs.filter(|&(chip, enable)| {
            self.is_high(RW) && self.parallel.strobes[enable].open && self.listens(chip, enable)
        })
    }

    pub fn check_contention(&mut self) {
        if self.levels & RW == 0 || self.recording.is_some() {
            return;
        }
        let Some((chip, enable)) = self.talkers().next() else {
            return;
        };
        let contended = self.driven & self.data_lines(chip) != 0 || self.talkers().count() > 1;
        if contended && !self.parallel.strobes[enable].contended {
            self.parallel.strobes[enable].contended = true;
            self.journal.violation(BusContention, self.now, 0, 0);
        }
    }

    /// The levels of the data lines that the MCU has let go of.
    pub fn parallel_output(&mut self) -> Lines {
        let Some((chip, enable)) = self.talkers().next() else {
            return DATA;
        };
        if !self.check(EarlyRead, self.parallel.strobes[enable].rose, self.limits.bus.read_delay) {
            return DATA;
        }
        let byte = match self.chips[chip].half {
            Some(half) => half.byte << 4,
            None => self.answer(chip, self.is_high(RS)),
        };
        Lines::from(byte) | DATA & !self.data_lines(chip)
    }
}

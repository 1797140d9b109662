//! The serial bus of the ST7920 and the KS0073: from edges of SCLK to bytes.
//!
//! Five ones in a row start a frame wherever they fall. R/W, RS and a zero follow, and then any
//! number of bytes, each as two nibbles padded with four zeros.

use fastrand::Rng;

use super::ViolationKind::{
    AddressHold, AddressSetup, DataHold, DataSetup, EarlyRead, ShortCycle, ShortGap, ShortPulse,
};
use super::board::Board;
use super::line::{CS, Lines, SCLK, SID};
use super::{Family, LONG_AGO, Nanos, WarningKind};

#[derive(Clone, Copy)]
enum Phase {
    Unsynchronised,
    Header,
    Writing { is_data: bool },
    Reading { is_data: bool, byte: u8 },
}

pub(super) struct Serial {
    phase: Phase,
    ones: u8,
    /// The bits of the header or byte so far, the latest lowest.
    bits: u16,
    count: u8,
    sod: bool,
    rose: Nanos,
    fell: Nanos,
    sid_changed: Nanos,
    cs_changed: Nanos,
    warned_deselected: bool,
}

impl Serial {
    pub fn new() -> Self {
        Self {
            phase: Phase::Unsynchronised,
            ones: 0,
            bits: 0,
            count: 0,
            sod: false,
            rose: LONG_AGO,
            fell: LONG_AGO,
            sid_changed: LONG_AGO,
            cs_changed: LONG_AGO,
            warned_deselected: false,
        }
    }

    fn enter(&mut self, phase: Phase) {
        (self.phase, self.bits, self.count) = (phase, 0, 0);
    }

    pub fn restart(&mut self) {
        self.enter(Phase::Unsynchronised);
        self.ones = 0;
    }

    pub fn scramble(&mut self, rng: &mut Rng) {
        // Any position in a 24-bit frame.
        let position = rng.u8(..24);
        self.restart();
        match position {
            0..5 => self.ones = position,
            5..8 => (self.phase, self.count) = (Phase::Header, position - 5),
            _ => {
                (self.phase, self.count) = (Phase::Writing { is_data: rng.bool() }, position - 8);
                self.bits =
                    (rng.u16(..) & 0xF0F0).checked_shr(16 - u32::from(self.count)).unwrap_or(0);
                self.ones = self.bits.trailing_ones() as u8;
            }
        }
    }
}

impl Board {
    pub fn serial_changed(&mut self, changed: Lines) {
        let selected = self.is_selected();
        if changed & CS != 0 {
            if !selected {
                self.check(AddressHold, self.serial.rose, self.limits.bus.address_hold);
                self.serial.restart();
            }
            self.serial.cs_changed = self.now;
            self.serial.warned_deselected = false;
        }
        if changed & SID != 0 {
            if selected {
                self.check(DataHold, self.serial.rose, self.limits.bus.data_hold);
            }
            self.serial.sid_changed = self.now;
        }
        if changed & SCLK != 0 {
            match (selected, self.is_high(SCLK)) {
                (true, true) => self.clock_rose(),
                (true, false) => self.clock_fell(),
                (false, true)
                    if self.model.family() == Family::St7920 && !self.serial.warned_deselected =>
                {
                    self.serial.warned_deselected = true;
                    self.journal.warning(WarningKind::ClockWhileDeselected, self.now);
                }
                (false, _) => {}
            }
        }
    }

    fn clock_fell(&mut self) {
        self.check(ShortPulse, self.serial.rose, self.limits.bus.high);
        self.serial.fell = self.now;
        if let Phase::Reading { is_data, mut byte } = self.serial.phase {
            if self.serial.count == 0 {
                byte = self.answer(0, is_data);
                self.serial.phase = Phase::Reading { is_data, byte };
            }
            self.serial.sod = byte >> self.serial.count & 1 != 0;
        }
    }

    fn clock_rose(&mut self) {
        self.check(ShortCycle, self.serial.rose, self.limits.bus.cycle);
        self.check(ShortGap, self.serial.fell, self.limits.bus.low);
        self.check(DataSetup, self.serial.sid_changed, self.limits.bus.data_setup);
        self.check(AddressSetup, self.serial.cs_changed, self.limits.bus.address_setup);
        self.serial.rose = self.now;
        self.shift_in(self.is_high(SID));
    }

    fn shift_in(&mut self, bit: bool) {
        let serial = &mut self.serial;
        serial.ones = if bit { serial.ones + 1 } else { 0 };
        if serial.ones == 5 {
            serial.ones = 0;
            return serial.enter(Phase::Header);
        }
        serial.bits = serial.bits << 1 | u16::from(bit);
        serial.count = serial.count.wrapping_add(1);
        let (phase, bits) = (serial.phase, serial.bits);
        match (phase, serial.count) {
            (Phase::Header, 3) => self.end_header(bits),
            (Phase::Writing { is_data }, 16) => {
                serial.enter(phase);
                self.end_byte(is_data, bits);
            }
            (Phase::Reading { is_data, byte }, 8) => {
                serial.enter(phase);
                self.read(0, is_data, byte);
            }
            _ => {}
        }
    }

    fn end_header(&mut self, bits: u16) {
        let is_data = bits & 0b010 != 0;
        if bits & 0b001 != 0 {
            self.journal.warning(WarningKind::Framing, self.now);
        }
        self.serial.enter(match (bits & 0b100 != 0, self.model.family()) {
            (false, _) => Phase::Writing { is_data },
            (true, Family::Ks0073) => Phase::Reading { is_data, byte: 0 },
            (true, _) => Phase::Unsynchronised,
        });
    }

    fn end_byte(&mut self, is_data: bool, bits: u16) {
        if bits & 0x0F0F != 0 {
            self.journal.warning(WarningKind::Framing, self.now);
        }
        let [first, second] = bits.to_be_bytes();
        let in_order = first & 0xF0 | second >> 4;
        let byte =
            if self.model.family() == Family::Ks0073 { in_order.reverse_bits() } else { in_order };
        let taken = self.admit_write(0);
        self.write(0, is_data, byte, taken);
    }

    pub fn serial_output(&mut self) -> bool {
        matches!(self.serial.phase, Phase::Reading { .. })
            && self.check(EarlyRead, self.serial.fell, self.limits.bus.read_delay)
            && self.serial.sod
    }
}

//! The serial bus of the ST7920 and the KS0073: from edges of SCLK to bytes.
//!
//! Five ones in a row start a frame wherever they fall. R/W, RS and a zero follow, and then any
//! number of bytes, each as two nibbles padded with four zeros.

use fastrand::Rng;

use super::levels::Levels;
use crate::emulator::checks::ViolationKind::{
    AddressHold, AddressSetup, DataHold, DataSetup, EarlyRead, ShortCycle, ShortGap, ShortPulse,
};
use crate::emulator::checks::WarningKind;
use crate::emulator::controllers::Module;
use crate::emulator::line::{CS, Lines, SCLK, SID};
use crate::emulator::model::{Family, Variant};
use crate::emulator::time::{LONG_AGO, MICROS, Nanos};

/// The NHD-12864EZ's guide asks for this at any supply.
const NHD_12864EZ_CYCLE: Nanos = 600;
const KS0073_LONGEST_CYCLE: Nanos = 20 * MICROS;
/// A KS0073 executes a byte once it has all eight bits, before the last padding.
const KS0073_LAST_BIT: u8 = 12;

#[derive(Clone, Copy)]
enum Phase {
    Unsynchronised,
    Header,
    Writing { is_data: bool },
    Reading { is_data: bool, byte: u8 },
}

pub struct Serial {
    phase: Phase,
    ones: u8,
    /// The bits of the header or byte so far, the latest lowest.
    bits: u16,
    count: u8,
    /// When the present run of ones began.
    ones_began: Nanos,
    /// When the bit came that must find the chip idle.
    needed_chip: Option<Nanos>,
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
            ones_began: LONG_AGO,
            needed_chip: None,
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
        (self.ones, self.needed_chip) = (0, None);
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

    pub fn changed(&mut self, changed: Lines, levels: &Levels, module: &mut Module) {
        let (selected, checks) = (levels.is_selected(), &mut module.checks);
        if changed & CS != 0 {
            if !selected {
                checks.check(AddressHold, self.rose, checks.limits.bus.address_hold);
                self.restart();
            }
            (self.cs_changed, self.warned_deselected) = (checks.now, false);
        }
        if changed & SID != 0 {
            if selected {
                checks.check(DataHold, self.rose, checks.limits.bus.data_hold);
            }
            self.sid_changed = checks.now;
        }
        if changed & SCLK != 0 {
            match (selected, levels.is_high(SCLK)) {
                (true, true) => self.clock_rose(levels.is_high(SID), module),
                (true, false) => self.clock_fell(module),
                (false, true)
                    if module.model.family() == Family::St7920 && !self.warned_deselected =>
                {
                    self.warned_deselected = true;
                    checks.warn(WarningKind::ClockWhileDeselected);
                }
                (false, _) => {}
            }
        }
    }

    fn clock_fell(&mut self, module: &mut Module) {
        module.checks.check(ShortPulse, self.rose, module.checks.limits.bus.high);
        self.fell = module.checks.now;
        if let Phase::Reading { is_data, mut byte } = self.phase {
            if self.count == 0 {
                byte = module.answer(0, is_data);
                self.phase = Phase::Reading { is_data, byte };
            }
            self.sod = byte >> self.count & 1 != 0;
        }
    }

    fn clock_rose(&mut self, bit: bool, module: &mut Module) {
        let checks = &mut module.checks;
        let limits = checks.limits.bus;
        if checks.check(ShortCycle, self.rose, limits.cycle)
            && module.model.variant == Variant::Nhd12864ez
            && checks.too_soon(self.rose, NHD_12864EZ_CYCLE)
        {
            checks.warn_once(WarningKind::FastClock);
        }
        // The clock may rest between bytes.
        let within_byte =
            matches!(self.phase, Phase::Writing { .. }) && !self.count.is_multiple_of(8);
        if module.model.family() == Family::Ks0073
            && within_byte
            && self.rose != LONG_AGO
            && checks.now - self.rose > KS0073_LONGEST_CYCLE + checks.doubt()
        {
            checks.warn_once(WarningKind::SlowClock);
        }
        checks.check(ShortGap, self.fell, limits.low);
        checks.check(DataSetup, self.sid_changed, limits.data_setup);
        checks.check(AddressSetup, self.cs_changed, limits.address_setup);
        self.rose = checks.now;
        self.shift_in(bit, module);
    }

    fn shift_in(&mut self, bit: bool, module: &mut Module) {
        if self.ones == 0 {
            self.ones_began = self.rose;
        }
        self.ones = if bit { self.ones + 1 } else { 0 };
        if self.ones == 5 {
            (self.ones, self.needed_chip) = (0, Some(self.ones_began));
            return self.enter(Phase::Header);
        }
        self.bits = self.bits << 1 | u16::from(bit);
        self.count = self.count.wrapping_add(1);
        let (phase, bits) = (self.phase, self.bits);
        match (phase, self.count) {
            (Phase::Header, 3) => self.end_header(bits, module),
            (Phase::Writing { .. }, 1) => self.needed_chip = self.needed_chip.or(Some(self.rose)),
            (Phase::Writing { .. }, KS0073_LAST_BIT) if module.model.family() == Family::Ks0073 => {
                self.needed_chip = Some(self.rose);
            }
            (Phase::Writing { is_data }, 16) => {
                self.enter(phase);
                self.end_byte(is_data, bits, module);
            }
            (Phase::Reading { is_data, byte }, 8) => {
                self.enter(phase);
                module.read(0, is_data, byte);
            }
            _ => {}
        }
    }

    fn end_header(&mut self, bits: u16, module: &mut Module) {
        let is_data = bits & 0b010 != 0;
        if bits & 0b001 != 0 {
            module.checks.warn(WarningKind::Framing);
        }
        self.enter(match (bits & 0b100 != 0, module.model.family()) {
            (false, _) => Phase::Writing { is_data },
            (true, Family::Ks0073) => Phase::Reading { is_data, byte: 0 },
            (true, _) => Phase::Unsynchronised,
        });
    }

    fn end_byte(&mut self, is_data: bool, bits: u16, module: &mut Module) {
        let (idle_from, checks) = (module.idle_from(0), &mut module.checks);
        if bits & 0x0F0F != 0 {
            checks.warn(WarningKind::Framing);
        }
        // A chip that is still busy now is a violation instead.
        let early = self.needed_chip.take().is_some_and(|time| time + checks.doubt() < idle_from);
        if early && !checks.too_soon(idle_from, 0) && !checks.limits.is_overclocked() {
            checks.warn(WarningKind::FrameOverlap);
        }
        let [first, second] = bits.to_be_bytes();
        let byte = first & 0xF0 | second >> 4;
        let is_reversed = module.model.family() == Family::Ks0073;
        module.write_whole(0, is_data, if is_reversed { byte.reverse_bits() } else { byte });
    }

    pub fn output(&self, module: &mut Module) -> bool {
        matches!(self.phase, Phase::Reading { .. })
            && module.checks.check(EarlyRead, self.fell, module.checks.limits.bus.read_delay)
            && self.sod
    }
}

//! The AiP31068, the Grove module and the ST7032, driven as their makers' sample code does.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_hal::i2c::I2c as _;
use monolcd::emulator::{
    Emulator, Fault, Frequency, Geometry, Glass, I2c, Model, Supply, ViolationKind, WarningKind,
};

struct Host {
    lcd: Emulator,
    i2c: I2c,
}

impl Host {
    fn new(model: Model, kilohertz: u32) -> Self {
        let lcd = Emulator::new(model);
        lcd.wait(Duration::from_millis(40));
        Self { i2c: lcd.native_i2c(Frequency::khz(kilohertz)), lcd }
    }

    fn write(&mut self, bytes: &[u8]) {
        self.i2c.write(0x3E, bytes).unwrap();
        self.lcd.wait(Duration::from_millis(3));
    }

    fn commands(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write(&[0x80, byte]));
    }
}

fn st7032() -> Model {
    Model::st7032(Geometry::new(8, 2))
}

#[test]
fn control_bytes_choose_the_register_for_one_byte_or_the_rest() {
    let mut host = Host::new(Model::aip31068(Geometry::new(16, 2)), 100);
    // Seeed's library leaves DL clear.
    host.commands(&[0x28, 0x0C, 0x01]);
    host.write(&[0xC0, b'a', 0x80, 0xC2, 0x40, b'b', 0x40, 0xDF]);
    host.write(&[0x00, 0x85, 0x14]);
    host.write(&[0x40, b'c']);
    host.lcd.glass().assert_text(&["a     c", "  b@°"]);
    host.lcd.assert_no_violations();
    assert_eq!(host.lcd.warnings(), []);
    assert_eq!(host.i2c.read(0x3E, &mut [0]), Err(Fault::NoAcknowledge));
    assert_eq!(host.i2c.write(0x62, &[0, 0]), Err(Fault::NoAcknowledge));
}

#[test]
fn a_stream_can_outrun_the_controller() {
    // Nine clocks must cover 43 µs x 270/190, or 26.3 µs.
    let aip31068 = Model::aip31068(Geometry::new(8, 2));
    for (model, safe, too_fast) in [(aip31068, 147, 148), (st7032(), 342, 343)] {
        for (kilohertz, lost) in [(safe, false), (too_fast, true)] {
            let mut host = Host::new(model.clone(), kilohertz);
            host.write(b"\x40ab");
            let kinds: Vec<_> = host.lcd.violations().iter().map(|found| found.kind).collect();
            assert_eq!(kinds, vec![ViolationKind::WriteWhileBusy; lost.into()], "{kilohertz}");
        }
    }
    let mut host = Host::new(st7032(), 401);
    host.commands(&[0x38]);
    assert_eq!(host.lcd.warnings()[0].kind, WarningKind::FastClock);
}

#[test]
fn an_st7032_is_blank_until_its_voltages_are_set_up() {
    let shows = |supply, table_1: &[u8]| {
        let mut host = Host::new(st7032().with_supply(supply), 100);
        host.commands(&[&[0x38, 0x39, 0x14], table_1, &[0x38, 0x0C, 0x01]].concat());
        host.write(b"\x40Hi");
        host.lcd.assert_no_violations();
        (host.lcd.glass().text()[0].trim_end() == "Hi", host.lcd.glass().contrast())
    };
    assert_eq!(shows(Supply::ThreeVolts, &[0x73, 0x56, 0x6C]), (true, Some(0x23)));
    assert_eq!(shows(Supply::ThreeVolts, &[0x73, 0x56, 0x64]), (false, Some(0x23)));
    assert_eq!(shows(Supply::ThreeVolts, &[0x7A, 0x51, 0x6C]), (false, Some(0x1A)));
    assert_eq!(shows(Supply::FiveVolts, &[0x7A, 0x51, 0x6C]), (true, Some(0x1A)));
    assert_eq!(shows(Supply::FiveVolts, &[0x6C]), (false, None));
}

#[test]
fn table_1_hides_cgram_behind_the_icons_and_double_height_spans_both_rows() {
    let mut host = Host::new(st7032(), 100);
    host.commands(&[0x39, 0x5E, 0x6C, 0x0C, 0x01, 0x41]);
    host.write(&[0x40, 0b10010]);
    assert_eq!(host.lcd.glass().icons()[5..10], [true, false, false, true, false]);

    host.commands(&[0x34, 0x80]);
    host.write(b"\x40L");
    let first_cell = host.lcd.glass().crop(Rectangle::new(Point::zero(), Size::new(5, 16)));
    let rows = [&["#...."; 12][..], &["#####"; 2], &["....."; 2]].concat();
    first_cell.assert_matches(Glass::from_art(&rows));
}

#[test]
fn the_groves_light_needs_waking_an_output_mode_and_a_brightness() {
    let steps: [&[u8]; 3] = [&[0x00, 0x00], &[0x08, 0xFF], &[0xA2, 0, 0, 0x80]];
    for skipped in 0..=steps.len() {
        let mut host = Host::new(Model::grove_rgb(), 100);
        for (_, step) in steps.iter().enumerate().filter(|&(index, _)| index != skipped) {
            host.i2c.write(0x62, step).unwrap();
        }
        assert_eq!(host.lcd.glass().is_backlit(), skipped == steps.len());
        assert_eq!(host.lcd.take_log(), []);
    }
}

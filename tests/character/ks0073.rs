use embedded_hal::{digital::PinState, spi};
use monolcd::{
    Icon,
    ks0073::{self, Address, IconBlink, Instruction as Extended, Lines},
};

use crate::rig::*;

#[test]
fn init_selects_four_lines_and_blanks_the_icons() {
    let panel = panel("ks0074");
    CharacterLcd::new(modules::KS0074, panel.hd44780_pins(panel.data8()), panel.delay())
        .init()
        .unwrap();
    let icons = ["d00"; 16].join(" ");
    let expected = "38 38 38 3C 09 02 06 38 08 01 06 3A 3C 1F 38 3C 1F 80 3C 40";
    assert_eq!(sent(&panel), format!("{expected} {icons} 38 0C"));
    panel.assert_no_violations();
}

#[test]
fn instructions_have_the_datasheets_codes() {
    use {Extended::*, Switch::*};
    let panel = panel("ks0074");
    let mut lcd = on!(panel, new, modules::KS0074);
    lcd.init().unwrap();
    sent(&panel);
    for (instruction, bytes) in [
        (PowerDown(On), "2C 03 28"),
        (PowerDown(Off), "2C 02 28"),
        (MirrorSegments(On), "2C 07 28"),
        (InvertingCursor(On), "2C 0B 28 80"),
        (InvertingCursor(Off), "2C 09 28"),
        (Reverse(On), "29"),
        (Reverse(Off), "28"),
        (Blink(On), "2E 28"),
        (Blink(Off), "2C 28"),
        (ShiftLines(Lines::FIRST | Lines::THIRD), "2A 2C 15 2A"),
        (Instruction::ShiftDisplay(Direction::Left).into(), "18"),
        (ScrollLines(Lines::FOURTH), "28 2C 18 28"),
        (Scroll { dots: 7 }, "2C 87 28"),
        (Scroll { dots: 200 }, "2C B0 28"),
        (Icons { byte: 3, lit: 0b10001, blink: IconBlink::First }, "2C 43 d51 28"),
        (Icons { byte: 15, lit: 0b00111, blink: IconBlink::All }, "2C 4F d87 28"),
        (RawExtended(0x06), "2C 06 28"),
    ] {
        lcd.send(instruction).unwrap();
        assert_eq!(sent(&panel), bytes, "{instruction:?}");
    }
    let mut bytes = [0; 2];
    lcd.read(Address::Icons { byte: 2 }, &mut bytes).unwrap();
    assert_eq!(bytes, [0x00, 0x51]);
    assert_eq!(lcd.read(Address::Icons { byte: 15 }, &mut bytes), Err(Error::OutOfRange));
    panel.assert_no_violations();
}

#[test]
fn serial_frames_are_the_datasheets() {
    struct Recorder(Vec<Vec<u8>>);
    impl spi::ErrorType for Recorder {
        type Error = spi::ErrorKind;
    }
    impl spi::SpiDevice for Recorder {
        fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
            let [spi::Operation::Write(bytes)] = all else { panic!("one write at a time") };
            self.0.push(bytes.to_vec());
            Ok(())
        }
    }
    let bus = ks0073::Spi { spi: Recorder(vec![]), clock: ClockRate::khz(2_000), reset: NoPin };
    let mut lcd = CharacterLcd::new(modules::KS0074, bus, panel("ks0074").delay());
    // The datasheet's example: D0 to D7 are 10110001.
    lcd.send(Instruction::Data(0b1000_1101)).unwrap();
    let (bus, delay) = lcd.release();
    assert!(bus.spi.0.ends_with(&[vec![0xF8, 0x30, 0x00], vec![0xFA, 0b1011_0000, 0b0001_0000]]));

    let bus = ks0073::Spi { clock: ClockRate::khz(2_100), ..bus };
    assert_eq!(CharacterLcd::new(modules::KS0074, bus, delay).init(), Err(Error::ClockTooFast));
}

#[test]
fn lines_shift_and_scroll_on_their_own() {
    let panel = panel("ks0074");
    let mut lcd = on!(panel, new, modules::KS0074);
    write!(lcd, " one\n two\n three\n four").unwrap();
    lcd.flush().unwrap();
    lcd.send(Extended::ShiftLines(Lines::SECOND)).unwrap();
    lcd.send(Instruction::ShiftDisplay(Direction::Right)).unwrap();
    panel.glass().assert_text(&[" one", "  two", " three", " four"]);

    let before = panel.glass();
    lcd.send(Extended::ScrollLines(Lines::FOURTH)).unwrap();
    lcd.send(Extended::Scroll { dots: 3 }).unwrap();
    let after = panel.glass();
    for dot in after.bounding_box().points() {
        let source = dot + Point::new(if dot.y >= 24 { 3 } else { 0 }, 0);
        assert_eq!(after.is_lit(dot), before.is_lit(source), "{dot}");
    }
}

#[test]
fn reverse_mirror_and_power_down_change_the_glass() {
    let panel = panel("ks0074");
    let mut lcd = on!(panel, new, modules::KS0074);
    write!(lcd, "Right").unwrap();
    lcd.flush().unwrap();
    let before = panel.glass();
    lcd.send(Extended::Reverse(Switch::On)).unwrap();
    lcd.send(Extended::MirrorSegments(Switch::On)).unwrap();
    let after = panel.glass();
    for dot in after.bounding_box().points() {
        assert_ne!(after.is_lit(dot), before.is_lit(Point::new(99 - dot.x, dot.y)));
    }
    lcd.send(Extended::PowerDown(Switch::On)).unwrap();
    assert!(panel.glass().is_blank());
    lcd.send(Extended::PowerDown(Switch::Off)).unwrap();
    panel.glass().assert_matches(after);
}

#[test]
fn icons_glyphs_and_the_inverting_cursor_blink() {
    const ALARM: &[Icon] = &[Icon::new('!', [0x84, 0x04])];
    let panel = panel("ks0074");
    let mut lcd = on!(panel, new, modules::KS0074.with_icons(ALARM));
    write!(lcd, "!").unwrap();
    lcd.flush().unwrap();
    lcd.send(Extended::Blink(Switch::On)).unwrap();
    lcd.send(Extended::InvertingCursor(Switch::On)).unwrap();
    lcd.send(Extended::Icons { byte: 0, lit: 0b11000, blink: IconBlink::First }).unwrap();
    let mut phases = std::collections::BTreeSet::new();
    for _ in 0..12 {
        panel.wait(Duration::from_millis(100));
        let glass = panel.glass();
        let (icon, cursor) = (dots(&glass, at(0, 0)), dots(&glass, at(1, 0)));
        phases.insert((glass.icons()[0], glass.icons()[1], icon[0], icon[1], cursor[3]));
    }
    assert_eq!(phases, [(false, true, 0, 4, 31), (true, true, 4, 4, 0)].into());
}

#[test]
fn every_mode_is_restored_within_a_single_read() {
    let panel = panel("ks0074");
    let mut lcd = on!(panel, new, modules::KS0074);
    write!(lcd, "one\nдва\nthree\nfour").unwrap();
    lcd.flush().unwrap();
    let mut lines = Lines::NONE;
    for line in [Lines::FIRST, Lines::SECOND, Lines::THIRD, Lines::FOURTH] {
        lines = lines | line;
        lcd.send(Extended::ShiftLines(lines)).unwrap();
        lcd.send(Instruction::ShiftDisplay(Direction::Right)).unwrap();
    }
    lcd.send(Extended::ScrollLines(Lines::THIRD)).unwrap();
    lcd.send(Extended::Scroll { dots: 2 }).unwrap();
    lcd.send(Extended::Reverse(Switch::On)).unwrap();
    lcd.send(Extended::MirrorSegments(Switch::On)).unwrap();
    lcd.send(Extended::Icons { byte: 15, lit: 0b10101, blink: IconBlink::Steady }).unwrap();
    let expected = panel.glass();

    // This is the longest script that there is.
    panel.fail_after(0);
    assert!(lcd.send(Instruction::Raw(0)).is_err());
    panel.scramble(5);
    let mut byte = [0];
    lcd.read(Address::Icons { byte: 15 }, &mut byte).unwrap();
    assert_eq!(byte, [0b10101]);
    lcd.flush().unwrap();
    assert_eq!(panel.glass().icons(), expected.icons());
    panel.glass().assert_matches(expected);
    panel.assert_no_violations();
}

#[test]
fn punctuation_that_the_rom_may_lack_comes_from_cgram_with_ie_high_or_low() {
    for ie in [PinState::High, PinState::Low] {
        let panel = Emulator::new(Model::ks0074().with_ie_pin(ie));
        let mut lcd = on!(panel, new, modules::KS0074);
        for text in ["$@[\\]^_", "`{|}~°ü"] {
            write!(lcd, "\r{text}").unwrap();
            lcd.flush().unwrap();
            for (character, column) in text.chars().zip(0..) {
                assert_eq!(dots(&panel.glass(), at(column, 0)), font_glyph(character));
            }
        }
        panel.assert_no_violations();
    }
}

#[test]
fn the_six_dot_font_is_given_its_longer_times() {
    let panel = Emulator::new(Model::ks0073(16, 4).with_cell(emulator::CellSize::Dots6x8));
    let mut lcd = on!(panel, new, CharacterModule::<_, 16, 4>::ks0073_six_dot());
    write!(lcd, "\nAж").unwrap();
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(0, 1)), rom_glyph(A00, b'A'));
    assert_eq!(dots(&panel.glass(), at(1, 1)), font_glyph('ж'));
    panel.assert_no_violations();
}

//! The character ROMs, against their makers' charts.

use std::time::Duration;

use embedded_hal::i2c::I2c as _;
use monolcd::emulator::{Emulator, Frequency, Geometry, Glass, Model, Rom};

use crate::bus::Mcu;

fn showing(model: Model, codes: &[u8]) -> Mcu {
    let mcu = Mcu::new(model);
    mcu.commands(&[0x30, 0x0C, 0x01]);
    mcu.data(codes);
    mcu
}

fn text(model: Model, codes: &[u8]) -> String {
    showing(model, codes).lcd.glass().text()[0].trim_end().to_owned()
}

fn hd44780(rom: Rom) -> Model {
    Model::hd44780(Geometry::new(40, 1)).with_rom(rom)
}

#[test]
fn each_chart_has_its_characters() {
    assert_eq!(text(hd44780(Rom::A02), b"\xD7\xD8\xD9"), "×ΦÙ");
    assert_eq!(text(hd44780(Rom::Cyrillic), b"\xA8p\xB8\xB3e\xBF \xE0\xE6\xC7"), "Пpивeт Дщя");
    assert_eq!(text(hd44780(Rom::Cyrillic), b"\xCC\xD9\xDF\xEF\xFD\xFF\\"), "№↑·°§█\u{FFFD}");
    let ks0073 = b"\x1F$@[`{\x7F\x8F\x9F\xA0\xAF\xBE\xC4\xCE\xD5\xDF\xEF\xFA\xFB\xFF";
    assert_eq!(text(Model::ks0073(40, 1), ks0073), "█¤¡Ä¿äàµ∞@åß_~ƒ→ů[\\}");
}

#[test]
fn the_st7032_has_european_letters_around_a00s_katakana() {
    let lcd = Emulator::new(Model::st7032(Geometry::new(16, 1)));
    let mut i2c = lcd.native_i2c(Frequency::khz(100));
    let codes = b"\x40\x1E\x5C\x80\x9F\xB1\xE0\xEF\xF2\xFE";
    for write in [&b"\x00\x39\x56\x6C\x0C\x01"[..], codes] {
        lcd.wait(Duration::from_millis(40));
        i2c.write(0x3E, write).unwrap();
    }
    lcd.glass().assert_text(&["Ω¥Ç¿ｱáø°√"]);
}

#[test]
fn every_known_character_has_a_shape() {
    let chequered = Glass::from_art(&["#.#.#", ".#.#."].repeat(4));
    for model in [hd44780(Rom::Cyrillic), Model::ks0073(40, 1)] {
        for code in 0x10..=0xFF {
            let mcu = showing(model.clone(), &[code]);
            let known = !mcu.lcd.glass().text()[0].starts_with('\u{FFFD}');
            assert!(!known || mcu.area(0, 0, 5, 8) != chequered, "{code:02X}");
        }
    }
    showing(Model::ks0073(40, 1), &[0xD9]).assert_art(0, 0, &["##..."; 8]);
}

#[test]
fn a_table_of_ones_own_lies_over_the_rom() {
    let mcu = showing(hd44780(Rom::A00).with_rom_characters(0xFE, "Г龍"), b"\xFE\xFF\xDF");
    mcu.assert_text(&["Г龍°"]);
    mcu.assert_art(0, 0, &["######.#.#", "#.....#.#."]);
}

#[test]
#[should_panic(expected = "0x10 to 0xFF")]
fn a_table_must_fit_the_rom() {
    let _ = Model::hy_1602h().with_rom_characters(0xFF, "ab");
}

use monolcd::{CellFont, CharacterController, Icon, fonts::cgram, hd44780::Rom};

use crate::rig::*;

#[test]
fn every_cell_of_every_geometry_is_right_and_text_wraps_by_visible_rows() {
    macro_rules! check {
        ($($model:expr => $module:expr),* $(,)?) => {$({
            let panel = Emulator::new($model);
            let size = panel.glass().size();
            let (columns, rows) = (size.width as usize / 5, size.height as usize / 8);
            let alphabet = ('A'..='Z').chain('a'..='z').chain('1'..='9').cycle();
            let text: String = alphabet.take(columns * rows + 5).collect();
            let mut lcd = on!(panel, new, $module);
            lcd.write_str(&text).unwrap();
            lcd.flush().unwrap();
            let expected: Vec<_> = (0..rows).map(|row| &text[row * columns..][..columns]).collect();
            panel.glass().assert_text(&expected);
            panel.assert_no_violations();
            assert_eq!(panel.warnings(), []);
        })*};
    }
    let named = |name: &str| name.parse::<Model>().unwrap();
    let own = emulator::Geometry::from_row_starts(16, &[0x00, 0x40, 0x14, 0x54]);
    check!(
        named("hd44780-8x1") => modules::HD44780_8X1,
        named("hd44780-16x1") => modules::HD44780_16X1,
        named("hd44780-16x1-split") => modules::HD44780_16X1_SPLIT,
        named("hd44780-8x2") => modules::HD44780_8X2,
        named("hy-1602h") => modules::HY_1602H,
        named("hd44780-20x2") => modules::HD44780_20X2,
        named("hd44780-24x2") => modules::HD44780_24X2,
        named("hd44780-40x2") => modules::HD44780_40X2,
        named("hd44780-16x4") => modules::HD44780_16X4,
        named("hd44780-20x4") => modules::HD44780_20X4,
        named("hd44780-40x4") => modules::HD44780_40X4,
        named("hd44780-80x1") => CharacterModule::<_, 80, 1>::hd44780(),
        named("hd44780-27x4") => CharacterModule::<_, 27, 4>::hd44780_dual(),
        Model::hd44780(own) => modules::HD44780_16X4.with_row_starts([0x00, 0x40, 0x14, 0x54]),
        named("ks0074") => modules::KS0074,
        named("ks0073-24x2") => CharacterModule::<_, 24, 2>::ks0073(),
        named("ks0073-24x1") => CharacterModule::<_, 24, 1>::ks0073(),
    );
}

#[test]
fn rows_that_overlap_or_leave_ddram_are_an_error() {
    for starts in [[0x00, 0x0F], [0x00, 0x19], [0x00, 0x80], [0xFF, 0x00]] {
        let panel = panel("hy-1602h");
        let mut lcd = on!(panel, new, modules::HY_1602H.with_row_starts(starts));
        lcd.set_cursor(Cursor::Blink);
        assert_eq!(lcd.flush(), Err(Error::OutOfRange));
        assert_eq!(sent(&panel), "");
    }
}

#[test]
fn degrees_umlauts_cyrillic_and_a_backslash_just_work_on_a00() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    write!(lcd, "{}°C Grüße\nПривет C:\\~", 25).unwrap();
    lcd.flush().unwrap();
    let glass = panel.glass();
    assert_eq!(glass.codes()[0][..8], *b"25\xDFC Gr\xF5");
    assert_eq!([glass.codes()[1][1], glass.codes()[1][4]], *b"pe");
    let from_cgram =
        [(8, 0, 'ß'), (0, 1, 'П'), (2, 1, 'и'), (3, 1, 'в'), (5, 1, 'т'), (10, 1, '~')];
    for (column, row, character) in from_cgram {
        assert_eq!(dots(&glass, at(column, row)), font_glyph(character), "{character}");
    }
    assert_eq!(dots(&glass, at(9, 1)), font_glyph('\\'));
    assert_eq!(lcd.replaced(), 0);
    panel.assert_no_violations();
}

/// The emulator has its own reading of the datasheet's charts.
#[test]
fn every_character_of_each_rom_comes_from_the_rom() {
    fn check<C: CharacterController>(model: Model, module: CharacterModule<C, 20, 4>) {
        let panel = Emulator::new(model);
        let mut lcd = on!(panel, new, module.with_fonts(&[]));
        for code in 0x10..=0xFF {
            lcd.send(Instruction::Raw(0x81)).unwrap();
            lcd.send(Instruction::Data(code)).unwrap();
            let character = panel.glass().text()[0].chars().nth(1).unwrap();
            if matches!(character, '\u{FFFD}' | '‖') {
                continue;
            }
            write!(lcd, "\r{character}").unwrap();
            lcd.flush().unwrap();
            assert!(panel.glass().text()[0].starts_with(character), "{character} {code:02X}");
        }
    }
    for (rom, emulated) in [
        (Rom::A00, emulator::Rom::A00),
        (Rom::A02, emulator::Rom::A02),
        (Rom::Cyrillic, emulator::Rom::Cyrillic),
    ] {
        let model = Model::hd44780(emulator::Geometry::new(20, 4));
        check(model.with_rom(emulated), modules::HD44780_20X4.with_rom(rom));
    }
    check(Model::ks0074().with_rom(emulator::Rom::Ks0073), modules::KS0074.with_rom(Rom::Ks0073));
}

#[test]
fn look_alikes_and_katakana_use_the_rom() {
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, new, modules::HD44780_20X4.with_fonts(&[]));
    write!(lcd, "АВЕКМНОРСТХаеорсух\nΑΒΕΖΗΙΚΜΝΟΡΤΥΧο\nμ\u{2126}−’\nガラス・パネル、ヴァン")
        .unwrap();
    lcd.flush().unwrap();
    // The emulator reads the semi-voicing mark as a degree sign.
    panel.glass().assert_text(&["ABEKMHOPCTXaeopcyx", "ABEZHIKMNOPTYXo", "µΩ-'", "ｶﾞﾗｽ･ﾊ°ﾈﾙ､ｳﾞｧﾝ"]);
    assert_eq!(lcd.replaced(), 0);
}

#[test]
fn every_half_width_katakana_is_reached_from_its_full_width_form() {
    let full = "ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン";
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, new, modules::HD44780_20X4);
    lcd.write_str(full).unwrap();
    lcd.flush().unwrap();
    assert_eq!(panel.glass().codes().concat()[..56], (0xA6..=0xDD).collect::<Vec<u8>>());
}

#[test]
fn a02_lacks_some_latin_1_characters_and_font_letters_join_its_baseline() {
    let panel = Emulator::new(Model::hy_1602h().with_rom(emulator::Rom::A02));
    let mut lcd = on!(panel, new, modules::HY_1602H.with_rom(Rom::A02));
    write!(lcd, "¨¬¯´¸█Ø\nnи\\~°ÿ").unwrap();
    lcd.flush().unwrap();
    let glass = panel.glass();
    assert!(glass.codes()[0][..7].iter().all(|&code| code < 8));
    assert_eq!(glass.codes()[1][2..6], *b"\\~\xB0\xFF");
    let lowest_row = |column| dots(&glass, at(column, 1)).iter().rposition(|&row| row != 0);
    assert_eq!((lowest_row(0), lowest_row(1)), (Some(7), Some(7)));
}

#[test]
fn a_character_with_no_glyph_is_replaced_and_counted() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H.with_fonts(&[]));
    write!(lcd, "a\\漢\u{0}\u{10FFFF}\u{FE0F}z").unwrap();
    assert_eq!(lcd.replaced(), 4);
    lcd.flush().unwrap();
    panel.glass().assert_text(&["a????z", ""]);
    lcd.clear_text();
    assert_eq!(lcd.replaced(), 0);
}

#[test]
fn a_ninth_glyph_is_replaced_and_evicts_none_that_is_visible() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    write!(lcd, "\nбгджзийлбгд").unwrap();
    lcd.flush().unwrap();
    let before = panel.glass();
    assert_eq!(lcd.replaced(), 0, "equal glyphs share a slot");

    lcd.set_position(at(0, 0));
    write!(lcd, "яя").unwrap();
    sent(&panel);
    lcd.flush().unwrap();
    assert_eq!(sent(&panel), "80 d3F d3F");
    assert_eq!(lcd.replaced(), 2);
    assert_eq!(panel.glass().codes()[1], before.codes()[1]);

    lcd.set_position(at(7, 1));
    write!(lcd, " ").unwrap();
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(1, 0)), font_glyph('я'), "it gets the next free slot");
}

#[test]
fn eight_glyphs_can_be_overwritten_by_eight_others() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    for text in ["бгджзийлбг", "фцчшщъыь", "лйизждгб"] {
        write!(lcd, "\r{text:10}").unwrap();
        lcd.flush().unwrap();
        for (character, column) in text.chars().zip(0..) {
            assert_eq!(dots(&panel.glass(), at(column, 0)), font_glyph(character));
        }
    }
}

#[test]
fn icons_from_literals_and_from_a_bmp_mix_with_text() {
    const BELL: Rows = [4, 14, 14, 14, 31, 0, 4, 0];
    const ICONS: &[Icon] = &[Icon::new('🔔', BELL), Icon::new('0', [14, 17, 17, 17, 17, 17, 14])];
    static FONTS: &[&CellFont] = &[&cgram::FONT_5X10, &cgram::LOGO, &cgram::FONT_5X8];
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H.with_icons(ICONS).with_fonts(FONTS));
    write!(lcd, "{}70\u{E001}ж", ICONS[0]).unwrap();
    lcd.flush().unwrap();
    let glass = panel.glass();
    assert_eq!(dots(&glass, at(0, 0)), BELL);
    assert_eq!(glass.codes()[0][1], b'7');
    assert_eq!(dots(&glass, at(2, 0)), [14, 17, 17, 17, 17, 17, 14, 0], "an icon beats the ROM");
    assert_eq!(dots(&glass, at(3, 0)), cgram::LOGO.glyph('\u{E001}').unwrap());
    assert_eq!(dots(&glass, at(4, 0)), font_glyph('ж'), "too tall a font is passed over");
}

#[test]
fn the_5x10_font_has_descenders_and_four_slots() {
    let model = "hd44780-16x1".parse::<Model>().unwrap().with_cell(emulator::CellSize::Dots5x11);
    let panel = Emulator::new(model);
    let module = CharacterModule::<_, 16, 1>::hd44780_5x10();
    let mut lcd = CharacterLcd::new(module, panel.hd44780_pins(panel.data8()), panel.delay());
    write!(lcd, "gjpqyдцфжç").unwrap();
    lcd.flush().unwrap();
    assert!(sent(&panel).starts_with("34 34 34 34 08 01 06 0C"));
    let glass = panel.glass();
    assert_eq!(glass.codes()[0][..5], [0xE7, 0xEA, 0xF0, 0xF1, 0xF9]);
    for (character, column) in "дцфж".chars().zip(5..) {
        let expected = [cgram::FONT_5X10.glyph(character).unwrap(), &[0]].concat();
        assert_eq!(dots(&glass, at(column, 0)), expected);
    }
    assert_eq!((glass.codes()[0][9], lcd.replaced()), (b'c', 1));
}

#[test]
fn newlines_positions_and_direction_place_text() {
    let panel = panel("hd44780-16x4");
    let mut lcd = on!(panel, new, modules::HD44780_16X4);
    write!(lcd, "a full first row\nxxcond\rse").unwrap();
    assert_eq!(lcd.position(), at(2, 1));
    lcd.set_direction(Direction::Left);
    lcd.set_position(at(2, 2));
    write!(lcd, "12345").unwrap();
    for position in [at(255, 255), at(0, 4), at(16, 3)] {
        lcd.set_position(position);
        write!(lcd, "off\nthe glass").unwrap();
    }
    lcd.flush().unwrap();
    panel.glass().assert_text(&["a full first row", "second", "321", "              54"]);
}

#[test]
fn the_cursor_survives_an_upload() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    lcd.set_cursor(Cursor::Underline);
    write!(lcd, "\nж").unwrap();
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(1, 1)), [0, 0, 0, 0, 0, 0, 0, 31]);
    write!(lcd, "ok").unwrap();
    lcd.flush().unwrap();
    assert_eq!(panel.glass().codes()[1][1..3], *b"ok");
    assert_eq!(dots(&panel.glass(), at(3, 1))[7], 31);
}

#[test]
fn a_40x4_panel_has_one_cursor_and_eight_slots_in_each_half() {
    let panel = panel("hd44780-40x4");
    let mut lcd = on!(panel, new, modules::HD44780_40X4);
    lcd.set_cursor(Cursor::Underline);
    for position in [at(3, 1), at(39, 3), at(0, 0)] {
        lcd.set_position(position);
        lcd.flush().unwrap();
        let mut expected = Glass::new(Size::new(200, 32));
        draw_tile(&mut expected, position, [0, 0, 0, 0, 0, 0, 0, 31]);
        panel.glass().assert_matches(expected);
    }
    write!(lcd, "бгджзийл\n\nфцчшщъыь").unwrap();
    lcd.flush().unwrap();
    assert_eq!(lcd.replaced(), 0);
    assert_eq!(dots(&panel.glass(), at(7, 0)), font_glyph('л'));
    assert_eq!(dots(&panel.glass(), at(7, 2)), font_glyph('ь'));
}

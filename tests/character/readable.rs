//! Text that stays readable, whatever the ROM and the slots allow.

use monolcd::{Flush, hd44780::Rom};

use crate::rig::*;

/// The glass of a 20x4 panel with ROM A00, and how many cells were replaced.
fn show(module: CharacterModule<Hd44780, 20, 4>, text: &str) -> (Glass, usize) {
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, new, module);
    lcd.write_str(text).unwrap();
    lcd.flush().unwrap();
    (panel.glass(), lcd.replaced())
}

#[test]
fn with_no_font_letters_lose_their_accents_or_change_case() {
    let (glass, replaced) =
        show(modules::HD44780_20X4.with_fonts(&[]), "Žluťoučký kůň Łódź\nÜber Ğİș Ångström\nтекст");
    glass.assert_text(&["Zlutoucky kun Lodz", "Uber GIs Angström", "TeKcT", ""]);
    assert_eq!(replaced, 9 + 5 + 3);
}

#[test]
fn slots_go_to_the_letters_that_have_no_stand_in() {
    let (glass, replaced) = show(modules::HD44780_20X4, "áčďéěíňóřšť\nжфщэюя");
    for (letter, column) in "жфщэюя".chars().zip(0..) {
        assert_eq!(dots(&glass, at(column, 1)), font_glyph(letter));
    }
    assert_eq!(glass.text()[0].trim_end(), "\u{FFFD}\u{FFFD}deeinorst");
    assert_eq!(replaced, 9);
}

#[test]
fn ordinary_russian_and_czech_lose_no_letter() {
    for text in [
        "Температура воздуха\nВлажность в комнате\nДавление растёт",
        "Выберите режим\nНагрев включён\nОшибка датчика",
        "Příliš žluťoučký kůň\núpěl ďábelské ódy",
    ] {
        let (glass, replaced) = show(modules::HD44780_20X4, text);
        assert!(replaced > 0 && !glass.text().concat().contains('?'), "{glass}");
    }
}

#[test]
fn a_letter_without_a_slot_borrows_its_other_cases() {
    let (glass, _) = show(modules::HD44780_20X4, "жфщэюяцлЖ");
    assert_eq!(dots(&glass, at(8, 0)), font_glyph('ж'));
}

#[test]
fn accents_combine_and_take_no_cell() {
    for (decomposed, composed) in [
        ("Cafe\u{301}! U\u{308}u\u{308} и\u{306} Z\u{30C}", "Café! Üü й Ž"),
        ("at the end of a row e\u{301}x", "at the end of a row éx"),
        ("the row's last one:e\u{301}x", "the row's last one:éx"),
        ("\u{301}x\u{301}\n\u{308}u\u{FE0F}\u{200D}a\tb", "x\nua b"),
        ("カ\u{3099}", "ガ"),
    ] {
        assert_eq!(show(modules::HD44780_20X4, decomposed), show(modules::HD44780_20X4, composed));
    }
}

#[test]
fn the_cyrillic_rom_needs_no_slot_for_russian() {
    let panel = Emulator::new(Model::hy_1602h().with_rom(emulator::Rom::Cyrillic));
    let mut lcd = on!(panel, new, modules::HY_1602H.with_rom(Rom::Cyrillic).with_fonts(&[]));
    write!(lcd, "Съешь ещё этих\nбулок, 25°C").unwrap();
    lcd.flush().unwrap();
    // The codes of the LiquidCrystalRus library.
    assert_eq!(panel.glass().codes()[0][..9], *b"C\xC2e\xC1\xC4 e\xE6\xB5");
    assert_eq!(lcd.replaced(), 0);
}

#[test]
fn the_ks0073s_rom_has_the_codes_that_lcdproc_uses() {
    let panel = Emulator::new(Model::ks0074().with_rom(emulator::Rom::Ks0073));
    let mut lcd = on!(panel, new, modules::KS0074.with_rom(Rom::Ks0073).with_fonts(&[]));
    write!(lcd, "[_}}£°½ÄÉØßçý").unwrap();
    lcd.flush().unwrap();
    let expected = [250, 196, 255, 161, 128, 138, 91, 191, 171, 190, 200, 235];
    assert_eq!(panel.glass().codes()[0][..12], expected);
}

#[test]
fn a_table_of_ones_own_decides_the_codes() {
    let module = modules::HD44780_20X4.with_rom_table(|character| match character {
        'a'..='z' | ' ' => Some(character as u8),
        'א' => Some(0xA0),
        '🙂' => Some(0xF0),
        'ж' => Some(3),
        _ => None,
    });
    let (glass, replaced) = show(module, "aא🙂оAж");
    assert_eq!((&glass.codes()[0][..4], replaced), (&b"a\xA0\xF0o"[..], 0));
    assert_eq!(dots(&glass, at(4, 0)), font_glyph('A'));
    assert_eq!(dots(&glass, at(5, 0)), font_glyph('ж'), "a table cannot point into CGRAM");
}

#[test]
fn raw_codes_and_defined_glyphs_survive_a_recovery() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H.with_fonts(&[]));
    lcd.write_code(0xF7);
    write!(lcd, "{}\x01", Slot::S5).unwrap();
    for number in [1, 2] {
        lcd.define_glyph(Slot::S5, tile(number));
        lcd.flush().unwrap();
        assert_eq!(dots(&panel.glass(), at(1, 0)), tile(number));
        panel.scramble(number.into());
        lcd.recover().unwrap();
        assert_eq!(dots(&panel.glass(), at(1, 0)), tile(number));
        assert_eq!((&panel.glass().codes()[0][..3], lcd.replaced()), (&[0xF7, 5, b'?'][..], 1));
    }
}

#[test]
fn a_defined_glyph_keeps_its_slot_until_it_is_released() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    write!(lcd, "жфщэюяцл\x02").unwrap();
    lcd.flush().unwrap();
    lcd.define_glyph(Slot::S2, tile(1));
    lcd.flush().unwrap();
    assert_eq!((dots(&panel.glass(), at(8, 0)), lcd.replaced()), (tile(1).to_vec(), 1));
    draw_tile(&mut lcd, at(0, 1), tile(2));
    assert_eq!(lcd.flush(), Err(Error::TooManyTiles { needed: 10, slots: 8 }));

    lcd.clear(BinaryColor::Off).unwrap();
    lcd.release_glyph(Slot::S2);
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(2, 0)), font_glyph('щ'));
    assert_eq!(panel.glass().codes()[0][8], b'?');
}

#[test]
fn text_wraps_is_cut_or_scrolls() {
    for (wrap, expected) in [
        (Wrap::Rows, ["one", "two is l"]),
        (Wrap::Cut, ["one", "two is l"]),
        (Wrap::Scroll, ["onger", "three"]),
    ] {
        let panel = panel("hd44780-8x2");
        let mut lcd = on!(panel, new, modules::HD44780_8X2);
        lcd.set_wrap(wrap);
        writeln!(lcd, "one\ntwo is longer\nthree").unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&expected);

        lcd.clear_text();
        write!(lcd, "too long a\u{301}\nnext").unwrap();
        lcd.flush().unwrap();
        assert_eq!(panel.glass().text()[0] == "too long", wrap != Wrap::Scroll);
        assert_eq!(panel.glass().text()[1] == "next    ", wrap != Wrap::Rows);
    }
}

#[test]
fn generic_code_can_write_and_flush_and_so_can_ufmt() {
    fn greet(lcd: &mut (impl Flush + Write)) -> Result<(), Error> {
        write!(lcd, "{}°C", 25)?;
        lcd.flush()
    }
    let panel = panel("hd44780-16x2");
    let mut lcd: monolcd::Lcd16x2<_, _> = on!(panel, new, modules::HD44780_16X2);
    let Ok(()) = ufmt::uwrite!(lcd, "{}% ", 60_u8);
    greet(&mut lcd).unwrap();
    panel.glass().assert_text(&["60% 25°C", ""]);
}

#[test]
fn a_flush_can_move_between_threads() {
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};
    struct Nothing;
    impl i2c::ErrorType for Nothing {
        type Error = i2c::ErrorKind;
    }
    impl I2c for Nothing {
        async fn transaction(
            &mut self,
            _: u8,
            _: &mut [i2c::Operation<'_>],
        ) -> Result<(), Self::Error> {
            Ok(())
        }
    }
    impl DelayNs for Nothing {
        async fn delay_ns(&mut self, _: u32) {}
    }
    let bus = hd44780::Backpack::new(Nothing, 0x27, hd44780::PinMap::PCF8574, ClockRate::UNKNOWN);
    let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, Nothing);
    let task = async move { lcd.flush_async().await.and(lcd.send_async(Instruction::Home).await) };
    assert_eq!(std::thread::spawn(|| pollster::block_on(task)).join().unwrap(), Ok(()));
}

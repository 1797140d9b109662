use pollster::block_on;

use crate::rig::*;

#[test]
fn every_bus_shows_the_same_blocking_and_async() {
    for_each_bus!(|model, module, bus| {
        let (a, b) = (Emulator::new(model.clone()), Emulator::new(model));
        let mut lcd = RomLcd::new(module, bus(&a), a.delay());
        lcd.write_str("gone").unwrap();
        lcd.clear().unwrap();
        lcd.write_str("one\nxwo\rt").unwrap();
        lcd.define_glyph(Slot::S3, tile(4)).unwrap();
        lcd.set_cursor(Cursor::Underline).unwrap();
        lcd.set_position(at(2, 3)).unwrap();
        lcd.write_code(3).unwrap();
        lcd.set_backlight(Switch::Off).unwrap();

        let mut lcd = RomLcd::new(module, bus(&b), b.delay());
        block_on(async {
            lcd.write_str_async("gone").await?;
            lcd.clear_async().await?;
            lcd.write_str_async("one\nxwo\rt").await?;
            lcd.define_glyph_async(Slot::S3, tile(4)).await?;
            lcd.set_cursor_async(Cursor::Underline).await?;
            lcd.set_position_async(at(2, 3)).await?;
            lcd.write_code_async(3).await?;
            lcd.set_backlight_async(Switch::Off).await
        })
        .unwrap();
        assert_eq!((a.take_log(), a.steps()), (b.take_log(), b.steps()));
        let glass = b.glass();
        assert_eq!([&glass.codes()[0][..4], &glass.codes()[1][..4]], [b"one ", b"two "]);
        assert_eq!(dots(&glass, at(2, 3)), tile(4));
        assert_eq!((dots(&glass, at(3, 3))[7], dots(&glass, at(1, 1))[7]), (31, 0));
        b.assert_no_violations();
    });
}

#[test]
fn text_comes_from_the_rom_and_follows_the_visible_cells() {
    let panel = panel("hd44780-16x1-split");
    let bus = panel.hd44780_pins(panel.data4());
    let mut lcd = RomLcd::new(modules::HD44780_16X1_SPLIT, bus, panel.delay());
    write!(lcd, "{}°C\tgrün ж\\ and more", 25).unwrap();
    panel.glass().assert_text(&["25°C grün ?? and"]);
    assert_eq!(lcd.position(), at(5, 1));
}

#[test]
fn errors_reach_the_caller_through_write() {
    let panel = panel("hy-1602h");
    let mut lcd = RomLcd::new(modules::HY_1602H, panel.hd44780_backpack(), panel.delay());
    panel.fail_after(0);
    assert!(matches!(write!(lcd, "{}", 1), Err(Error::I2c(_))));
    ufmt::uwrite!(lcd, "{}", 2_u8).unwrap();
    panel.glass().assert_text(&["2", ""]);

    let (bus, delay) = lcd.release();
    let mut tall = RomLcd::new(CharacterModule::<_, 16, 1>::hd44780_5x10(), bus, delay);
    assert_eq!(tall.define_glyph(Slot::S4, [0; 11]), Err(Error::OutOfRange));
    let (bus, delay) = tall.release();
    let overlapping = modules::HY_1602H.with_row_starts([0, 1]);
    assert_eq!(RomLcd::new(overlapping, bus, delay).init(), Err(Error::OutOfRange));
}

#[test]
fn taking_over_keeps_the_text_and_the_glyphs() {
    for_each_bus!(|model, module, bus| {
        let panel = Emulator::new(model);
        let mut loader = RomLcd::new(module, bus(&panel), panel.delay());
        loader.define_glyph(Slot::S0, tile(2)).unwrap();
        loader.write_str("0 C\n\n\n\0").unwrap();
        for digit in [b'1', b'2'] {
            let mut lcd = RomLcd::new(module, bus(&panel), panel.delay());
            let start = panel.now();
            if digit == b'1' { lcd.take_over() } else { block_on(lcd.take_over_async()) }.unwrap();
            assert!(panel.now() - start < Duration::from_millis(30));
            lcd.write_code(digit).unwrap();
            assert_eq!(panel.glass().codes()[0][..3], [digit, b' ', b'C']);
            assert_eq!(dots(&panel.glass(), at(0, 3)), tile(2));
        }
        panel.assert_no_violations();
    });
}

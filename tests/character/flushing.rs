use crate::rig::*;

#[test]
fn only_changed_cells_are_sent() {
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, new, modules::HD44780_20X4);
    let mut show = |text| {
        lcd.clear_text();
        lcd.write_str(text).unwrap();
        lcd.flush().unwrap();
        sent(&panel)
    };
    show("21.5°C ж\n\n\n10:59");
    assert_eq!(show("21.5°C ж\n\n\n10:59"), "");
    assert_eq!(show("21.6°C ж\n\n\n11:00"), "83 d36 D5 d31 D7 d30 d30");
    assert_eq!(show("21.6°C ж           a\n\nb\n11:00"), "93 d61 d62", "row 2 continues row 0");
    assert_eq!(show("21.6°C             a\n\nb\n11:00"), "87 d20");
    assert_eq!(show("21.6°C  ж          a\n\nb\n11:00"), "88 d00", "CGRAM still has it");
}

#[test]
fn only_changed_glyph_rows_are_sent() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    lcd.init().unwrap();
    let mut show = |rows| {
        sent(&panel);
        draw_tile(&mut lcd, at(2, 1), rows);
        lcd.flush().unwrap();
        sent(&panel)
    };
    assert_eq!(show([1, 2, 3, 4, 5, 6, 7, 8]), "40 d01 d02 d03 d04 d05 d06 d07 d08 C2 d00");
    assert_eq!(show([1, 2, 3, 4, 5, 6, 7, 9]), "48 d01 d02 d03 d04 d05 d06 d07 d09 C2 d01");
    assert_eq!(show([1, 9, 9, 4, 5, 6, 9, 8]), "41 d09 d09 46 d09 C2 d00");
}

#[test]
fn one_free_slot_is_enough_to_change_every_glyph_without_a_flash() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    (0..7).for_each(|column| draw_tile(&mut lcd, at(column, 0), tile(column)));
    lcd.flush().unwrap();
    (0..7).for_each(|column| draw_tile(&mut lcd, at(column, 0), tile(7 + column)));
    let (result, film) = panel.film(|| lcd.flush());
    result.unwrap();
    for (glass, column) in film.iter().flat_map(|glass| (0..7).map(move |column| (glass, column))) {
        let shown = dots(glass, at(column, 0));
        assert!(shown == tile(column) || shown == tile(7 + column), "{glass}");
    }
    assert_eq!(dots(&panel.glass(), at(6, 0)), tile(13));
}

#[test]
fn with_no_free_slot_a_cell_goes_blank_and_never_shows_its_neighbours_glyph() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    let before = [0, 1, 2, 3, 4, 5, 6, 6, 7, 7];
    let after = [0, 1, 2, 3, 4, 5, 8, 9, 8, 9];
    (0..).zip(before).for_each(|(column, n)| draw_tile(&mut lcd, at(column, 0), tile(n)));
    lcd.flush().unwrap();
    (0..).zip(after).for_each(|(column, n)| draw_tile(&mut lcd, at(column, 0), tile(n)));
    let (result, film) = panel.film(|| lcd.flush());
    result.unwrap();
    for (column, (old, new)) in (0..).zip(before.into_iter().zip(after)) {
        for shown in film.iter().map(|glass| dots(glass, at(column, 0))) {
            let between = (0..8).all(|y| shown[y] == tile(old)[y] || shown[y] == tile(new)[y]);
            assert!(between || shown == [0; 8], "column {column}: {shown:?}");
        }
        assert_eq!(dots(&panel.glass(), at(column, 0)), tile(new));
    }
}

#[test]
fn a_budget_is_kept_on_every_bus() {
    for_each_bus!(|model, module, bus| {
        let (panel, whole) = (Emulator::new(model.clone()), Emulator::new(model));
        let mut lcd = CharacterLcd::new(module, bus(&panel), panel.delay());
        let mut reference = CharacterLcd::new(module, bus(&whole), whole.delay());
        lcd.init().unwrap();
        for (text, micros) in [("Привет, мир!\n1 2 3\nGrüße\nlast", 700), ("αж\n\n\nщ x", 2_000)]
        {
            lcd.write_str(text).unwrap();
            let (budget, mut calls) = (Duration::from_micros(micros), 0);
            loop {
                let start = panel.now();
                let progress = lcd.flush_for(budget).unwrap();
                assert!(panel.now() - start <= budget, "{:?}", panel.now() - start);
                calls += 1;
                if progress == Progress::Done {
                    break;
                }
            }
            assert!((2..80).contains(&calls), "{calls} calls");
            reference.write_str(text).unwrap();
            reference.flush().unwrap();
            panel.glass().assert_matches(whole.glass());
            lcd.clear_text();
            reference.clear_text();
        }
        panel.assert_no_violations();
    });
}

#[test]
fn a_corner_that_always_changes_does_not_starve_the_rest() {
    let panel = panel("hd44780-40x4");
    let mut lcd = on!(panel, drawable, modules::HD44780_40X4);
    write!(lcd, "\n\n\nstill").unwrap();
    for tick in 0..20 {
        draw_tile(&mut lcd, at(0, 0), tile(tick % 15));
        assert_eq!(lcd.flush_for(Duration::ZERO), Ok(Progress::Pending));
    }
    assert!(panel.glass().text()[3].starts_with("still"));
    assert!((0..15).any(|number| dots(&panel.glass(), at(0, 0)) == tile(number)));
}

#[test]
fn nothing_that_changes_on_every_call_holds_back_anything_else() {
    for budget in [Duration::ZERO, Duration::from_millis(1)] {
        let panel = panel("hd44780-16x2");
        let mut lcd =
            CharacterLcd::new(modules::HD44780_16X2, panel.hd44780_backpack(), panel.delay());
        for tick in 0..200 {
            lcd.define_glyph(Slot::S0, tile(tick % 15));
            lcd.set_position(at(0, 1));
            let state = if tick < 100 { "ok" } else { "ALARM" };
            write!(lcd, "{}{}{state}", tick % 10, Slot::S0).unwrap();
            lcd.set_cursor(if tick < 100 { Cursor::Hidden } else { Cursor::Underline });
            lcd.set_position(at(tick % 16, 0));
            lcd.flush_for(budget).unwrap();
        }
        assert!(panel.glass().text()[1].contains("\u{FFFD}ALARM"));
        assert!(sent(&panel).contains(" 0E "), "the cursor was never shown");
    }
}

#[test]
fn a_budget_is_kept_while_polling_and_after_a_clear() {
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, new, modules::HD44780_20X4);
    lcd.set_busy_polling(Duration::from_millis(30));
    write!(lcd, "{:x<80}", "").unwrap();
    lcd.send(Instruction::Clear).unwrap();
    for micros in [3_000, 1_000, 500] {
        let (start, budget) = (panel.now(), Duration::from_micros(micros));
        assert_eq!(lcd.flush_for(budget), Ok(Progress::Pending));
        assert!(panel.now() - start <= budget, "{:?}", panel.now() - start);
    }
}

#[test]
fn a_full_screen_takes_little_more_than_the_chips_own_time() {
    // 80 bytes at 59 µs and two addresses at 53, on one chip or on two at once. A byte's two
    // pulses add 1.45 µs.
    let floor = Duration::from_nanos(80 * 59_000 + 2 * 53_000 + 82 * 1_450);
    let (one, two) = (panel("hd44780-20x4"), panel("hd44780-40x4"));
    let mut small = on!(one, new, modules::HD44780_20X4);
    let mut large = on!(two, new, modules::HD44780_40X4);
    small.init().unwrap();
    large.init().unwrap();
    let starts = (one.now(), two.now());
    write!(small, "{:x<80}", "").unwrap();
    write!(large, "{:x<160}", "").unwrap();
    small.flush().unwrap();
    large.flush().unwrap();
    for (time, margin) in [(one.now() - starts.0, 1.05), (two.now() - starts.1, 1.16)] {
        assert!(time > floor.mul_f32(0.98) && time < floor.mul_f32(margin), "{time:?}");
    }
}

#[test]
fn text_needs_no_pixel_buffer() {
    type Text = CharacterLcd<Hd44780, (), (), 16, 2>;
    type Drawing = CharacterLcd<Hd44780, (), (), 16, 2, monolcd::Frame<monolcd::Row, 80, 16, 192>>;
    assert!(size_of::<Text>() + 192 <= size_of::<Drawing>());
}

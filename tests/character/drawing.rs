use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use monolcd::{Frame, Overflow, Rotation, Row, hd44780::Rom};

use crate::rig::*;

fn disc(x: i32, diameter: u32) -> impl Drawable<Color = BinaryColor, Output = ()> {
    Circle::new(Point::new(x, 0), diameter).into_styled(PrimitiveStyle::with_fill(BinaryColor::On))
}

#[test]
fn the_glass_shows_the_drawing() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    assert_eq!(lcd.size(), Size::new(80, 16));
    disc(31, 16).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_shows(|glass| disc(31, 16).draw(glass));

    lcd.frame_mut().set_rotation(Rotation::Deg180);
    lcd.clear(BinaryColor::Off).unwrap();
    disc(0, 16).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_shows(|glass| disc(64, 16).draw(glass));
    panel.assert_no_violations();
}

#[test]
fn coordinates_can_count_the_gaps() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable_with_gaps, modules::HY_1602H);
    assert_eq!(lcd.size(), Size::new(95, 17));
    disc(78, 17).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    let mut whole = Glass::new(lcd.size());
    disc(78, 17).draw(&mut whole).unwrap();
    let glass = panel.glass();
    for dot in glass.bounding_box().points() {
        let with_gaps = Point::new(dot.x + dot.x / 5, dot.y + dot.y / 8);
        assert_eq!(glass.is_lit(dot), whole.is_lit(with_gaps), "{dot}");
    }
}

#[test]
fn tall_and_six_dot_cells_can_be_drawn_on() {
    let model = "hd44780-8x1".parse::<Model>().unwrap().with_cell(emulator::CellSize::Dots5x11);
    let tall = Emulator::new(model);
    let frame = Frame::<Row, 40, 11, { Row::bytes(40, 11) }>::new();
    let module = CharacterModule::<_, 8, 1>::hd44780_5x10();
    let mut lcd = CharacterLcd::with_frame(module, frame, tall.hd44780_backpack(), tall.delay());
    disc(7, 11).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    tall.glass().assert_shows(|glass| disc(7, 11).draw(glass));

    let wide = Emulator::new(Model::ks0073(16, 4).with_cell(emulator::CellSize::Dots6x8));
    let frame = Frame::<Row, 96, 32, { Row::bytes(96, 32) }>::new();
    let module = CharacterModule::<_, 16, 4>::ks0073_six_dot();
    let mut lcd = CharacterLcd::with_frame(module, frame, wide.hd44780_backpack(), wide.delay());
    disc(77, 16).draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    wide.glass().assert_shows(|glass| disc(77, 16).draw(glass));
}

#[test]
fn a_tile_that_the_rom_has_takes_no_slot() {
    let roms = [(Rom::A00, emulator::Rom::A00, A00), (Rom::A02, emulator::Rom::A02, A02)];
    for (rom, emulated, patterns) in roms {
        let panel = Emulator::new("hd44780-16x4".parse::<Model>().unwrap().with_rom(emulated));
        let mut lcd = on!(panel, drawable, modules::HD44780_16X4.with_rom(rom));
        for first in [0x10, 0x50, 0x90, 0xC0] {
            let mut expected = Glass::new(lcd.size());
            for index in 0..64 {
                let (cell, rows) = (at(index % 16, index / 16), rom_glyph(patterns, first + index));
                draw_tile(&mut lcd, cell, rows);
                draw_tile(&mut expected, cell, rows);
            }
            lcd.flush().unwrap();
            panel.glass().assert_matches(expected);
            assert!(panel.glass().codes().concat().iter().all(|&code| code >= 0x10));
        }
    }
}

#[test]
fn too_many_tiles_give_the_count_and_leave_the_glass_as_it_was() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    (0..16).for_each(|column| draw_tile(&mut lcd, at(column, 0), tile(column % 8)));
    lcd.flush().unwrap();
    let before = panel.glass();
    sent(&panel);

    (0..6).for_each(|column| draw_tile(&mut lcd, at(column, 1), tile(8 + column % 3)));
    let error = Error::TooManyTiles { needed: 11, slots: 8 };
    assert_eq!(lcd.flush(), Err(error));
    assert_eq!(lcd.flush_for(Duration::from_secs(1)), Err(error));
    assert_eq!(error.to_string(), "the screen needs 11 custom glyphs, and the display has 8");
    assert_eq!(sent(&panel), "");

    panel.scramble(1);
    assert_eq!(lcd.recover(), Err(error));
    panel.glass().assert_matches(before);
    lcd.clear(BinaryColor::Off).unwrap();
    lcd.flush().unwrap();
    assert!(panel.glass().is_blank());
}

#[test]
fn each_cell_without_a_slot_can_show_its_nearest_glyph() {
    let distance =
        |a: &[u8], b: &[u8]| a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum::<u32>();
    let (panel, mut random) = (panel("hy-1602h"), Random(7));
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    lcd.set_overflow(Overflow::Nearest);
    for _ in 0..10 {
        let tiles: [Rows; 32] = [(); 32].map(|()| [(); 8].map(|()| random.below(32)));
        let cells = || (0..32).map(|index| (at(index % 16, index / 16), tiles[usize::from(index)]));
        cells().for_each(|(cell, rows)| draw_tile(&mut lcd, cell, rows));
        lcd.flush().unwrap();

        let glass = panel.glass();
        let shown: Vec<_> = cells().map(|(cell, _)| dots(&glass, cell)).collect();
        let glyphs = || shown.iter().map(Vec::as_slice).chain(A00.chunks(8).skip(0x20));
        for ((_, rows), shown) in cells().zip(&shown) {
            assert_eq!(Some(distance(&rows, shown)), glyphs().map(|g| distance(&rows, g)).min());
        }
        assert_eq!(shown.iter().zip(tiles).filter(|(shown, rows)| **shown == rows).count(), 8);
        assert_eq!(lcd.replaced(), 24);

        sent(&panel);
        cells().for_each(|(cell, rows)| draw_tile(&mut lcd, cell, rows));
        lcd.flush().unwrap();
        assert_eq!(sent(&panel), "", "the same drawing gets the same glyphs");
    }
}

#[test]
fn the_nearest_mode_spends_slots_on_text_and_then_on_the_commonest_tiles() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    lcd.set_overflow(Overflow::Nearest);
    (0..10).for_each(|column| draw_tile(&mut lcd, at(column, 0), tile(column)));
    (0..9).for_each(|column| draw_tile(&mut lcd, at(column, 1), tile(12)));
    lcd.set_position(at(9, 1));
    write!(lcd, "бгджзий").unwrap();
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(15, 1)), font_glyph('й'));
    assert_eq!(dots(&panel.glass(), at(0, 1)), tile(12));
}

#[test]
fn text_covers_a_drawing_and_a_space_does_not() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, drawable, modules::HY_1602H);
    lcd.clear(BinaryColor::On).unwrap();
    write!(lcd, "a b\u{A0}c").unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["a█b c███████████", "████████████████"]);
}

#[test]
fn drawing_off_the_glass_is_clipped() {
    let panel = panel("hd44780-20x4");
    let mut lcd = on!(panel, drawable, modules::HD44780_20X4);
    let far = [(i32::MAX, 0), (0, i32::MAX), (i32::MIN, i32::MIN), (100, 0), (0, 32), (-9, -9)];
    for corner in far.map(Point::from) {
        Pixel(corner, BinaryColor::On).draw(&mut lcd).unwrap();
        lcd.fill_solid(&Rectangle::new(corner, Size::new(9, 9)), BinaryColor::On).unwrap();
    }
    lcd.flush().unwrap();
    assert!(panel.glass().is_blank());
    let everything = Rectangle::new(Point::new(-5, -5), Size::new(u32::MAX, u32::MAX));
    lcd.fill_solid(&everything, BinaryColor::On).unwrap();
    lcd.flush().unwrap();
    assert_eq!(panel.glass().codes().concat(), [0xFF; 80]);
}

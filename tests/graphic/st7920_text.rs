//! The ST7920's text mode.

use std::{fmt::Write, sync::LazyLock, time::Duration};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use monolcd::{
    Cell, CellFont, Cursor, Direction, Frame, GraphicLcd, GraphicModule, Progress, RomText, Row,
    assets::{FontSource, Layout, Table},
    emulator::{Delay, Emulator, Model, Pin, Rom, Spi},
    memory::Shadowed,
    modules,
    st7920::{self, Instruction, St7920, TextLayer},
    table,
};

use crate::rig::written;

static GLYPHS: LazyLock<Table> = LazyLock::new(|| {
    let source = FontSource::new("fonts/spleen-8x16.bdf").layout(Layout::Cgram16x16);
    source.chars("ÄÖÜßéñ").convert().unwrap()
});
static FONT: LazyLock<CellFont> = LazyLock::new(|| CellFont::from_table(GLYPHS.bytes()).unwrap());
static FONTS: LazyLock<[&CellFont; 1]> = LazyLock::new(|| [&FONT]);

type Lcd = GraphicLcd<St7920<TextLayer>, st7920::Spi<Spi, Pin, Pin>, Delay, Shadowed<Frame<Row>>>;

fn ready(rom: Rom) -> (Emulator, Lcd) {
    let panel = Emulator::new(Model::nhd_12864ez().with_rom(rom));
    let module = modules::NHD_12864EZ.with_text(&*FONTS);
    let mut lcd = GraphicLcd::new(module, panel.st7920_spi(), panel.delay());
    lcd.init().unwrap();
    panel.take_log();
    (panel, lcd)
}

#[track_caller]
fn assert_glyph(panel: &Emulator, top_left: Point, character: char) {
    let image =
        embedded_graphics::image::ImageRaw::<BinaryColor>::new(FONT.glyph(character).unwrap(), 16);
    let cell = panel.glass().crop(Rectangle::new(top_left, Size::new(16, 16)));
    cell.assert_shows(|glass| image.draw(glass));
}

#[test]
fn text_wraps_by_visible_rows_and_only_changes_are_sent() {
    let (panel, mut lcd) = ready(Rom::Big5);
    write!(lcd.text_mut(), "0123456789abcdefsecond\nthird ♥→\nfourth\nlost").unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["0123456789abcdef", "second", "third ♥→", "fourth"]);

    panel.take_log();
    lcd.text_mut().clear_text();
    write!(lcd.text_mut(), "0123456789abcdefsecond\nthird ♥→\nFourth").unwrap();
    lcd.flush().unwrap();
    assert_eq!(written(&panel), "32 98 d:46 d:6F 36");
    panel.assert_no_violations();
}

#[test]
fn a_wide_panel_has_two_long_rows() {
    let panel = Emulator::new(Model::st7920(Size::new(192, 32)));
    let module = GraphicModule::<_, Frame<Row, 192, 32>>::st7920().with_text(&[]);
    let mut lcd = GraphicLcd::in_strips(module, panel.st7920_spi(), panel.delay());
    write!(lcd.text_mut(), "abcdefghijklmnopqrstuvwxyz°").unwrap();
    assert_eq!(lcd.text_mut().position(), Cell { column: 3, row: 1 });
    lcd.flush_with(|_| Ok(())).unwrap();
    panel.glass().assert_text(&["abcdefghijklmnopqrstuvwx", "yz?"]);
    assert_eq!(lcd.text_mut().replaced(), 1);
}

#[test]
fn chinese_text_starts_on_an_even_cell() {
    const BIG5: RomText = table!(RomText, b"MT\x01\0a\xA4\xA4\xA4\xE5b");
    const GB2312: RomText = table!(RomText, b"MT\x01\x01a\xD6\xD0\xCE\xC4b");
    for (rom, text) in [(Rom::Big5, BIG5), (Rom::Gb2312, GB2312)] {
        let (panel, mut lcd) = ready(rom);
        lcd.text_mut().write_rom(&text);
        lcd.flush().unwrap();
        panel.glass().assert_text(&["a 中文b", "", "", ""]);

        lcd.text_mut().set_position(Cell { column: 3, row: 0 });
        write!(lcd.text_mut(), "x").unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&["a  x文b", "", "", ""]);
    }
}

#[test]
fn four_glyphs_share_slots_and_a_fifth_is_reported() {
    let (panel, mut lcd) = ready(Rom::Big5);
    write!(lcd.text_mut(), "ÄÖÜßÄé").unwrap();
    lcd.flush().unwrap();
    assert_eq!(lcd.text_mut().replaced(), 1);
    for (character, x) in "ÄÖÜßÄ".chars().zip((0..).step_by(16)) {
        assert_glyph(&panel, Point::new(x, 0), character);
    }

    lcd.text_mut().set_position(Cell { column: 2, row: 0 });
    write!(lcd.text_mut(), "ñ").unwrap();
    lcd.flush().unwrap();
    assert_glyph(&panel, Point::new(16, 0), 'ñ');
    assert_glyph(&panel, Point::new(32, 0), 'Ü');
    panel.assert_no_violations();
}

#[test]
fn graphics_behind_text_and_line_reverse_both_invert_it() {
    let (panel, mut lcd) = ready(Rom::Big5);
    write!(lcd.text_mut(), "\nMenu").unwrap();
    lcd.flush().unwrap();
    let plain = panel.glass();
    let row = |top| Rectangle::new(Point::new(0, top), Size::new(128, 16));
    lcd.frame_mut().invert(&row(16));
    lcd.frame_mut().invert(&row(48));
    lcd.flush().unwrap();
    let reversed = panel.glass();
    assert!(row(16).points().all(|point| reversed.is_lit(point) != plain.is_lit(point)));
    lcd.send(Instruction::ReverseLine { line: 1 }).unwrap();
    panel.glass().assert_matches(plain);
}

#[test]
fn text_and_glyphs_survive_noise_errors_and_budgets_while_scrolled() {
    let (panel, mut lcd) = ready(Rom::Big5);
    lcd.send(Instruction::Scroll { rows: 16 }).unwrap();
    write!(lcd.text_mut(), "hidden\nÄß shown").unwrap();
    let budget = Duration::from_millis(2);
    loop {
        let start = panel.now();
        let progress = lcd.flush_for(budget).unwrap();
        assert!(panel.now() - start <= budget);
        if progress == Progress::Done {
            break;
        }
    }
    assert_glyph(&panel, Point::new(16, 0), 'ß');
    let expected = panel.glass();
    for seed in 0..10 {
        panel.scramble(seed);
        panel.fail_after(seed * 37);
        assert!(lcd.recover().is_err());
        lcd.flush().unwrap();
        panel.glass().assert_matches(expected.clone());
    }
    panel.assert_no_violations();
}

#[test]
fn invisible_characters_tabs_and_accents_are_as_on_a_character_module() {
    let (panel, mut lcd) = ready(Rom::Big5);
    write!(lcd.text_mut(), "\u{FEFF}A♥\u{FE0F}\u{A0}B\tC\nCafe\u{301}!\nz\u{30C}lutý\n\u{301}x")
        .unwrap();
    lcd.flush().unwrap();
    let rows = panel.glass().text();
    assert_eq!([0, 2, 3].map(|row| rows[row].trim_end()), ["A♥ B C", "zluty", "x"]);
    assert_glyph(&panel, Point::new(32, 16), 'é');
    assert_eq!(lcd.text_mut().replaced(), 2);
}

#[test]
fn the_cursor_marks_the_position_whatever_else_is_sent() {
    let (panel, mut lcd) = ready(Rom::Big5);
    let lit = || -> Vec<Point> {
        let glass = panel.glass();
        glass
            .bounding_box()
            .points()
            .filter(|&at| glass.is_lit(at) && at != Point::zero())
            .collect()
    };
    let assert_marks = |left, top| {
        let cell = Rectangle::new(Point::new(left, top), Size::new(16, 16));
        assert!(
            !lit().is_empty() && lit().iter().all(|&at| cell.contains(at)),
            "{}",
            panel.glass()
        );
    };
    lcd.send(Instruction::Cursor(Cursor::Underline)).unwrap();
    lcd.text_mut().set_position(Cell { column: 4, row: 1 });
    lcd.flush().unwrap();
    assert_marks(32, 16);

    let Ok(()) = Pixel(Point::zero(), BinaryColor::On).draw(&mut lcd);
    lcd.flush().unwrap();
    assert_marks(32, 16);
    lcd.text_mut().set_position(Cell { column: 15, row: 2 });
    panel.scramble(1);
    lcd.recover().unwrap();
    assert_marks(112, 32);
    panel.take_log();
    lcd.flush().unwrap();
    assert_eq!(written(&panel), "");

    lcd.text_mut().set_position(Cell { column: 0, row: 4 });
    lcd.flush().unwrap();
    assert_eq!(lit(), []);
    lcd.text_mut().set_position(Cell { column: 2, row: 0 });
    lcd.flush().unwrap();
    assert_marks(16, 0);
    lcd.text_mut().set_cursor(Cursor::Hidden);
    lcd.flush().unwrap();
    assert_eq!(lit(), []);
}

#[test]
fn text_graphics_and_glyphs_do_not_starve_each_other() {
    for budget in [0, 1_000, 3_000].map(Duration::from_micros) {
        let (panel, mut lcd) = ready(Rom::Big5);
        let Ok(()) = Pixel(Point::new(100, 60), BinaryColor::On).draw(&mut lcd);
        write!(lcd.text_mut(), "\n\nALARM ß").unwrap();
        for tick in 0..200 {
            lcd.frame_mut().invert(&Rectangle::new(Point::new(64, 0), Size::new(64, 4)));
            lcd.text_mut().set_position(Cell::default());
            write!(lcd.text_mut(), "{}{}", ["Ä", "Ö", "Ü", "é", "ñ"][tick % 5], tick % 10).unwrap();
            lcd.flush_for(budget).unwrap();
        }
        assert!(panel.glass().is_lit(Point::new(100, 60)));
        assert!(panel.glass().text()[2].starts_with("ALARM"));
        assert_glyph(&panel, Point::new(48, 32), 'ß');
    }
}

#[test]
fn a_shift_that_is_retried_after_an_error_counts_once() {
    let (panel, mut lcd) = ready(Rom::Big5);
    write!(lcd.text_mut(), "aabbccddeeffgghh").unwrap();
    lcd.flush().unwrap();
    for (cut, first) in [0, 2, 4, 6].into_iter().zip(["bb", "cc", "dd", "ee"]) {
        panel.fail_after(cut);
        while lcd.send(Instruction::ShiftDisplay(Direction::Left)).is_err() {}
        panel.clear_faults();
        lcd.flush().unwrap();
        assert!(panel.glass().text()[0].starts_with(first), "{:?}", panel.glass().text());
    }
}

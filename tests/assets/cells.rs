//! CGRAM glyphs.

use monolcd::CellFont;
use monolcd::assets::{FontSource, ImageSource, Layout, Table};

use crate::support::*;

fn rows(table: &Table, c: char) -> &[u8] {
    CellFont::from_table(table.bytes()).unwrap().glyph(c).unwrap()
}

#[test]
fn capitals_stand_on_the_roms_baseline() {
    // H as the HD44780's datasheet prints it.
    let h = [0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11, 0, 0, 0];
    for (layout, height) in [(Layout::Cgram5x8, 8), (Layout::Cgram5x10, 10), (Layout::Cgram6x8, 8)]
    {
        let table = fixed().chars("H").layout(layout).convert().unwrap();
        assert_eq!(rows(&table, 'H'), &h[..height]);
        assert_eq!(table.warnings().next(), None);
    }
}

#[test]
fn a_glyph_too_big_for_its_cell_is_named() {
    let cell = |source: FontSource| source.layout(Layout::Cgram5x8).convert();
    assert_fails(cell(fixed().chars("Hg")), &["6x10.bdf", "5x8 cell", "'g' (U+0067)", "smaller"]);
    assert_fails(cell(sans(8).chars("iW")), &["DejaVuSans.ttf", "5x8 cell", "'W' (U+0057)"]);
}

#[test]
fn a_moved_baseline_is_a_warning() {
    let table = fixed().chars("HÉ").layout(Layout::Cgram5x8).convert().unwrap();
    assert_eq!(rows(&table, 'H'), [0, 0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11]);
    assert_warns(&table, &["1 dot lower", "'É' (U+00C9)"]);
}

#[test]
fn a_narrow_glyph_is_centred() {
    let scratch = Scratch::new();
    let source = scratch.font("i.bdf", bdf(&[(105, 2, 0, "#")])).chars("i");
    assert_eq!(
        rows(&source.layout(Layout::Cgram5x8).convert().unwrap(), 'i'),
        [0, 0, 0, 0, 0, 0, 0b00100, 0]
    );
}

#[test]
fn an_st7920_glyph_is_sixteen_words_high_byte_first() {
    let scratch = Scratch::new();
    let art = format!("#........#...... {} ...............#", "................ ".repeat(14));
    let mut expected = [0; 32];
    (expected[0], expected[1], expected[31]) = (0x80, 0x40, 0x01);

    let font = scratch.font("wide.bdf", bdf(&[(0x4e2d, 16, 2, &art)])).chars("中");
    assert_eq!(rows(&font.layout(Layout::Cgram16x16).convert().unwrap(), '中'), expected);
    let image = ImageSource::new(scratch.file("icon.pgm", picture(&art)));
    assert_eq!(rows(&image.layout(Layout::Cgram16x16).convert().unwrap(), '\u{e000}'), expected);
}

#[test]
fn an_image_is_cut_into_cells_in_reading_order() {
    let scratch = Scratch::new();
    let image = ImageSource::new(
        scratch.file("icons.pgm", picture(&format!("#.....# {} ....##.", "....... ".repeat(7)))),
    );
    let table = image.layout(Layout::Cgram5x8).convert().unwrap();
    let first_rows: Vec<u8> = ('\u{e000}'..='\u{e003}').map(|c| rows(&table, c)[0]).collect();
    assert_eq!(first_rows, [0b10000, 0b01000, 0b00001, 0b10000]);
    assert_eq!(CellFont::from_table(table.bytes()).unwrap().glyph('\u{e004}'), None);
}

#[test]
fn a_sheets_cells_stay_as_drawn() {
    let scratch = Scratch::new();
    let image = ImageSource::new(
        scratch.file("icon.pgm", picture(&format!("{} #.....", "...... ".repeat(7)))),
    );
    let table =
        FontSource::sheet(image, 6, 8).chars("♥").layout(Layout::Cgram6x8).convert().unwrap();
    assert_eq!(rows(&table, '♥'), [0, 0, 0, 0, 0, 0, 0, 0b100000]);
}

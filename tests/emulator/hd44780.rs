use embedded_graphics::prelude::*;
use monolcd::emulator::{CellSize, Geometry, Line, Model, Rom, WarningKind};

use crate::bus::Mcu;

fn ready(model: Model, function_set: u8) -> Mcu {
    let mcu = Mcu::new(model);
    mcu.commands(&[0x30, 0x30, 0x30, function_set, 0x0C, 0x01, 0x06]);
    mcu
}

/// Figure 24, initialisation by instruction on a 4-bit bus.
fn init_four_bit(mcu: &mut Mcu) {
    mcu.four_bit = true;
    for nibble in [0x30, 0x30, 0x30, 0x20] {
        mcu.strobe(false, nibble);
        mcu.wait(4_100_000);
    }
    mcu.commands(&[0x28, 0x08, 0x01, 0x06, 0x0C]);
}

#[test]
fn table_13_two_lines_with_a_shift() {
    let mcu = Mcu::new(Model::hd44780(Geometry::new(8, 2)));
    mcu.commands(&[0x38, 0x01, 0x0E, 0x06]);
    mcu.data(b"HITACHI");
    mcu.commands(&[0xC0]);
    mcu.data(b"MICROCO");
    mcu.assert_text(&["HITACHI", "MICROCO"]);
    mcu.commands(&[0x07]);
    mcu.data(b"M");
    mcu.assert_text(&["ITACHI", "ICROCOM"]);
    mcu.commands(&[0x02]);
    mcu.assert_text(&["HITACHI", "MICROCOM"]);
    mcu.assert_art(0, 0, &["#...#", "#...#", "#...#", "#####", "#...#", "#...#", "#...#", "#####"]);
}

#[test]
fn the_init_sequence_recovers_from_any_scrambled_state() {
    let mut glasses = Vec::new();
    for seed in 0..24 {
        let mut mcu = Mcu::new(Model::hy_1602h());
        mcu.lcd.scramble(seed);
        glasses.push(mcu.lcd.glass());
        init_four_bit(&mut mcu);
        mcu.data(b"ok");
        mcu.assert_text(&["ok", ""]);
    }
    assert!(
        glasses.iter().any(|glass| glass.is_blank())
            && glasses.iter().any(|glass| !glass.is_blank())
    );
}

#[test]
fn every_geometry_shows_its_addresses() {
    let panels: [(&str, &[u8]); 9] = [
        ("8x1", &[0x00]),
        ("16x1", &[0x00]),
        ("8x2", &[0x00, 0x40]),
        ("16x2", &[0x00, 0x40]),
        ("20x2", &[0x00, 0x40]),
        ("24x2", &[0x00, 0x40]),
        ("40x2", &[0x00, 0x40]),
        ("16x4", &[0x00, 0x40, 0x10, 0x50]),
        ("20x4", &[0x00, 0x40, 0x14, 0x54]),
    ];
    let shown_addresses = |model| {
        let mcu = ready(model, 0x38);
        mcu.data(&(0x00..0x28).chain(0x40..0x68).collect::<Vec<u8>>());
        mcu.lcd.glass().codes().to_vec()
    };
    for (size, starts) in panels {
        let columns: u8 = size.split_once('x').unwrap().0.parse().unwrap();
        let expected: Vec<Vec<u8>> =
            starts.iter().map(|&start| (start..start + columns).collect()).collect();
        assert_eq!(shown_addresses(format!("HD44780-{size}").parse().unwrap()), expected, "{size}");
    }
    assert_eq!(shown_addresses(Model::hd44780(Geometry::split_row(4))), [[0x00, 0x01, 0x40, 0x41]]);
    assert_eq!(
        shown_addresses(Model::hd44780(Geometry::from_row_starts(2, &[0x43, 0x07]))),
        [[0x43, 0x44], [0x07, 0x08]]
    );
    for bad in [
        "hd44780-41x2",
        "hd44780-0x2",
        "hd44780-16x5",
        "hd44780-272x2",
        "st7920-130x32",
        "ks0073-20x3",
        "ssd1306",
    ] {
        assert!(bad.parse::<Model>().unwrap_err().to_string().contains(bad));
    }
}

#[test]
fn a_40x4_panel_has_two_controllers() {
    let mut mcu = ready(Model::hd44780(Geometry::new(40, 4)), 0x38);
    mcu.data(b"top");
    mcu.enable = Line::E2;
    mcu.commands(&[0x38, 0x0C, 0x01, 0xC1]);
    mcu.data(b"bottom");
    mcu.assert_text(&["top", "", "", " bottom"]);
}

#[test]
fn one_line_mode_has_80_addresses_and_no_second_row() {
    let mcu = ready(Model::hy_1602h(), 0x30);
    mcu.commands(&[0xCF]);
    mcu.data(b"ab");
    mcu.commands(&[0x1C]);
    mcu.assert_text(&["ab", ""]);
}

#[test]
fn an_address_between_the_lines_reaches_the_next_with_a_warning() {
    let mcu = ready(Model::hy_1602h(), 0x38);
    mcu.commands(&[0x80 + 40]);
    mcu.data(b"xy");
    mcu.assert_text(&["", "xy"]);
    assert_eq!(mcu.lcd.warnings()[0].kind, WarningKind::NoSuchAddress);
}

#[test]
fn codes_8_to_15_alias_cgram_and_a_rewrite_shows_at_once() {
    let mcu = ready(Model::hy_1602h(), 0x38);
    mcu.commands(&[0x48]);
    mcu.data(&[0x10, 0, 0, 0, 0, 0, 0, 0xE1]);
    mcu.commands(&[0x80]);
    mcu.data(&[0x01, 0x09]);
    assert_eq!(mcu.lit(), [(0, 0), (5, 0), (4, 7), (9, 7)]);
    mcu.commands(&[0x48]);
    let ((), film) = mcu.lcd.film(|| mcu.data(&[0, 0x10]));
    let top_left: Vec<_> =
        film.iter().map(|glass| [0, 1].map(|y| glass.is_lit(Point::new(5, y)))).collect();
    assert_eq!(top_left, [[false, false], [false, true]]);
}

#[test]
fn the_5x10_font_has_descenders_and_four_tall_glyphs() {
    let mcu = ready(Model::hd44780(Geometry::new(8, 1)).with_cell(CellSize::Dots5x11), 0x34);
    mcu.commands(&[0x50]);
    mcu.data(&[1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 4]);
    mcu.commands(&[0x80]);
    mcu.data(&[0xE7, 0x03]);
    #[rustfmt::skip]
    mcu.assert_art(0, 0, &[
        ".........#",
        "..........",
        ".####.....",
        "#...#.....",
        "#...#.....",
        "#...#.....",
        ".####.....",
        "....#.....",
        "....#.....",
        ".###....#.",
        ".......#..",
    ]);
}

#[test]
fn the_two_roms_read_as_their_charts() {
    let a00 = ready(Model::hy_1602h(), 0x38);
    a00.data(&[0x5C, 0x7E, 0x7F, 0xB1, 0xDF, 0xE1, 0xE4, 0xEF, 0xF4, 0xF5, 0xFD, 0xFF]);
    a00.assert_text(&["¥→←ｱ°äµöΩü÷█", ""]);
    let a02 = ready(Model::hy_1602h().with_rom(Rom::A02), 0x38);
    a02.data(&[0x1F, 0x5C, 0x7E, 0x80, 0x8F, 0x9D, 0xAC, 0xB0, 0xB8, 0xB9, 0xDF, 0xFF]);
    a02.assert_text(&["▼\\~БЭ♥Ю°ω¹ßÿ", ""]);
}

#[test]
fn the_cursor_underlines_and_blinks() {
    let mcu = ready(Model::hy_1602h(), 0x38);
    mcu.commands(&[0x0F, 0xC0, 0x14, 0x14, 0x10]);
    mcu.wait_for_blink(false);
    assert_eq!(mcu.lit(), (5..10).map(|x| (x, 15)).collect::<Vec<_>>());
    mcu.wait_for_blink(true);
    mcu.assert_art(4, 8, &[".#####."; 8]);
    mcu.commands(&[0x0B]);
    assert_eq!(mcu.lit(), []);
}

#[test]
fn four_bit_reads_give_the_address_and_ram_without_a_dummy() {
    let mut mcu = Mcu::new(Model::hy_1602h());
    init_four_bit(&mut mcu);
    mcu.commands(&[0xA7]);
    mcu.data(b"xy");
    assert_eq!(mcu.status(), 0x41, "the counter jumps from 27 to 40");
    mcu.commands(&[0x04]);
    mcu.send(false, 0xC0);
    assert_eq!(mcu.status(), 0xC0);
    mcu.wait(100_000);
    assert_eq!(&mcu.read_data(), b"yx");
    mcu.lcd.assert_no_violations();
}

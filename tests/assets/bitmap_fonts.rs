//! BDF, PCF and sheets.

use std::fs;

use monolcd::assets::{FontSource, ImageSource, Layout};

use crate::support::*;

#[test]
fn every_glyph_of_a_bdf_is_drawn_as_written() {
    let text = fs::read_to_string(bundled("6x10.bdf")).unwrap();
    for layout in [Layout::Page, Layout::Row] {
        let table = fixed().all_chars().layout(layout).convert().unwrap();
        for glyph in text.split("\nENCODING ").skip(1) {
            let c = char::from_u32(glyph.lines().next().unwrap().parse().unwrap()).unwrap();
            assert!(glyph.contains("BBX 6 10 0 -2"));
            let rows = glyph.lines().skip_while(|&line| line != "BITMAP").skip(1).take(10);
            assert_eq!(draw(&font_of(&table), c), (hex_rows(0, -7, rows), 6), "{c}");
        }
    }
}

#[test]
fn pcf_in_any_bit_and_byte_order_equals_its_bdf() {
    let expected = fixed().convert().unwrap();
    for name in ["6x10-big.pcf.gz", "6x10-little.pcf", "6x10-mixed.pcf"] {
        assert_eq!(test_font(name).convert().unwrap().bytes(), expected.bytes(), "{name}");
    }
}

#[test]
fn a_bdf_survives_any_editor() {
    let scratch = Scratch::new();
    let plain = bdf(&[(65, 4, 0, ".#. #.# ###"), (233, 9, 1, "#.#.#.#.# #########")])
        .replace("FONT test", "COMMENT café\nFONT test");
    let convert = |bytes: &[u8]| scratch.font("FONT.TXT", bytes).all_chars().convert().unwrap();
    let expected = convert(plain.as_bytes());
    assert_eq!(ink(&expected, 'é'), art(0, 0, "#.#.#.#.# #########"));

    let marked = format!("\u{feff}{plain}");
    let variants: [Vec<u8>; 11] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        plain.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.chars().map(|c| c as u8).collect(),
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        plain.replace('\n', " \n\n\t").into(),
        plain.replace(' ', "\t").into(),
        plain.replace("AA80", "aa8000").into(),
        format!("COMMENT first\n{}", plain.trim_end()).into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(convert(variant).bytes(), expected.bytes(), "variant {index}");
    }
}

#[test]
fn a_legacy_encoding_works_or_is_named() {
    let scratch = Scratch::new();
    let font = |registry: &str, encoding: &str, code| {
        let properties = format!(
            "CHARSET_REGISTRY \"{registry}\"\nCHARSET_ENCODING \"{encoding}\"\nENDPROPERTIES"
        );
        scratch.font("old.bdf", bdf(&[(code, 2, 0, "#")]).replace("ENDPROPERTIES", &properties))
    };
    for (registry, encoding, code, c) in [
        ("ISO8859", "1", 0xe9, 'é'),
        ("ISO8859", "2", 0xb3, 'ł'),
        ("ISO8859", "15", 0xa4, '€'),
        ("KOI8", "R", 0xf6, 'Ж'),
        ("microsoft", "cp1251", 0xc6, 'Ж'),
        ("TIS620", "0", 0xa1, 'ก'),
        ("TIS620.2533", "1", 0xa1, 'ก'),
        ("IBM", "866", 0x86, 'Ж'),
        ("GB2312.1980", "0", 0x5650, '中'),
        ("JISX0208.1983", "0", 0x4366, '中'),
        ("JISX0201.1976", "0", 0x5c, '¥'),
        ("KSC5601.1987", "0", 0x3021, '가'),
        ("Big5.ETen", "0", 0xa4a4, '中'),
    ] {
        let table = font(registry, encoding, code).all_chars().convert().unwrap();
        assert!(font_of(&table).contains(c), "{registry}-{encoding}");
    }
    assert_fails(
        font("IBM", "CP437", 0x82).chars("é").convert(),
        &["'é'", "legacy encoding", "ibm-cp437"],
    );
}

#[test]
fn glyphs_that_an_encoding_hides_are_a_warning() {
    let scratch = Scratch::new();
    let glyphs = bdf(&[(65, 2, 0, "#"), (0x82, 3, 0, "##")]);
    let text =
        glyphs.replace("ENDPROP", "CHARSET_REGISTRY \"IBM\"\nCHARSET_ENCODING \"CP437\"\nENDPROP");
    let table = scratch.font("dos.bdf", text).all_chars().convert().unwrap();
    assert_warns(&table, &["dos.bdf", "1 glyph cannot be reached", "ibm-cp437"]);

    let unencoded = scratch.font("a.bdf", glyphs.replace("ENCODING 130", "ENCODING -1"));
    assert_warns(&unencoded.clone().all_chars().convert().unwrap(), &["1 glyph cannot be reached"]);
    assert_eq!(unencoded.chars("A").convert().unwrap().warnings().next(), None);
}

#[test]
fn ink_outside_a_glyphs_box_is_kept() {
    let scratch = Scratch::new();
    for (rows, from, to) in
        [(".#. #.#", "BBX 3", "BBX 2"), ("#........# .#........", "BBX 10", "BBX 0")]
    {
        let text = bdf(&[(65, 4, 0, rows)]).replace(from, to);
        assert_eq!(
            ink(&scratch.font("a.bdf", text).chars("A").convert().unwrap(), 'A'),
            art(0, -1, rows)
        );
    }
    let flat = bdf(&[(65, 4, 0, "#")]).replace("BBX 1 1", "BBX 0 0");
    assert_fails(scratch.font("a.bdf", flat).convert(), &["1 rows, but BBX says 0"]);
}

#[test]
fn a_mistake_in_a_bdf_is_placed() {
    let scratch = Scratch::new();
    let good = bdf(&[(65, 4, 0, ".#. #.#")]);
    for (from, to, parts) in [
        ("A0\n", "", ["line 16", "1 rows, but BBX says 2"]),
        ("A0\n", "G0\n", ["line 16", "hexadecimal"]),
        ("BBX 3 2", "BBX 3 two", ["line 13", "BBX needs 4"]),
        ("BBX 3", "BBX 99999999", ["line 13", "BBX needs 4"]),
        ("ENDCHAR\n", "", ["line 17", "ENDCHAR is missing"]),
        ("ENCODING 65\n", "", ["line 16", "ENCODING is missing"]),
    ] {
        let result = scratch.font("edited.bdf", good.replace(from, to)).convert();
        assert_fails(result, &["edited.bdf", "glyph c65", parts[0], parts[1]]);
    }
}

fn sheet(scratch: &Scratch) -> FontSource {
    let image = picture("#.#... ###.#. #.#... ...... .#.#.. ###.#. .#...# .#....");
    FontSource::sheet(ImageSource::new(scratch.file("sheet.pgm", image)), 3, 4)
}

#[test]
fn a_sheet_is_a_font_in_the_order_asked_for() {
    let scratch = Scratch::new();
    let table = sheet(&scratch).chars("H.").range('y'..='z').convert().unwrap();
    assert_eq!(draw(&font_of(&table), 'H'), (art(0, -2, "#.# ### #.#"), 3));
    assert_eq!(ink(&table, 'y'), art(0, -2, ".#. ### .#. .#."));
    assert_eq!(ink(&table, 'z'), art(0, -2, "#.. .#. ..#"));
    assert_fails(sheet(&scratch).chars("abcde").convert(), &["sheet.pgm", "'e'", "only 4 cells"]);

    let uneven = FontSource::sheet(ImageSource::new(scratch.path("sheet.pgm")), 4, 4);
    assert_fails(uneven.convert(), &["sheet.pgm", "6x8", "4x4 cells"]);
}

#[test]
fn a_sheet_adds_icons_to_a_font() {
    let scratch = Scratch::new();
    let table = fixed().fallback(sheet(&scratch)).convert().unwrap();
    assert!(font_of(&table).contains('A'));
    assert_eq!(draw(&font_of(&table), '\u{e002}'), (art(1, -3, ".#. ### .#. .#."), 6));
}

#[test]
fn a_blank_cell_is_kept_with_a_warning() {
    let scratch = Scratch::new();
    let table =
        FontSource::sheet(ImageSource::new(scratch.file("bars.pgm", picture("..##"))), 2, 1)
            .convert()
            .unwrap();
    assert_warns(&table, &["bars.pgm", "U+E000"]);
    assert_eq!(ink(&table, "\u{e000}\u{e001}"), art(0, 0, "..##"));
}

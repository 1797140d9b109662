//! The table format: its bytes, its size and its reach.

use embedded_graphics::prelude::*;
use monolcd::assets::{FontSource, Layout, Rom};
use monolcd::{Bitmap, CellFont, Font, RomText};

use crate::support::*;

/// Written by release 0.1. Never remake these: every later release must read them.
mod v1 {
    include!("fixtures/v1/font.rs");
    include!("fixtures/v1/cells.rs");
    include!("fixtures/v1/sprite.rs");
    include!("fixtures/v1/text.rs");
}

#[test]
fn version_1_tables_still_read() {
    let font = Font::from_table(include_bytes!("fixtures/v1/font.bin")).unwrap();
    for font in [font, v1::FONT] {
        assert_eq!(draw(&font, "A"), (art(0, -2, ".#. ### #.#"), 4));
        assert_eq!(draw(&font, "AV"), (art(0, -2, ".#.#.# ####.# #.#.#."), 7));
        assert_eq!(draw(&font, "р中"), (art(0, -2, "###.....#.. #.#...##### ###.....#.. #"), 12));
        assert_eq!(draw(&font, "B"), draw(&font, "?"));
    }
    let cells = CellFont::from_table(include_bytes!("fixtures/v1/cells.bin")).unwrap();
    for cells in [cells, v1::CELLS] {
        assert_eq!(cells.glyph('Ж'), Some(&[0x15, 0x15, 0x15, 0x0e, 0x15, 0x15, 0x15, 0][..]));
    }
    let sprite = Bitmap::from_table(include_bytes!("fixtures/v1/sprite.bin")).unwrap();
    for sprite in [sprite, v1::SPRITE] {
        assert_eq!(sprite.size(), Size::new(3, 2));
        assert_eq!(
            (show(&sprite).on, show(&sprite).off),
            (art(0, 0, "#.. .##"), art(0, 0, ".#. ..."))
        );
    }
    let text = RomText::from_table(include_bytes!("fixtures/v1/text.bin")).unwrap();
    for text in [text, v1::TEXT] {
        assert_eq!(text.codes(), b"\xd6\xd0\xce\xc4 A");
    }
}

#[test]
fn a_font_is_laid_out_as_documented() {
    let scratch = Scratch::new();
    let source = bdf(&[
        (0x3f, 3, 0, "## .#"),
        (0x41, 3, 0, "## .#"),
        (0xe9, 2, 1, "# # #"),
        (0x416, 2, 0, "#"),
    ]);
    let table = scratch.font("a.bdf", source).all_chars().convert().unwrap();
    #[rustfmt::skip]
    let expected = [
        b'M', b'F', 1, 0b100, 8, 7, 0x3f, 3, 4, 0, 2, 0, 2, 0, 0, 0,
        0, 5, 1, 3, 2,                        // the shared box
        0, 0xff, 1,                           // the ASCII index
        0xe9, 0, 0, 2, 0,  0x16, 4, 0, 3, 0,  // runs
        0, 5, 2, 2, 3, 52, 0, 0,              // two records with one bitmap
        0, 5, 2, 2, 3, 52, 0, 0,
        0b111, 0b010,                         // shared-box bitmaps
        0b01, 0b11,                           // the records' bitmap
    ];
    assert_eq!(table.bytes(), expected);
}

#[test]
fn a_bitmap_starts_within_the_one_whose_end_it_repeats() {
    let scratch = Scratch::new();
    // In columns: 1 2 3, then 2 3 1, and a last glyph with another advance that keeps them records.
    let source = bdf(&[(0x3f, 4, 0, "#.# .##"), (0x40, 4, 0, ".## ##."), (0x41, 9, 0, "#")]);
    let table = scratch.font("a.bdf", source).all_chars().convert().unwrap();
    assert!(table.bytes().ends_with(&[1, 2, 3, 1]));
    let font = Font::from_table(table.bytes()).unwrap();
    assert_eq!(draw(&font, "?@"), (art(0, -1, "#.#..## .##.##."), 8));
}

#[test]
fn ascii_6x10_fits_in_971_bytes() {
    for layout in [Layout::Page, Layout::Row] {
        assert!(fixed().layout(layout).convert().unwrap().bytes().len() <= 971);
    }
}

#[test]
fn a_font_without_a_question_mark_still_shows_a_missing_character() {
    let table = fixed().chars("01").convert().unwrap();
    assert_eq!(ink(&table, 'x'), art(0, -6, "##### #...# #...# #...# #...# #...# #####"));
}

/// Seeded glyphs must come back from either layout, whichever way the encoder splits them.
fn round_trip(
    seed: u64,
    codes: impl Iterator<Item = u32>,
    mut size: impl FnMut(&mut fastrand::Rng) -> (usize, usize),
) -> usize {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut glyph = |code| {
        let (width, height) = size(&mut random);
        let mut row = |y| {
            (0..width)
                .map(|x| if x + y == 0 || random.bool() { '#' } else { '.' })
                .collect::<String>()
        };
        let rows = (0..height).map(&mut row).collect::<Vec<_>>().join(" ");
        (code, width as i32, (height / 4) as i32, rows, height as i32)
    };
    let glyphs: Vec<_> = codes.map(&mut glyph).collect();
    let scratch = Scratch::new();
    let list: Vec<_> = glyphs
        .iter()
        .map(|(code, pen, depth, rows, _)| (*code, *pen, *depth, rows.as_str()))
        .collect();
    let source = scratch.font("random.bdf", bdf(&list)).all_chars();
    let check = |layout| {
        let table = source.clone().layout(layout).convert().unwrap();
        for (code, pen, depth, rows, height) in &glyphs {
            let drawn = draw(&font_of(&table), char::from_u32(*code).unwrap());
            assert_eq!(drawn, (art(0, 1 + depth - height, rows), *pen), "seed {seed}, {code:#x}");
        }
        table.bytes().len()
    };
    check(Layout::Page).min(check(Layout::Row))
}

#[test]
fn random_fonts_round_trip() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let codes = (0x70..0x7f).chain(0xa1..0xac).chain(0xfffe..0x10004).chain([0x10ffff]);
        let mut narrow = random.i32(0..30);
        round_trip(seed, codes.filter(|&code| code == 0x7e || random.u8(..4) != 0), |random| {
            narrow -= 1;
            if narrow > 0 {
                (random.usize(1..=33), random.usize(1..=33))
            } else {
                (12, random.usize(10..=12))
            }
        });
    }
}

#[test]
fn twenty_thousand_glyphs_work() {
    let codes = (0..20_000).map(|n| 0x20000 + n + n / 3);
    assert!(round_trip(1, codes, |random| (random.usize(1..=4), 3)) > 1 << 16);
}

#[test]
fn the_largest_glyphs_work_past_64_kib() {
    let mut width = 245;
    let bytes = round_trip(2, 65..75, |_| {
        width += 1;
        (width, 255)
    });
    assert!(bytes > 1 << 16);
}

#[test]
fn a_128_px_outline_lands_where_the_font_says() {
    let table = sans(128).chars("H").convert().unwrap();
    // H spans 201 to 1339 by 1493 units and advances 1540, at 16 units a dot.
    let lit = ink(&table, 'H');
    let (&(left, top), &(right, bottom)) = (lit.first().unwrap(), lit.last().unwrap());
    assert!((12..=13).contains(&left) && (82..=83).contains(&right), "{left} {right}");
    assert_eq!((top, bottom, advance(&table, 'H')), (-92, 0, 96));
}

#[test]
fn no_field_wraps() {
    let scratch = Scratch::new();
    let convert = |text: String| scratch.font("big.bdf", text).chars("A").convert();
    let parts = ["big.bdf", "'A' (U+0041)", "255"];
    assert_fails(convert(bdf(&[(65, 256, 0, "#")])), &parts);
    assert_fails(convert(bdf(&[(65, -1, 0, "#")])), &parts);
    assert_fails(convert(bdf(&[(65, 9, 0, &"#".repeat(256))])), &parts);
    assert_fails(convert(bdf(&[(65, 9, 0, "#")]).replace("BBX 1 1 0", "BBX 1 1 128")), &parts);
    assert_fails(convert(bdf(&[(65, 9, 249, "#")])), &["big.bdf", "256 dots high"]);
}

/// The bytes are checked elsewhere. This pins them, on every machine that runs the tests.
#[test]
fn output_is_the_same_everywhere() {
    let digest = |source: FontSource| {
        let mut crc = flate2::Crc::new();
        crc.update(source.convert().unwrap().bytes());
        crc.sum()
    };
    let sources = [
        sans(11).kerning(),
        sans(20).unhinted(128),
        test_font("cubic.otf"),
        test_font("mono-unhinted.ttf"),
    ];
    assert_eq!(sources.map(digest), [0x486e3f5c, 0x5dc299a7, 0xe062c44f, 0x9650706e]);
}

#[test]
fn rom_text_is_big5_or_gb2312() {
    let bytes = |rom: Rom, text| rom.convert(text).unwrap().bytes().to_vec();
    assert_eq!(bytes(Rom::Big5, "中文 25℃"), b"MT\x01\x00\xa4\xa4\xa4\xe5 25\xa2\x4a");
    assert_eq!(bytes(Rom::Gb2312, "中文 25℃"), b"MT\x01\x01\xd6\xd0\xce\xc4 25\xa1\xe6");

    let count = |rom: Rom| {
        ('\u{4e00}'..='\u{9fff}').filter(|c| rom.convert(&c.to_string()).is_ok()).count()
    };
    assert_eq!(count(Rom::Gb2312), 6763);
}

#[test]
fn rom_text_names_what_the_rom_lacks() {
    // In GBK but not GB2312; in Big5 but past D75F; in neither.
    assert_fails(Rom::Gb2312.convert("温溫€"), &["GB2312", "'溫' (U+6EAB), '€' (U+20AC)"]);
    assert_fails(Rom::Big5.convert("中龘😀"), &["Big5", "'龘' (U+9F98), '😀' (U+1F600)"]);
    assert_fails(Rom::Big5.convert("a\nb"), &["U+000A", "each row"]);
}

//! What `monolcd::fonts` promises.

use embedded_graphics::prelude::*;
use monolcd::assets::{FontSource, Layout};
use monolcd::fonts::{cgram, page, row};

use crate::support::*;

const LATIN: &str = "AgÄßéñłŐğž°€";
const WIDER: &str = "ȘΩωάЖяёґ←↑→↓±µ";

#[test]
fn both_layouts_draw_the_promised_characters_alike() {
    let wide = format!("{LATIN}{WIDER}");
    for (page, row, line, text) in [
        (page::FONT_6X10, row::FONT_6X10, 10, wide.as_str()),
        (page::FONT_6X10_ASCII, row::FONT_6X10_ASCII, 10, " Ag~"),
        (page::FONT_8X16, row::FONT_8X16, 16, LATIN),
        (page::SANS_SMALL, row::SANS_SMALL, 12, &wide),
        (page::SANS_16, row::SANS_16, 20, &wide),
        (page::DIGITS_24, row::DIGITS_24, 24, "0123456789 +-.,:%°"),
    ] {
        assert!(text.chars().all(|c| page.contains(c)), "{text}");
        assert_eq!(draw(&page, text), draw(&row, text));
        assert_eq!(line_height(&page), line);
    }
    assert_eq!(page::LOGO.size(), Size::new(32, 32));
    assert_eq!(show(&page::LOGO).on, show(&row::LOGO).on);
}

#[test]
fn large_digits_and_their_space_have_one_width() {
    let width = |c| draw(&page::DIGITS_24, c).1;
    assert!(('0'..='9').all(|digit| width(digit) == width(' ')));
}

#[test]
fn cell_fonts_match_the_roms_capitals_and_keep_letters_apart() {
    for font in [cgram::FONT_5X8, cgram::FONT_5X10] {
        assert!(
            (' '..='~').chain(LATIN.chars()).chain(WIDER.chars()).all(|c| font.glyph(c).is_some())
        );
        assert_eq!(font.glyph('E').unwrap()[..8], [0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x1f, 0]);
        for alphabet in [
            ('A'..='z').chain('À'..='ſ').collect::<Vec<_>>(),
            ('Ѐ'..='џ').collect(),
            ('Ά'..='ώ').collect(),
        ] {
            let mut seen = std::collections::BTreeMap::new();
            // Unicode has two capitals for a barred D.
            for c in alphabet.into_iter().filter(|&c| c.is_alphabetic() && c != 'Đ') {
                assert_eq!(
                    font.glyph(c).and_then(|rows| seen.insert(rows, c)),
                    None,
                    "{c} looks the same"
                );
            }
        }
    }
    assert_eq!(cgram::LOGO.cell_size(), Size::new(5, 8));
    assert_eq!(('\u{e000}'..='\u{e00f}').filter_map(|c| cgram::LOGO.glyph(c)).count(), 6);
}

/// build.rs takes a shorter way to them.
#[test]
fn the_whole_converter_makes_the_same_tables() {
    let whole = |file| FontSource::new(bundled(file)).all_chars();
    for (stem, source) in [
        ("page.font_6x10_ascii", fixed()),
        ("page.font_8x16", whole("spleen-8x16.bdf")),
        ("row.sans_small", whole("sans-small.bdf").layout(Layout::Row)),
        ("page.digits_24", whole("DejaVuSans-Bold-digits.ttf").size(27).unhinted(128).tight()),
        ("cgram.font_5x8", whole("cell-5x8.bdf").layout(Layout::Cgram5x8)),
    ] {
        let built = std::fs::read(format!("{}/{stem}.bin", env!("OUT_DIR"))).unwrap();
        assert_eq!(source.convert().unwrap().bytes(), built, "{stem}");
    }
}

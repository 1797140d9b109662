//! Choosing characters, merging fonts and spacing.

use monolcd::assets::{FontSource, Table};

use crate::support::*;

fn chars(table: &Table) -> String {
    ('\0'..'\u{3000}').filter(|&c| font_of(table).contains(c)).collect()
}

#[test]
fn the_default_is_ascii_and_requests_add_up() {
    assert_eq!(chars(&fixed().convert().unwrap()), (' '..='~').collect::<String>());
    let scratch = Scratch::new();
    let list = scratch.file("de.txt", "Grüße\tGrüße\r\n");
    let table = fixed().range('1'..='3').chars("Ж°").chars_from(list).convert().unwrap();
    assert_eq!(chars(&table), "123Ger°ßüЖ");
    assert_eq!(table.warnings().next(), None);
}

#[test]
fn a_character_list_may_be_utf_16_or_decomposed() {
    let scratch = Scratch::new();
    let convert = |bytes: Vec<u8>| fixed().chars_from(scratch.file("list.txt", bytes)).convert();
    // The ohm sign must not be normalised to omega.
    let (text, expected) = ("é й\r\n\u{2126}", " éй\u{2126}");
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(chars(&convert(bytes).unwrap()), expected);
    }
    let decomposed = convert("e\u{301} и\u{306}\n\u{2126}".into()).unwrap();
    assert_eq!(chars(&decomposed), expected);
    assert_warns(&decomposed, &["list.txt", "decomposed"]);
    assert_eq!(chars(&fixed().chars("e\u{301}").convert().unwrap()), "é");

    let unmarked = "Жук".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_fails(convert(unmarked), &["list.txt", "byte-order mark"]);
    assert_fails(
        convert(b"Hello\nGr\xfc\xdfe\n".into()),
        &["list.txt", "line 2", "legacy encoding", "UTF-8"],
    );
}

#[test]
fn a_missing_character_is_an_error_but_a_gap_in_a_range_a_warning() {
    assert_fails(sans(10).chars("a中").convert(), &["DejaVuSans.ttf", "'中' (U+4E2D)", "fallback"]);
    let table = fixed().range('ž'..='Ɓ').convert().unwrap();
    assert_eq!(chars(&table), "žſ");
    assert_warns(&table, &["6x10.bdf", "U+017E to U+0181", "'ƀ' (U+0180), 'Ɓ' (U+0181)"]);
    assert_eq!(fixed().range('\0'..='ÿ').convert().unwrap().warnings().next(), None);

    assert_fails(fixed().range('一'..='龥').convert(), &["none of U+4E00 to U+9FA5"]);
    assert_fails(fixed().range(char::MAX..=' ').convert(), &["empty"]);
    assert_fails(fixed().chars("").convert(), &["no glyphs"]);
}

#[test]
fn merged_fonts_share_a_baseline() {
    // Spleen's line is 12 above and 4 below; the others' are 8 and 2, and 13 and 3.
    let spleen = || FontSource::new(bundled("spleen-8x16.bdf")).chars("HЖ");
    for fallback in [fixed(), sans(14), FontSource::new(bundled("DejaVuSans.ttf"))] {
        let table = spleen().fallback(fallback).convert().unwrap();
        let lowest = |c| ink(&table, c).iter().map(|&(_, y)| y).max();
        assert_eq!([lowest('H'), lowest('Ж')], [Some(0); 2]);
        assert_eq!(advance(&table, 'Ж') % 8, 0, "the columns are kept");
    }
}

#[test]
fn a_fallback_takes_the_main_size_and_grows_the_line_if_it_must() {
    let table = test_font("serif-smart.ttf")
        .size(14)
        .chars("aЖ")
        .fallback(FontSource::new(bundled("DejaVuSans.ttf")));
    assert_eq!(
        ink(&table.convert().unwrap(), 'Ж'),
        ink(&sans(14).chars("Ж").convert().unwrap(), 'Ж')
    );

    let scratch = Scratch::new();
    let tall = scratch.font("tall.bdf", bdf(&[(0x4e2d, 6, 3, &"# ".repeat(14))]));
    let table = fixed().chars("a中").fallback(tall).convert().unwrap();
    assert_eq!(line_height(&font_of(&table)), 14);
    assert_eq!(ink(&table, '中'), art(0, -10, &"# ".repeat(14)));
}

#[test]
fn widths_can_be_made_equal() {
    let scratch = Scratch::new();
    let font = scratch
        .font("digits.bdf", bdf(&[(46, 2, 0, "#"), (48, 6, 0, "#####"), (49, 2, 0, "#")]))
        .all_chars();

    let digits = font.clone().equal_digits().convert().unwrap();
    assert_eq!(draw(&font_of(&digits), "1.0"), (art(0, 0, "..#...#.#####"), 14));
    let all = font.clone().fixed_width(6).convert().unwrap();
    assert_eq!(draw(&font_of(&all), "1.0"), (art(0, 0, "..#.....#...#####"), 18));
    assert_fails(
        font.clone().fixed_width(4).convert(),
        &["digits.bdf", "'0' (U+0030)", "at least 5"],
    );

    assert_eq!(line_height(&font_of(&all)), 8);
    assert_eq!(line_height(&font_of(&font.tight().convert().unwrap())), 1);
}

#[test]
fn an_icon_that_the_main_font_hides_is_a_warning_and_can_be_asked_for() {
    let scratch = Scratch::new();
    let text = scratch.font("text.bdf", bdf(&[(65, 2, 0, "#"), (0xe000, 3, 0, "##")]));
    let icons = scratch.font("icons.bdf", bdf(&[(65, 5, 0, "#..#"), (0xe000, 4, 0, "#.#")]));
    let text = text.chars("A\u{e000}");
    let hidden = text.clone().fallback(icons.clone()).convert().unwrap();
    assert_warns(&hidden, &["icons.bdf", "hides", "U+E000", "--icons"]);

    assert_warns(
        &fixed().chars("°").fallback(sans(16).chars("°")).convert().unwrap(),
        &["hides", "'°'"],
    );

    let table = text.clone().icons(icons.clone()).convert().unwrap();
    assert_eq!((ink(&table, "A\u{e000}"), table.warnings().next()), (art(0, 0, "#.#.#"), None));

    let moved =
        text.clone().icons(icons.clone().remap('\u{e000}', '⌂').shift_up(-2)).convert().unwrap();
    assert_eq!([ink(&moved, '⌂'), ink(&moved, '\u{e000}')], [art(0, 2, "#.#"), art(0, 0, "##")]);
    assert_eq!(line_height(&font_of(&moved)), 9);

    assert_fails(text.clone().icons(icons.clone().chars("B")).convert(), &["icons.bdf", "'B'"]);
    assert_fails(text.icons(icons.clone().remap('C', 'D')).convert(), &["icons.bdf", "'C'"]);
    assert_warns(&fixed().icons(icons).convert().unwrap(), &["icons.bdf", "no icon"]);
}

#[test]
fn two_characters_with_the_same_dots_are_a_warning() {
    let scratch = Scratch::new();
    let font = scratch.font(
        "a.bdf",
        bdf(&['0', '8', 'A', 'А'].map(|c| (c.into(), 3, 0, if c < 'A' { "##" } else { "#" }))),
    );
    assert_warns(
        &font.clone().chars("08").convert().unwrap(),
        &["a.bdf", "'0' (U+0030) and '8' (U+0038)", "same dots"],
    );
    // Latin and Cyrillic are meant to share that shape.
    assert_eq!(font.chars("0AА").convert().unwrap().warnings().next(), None);
}

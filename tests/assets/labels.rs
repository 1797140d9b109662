//! Labels, against HarfBuzz and FreeType.

use std::fs;

use embedded_graphics::prelude::*;
use monolcd::assets::{FontSource, LabelSource, Layout, Table};
use monolcd::{Label, TableError, TextDirection};

use crate::support::*;

fn arabic() -> FontSource {
    FontSource::new(fixture("../../../examples/languages/NotoSansArabic.ttf"))
}

fn hebrew() -> FontSource {
    FontSource::new(fixture("scripts/NotoSansHebrew.ttf"))
}

fn label(font: FontSource, text: &str) -> Table {
    LabelSource::new(font, text).convert().unwrap()
}

/// The dots that the device draws from the origin.
fn drawn(table: &Table) -> Lit {
    let mut canvas = Canvas::default();
    let Ok(()) = Label::from_table(table.bytes()).unwrap().at(Point::zero()).draw(&mut canvas);
    assert!(canvas.off.is_empty());
    canvas.on
}

fn flush_left(lit: Lit) -> Lit {
    lit.iter().map(|(x, y)| (x - lit.first().unwrap().0, *y)).collect()
}

#[test]
fn four_scripts_match_harfbuzz_and_freetype() {
    let (mut labels, mut identical, mut dots, mut wrong) = (0, 0, 0, 0);
    for line in fs::read_to_string(fixture("labels.txt")).unwrap().lines().skip(2) {
        let [font, size, text, top, rows] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!()
        };
        let source = FontSource::new(fixture(font)).size(size.parse().unwrap());
        let table = label(source.layout([Layout::Page, Layout::Row][labels % 2]), text);
        let theirs = hex_rows(0, top.parse().unwrap(), rows.split(' '));
        let differences = flush_left(drawn(&table)).symmetric_difference(&theirs).count();
        assert!(differences <= 2, "{text} at {size} px differs in {differences} dots");

        let is_right_to_left = font.contains("Arabic") || font.contains("Hebrew");
        let direction = Label::from_table(table.bytes()).unwrap().direction();
        assert_eq!(direction == TextDirection::RightToLeft, is_right_to_left, "{text}");
        (labels, identical) = (labels + 1, identical + usize::from(differences == 0));
        (dots, wrong) = (dots + theirs.len(), wrong + differences);
    }
    println!("{identical} of {labels} labels identical; {wrong} of {dots} dots differ");
    assert_eq!(labels, 33);
}

#[test]
fn a_latin_label_is_drawn_as_text_is() {
    for source in [sans(10), fixed().scale(2).letter_spacing(1)] {
        let font = source.clone().convert().unwrap();
        assert_eq!(drawn(&label(source, "(Hum 25%)")), ink(&font, "(Hum 25%)"));
    }
    let width = |source| drawn(&label(source, "tt")).last().unwrap().0;
    assert_eq!(width(sans(10).separate_letters()), width(sans(10)) + 1);
}

/// Each glyph is one dot, in a row of its own.
fn steps(chars: &str) -> (Scratch, FontSource) {
    let glyphs: Vec<_> =
        (0..).zip(chars.chars()).map(|(row, c)| (u32::from(c), 1, row, "#")).collect();
    let scratch = Scratch::new();
    let font = scratch.font("steps.bdf", bdf(&glyphs));
    (scratch, font)
}

#[test]
fn directions_mix_brackets_mirror_and_a_bitmap_font_joins() {
    let chars = "אב()12ab\u{628}\u{fe90}\u{fe91}\u{fe92}";
    let (_scratch, font) = steps(chars);
    let seen = |text| {
        let name = |&(_, row): &(i32, i32)| chars.chars().nth(row as usize).unwrap();
        drawn(&label(font.clone(), text)).iter().map(name).collect::<Vec<_>>()
    };
    assert_eq!(seen("א(12)ב"), ['ב', '(', '1', '2', ')', 'א']);
    assert_eq!(seen("aאבb"), ['a', 'ב', 'א', 'b']);
    assert_eq!(seen("\u{200f}abא"), ['א', 'a', 'b']);
    assert_eq!(seen("ببب"), ['\u{fe90}', '\u{fe92}', '\u{fe91}']);
    // A right-to-left label starts at its right end.
    assert_eq!(drawn(&label(font.clone(), "אב")), art(-1, 0, ".# #."));

    let (_scratch, unjoined) = steps("ب");
    assert_warns(&label(unjoined, "بب"), &["steps.bdf", "joining"]);
}

#[test]
fn fallbacks_share_the_baseline_and_size() {
    let merged = sans(14).fallback(arabic()).fallback(hebrew());
    for (font, text) in [(arabic(), "الإعدادات"), (hebrew(), "שָׁלוֹם")] {
        assert_eq!(drawn(&label(merged.clone(), text)), drawn(&label(font.size(14), text)));
    }
    let mixed = drawn(&label(merged, "Hi הגדרות"));
    assert!(mixed.is_superset(&drawn(&label(sans(14), "Hi"))));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refused =
        |font, text: &str, parts| assert_fails(LabelSource::new(font, text).convert(), parts);
    refused(sans(12), "a שלום", &["DejaVuSans.ttf", "'ש' (U+05E9)", "fallback"]);
    refused(sans(12), "a\nb", &["U+000A", "each line"]);
    refused(sans(12), "", &["1 to 1024"]);
    refused(sans(12), &"a".repeat(1025), &["1 to 1024"]);
    refused(sans(200), &"W".repeat(100), &["limit of 16384"]);
    refused(sans(12), " \u{200f}", &["nothing to draw"]);
    refused(sans(8).unhinted(250), "l", &["no dot is lit in 'l'"]);
    refused(sans(8).layout(Layout::Cgram5x8), "a", &["page or row"]);
}

#[test]
fn a_label_table_is_checked_and_exported() {
    let (scratch, font) = steps("אב");
    let table = label(font, "אב");
    assert_eq!(table.bytes(), b"ML\x01\x01\x01\0MB\x01\0\x02\0\x02\0\x02\x01");
    assert!((0..16).all(|length| Label::from_table(&table.bytes()[..length]).is_err()));
    assert_eq!(Label::from_table(&table.bytes()[6..]), Err(TableError::WrongKind));
    let far = Label::from_table(table.bytes()).unwrap().top_left(Point::new_equal(i32::MIN));
    assert_eq!(far, Point::new_equal(i32::MIN));

    for (name, part) in [
        ("a.h", "#define A_ASCENT 1\n#define A_RIGHT_TO_LEFT 1\n#define A_WIDTH 2\n"),
        ("a.rs", "pub static A: ::monolcd::Label<'static>"),
    ] {
        table.save(scratch.path(name)).unwrap();
        assert!(fs::read_to_string(scratch.path(name)).unwrap().contains(part), "{name}");
    }
}

#[test]
fn a_font_that_is_asked_for_such_letters_points_to_labels() {
    for (font, text) in [(hebrew(), "של"), (arabic(), "ال")] {
        assert_warns(&font.chars(text).convert().unwrap(), &["Noto", "labels"]);
    }
    assert_eq!(arabic().chars("25").convert().unwrap().warnings().next(), None);
}

#[test]
fn an_unhinted_label_has_its_joined_forms() {
    let [hinted, unhinted] = [arabic(), arabic().unhinted(128)]
        .map(|font| drawn(&label(font.size(40), "الإعدادات")).len());
    assert!(hinted.abs_diff(unhinted) * 5 < hinted, "{hinted} and {unhinted} dots");
}

//! TrueType and OpenType fonts.

use std::collections::BTreeMap;
use std::fs;

use monolcd::assets::{FontSource, Table};

use crate::support::*;

/// The number of groups of dots that touch, diagonally too.
fn strokes(lit: &Lit) -> usize {
    let (mut left, mut count) = (lit.clone(), 0);
    while let Some(start) = left.pop_first() {
        count += 1;
        let mut front = vec![start];
        while let Some((x, y)) = front.pop() {
            front.extend((0..9).filter_map(|n| left.take(&(x + n % 3 - 1, y + n / 3 - 1))));
        }
    }
    count
}

/// The warnings, but for the look-alikes that any font has at its smallest sizes.
fn losses(table: &Table) -> String {
    Vec::from_iter(table.warnings().filter(|warning| !warning.contains("same dots"))).join("\n")
}

#[test]
fn hinted_ascii_matches_freetype() {
    let reference = fs::read_to_string(fixture("freetype.txt")).unwrap();
    let (mut total, mut all_broken) = (0, 0);
    for section in reference.split("\nfont ").skip(1) {
        let mut lines = section.lines();
        let path = lines.next().unwrap();
        let mut tables = BTreeMap::new();
        let (mut glyphs, mut identical, mut broken) = (0, 0, 0);
        for line in lines {
            let words: Vec<_> = line.split_whitespace().collect();
            let [size, pen, left, top] =
                [0, 2, 3, 4].map(|field| words[field].parse::<i32>().unwrap());
            let convert = || FontSource::new(fixture(path)).size(size as u16).convert().unwrap();
            let table = tables.entry(size).or_insert_with(convert);
            assert_eq!(losses(table), "", "a glyph is empty");

            let (ours, our_pen) = draw(&font_of(table), words[1]);
            let theirs = hex_rows(left, 1 - top, words[5..].iter().copied());
            assert!(!ours.is_empty(), "{path}: {line}");
            assert_eq!(our_pen, pen, "{path}: {line}");
            glyphs += 1;
            identical += usize::from(ours == theirs);
            broken += usize::from(strokes(&ours) != strokes(&theirs));
        }
        println!("{path}: {identical} of {glyphs} identical, {broken} broken");
        assert!(identical * 100 >= glyphs * 98);
        total += glyphs;
        all_broken += broken;
    }
    assert_eq!(total, 4 * 9 * 94);
    assert!(all_broken * 1000 <= total * 2);
}

#[test]
fn thin_strokes_survive_without_the_fonts_own_hinting() {
    for size in 6..=12 {
        let table = test_font("mono-unhinted.ttf").size(size).convert().unwrap();
        assert_eq!(losses(&table), "");
        for c in "|/\\LTUVl17".chars() {
            assert_eq!(strokes(&ink(&table, c)), 1, "{c} at {size} px");
        }
    }
}

#[test]
fn a_glyph_that_vanishes_is_never_silent() {
    let faint = || sans(8).unhinted(250);
    assert_fails(
        faint().chars("l").convert(),
        &["DejaVuSans.ttf", "'l' (U+006C)", "no dot is lit", "threshold"],
    );
    let table = faint().range(' '..=' ').range('l'..='l').fallback(fixed()).convert().unwrap();
    assert_eq!(ink(&table, 'l'), ink(&fixed().convert().unwrap(), 'l'));

    let table = sans(8).unhinted(128).convert().unwrap();
    assert_says(&losses(&table), &["left out", "'l' (U+006C)"]);
    assert!(!font_of(&table).contains('l'));
}

#[test]
fn the_threshold_sets_the_weight() {
    // At 15 px the bar covers x from 1.5 to 3 and y up to 10.5.
    let bar = |threshold| {
        ink(&test_font("bars.ttc").size(15).chars("I").unhinted(threshold).convert().unwrap(), 'I')
    };
    assert_eq!(bar(200), art(2, -9, &"# ".repeat(10)));
    assert_eq!(bar(100), art(1, -10, &format!(".# {}", "## ".repeat(10))));
}

#[test]
fn a_pixel_font_is_exact_on_its_grid() {
    let drawn = FontSource::new(bundled("spleen-8x16.bdf")).convert().unwrap();
    for source in [test_font("pixel.otf"), test_font("pixel.otf").size(16).unhinted(128)] {
        let table = source.convert().unwrap();
        assert_eq!(table.warnings().next(), None);
        assert_eq!(table.bytes(), drawn.bytes());
    }
    let double = ink(&test_font("pixel.otf").size(32).convert().unwrap(), 'g');
    let doubled = |&(x, y): &(i32, i32)| (0..4).map(move |n| (2 * x + n % 2, 2 * y - n / 2));
    assert_eq!(double, ink(&drawn, 'g').iter().flat_map(doubled).collect());
}

#[test]
fn a_pixel_font_off_its_grid_names_the_sizes_on_it() {
    assert_warns(
        &test_font("pixel.otf").size(12).convert().unwrap(),
        &["pixel.otf", "uneven", "16, 32, 48"],
    );
}

#[test]
fn a_monospaced_font_stays_monospaced() {
    for size in 7..=17 {
        for source in [
            test_font("mono.ttf"),
            test_font("mono-unhinted.ttf"),
            test_font("mono.ttf").unhinted(30),
        ] {
            let table = source.size(size).convert().unwrap();
            // DejaVu Sans Mono advances 1233 of 2048 units.
            let pitch = (i32::from(size) * 1233 + 1024) / 2048;
            assert!((' '..='~').all(|c| advance(&table, c) == pitch), "{size} px");
        }
    }
}

#[test]
fn a_bitmap_only_font_uses_its_strike() {
    for (size, source) in [(10, "6x10.bdf"), (16, "spleen-8x16.bdf")] {
        let table = test_font("strikes.otb").size(size).convert().unwrap();
        assert_eq!(table.bytes(), FontSource::new(bundled(source)).convert().unwrap().bytes());
    }
    assert_fails(
        test_font("strikes.otb").size(12).convert(),
        &["strikes.otb", "no 12 px", "10, 16 px"],
    );
    assert_fails(test_font("strikes.otb").convert(), &["several sizes", "10, 16 px"]);
    assert_fails(fixed().size(12).convert(), &["6x10.bdf", "no 12 px", "from: 10 px"]);
}

fn bar(width: usize) -> Lit {
    art(1, -6, &format!("{} ", "#".repeat(width)).repeat(7))
}

#[test]
fn a_collection_has_faces() {
    let face = |index| test_font("bars.ttc").size(10).chars("I").face(index).convert();
    assert_eq!(ink(&face(0).unwrap(), 'I'), bar(1));
    assert_eq!(ink(&face(1).unwrap(), 'I'), bar(2));
    assert_fails(face(2), &["bars.ttc", "no face 2", "has 2"]);
}

#[test]
fn a_variable_font_has_instances() {
    let font = || test_font("bars-variable.ttf").size(10).chars("I");
    assert_eq!(ink(&font().convert().unwrap(), 'I'), bar(1));
    assert_eq!(ink(&font().axis("wght", 600.0).convert().unwrap(), 'I'), bar(2));
    assert_eq!(draw(&font_of(&font().instance("heavy").convert().unwrap()), 'I'), (bar(3), 7));

    assert_fails(font().instance("Thin").convert(), &["\"Thin\"", "Heavy"]);
    assert_fails(font().axis("wdth", 1.0).convert(), &["\"wdth\"", "wght"]);
    assert_fails(font().axis("wght", 900.0).convert(), &["400 to 800"]);
    assert_fails(font().instance("Heavy").unhinted(128).convert(), &["default instance"]);
    assert_fails(sans(10).instance("Bold").convert(), &["not a variable font"]);
}

#[test]
fn gpos_kerning_follows_classes_exceptions_and_the_instance() {
    let font = || test_font("bars-variable.ttf").size(10).chars("AITV");
    let widths = |source: FontSource| {
        let table = source.convert().unwrap();
        ["AV", "IT", "AT", "VA"].map(|pair| advance(&table, pair))
    };
    assert_eq!(widths(font()), [10; 4]);
    assert_eq!(widths(font().kerning()), [9, 9, 11, 10]);
    assert_eq!(widths(font().kerning().instance("Heavy")), [11, 11, 15, 14]);
}

#[test]
fn a_kern_table_gives_the_same_pairs_as_gpos() {
    let table = test_font("kern-table.ttf").size(24).kerning().convert().unwrap();
    // DejaVu Sans kerns T and o by -348 of 2048 units.
    assert_eq!(advance(&table, "To"), advance(&table, 'T') + advance(&table, 'o') - 4);
    assert_eq!(table.bytes(), sans(24).kerning().convert().unwrap().bytes());
    assert_warns(&fixed().kerning().convert().unwrap(), &["no kerning"]);
}

#[test]
fn letters_that_a_small_size_makes_alike_are_a_warning() {
    let table = test_font("mono-unhinted.ttf").size(6).range('0'..='B').convert().unwrap();
    assert_eq!(ink(&table, '8'), ink(&table, 'B'));
    assert_warns(
        &table,
        &["mono-unhinted.ttf", "'8' (U+0038) and 'B' (U+0042)", "same dots at 6 px"],
    );
}

//! Text, against embedded-graphics' own rendering of the same 6x10 font.

use embedded_graphics::{
    mock_display::MockDisplay,
    mono_font::{MonoTextStyleBuilder, ascii, iso_8859_5},
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::Rectangle,
    text::{Alignment, Baseline, Text, TextStyleBuilder, renderer::CharacterStyle},
};
use fastrand::Rng;
use monolcd::{Font, FontStyle, Frame, Page, Row, assets, fonts};

use crate::{
    common::random_area,
    reference::{Naive, Packing},
};

fn same_as_stock<L: Packing>(font: &Font<'_>) {
    let mut rng = Rng::with_seed(8);
    let all: String = (' '..='~').collect();
    for round in 0..400 {
        let start = rng.usize(..85);
        let text = format!("{}\n{}", &all[start..start + 10], &all[94 - start..][..1]);
        let color = BinaryColor::from(rng.bool());
        let mut stock = MonoTextStyleBuilder::new().font(&ascii::FONT_6X10).text_color(color);
        let mut ours = FontStyle::new(font, color);
        if rng.bool() {
            (stock, ours) =
                (stock.background_color(color.invert()), ours.with_background(color.invert()));
        }
        if rng.bool() {
            (stock, ours) =
                (stock.underline().strikethrough(), ours.with_underline().with_strikethrough());
        }
        let mut stock = stock.build();
        if round % 10 == 0 {
            stock.set_text_color(None);
            ours.set_text_color(None);
        }
        let alignments = [Alignment::Left, Alignment::Center, Alignment::Right];
        let baselines = [Baseline::Top, Baseline::Middle, Baseline::Alphabetic, Baseline::Bottom];
        let layout =
            TextStyleBuilder::new().alignment(alignments[round % 3]).baseline(baselines[round % 4]);
        let at = random_area(&mut rng, Size::new(100, 40)).top_left;
        let stock = Text::with_text_style(&text, at, stock, layout.build());
        let ours = Text::with_text_style(&text, at, ours, layout.build());

        let mut frame = Frame::<L, 100, 40, 1024>::new();
        let mut expected = Naive::random(frame.size(), &mut rng);
        expected.to_frame(&mut frame);
        let mut foreign = expected.clone();
        assert_eq!(ours.draw(&mut frame), stock.draw(&mut expected));
        let Ok(_) = ours.draw(&mut foreign);
        expected.assert_same(&frame, format_args!("{ours:?}"));
        assert!(foreign == expected, "{ours:?}");
        assert_eq!(ours.bounding_box(), stock.bounding_box());
    }
}

#[test]
fn alignment_baselines_colours_and_decorations_match_mono_text_style() {
    same_as_stock::<Page>(&fonts::page::FONT_6X10_ASCII);
    same_as_stock::<Row>(&fonts::row::FONT_6X10_ASCII);
    same_as_stock::<Page>(&fonts::row::FONT_6X10);
    same_as_stock::<Row>(&fonts::page::FONT_6X10);
}

#[test]
fn sparse_unicode_matches_the_stock_cyrillic_font_and_the_rest_is_visible() {
    let (mut frame, mut expected) = (Frame::<Page>::new(), Naive::blank(Size::new(128, 64)));
    let style = FontStyle::new(&fonts::page::FONT_6X10, On);
    let stock = MonoTextStyleBuilder::new().font(&iso_8859_5::FONT_6X10).text_color(On).build();
    let Ok(_) = Text::new("Привет, Ёж №5", Point::new(1, 12), style).draw(&mut frame);
    let Ok(_) = Text::new("Привет, Ёж №5", Point::new(1, 12), stock).draw(&mut expected);
    expected.assert_same(&frame, format_args!("Cyrillic"));

    for font in [&fonts::page::FONT_6X10_ASCII, &fonts::page::DIGITS_24] {
        assert!(font.contains('7') && !font.contains('語'));
        let mut frame = Frame::<Page>::new();
        let Ok(_) = Text::new("語", Point::new(1, 30), FontStyle::new(font, On)).draw(&mut frame);
        assert_ne!(frame, Frame::new());
    }
}

/// Every glyph size and offset, through the fast kernels and the dot-by-dot path.
fn kernels_match_dots<L: Packing>(layout: assets::Layout) {
    let mut rng = Rng::with_seed(9);
    for size in [5, 8, 11, 15, 20, 27, 36, 44] {
        let source = assets::FontSource::new("fonts/DejaVuSans.ttf").size(size).layout(layout);
        let table = source.chars("AVjW.Ж_").kerning().convert().unwrap();
        let font = Font::from_table(table.bytes()).unwrap();
        for offset in -3..40 {
            let color = BinaryColor::from(rng.bool());
            let plain = FontStyle::new(&font, color);
            let style = if rng.bool() { plain } else { plain.with_background(color.invert()) };
            let at = Point::new(offset, offset * 5 % 23);
            let text = Text::with_baseline("jAV.WЖ_", at, style, Baseline::Top);
            let mut frame = Frame::<L>::new();
            let mut expected = Naive::random(frame.size(), &mut rng);
            expected.to_frame(&mut frame);
            assert_eq!(text.draw(&mut frame), text.draw(&mut expected));
            expected.assert_same(&frame, format_args!("{size} px at {at}"));
        }
    }
}

#[test]
fn proportional_kerned_text_is_the_same_on_any_target() {
    kernels_match_dots::<Page>(assets::Layout::Page);
    kernels_match_dots::<Row>(assets::Layout::Row);
}

#[test]
fn translated_cropped_and_clipped_targets_keep_their_meaning() {
    let mut rng = Rng::with_seed(10);
    for _ in 0..100 {
        let plain = FontStyle::new(&fonts::row::SANS_SMALL, On);
        let style = if rng.bool() { plain } else { plain.with_background(Off) };
        let text = Text::new("Clip jy\nÄÖÜ", Point::new(rng.i32(0..30), rng.i32(0..30)), style);
        let mut frame = Frame::<Row>::new();
        let window = random_area(&mut rng, frame.size());
        let mut expected = Naive::random(frame.size(), &mut rng);
        expected.to_frame(&mut frame);
        let (Ok(_), Ok(_)) =
            (text.draw(&mut frame.clipped(&window)), text.draw(&mut expected.clipped(&window)));
        let (Ok(_), Ok(_)) =
            (text.draw(&mut frame.cropped(&window)), text.draw(&mut expected.cropped(&window)));
        expected.assert_same(&frame, format_args!("{window:?}"));
    }
}

#[test]
fn the_bounding_box_holds_overhanging_ink() {
    let style = FontStyle::new(&fonts::row::SANS_16, On);
    for text in ["j", "_f", "ÄJ", "Ж"] {
        let text = Text::new(text, Point::new(10, 30), style);
        let mut display = MockDisplay::new();
        display.set_allow_overdraw(true);
        let Ok(_) = text.draw(&mut display);
        let drawn = display.affected_area();
        assert_eq!(drawn.intersection(&text.bounding_box()), drawn, "{:?}", text.text);
    }
}

#[test]
fn a_foreign_target_gets_each_dot_of_opaque_text_once() {
    let style = FontStyle::new(&fonts::page::FONT_6X10, On).with_background(Off);
    let mut display = MockDisplay::new(); // It panics on a second write to a dot.
    let Ok(_) = Text::with_baseline("Hi", Point::zero(), style, Baseline::Top).draw(&mut display);
    assert_eq!(display.affected_area(), Rectangle::new(Point::zero(), Size::new(12, 10)));
    display.assert_pattern(&[
        "............",
        "#...#...#...",
        "#...#.......",
        "#...#..##...",
        "#####...#...",
        "#...#...#...",
        "#...#...#...",
        "#...#..###..",
        "............",
        "............",
    ]);
}

//! Any `i32` point and `u32` size is clipped. Overflow checks are on, so a slip panics.

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::Rectangle,
    text::{Baseline, renderer::TextRenderer},
};
use fastrand::Rng;
use monolcd::{Bitmap, BlitMode, Font, FontStyle, Frame, Page, Rotation, Row, assets, fonts};

use crate::reference::{Naive, Packing};

const PLACES: [i32; 7] = [i32::MIN, i32::MIN + 3, -256, -1, 5, 65_536, i32::MAX];
const LENGTHS: [u32; 5] = [0, 3, 1 << 31, (1 << 31) + 4, u32::MAX];

fn points() -> impl Iterator<Item = Point> {
    PLACES.into_iter().flat_map(|x| PLACES.map(|y| Point::new(x, y)))
}

fn clips_everything<L: Packing>(rotation: Rotation) {
    let mut frame = Frame::<L, 12, 10, 64>::new();
    frame.set_rotation(rotation);
    let mut expected = Naive::blank(frame.size());
    let source = Naive::random(Size::new(9, 9), &mut Rng::with_seed(6));
    let bytes = L::pack(&source, false);
    let bitmap = Bitmap::new::<L>(source.size(), &bytes).unwrap();
    for at in points() {
        for size in LENGTHS.into_iter().flat_map(|width| LENGTHS.map(|h| Size::new(width, h))) {
            let area = Rectangle::new(at, size);
            let Ok(()) = frame.fill_contiguous(&area, core::iter::repeat(BinaryColor::On));
            expected.inside(&area).into_iter().for_each(|point| expected.set(point, true));
            expected.assert_same(&frame, format_args!("stream {area:?}"));
            frame.invert(&area);
            expected.invert(&area);
            frame.blit(&bitmap, at, BlitMode::Xor);
            expected.blit(&source, None, at, BlitMode::Xor);
            let Ok(()) = Pixel(at, BinaryColor::On).draw(&mut frame);
            expected.set(at, true);
            expected.assert_same(&frame, format_args!("{area:?}"));
            frame.scroll(&area, at, BinaryColor::Off);
            expected.scroll(&area, at, BinaryColor::Off);
            expected.assert_same(&frame, format_args!("scroll {area:?}"));
        }
        assert_eq!(frame.pixel(at).is_some(), at == Point::new(5, 5));
    }
}

#[test]
fn any_point_and_size_is_clipped() {
    for rotation in [Rotation::Deg0, Rotation::Deg270] {
        clips_everything::<Page>(rotation);
        clips_everything::<Row>(rotation);
    }
}

#[test]
fn text_far_away_draws_nothing() {
    let plain = FontStyle::new(&fonts::row::SANS_16, BinaryColor::On);
    for style in [plain, plain.with_background(BinaryColor::On).with_underline()] {
        for at in points().filter(|at| at.x.unsigned_abs().max(at.y.unsigned_abs()) > 5) {
            let (mut frame, mut foreign) = (Frame::<Row>::new(), Naive::blank(Size::new(128, 64)));
            let Ok(next) = style.draw_string("jWy", at, Baseline::Bottom, &mut frame);
            let Ok(_) = style.draw_string("jWy", at, Baseline::Bottom, &mut foreign);
            assert_eq!(next, style.measure_string("jWy", at, Baseline::Bottom).next_position);
            assert_eq!(frame, Frame::new(), "{at}");
            foreign.assert_same(&frame, format_args!("{at}"));
        }
    }
}

#[test]
fn a_corrupt_font_table_is_refused_or_drawn_without_panic() {
    let source =
        assets::FontSource::new("fonts/DejaVuSans.ttf").size(12).chars("AVTo.éЖя").kerning();
    let table = source.convert().unwrap().bytes().to_vec();
    let mut rng = Rng::with_seed(7);
    let (mut refused, mut drawn) = (0, 0);
    for _ in 0..3_000 {
        let mut bytes = table.clone();
        for _ in 0..3 {
            let reach = if rng.bool() { 21 } else { bytes.len() };
            bytes[rng.usize(..reach)] = rng.u8(..);
        }
        bytes.truncate(rng.usize(..bytes.len() * 4));
        let Ok(font) = Font::from_table(&bytes) else {
            refused += 1;
            continue;
        };
        let style = FontStyle::new(&font, BinaryColor::On).with_background(BinaryColor::Off);
        let (text, at) = ("AVo.Жя\u{10FFFF}\0", Point::new(3, 3));
        let Ok(a) = style.draw_string(text, at, Baseline::Top, &mut Frame::<Page>::new());
        let Ok(b) = style.draw_string(text, at, Baseline::Top, &mut Frame::<Row>::new());
        assert_eq!(a, b);
        drawn += 1;
    }
    assert!(refused > 100 && drawn > 100, "{refused} refused, {drawn} drawn");
}

//! Layouts, orientation, fills and scrolling.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use fastrand::Rng;
use monolcd::{Frame, Page, Row};

use crate::{
    common::{on_panel, orientations, random_area, scribble},
    reference::{Naive, Packing},
};

macro_rules! for_each_frame {
    ($check:ident) => {
        $check::<Page, 128, 64>();
        $check::<Row, 128, 64>();
        $check::<Page, 45, 21>();
        $check::<Row, 45, 21>();
    };
}

#[test]
fn one_dot_pins_each_layouts_bit_order() {
    let dot = Pixel(Point::new(10, 9), BinaryColor::On);
    let lit =
        |bytes: Vec<u8>| bytes.into_iter().enumerate().filter(|&(_, b)| b != 0).collect::<Vec<_>>();
    let (mut page, mut row) = (Frame::<Page>::new(), Frame::<Row>::new());
    let (Ok(()), Ok(())) = (dot.draw(&mut page), dot.draw(&mut row));
    assert_eq!(lit(page.bytes().collect()), [(128 + 10, 0b0000_0010)]);
    assert_eq!(lit(row.bytes().collect()), [(9 * 16 + 1, 0b0010_0000)]);
}

fn drawings_in_every_orientation<L: Packing, const W: usize, const H: usize>() {
    for (orientation, seed) in orientations().cycle().zip(0..96) {
        let mut frame = Frame::<L, W, H, 1024>::new();
        frame.set_mirror(orientation.1);
        frame.set_rotation(orientation.0);
        let mut picture = Naive::blank(frame.size());
        let (Ok(()), Ok(())) = (scribble(&mut frame, seed), scribble(&mut picture, seed));
        picture.assert_same(&frame, format_args!("seed {seed}"));

        let mut panel = Naive::blank(Size::new(W as u32, H as u32));
        for point in picture.bounding_box().points() {
            panel.set(on_panel(point, picture.size(), orientation), picture.get(point));
        }
        assert!(frame.bytes().eq(L::pack(&panel, false)), "{orientation:?}, seed {seed}");

        let (rotation, mirror) = orientations().nth(seed as usize * 5 % 11).unwrap();
        frame.set_rotation(rotation);
        frame.set_mirror(mirror);
        assert!(frame.bytes().eq(L::pack(&panel, false)), "turning moved what was drawn");
        let Ok(()) = frame.clear(BinaryColor::Off);
        let Ok(()) = Pixel(Point::new(1, 2), BinaryColor::On).draw(&mut frame);
        let mut panel = Naive::blank(panel.size());
        panel.set(on_panel(Point::new(1, 2), frame.size(), (rotation, mirror)), true);
        assert!(frame.bytes().eq(L::pack(&panel, false)), "{rotation:?}, {mirror:?}");
    }
}

#[test]
fn random_drawings_land_where_the_orientation_says() {
    for_each_frame!(drawings_in_every_orientation);
}

fn area_operations<L: Packing, const W: usize, const H: usize>() {
    let mut rng = Rng::with_seed(4);
    for (rotation, _) in orientations().step_by(3) {
        let mut frame = Frame::<L, W, H, 1024>::new();
        frame.set_rotation(rotation);
        for round in 0..60 {
            let mut expected = Naive::random(frame.size(), &mut rng);
            expected.to_frame(&mut frame);
            let area = random_area(&mut rng, frame.size());
            let by = Point::new(rng.i32(-20..20), rng.i32(-20..20));
            let color = BinaryColor::from(rng.bool());
            let dots = area.size.width * area.size.height;
            let colors: Vec<BinaryColor> =
                (0..rng.u32(0..=dots * 2)).map(|_| rng.bool().into()).collect();
            let Rectangle { top_left, size } = area;
            match round % 6 {
                0 | 1 => {
                    frame.scroll(&area, by, color);
                    expected.scroll(&area, by, color);
                }
                2 | 3 => {
                    let Ok(()) = frame.fill_contiguous(&area, colors.iter().copied());
                    let Ok(()) = expected.fill_contiguous(&area, colors);
                }
                4 => {
                    frame.horizontal_line(top_left, size.width, color);
                    frame.vertical_line(top_left + by, size.height, color);
                    let Ok(()) = expected
                        .fill_solid(&Rectangle::new(top_left, Size::new(size.width, 1)), color);
                    let Ok(()) = expected.fill_solid(
                        &Rectangle::new(top_left + by, Size::new(1, size.height)),
                        color,
                    );
                }
                _ => {
                    let (Ok(()), Ok(())) = (frame.clear(color), expected.clear(color));
                }
            }
            expected.assert_same(&frame, format_args!("round {round}: {area:?} by {by}"));
        }
    }
}

#[test]
fn scrolls_streams_and_lines_match_the_reference() {
    for_each_frame!(area_operations);
}

/// Every start and length along one axis of a thin frame.
fn spans<L: Packing, const W: usize, const H: usize>() {
    let mut rng = Rng::with_seed(5);
    let mut frame = Frame::<L, W, H, 1024>::new();
    let mut expected = Naive::random(frame.size(), &mut rng);
    expected.to_frame(&mut frame);
    let limit = W.max(H) as i32;
    for (start, length) in
        (-2..=limit).flat_map(|start| (0..=limit as u32).map(move |n| (start, n)))
    {
        let (area, by) = match W > H {
            true => (
                Rectangle::new(Point::new(start, 1), Size::new(length, 1)),
                Point::new(rng.i32(-17..18), 0),
            ),
            false => (
                Rectangle::new(Point::new(1, start), Size::new(1, length)),
                Point::new(0, rng.i32(-17..18)),
            ),
        };
        let color = BinaryColor::from(rng.bool());
        let colors: Vec<BinaryColor> = (0..length).map(|_| rng.bool().into()).collect();
        let (Ok(()), Ok(())) = (frame.fill_solid(&area, color), expected.fill_solid(&area, color));
        expected.assert_same(&frame, format_args!("fill {area:?}"));
        let Ok(()) = frame.fill_contiguous(&area, colors.iter().copied());
        let Ok(()) = expected.fill_contiguous(&area, colors);
        frame.invert(&area);
        expected.invert(&area);
        expected.assert_same(&frame, format_args!("stream and invert {area:?}"));
        frame.scroll(&area, by, color);
        expected.scroll(&area, by, color);
        expected.assert_same(&frame, format_args!("scroll {area:?} by {by}"));
    }
}

#[test]
fn every_span_fills_streams_inverts_and_scrolls() {
    spans::<Page, 35, 3>();
    spans::<Page, 3, 35>();
    spans::<Row, 70, 3>();
    spans::<Row, 3, 35>();
}

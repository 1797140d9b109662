//! The blitter, swept against the reference.

use embedded_graphics::{
    image::{Image, ImageDrawableExt},
    prelude::*,
    primitives::Rectangle,
};
use fastrand::Rng;
use monolcd::{Bitmap, BlitMode, Frame, Page, Rotation, Row, TableError};

use crate::{
    common::{orientations, random_area},
    reference::{Naive, Packing},
};

const MODES: [BlitMode; 4] = [BlitMode::Copy, BlitMode::Or, BlitMode::AndNot, BlitMode::Xor];

/// Blits a random bitmap of each size at each of its places, in every mode, masked and not.
fn sweep<F: Packing, S: Packing, const W: usize, const H: usize>(
    rotation: Rotation,
    cases: impl Iterator<Item = (Size, Vec<Point>)>,
) {
    let mut rng = Rng::with_seed(1);
    let mut frame = Frame::<F, W, H, 1024>::new();
    frame.set_rotation(rotation);
    let background = Naive::random(frame.size(), &mut rng);
    background.to_frame(&mut frame);
    for (size, places) in cases {
        let (source, mask) = (Naive::random(size, &mut rng), Naive::random(size, &mut rng));
        // Set padding must not leak, and an odd address must not matter.
        let dots = [vec![0], S::pack(&source, true)].concat();
        let mask_bytes = S::pack(&mask, true);
        let plain = Bitmap::new::<S>(size, &dots[1..]).unwrap();
        let masked = plain.with_mask(&mask_bytes).unwrap();
        for at in places {
            for mode in MODES {
                for (bitmap, mask) in [(&plain, None), (&masked, Some(&mask))] {
                    let (mut actual, mut expected) = (frame.clone(), background.clone());
                    actual.blit(bitmap, at, mode);
                    expected.blit(&source, mask, at, mode);
                    let masked = mask.is_some();
                    expected
                        .assert_same(&actual, format_args!("{size} at {at}, {mode:?}, {masked}"));
                }
            }
        }
    }
}

/// Every length to 33 at every position, from wholly before a span to wholly past it.
fn along(limit: i32, turn: fn(i32, i32) -> (i32, i32)) -> impl Iterator<Item = (Size, Vec<Point>)> {
    (1..=33).map(move |length| {
        let (width, height) = turn(length, 2);
        let places = (-length..=limit).map(|at| turn(at, at.rem_euclid(4) - 1).into()).collect();
        (Size::new(width as u32, height as u32), places)
    })
}

/// Every size to 33 by 33, each at a random place that may cross any edge.
fn all_sizes() -> impl Iterator<Item = (Size, Vec<Point>)> {
    let mut rng = Rng::with_seed(2);
    (1..=33).flat_map(|width| (1..=33).map(move |height| (width, height))).map(move |(w, h)| {
        (Size::new(w as u32, h as u32), vec![Point::new(rng.i32(-w..38), rng.i32(-h..38))])
    })
}

fn sweep_layouts<F: Packing, S: Packing>() {
    sweep::<F, S, 70, 3>(Rotation::Deg0, along(70, |along, across| (along, across)));
    sweep::<F, S, 3, 43>(Rotation::Deg0, along(43, |along, across| (across, along)));
    sweep::<F, S, 37, 35>(Rotation::Deg0, all_sizes());
    sweep::<F, S, 37, 35>(Rotation::Deg90, all_sizes().step_by(7));
}

#[test]
fn page_bitmaps_on_a_page_frame() {
    sweep_layouts::<Page, Page>();
}

#[test]
fn row_bitmaps_on_a_row_frame() {
    sweep_layouts::<Row, Row>();
}

#[test]
fn row_bitmaps_on_a_page_frame() {
    sweep_layouts::<Page, Row>();
}

#[test]
fn page_bitmaps_on_a_row_frame() {
    sweep_layouts::<Row, Page>();
}

fn images_and_their_parts<L: Packing>() {
    let mut rng = Rng::with_seed(3);
    for (rotation, mirror) in orientations().cycle().take(240) {
        let size = Size::new(rng.u32(1..150), rng.u32(1..70));
        let (source, mask) = (Naive::random(size, &mut rng), Naive::random(size, &mut rng));
        let (dots, mask_bytes) = (L::pack(&source, true), L::pack(&mask, false));
        let masked = rng.bool();
        let bitmap = Bitmap::new::<L>(size, &dots).unwrap();
        let bitmap = if masked { bitmap.with_mask(&mask_bytes).unwrap() } else { bitmap };
        let mut frame = Frame::<L>::new();
        frame.set_rotation(rotation);
        frame.set_mirror(mirror);
        let mut expected = Naive::random(frame.size(), &mut rng);
        expected.to_frame(&mut frame);
        let mut foreign = expected.clone();

        let part = random_area(&mut rng, size).intersection(&bitmap.bounding_box());
        let at = random_area(&mut rng, frame.size()).top_left;
        for point in part.points().filter(|&point| !masked || mask.get(point)) {
            expected.set(point - part.top_left + at, source.get(point));
        }
        let Ok(()) = Image::new(&bitmap.sub_image(&part), at).draw(&mut frame);
        let Ok(()) = Image::new(&bitmap.sub_image(&part), at).draw(&mut foreign);
        expected.assert_same(&frame, format_args!("{part:?} of {size} at {at}"));
        assert!(foreign == expected, "{part:?} of {size} at {at}");
    }
}

#[test]
fn images_and_their_parts_draw_alike_on_any_target() {
    images_and_their_parts::<Page>();
    images_and_their_parts::<Row>();
}

#[test]
fn a_clipped_target_still_clips_an_image() {
    let bitmap = Bitmap::new::<Row>(Size::new(8, 2), &[0xFF, 0xFF]).unwrap();
    let mut frame = Frame::<Row, 8, 2, 8>::new();
    let window = Rectangle::new(Point::new(2, 1), Size::new(3, 5));
    let Ok(()) = Image::new(&bitmap, Point::zero()).draw(&mut frame.clipped(&window));
    assert!(frame.bytes().eq([0, 0b0011_1000]));
}

#[test]
fn a_bitmap_needs_enough_bytes() {
    let size = Size::new(9, 2);
    assert_eq!(Bitmap::new::<Row>(size, &[0; 3]), Err(TableError::Truncated));
    assert_eq!(Bitmap::new::<Page>(size, &[0; 8]), Err(TableError::Truncated));
    assert_eq!(
        Bitmap::new::<Row>(size, &[0; 4]).unwrap().with_mask(&[0]),
        Err(TableError::Truncated)
    );
    assert_eq!(Bitmap::new::<Row>(Size::new(65_536, 0), &[]), Err(TableError::TooLarge));
    assert_eq!(Bitmap::from_table(b"MB\x02\0\0\0\0\0"), Err(TableError::NewerVersion));
    assert_eq!(Bitmap::from_table(b"MB\x01\x02\0\0\0\0"), Err(TableError::WrongLayout));
    assert_eq!(Bitmap::from_table(b"BM\x01\0\0\0\0\0"), Err(TableError::WrongKind));
}

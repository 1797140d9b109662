//! Random drawings, shared by the test suites.

use embedded_graphics::{
    image::{Image, ImageRaw},
    mono_font::{MonoTextStyleBuilder, ascii::FONT_6X10},
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Circle, Line, PrimitiveStyle, Rectangle, Triangle},
    text::Text,
};
use fastrand::Rng;
use monolcd::{Bitmap, FontStyle, Mirror, Page, Rotation, Row, fonts};

pub const ROTATIONS: [Rotation; 4] =
    [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270];
pub const MIRRORS: [Mirror; 3] = [Mirror::None, Mirror::Horizontal, Mirror::Vertical];

pub fn orientations() -> impl Iterator<Item = (Rotation, Mirror)> + Clone {
    ROTATIONS.into_iter().flat_map(|rotation| MIRRORS.map(|mirror| (rotation, mirror)))
}

/// Where a point of the picture lands on the panel: mirrored, then turned clockwise.
pub fn on_panel(point: Point, picture: Size, (rotation, mirror): (Rotation, Mirror)) -> Point {
    let (right, bottom) = (picture.width as i32 - 1, picture.height as i32 - 1);
    let Point { x, y } = match mirror {
        Mirror::None => point,
        Mirror::Horizontal => Point::new(right - point.x, point.y),
        Mirror::Vertical => Point::new(point.x, bottom - point.y),
    };
    match rotation {
        Rotation::Deg0 => Point::new(x, y),
        Rotation::Deg90 => Point::new(bottom - y, x),
        Rotation::Deg180 => Point::new(right - x, bottom - y),
        Rotation::Deg270 => Point::new(y, right - x),
    }
}

/// An area on or near a target of `size`.
pub fn random_area(rng: &mut Rng, size: Size) -> Rectangle {
    let (width, height) = (size.width as i32, size.height as i32);
    let top_left = Point::new(rng.i32(-20..width + 4), rng.i32(-20..height + 4));
    Rectangle::new(top_left, Size::new(rng.u32(0..size.width), rng.u32(0..size.height)))
}

/// Draws a few things of every kind, the same for the same seed and target size.
pub fn scribble<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    seed: u64,
) -> Result<(), D::Error> {
    let mut rng = Rng::with_seed(seed);
    let size = target.bounding_box().size;
    for _ in 0..rng.u32(3..10) {
        let area = random_area(&mut rng, size);
        let (at, to) = (area.top_left, area.top_left + area.size);
        let color = BinaryColor::from(rng.u8(..4) > 0);
        let shape = match rng.bool() {
            true => PrimitiveStyle::with_fill(color),
            false => PrimitiveStyle::with_stroke(color, rng.u32(1..3)),
        };
        let noise: Vec<u8> = (0..200).map(|_| rng.u8(..)).collect();
        let small = Size::new(rng.u32(1..40), rng.u32(1..40));
        match rng.u8(..9) {
            0 => area.into_styled(shape).draw(target)?,
            1 => Circle::new(at, area.size.height).into_styled(shape).draw(target)?,
            2 => {
                Line::new(at, to).into_styled(PrimitiveStyle::with_stroke(color, 1)).draw(target)?
            }
            3 => Triangle::new(at, to, area.center().x_axis()).into_styled(shape).draw(target)?,
            4 => Image::new(&ImageRaw::<BinaryColor>::new(&noise, small.width), at).draw(target)?,
            5 => Image::new(&Bitmap::new::<Page>(small, &noise).unwrap(), at).draw(target)?,
            6 => Image::new(&Bitmap::new::<Row>(small, &noise).unwrap(), at).draw(target)?,
            7 => {
                let style = MonoTextStyleBuilder::new().font(&FONT_6X10).text_color(color);
                Text::new("Stock", at, style.background_color(color.invert()).build())
                    .draw(target)?;
            }
            _ => {
                let fonts = [
                    &fonts::page::FONT_6X10,
                    &fonts::row::FONT_6X10,
                    &fonts::page::SANS_16,
                    &fonts::row::SANS_16,
                ];
                let plain = FontStyle::new(fonts[rng.usize(..4)], color);
                let style = if rng.bool() { plain } else { plain.with_background(color.invert()) };
                Text::new("jWÄß 7°\nЖyf", at, style).draw(target)?;
            }
        }
    }
    Ok(())
}

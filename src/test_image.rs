//! A picture for checking a new panel's wiring.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

/// The digits 1 to 4 and the letter F, in 3x5 dots: a row in each octal digit.
const SHAPES: [u16; 5] = [0o26227, 0o61247, 0o61616, 0o55711, 0o74644];

/// A picture that shows a panel's orientation, edges and chip order.
///
/// A border runs along all four edges, and a letter F stands upright in the top left corner. Each
/// 64 columns, which is one KS0108, have their number in the middle. A diagonal runs from the top
/// left to the bottom right, and breaks where pages, rows or data lines are out of order.
#[derive(Debug, Clone, Copy, Default)]
pub struct TestImage;

impl Drawable for TestImage {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        use embedded_graphics::primitives::{Line, PrimitiveStyle};

        let area = target.bounding_box();
        let Some(bottom_right) = area.bottom_right() else { return Ok(()) };
        let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
        target.clear(BinaryColor::Off)?;
        Line::new(area.top_left, bottom_right).into_styled(stroke).draw(target)?;
        let scale = (area.size.height / 16).clamp(1, 3);
        for (shape, left) in SHAPES[..4].iter().zip((0..area.size.width).step_by(64)) {
            let part = Size::new((area.size.width - left).min(64), area.size.height);
            let center = Rectangle::new(area.top_left + Size::new(left, 0), part).center();
            let corner = Rectangle::with_center(center, Size::new(3, 5) * scale).top_left;
            draw_shape(target, *shape, corner, scale)?;
        }
        draw_shape(target, SHAPES[4], area.top_left + Point::new(3, 3), scale.min(2))?;
        area.into_styled(stroke).draw(target)
    }
}

fn draw_shape<D>(target: &mut D, shape: u16, top_left: Point, scale: u32) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let behind = Rectangle::new(top_left, Size::new(3, 5) * scale).offset(2);
    target.fill_solid(&behind, BinaryColor::Off)?;
    for (dot, bit) in Rectangle::new(Point::zero(), Size::new(3, 5)).points().zip((0..15).rev()) {
        if shape >> bit & 1 != 0 {
            let square = Rectangle::new(top_left + dot * scale as i32, Size::new_equal(scale));
            target.fill_solid(&square, BinaryColor::On)?;
        }
    }
    Ok(())
}

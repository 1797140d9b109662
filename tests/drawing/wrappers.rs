//! Targets of users' own that pass `fill_contiguous` on to a frame with another area.

use std::convert::Infallible;

use embedded_graphics::{
    image::Image,
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::Rectangle,
    text::Text,
};
use monolcd::{FontStyle, Frame, Row, fonts::row};

use crate::reference::Naive;

/// Keeps what lies in a window by cutting the area, and passes the colours on as they are. That is
/// right for any colours if only the bottom is cut.
struct Cutting<'a>(&'a mut Frame<Row>, Rectangle);

impl Dimensions for Cutting<'_> {
    fn bounding_box(&self) -> Rectangle {
        self.1
    }
}

impl DrawTarget for Cutting<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.0.draw_iter(pixels.into_iter().filter(|pixel| self.1.contains(pixel.0)))
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        self.0.fill_contiguous(&area.intersection(&self.1), colors)
    }
}

fn draw<D: DrawTarget<Color = BinaryColor, Error = Infallible>>(target: &mut D) {
    let fixed = FontStyle::new(&row::FONT_6X10, On);
    let Ok(_) = Text::new("AVA", Point::new(2, 8), fixed).draw(target);
    let Ok(_) = Text::new("jy", Point::new(22, 8), fixed.with_background(Off)).draw(target);
    let Ok(_) = Text::new("Wg", Point::new(40, 15), FontStyle::new(&row::SANS_16, On)).draw(target);
    let Ok(()) = Image::new(&row::LOGO, Point::new(80, 1)).draw(target);
}

#[test]
fn text_and_images_stay_inside_the_area_that_a_wrapper_passes_on() {
    // The first is cut only at the bottom, however wide a line is offered.
    let endless = |rows| Rectangle::new(Point::new(-(1 << 29), 0), Size::new(1 << 30, rows));
    let panel = |rows| Rectangle::new(Point::zero(), Size::new(128, rows));
    for window in (1..40).flat_map(|rows| [endless(rows), panel(rows)]) {
        let (mut frame, mut whole) = (Frame::new(), Naive::blank(Size::new(128, 64)));
        draw(&mut Cutting(&mut frame, window));
        draw(&mut whole);
        let hidden = whole.bounding_box().points().filter(|&at| !window.contains(at));
        hidden.for_each(|at| whole.set(at, false));
        whole.assert_same(&frame, format_args!("{window:?}"));
    }
}

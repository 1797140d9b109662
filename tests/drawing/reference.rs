//! A picture with one `bool` for each dot, and every operation done in the most obvious way.

use std::convert::Infallible;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use fastrand::Rng;
use monolcd::{BlitMode, Frame, Layout, Page, Row};

#[derive(Clone, PartialEq)]
pub struct Naive {
    size: Size,
    dots: Vec<bool>,
}

impl Naive {
    pub fn blank(size: Size) -> Self {
        Self { size, dots: vec![false; (size.width * size.height) as usize] }
    }

    pub fn random(size: Size, rng: &mut Rng) -> Self {
        Self { size, dots: (0..size.width * size.height).map(|_| rng.bool()).collect() }
    }

    fn index(&self, x: i64, y: i64) -> Option<usize> {
        let (width, height) = (i64::from(self.size.width), i64::from(self.size.height));
        (x >= 0 && x < width && y >= 0 && y < height).then(|| (y * width + x) as usize)
    }

    pub fn get(&self, point: Point) -> bool {
        self.index(point.x.into(), point.y.into()).is_some_and(|index| self.dots[index])
    }

    pub fn set(&mut self, point: Point, lit: bool) {
        if let Some(index) = self.index(point.x.into(), point.y.into()) {
            self.dots[index] = lit;
        }
    }

    /// The points of the picture that `area` holds, in arithmetic that cannot overflow.
    pub fn inside(&self, area: &Rectangle) -> Vec<Point> {
        let holds = |start: i32, length: u32, at: i32| {
            (0..i64::from(length)).contains(&(i64::from(at) - i64::from(start)))
        };
        let Rectangle { top_left, size } = *area;
        let points = self.bounding_box().points();
        points
            .filter(|p| holds(top_left.x, size.width, p.x) && holds(top_left.y, size.height, p.y))
            .collect()
    }

    pub fn blit(&mut self, source: &Self, mask: Option<&Self>, at: Point, mode: BlitMode) {
        for (index, &new) in source.dots.iter().enumerate() {
            let width = source.size.width as usize;
            let (x, y) = ((index % width) as i64, (index / width) as i64);
            let Some(target) = self.index(i64::from(at.x) + x, i64::from(at.y) + y) else {
                continue;
            };
            if mask.is_none_or(|mask| mask.dots[index]) {
                let old = self.dots[target];
                self.dots[target] = match mode {
                    BlitMode::Copy => new,
                    BlitMode::Or => old || new,
                    BlitMode::AndNot => old && !new,
                    BlitMode::Xor => old != new,
                    _ => unreachable!("a mode that the reference lacks"),
                };
            }
        }
    }

    pub fn invert(&mut self, area: &Rectangle) {
        for point in self.inside(area) {
            self.set(point, !self.get(point));
        }
    }

    pub fn scroll(&mut self, area: &Rectangle, by: Point, color: BinaryColor) {
        let (before, inside) = (self.clone(), self.inside(area));
        let (Some(first), Some(last)) = (inside.first(), inside.last()) else { return };
        for &point in &inside {
            let x = i64::from(point.x) - i64::from(by.x);
            let y = i64::from(point.y) - i64::from(by.y);
            let moved = (first.x.into()..=last.x.into()).contains(&x)
                && (first.y.into()..=last.y.into()).contains(&y);
            self.set(
                point,
                if moved { before.get(Point::new(x as i32, y as i32)) } else { color.is_on() },
            );
        }
    }

    pub fn to_frame<L: Layout, const W: usize, const H: usize, const N: usize>(
        &self,
        frame: &mut Frame<L, W, H, N>,
    ) {
        let pixels = self.bounding_box().points().map(|point| Pixel(point, self.get(point).into()));
        let Ok(()) = frame.draw_iter(pixels);
    }

    #[track_caller]
    pub fn assert_same<L: Layout, const W: usize, const H: usize, const N: usize>(
        &self,
        frame: &Frame<L, W, H, N>,
        context: std::fmt::Arguments<'_>,
    ) {
        assert_eq!(frame.size(), self.size);
        let width = self.size.width as usize;
        for (index, &lit) in self.dots.iter().enumerate() {
            let point = Point::new((index % width) as i32, (index / width) as i32);
            assert!(frame.pixel(point) == Some(lit.into()), "at {point} of {context}: {frame:?}");
        }
    }
}

/// Packs as the datasheets say.
pub trait Packing: Layout {
    /// The layout's code in a table.
    const CODE: u8;

    /// `padding` goes into the bits past the picture's edge.
    fn pack(picture: &Naive, padding: bool) -> Vec<u8>;
}

fn byte(picture: &Naive, padding: bool, point_of_bit: impl Fn(u32) -> (u32, u32)) -> u8 {
    let dot =
        |(x, y): (u32, u32)| picture.index(x.into(), y.into()).map_or(padding, |i| picture.dots[i]);
    (0..8).map(|bit| u8::from(dot(point_of_bit(bit))) << bit).sum()
}

impl Packing for Page {
    const CODE: u8 = 0;

    fn pack(picture: &Naive, padding: bool) -> Vec<u8> {
        let Size { width, height } = picture.size;
        let places = (0..height.div_ceil(8)).flat_map(|page| (0..width).map(move |x| (page, x)));
        places.map(|(page, x)| byte(picture, padding, |bit| (x, page * 8 + bit))).collect()
    }
}

impl Packing for Row {
    const CODE: u8 = 1;

    fn pack(picture: &Naive, padding: bool) -> Vec<u8> {
        let Size { width, height } = picture.size;
        let places =
            (0..height).flat_map(|y| (0..width.div_ceil(8)).map(move |column| (y, column)));
        places.map(|(y, column)| byte(picture, padding, |bit| (column * 8 + 7 - bit, y))).collect()
    }
}

impl OriginDimensions for Naive {
    fn size(&self) -> Size {
        self.size
    }
}

/// Only `draw_iter`, so the other methods are embedded-graphics' own.
impl DrawTarget for Naive {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        pixels.into_iter().for_each(|Pixel(point, color)| self.set(point, color.is_on()));
        Ok(())
    }
}

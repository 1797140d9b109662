//! A glyph's outline as closed polygons.

use skrifa::outline::OutlinePen;

use crate::assets::error::Cause;
use crate::assets::prelude::*;

/// Only IEEE 754's exactly rounded operations are used on these, so every machine agrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn new(x: f32, y: f32) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    fn towards(self, other: Self, part: f64) -> Self {
        Self { x: self.x + (other.x - self.x) * part, y: self.y + (other.y - self.y) * part }
    }
}

#[derive(Default)]
pub struct Outline {
    /// The last point of each joins its first.
    pub contours: Vec<Vec<Point>>,
}

impl Outline {
    /// The lower left and upper right corners.
    pub fn bounds(&self) -> Option<(Point, Point)> {
        let points = self.contours.iter().filter(|contour| contour.len() > 2).flatten();
        points.map(|&point| (point, point)).reduce(|(low, high), (point, _)| {
            let low = Point { x: low.x.min(point.x), y: low.y.min(point.y) };
            (low, Point { x: high.x.max(point.x), y: high.y.max(point.y) })
        })
    }

    pub fn check_extent(&self) -> Result<(), Cause> {
        let (low, high) = self.bounds().unwrap_or_default();
        super::check_extent((high.x - low.x) as i64, (high.y - low.y) as i64)
    }

    /// Adds a Bézier curve, whose first point is replaced by the pen's position, as short lines.
    fn curve<const N: usize>(&mut self, mut points: [Point; N]) {
        let Some(contour) = self.contours.last_mut() else { return };
        points[0] = contour[contour.len() - 1];
        let length: f64 = points
            .windows(2)
            .map(|leg| (leg[1].x - leg[0].x).abs() + (leg[1].y - leg[0].y).abs())
            .sum();
        // A power of two keeps the points of a level curve exactly level.
        let steps = ((length * 4.0) as u32).clamp(8, 64).next_power_of_two();
        for step in 1..=steps {
            let mut blend = points;
            for count in (1..N).rev() {
                for index in 0..count {
                    blend[index] =
                        blend[index].towards(blend[index + 1], f64::from(step) / f64::from(steps));
                }
            }
            contour.push(blend[0]);
        }
    }
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(vec![Point::new(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        if let Some(contour) = self.contours.last_mut() {
            contour.push(Point::new(x, y));
        }
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.curve([Point::default(), Point::new(cx, cy), Point::new(x, y)]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.curve([
            Point::default(),
            Point::new(cx0, cy0),
            Point::new(cx1, cy1),
            Point::new(x, y),
        ]);
    }

    fn close(&mut self) {}
}

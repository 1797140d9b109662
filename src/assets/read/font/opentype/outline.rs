//! A glyph's outline as closed polygons.

use skrifa::outline::OutlinePen;

use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::read::font::common;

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
        common::check_extent((high.x - low.x) as i64, (high.y - low.y) as i64)
    }
}

/// Records a path as skrifa draws it.
#[derive(Default)]
pub struct Pen {
    /// The first segment of each contour is its starting point.
    contours: Vec<Vec<Segment>>,
}

struct Segment {
    /// None for a line, one for a quadratic curve and two for a cubic one.
    controls: Vec<Point>,
    end: Point,
}

impl Pen {
    pub fn finish(self) -> Outline {
        let flatten = |mut segments: Vec<Segment>| {
            restore_midpoints(&mut segments);
            let mut points = vec![segments[0].end];
            for pair in segments.windows(2) {
                match (pair[0].end, &pair[1].controls[..], pair[1].end) {
                    (start, &[control], end) => flatten_curve([start, control, end], &mut points),
                    (start, &[first, second], end) => {
                        flatten_curve([start, first, second, end], &mut points)
                    }
                    (.., end) => points.push(end),
                }
            }
            points
        };
        Outline { contours: self.contours.into_iter().map(flatten).collect() }
    }

    fn add(&mut self, controls: Vec<Point>, x: f32, y: f32) {
        if let Some(contour) = self.contours.last_mut() {
            contour.push(Segment { controls, end: Point::new(x, y) });
        }
    }
}

/// TrueType implies a point halfway between two control points. skrifa cuts it to 1/64 dot, which
/// is enough to put a curve on the wrong side of a dot's centre.
fn restore_midpoints(segments: &mut [Segment]) {
    let cut = |length: f64| (length * 64.0).trunc() / 64.0;
    let last = segments.len() - 1;
    let closed = segments[last].end == segments[0].end;
    for index in 1..=last {
        let next = if index < last { index + 1 } else { usize::from(closed) };
        if let (&[before], &[after]) = (&segments[index].controls[..], &segments[next].controls[..])
        {
            let middle = before.towards(after, 0.5);
            if segments[index].end == (Point { x: cut(middle.x), y: cut(middle.y) }) {
                segments[index].end = middle;
                segments[next - 1].end = middle;
            }
        }
    }
}

/// Adds the points after the first of a Bézier curve, close enough to join with lines.
fn flatten_curve<const N: usize>(curve: [Point; N], points: &mut Vec<Point>) {
    let leg = |ends: &[Point]| (ends[1].x - ends[0].x).abs() + (ends[1].y - ends[0].y).abs();
    let length: f64 = curve.windows(2).map(leg).sum();
    // A power of two keeps the arithmetic exact.
    let steps = ((length * 4.0) as u32).clamp(8, 64).next_power_of_two();
    for step in 1..=steps {
        let mut blend = curve;
        for count in (1..N).rev() {
            for index in 0..count {
                blend[index] =
                    blend[index].towards(blend[index + 1], f64::from(step) / f64::from(steps));
            }
        }
        points.push(blend[0]);
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(Vec::new());
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(Vec::new(), x, y);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add(vec![Point::new(cx, cy)], x, y);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.add(vec![Point::new(cx0, cy0), Point::new(cx1, cy1)], x, y);
    }

    fn close(&mut self) {}
}

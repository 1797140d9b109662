//! Outlines to dots, by the TrueType scan converter's rules.
//!
//! A dot is lit if its centre is inside the outline or on it. A stroke thinner than a dot can pass
//! between two centres: that is a *dropout*, and one of the two is lit to keep the stroke whole,
//! usually not where the stroke ends (a *stub*). Rows are swept first, then columns.
//!
//! Coordinates are shifted so that dot centres are the whole numbers from 0.

use super::dropout::Dropout;
use super::outline::{Outline, Point};
use crate::assets::model::{Dots, Glyph};
use crate::assets::prelude::*;

pub fn convert(outline: &Outline, rule: Dropout, advance: i32) -> Glyph {
    let Some((low, high)) = outline.bounds() else {
        return Glyph::new(0, 0, advance, &Dots::default());
    };
    let (left, width) = centres(low.x, high.x);
    let (bottom, height) = centres(low.y, high.y);
    let mut lit = vec![false; (width * height) as usize];

    for by_columns in [false, true] {
        let place = |point: &Point| {
            let (x, y) = (point.x - f64::from(left) - 0.5, point.y - f64::from(bottom) - 0.5);
            if by_columns { Point { x: y, y: x } } else { Point { x, y } }
        };
        let (length, lines, step, line_step) =
            if by_columns { (height, width, width, 1) } else { (width, height, 1, width) };
        let mut crossings = vec![Crossings::default(); lines as usize];
        let mut slopes = Vec::new();
        for contour in outline.contours.iter().filter(|contour| contour.len() > 2) {
            trace(&contour.iter().map(place).collect::<Vec<_>>(), &mut slopes, &mut crossings);
        }
        for (line, crossings) in (0..).zip(crossings) {
            let mut dots = ScanLine { lit: &mut lit, start: line * line_step, step, length, rule };
            dots.fill(line, crossings, &slopes, by_columns);
        }
    }

    // A speck, such as a tiny full stop, is a stub both ways.
    if !lit.contains(&true) {
        lit[(height / 2 * width + width / 2) as usize] = true;
    }
    let dots = Dots::from_fn(width, height, |x, y| lit[((height - 1 - y) * width + x) as usize]);
    Glyph::new(left, bottom + height, advance, &dots)
}

/// The first and the number of the dots whose centres lie from `low` to `high`; else the nearest.
fn centres(low: f64, high: f64) -> (i32, i32) {
    let (first, last) = ((low - 0.5).ceil() as i32, (high - 0.5).floor() as i32);
    if first <= last { (first, last - first + 1) } else { (((low + high) / 2.0).floor() as i32, 1) }
}

/// A stretch of a contour that only rises or only falls, and meets a scan line.
struct Slope {
    low: f64,
    high: f64,
    /// The slope that follows it round the contour.
    next: usize,
}

/// Where slopes cross one scan line, and which they are.
#[derive(Clone, Default)]
struct Crossings {
    rising: Vec<(f64, usize)>,
    falling: Vec<(f64, usize)>,
}

fn trace(contour: &[Point], slopes: &mut Vec<Slope>, lines: &mut [Crossings]) {
    let ends = contour.iter().cycle().skip(1);
    let mut edges: Vec<(Point, Point)> =
        contour.iter().zip(ends).map(|(&a, &b)| (a, b)).filter(|(a, b)| a.y != b.y).collect();
    let rises = |(from, to): &(Point, Point)| to.y > from.y;
    let Some(turn) = edges.iter().position(|edge| rises(edge) != rises(&edges[0])) else { return };
    edges.rotate_left(turn);

    let first = slopes.len();
    for stretch in edges.chunk_by(|a, b| rises(a) == rises(b)) {
        let (start, end) = (stretch[0].0.y, stretch[stretch.len() - 1].1.y);
        let (low, high) = (start.min(end), start.max(end));
        if low.ceil() > high {
            continue;
        }
        let slope = slopes.len();
        slopes.push(Slope { low, high, next: slope + 1 });
        for edge @ (from, to) in stretch {
            for line in from.y.min(to.y).ceil() as i32..=from.y.max(to.y).floor() as i32 {
                let Some(crossings) = lines.get_mut(line as usize) else { continue };
                let list = if rises(edge) { &mut crossings.rising } else { &mut crossings.falling };
                // Two edges that join on the line cross it once.
                list.pop_if(|&mut (_, other)| other == slope);
                list.push((
                    from.x + (to.x - from.x) * (f64::from(line) - from.y) / (to.y - from.y),
                    slope,
                ));
            }
        }
    }
    if let Some(last) = slopes[first..].last_mut() {
        last.next = first;
    }
}

/// One row or column of the dots.
struct ScanLine<'a> {
    lit: &'a mut [bool],
    start: i32,
    step: i32,
    length: i32,
    rule: Dropout,
}

impl ScanLine<'_> {
    fn dot(&mut self, position: i32) -> Option<&mut bool> {
        (0..self.length)
            .contains(&position)
            .then(|| &mut self.lit[(self.start + position * self.step) as usize])
    }

    fn light(&mut self, position: i32) {
        if let Some(dot) = self.dot(position) {
            *dot = true;
        }
    }

    /// The rows' sweep has filled the inside, so the columns' adds only what lies on an edge.
    fn fill(&mut self, line: i32, mut crossings: Crossings, slopes: &[Slope], edges_only: bool) {
        // Pairing the nth rising slope with the nth falling one is the non-zero winding rule.
        crossings.rising.sort_by(|a, b| a.0.total_cmp(&b.0));
        crossings.falling.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut dropouts = Vec::new();
        for (&(a, rising), &(b, falling)) in crossings.rising.iter().zip(&crossings.falling) {
            let (from, to) = (a.min(b), a.max(b));
            if from.ceil() > to {
                if self.rule.stubs || !is_stub(slopes, rising, falling, line.into(), to - from) {
                    dropouts.push((from, to));
                }
            } else if edges_only {
                [from, to]
                    .into_iter()
                    .filter(|edge| edge.fract() == 0.0)
                    .for_each(|edge| self.light(edge as i32));
            } else {
                (from.ceil() as i32..=to.floor() as i32).for_each(|position| self.light(position));
            }
        }

        for (from, to) in dropouts {
            let (before, after) = (from.floor() as i32, from.floor() as i32 + 1);
            if ![before, after]
                .into_iter()
                .any(|position| self.dot(position).is_some_and(|dot| *dot))
            {
                // A tie, to within the 1/64 dot that hinting works in, goes left or down.
                let nearer = ((from + to) / 2.0 + 63.0 / 128.0).floor() as i32;
                let chosen = if self.rule.smart { nearer } else { before };
                self.light(chosen.clamp(0, self.length - 1));
            }
        }
    }
}

/// Whether two slopes meet before the next scan line, without covering much of the way there.
fn is_stub(slopes: &[Slope], rising: usize, falling: usize, line: f64, width: f64) -> bool {
    let slight = |reach: f64| reach < 1.0 && (reach < 0.5 || width < 0.5);
    slopes[rising].next == falling && slight(slopes[rising].high - line)
        || slopes[falling].next == rising && slight(line - slopes[rising].low)
}

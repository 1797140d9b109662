//! Text dot by dot, for targets that are not ours.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{Font, table::Shape};
use crate::{frame::layout::Order, table::flash::Bytes};

/// A line of text, and where its top left corner is.
pub struct Line<'a> {
    pub font: &'a Font<'a>,
    pub text: &'a str,
    pub origin: Point,
}

/// Draws only the glyphs' lit dots, and returns how far the pen moved.
#[inline(never)]
pub fn draw_ink<D>(line: &Line<'_>, color: BinaryColor, target: &mut D) -> Result<i32, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    try_for_each_glyph(line, |glyph, _| target.draw_iter(glyph.lit().map(|at| Pixel(at, color))))
}

/// Draws text on a background. A target may flicker or object if a dot is drawn twice, so only ink
/// that leaves its own cell is.
#[inline(never)]
pub fn draw_opaque<D>(
    line: &Line<'_>,
    width: i32,
    [color, background]: [BinaryColor; 2],
    target: &mut D,
) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    try_for_each_cell(line, width, |glyph, cell| {
        let colors = cell.points().map(|at| if glyph.is_lit(at) { color } else { background });
        target.fill_contiguous(&cell, colors)
    })?;
    try_for_each_cell(line, width, |glyph, cell| {
        let columns = cell.columns();
        if columns.start <= glyph.at.x && glyph.at.x + i32::from(glyph.width) <= columns.end {
            return Ok(());
        }
        let overhang = glyph.lit().filter(|at| !columns.contains(&at.x));
        target.draw_iter(overhang.map(|at| Pixel(at, color)))
    })
}

/// Calls `plot` with each dot of the line that its cell's glyph leaves dark.
pub fn for_each_gap(line: &Line<'_>, width: i32, mut plot: impl FnMut(Point)) {
    let Ok(()) = try_for_each_cell::<core::convert::Infallible>(line, width, |glyph, cell| {
        cell.points().filter(|&at| !glyph.is_lit(at)).for_each(&mut plot);
        Ok(())
    });
}

/// Divides a line of the given width among its glyphs.
fn try_for_each_cell<E>(
    line: &Line<'_>,
    width: i32,
    mut each: impl FnMut(Glyph<'_>, Rectangle) -> Result<(), E>,
) -> Result<(), E> {
    let mut corner = line.origin;
    try_for_each_glyph(line, |glyph, pen| {
        let end = pen.min(line.origin.x + width).max(corner.x);
        let size = Size::new((end - corner.x) as u32, line.font.height.into());
        let cell = Rectangle::new(corner, size);
        corner.x = end;
        each(glyph, cell)
    })
    .map(drop)
}

fn try_for_each_glyph<E>(
    line: &Line<'_>,
    mut each: impl FnMut(Glyph<'_>, i32) -> Result<(), E>,
) -> Result<i32, E> {
    let (mut result, Line { font, text, origin }) = (Ok(()), line);
    let pen = font.glyphs.for_each(text, origin.x, &mut |shape, pen, dots| {
        let Shape { left, top, width, height, advance } = shape;
        let at = Point::new(pen + i32::from(left), origin.y + i32::from(top));
        if result.is_ok() {
            let glyph = Glyph { dots, order: font.glyphs.order(), at, width, height };
            result = each(glyph, pen + i32::from(advance));
        }
    });
    result.map(|()| pen - line.origin.x)
}

#[derive(Clone, Copy)]
struct Glyph<'a> {
    dots: Bytes<'a>,
    order: Order,
    at: Point,
    width: u8,
    height: u8,
}

impl Glyph<'_> {
    fn is_lit(self, at: Point) -> bool {
        let dot = at - self.at;
        (dot.x as u32) < self.width.into() && (dot.y as u32) < self.height.into() && {
            let stride = self.order.line_bytes(self.width.into());
            let (index, bit) = self.order.locate(dot.x as usize, dot.y as usize, stride);
            self.dots.get(index).is_some_and(|byte| byte & bit != 0)
        }
    }

    /// Blank bytes, and the blank ends of bytes, cost next to nothing.
    fn lit(self) -> impl Iterator<Item = Point> {
        let Self { dots, order, at, width, height } = self;
        let stride = order.line_bytes(width.into());
        let mut bytes =
            dots.part(0, stride * order.lines(height.into())).unwrap_or_default().iter();
        let (mut line, mut column, mut rest, mut bit) = (0, -1, 0, 0);
        core::iter::from_fn(move || {
            while rest == 0 {
                (rest, bit, column) = (bytes.next()?, -1, column + 1);
                if column == stride as i32 {
                    (line, column) = (line + 1, 0);
                }
            }
            loop {
                let lit = rest & 1 != 0;
                (rest, bit) = (rest >> 1, bit + 1);
                if lit {
                    return Some(match order {
                        Order::Page => at + Point::new(column, line * 8 + bit),
                        Order::Row => at + Point::new(column * 8 + 7 - bit, line),
                    });
                }
            }
        })
    }
}

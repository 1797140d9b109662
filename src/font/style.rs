//! Drawing and measuring text.

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::Rectangle,
    text::{
        Baseline, DecorationColor,
        renderer::{CharacterStyle, TextMetrics, TextRenderer},
    },
};

use super::{
    Font, Run,
    ink::Ink,
    layout::{FAR, Runs},
};
use crate::frame::offer::{self, Job};

/// A font and its colours, for embedded-graphics' `Text`.
///
/// It draws on any `BinaryColor` target, and a byte at a time on this crate's own.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
/// use monolcd::{FontStyle, Frame, Page, fonts};
///
/// let mut frame = Frame::<Page>::new();
/// let reversed =
///     FontStyle::new(&fonts::page::FONT_6X10, BinaryColor::Off).with_background(BinaryColor::On);
/// let Ok(next) = Text::new("Grüße", Point::new(2, 9), reversed).draw(&mut frame);
/// assert_eq!(next, Point::new(32, 9));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FontStyle<'a> {
    font: Font<'a>,
    color: Option<BinaryColor>,
    background: Option<BinaryColor>,
    underline: DecorationColor<BinaryColor>,
    strikethrough: DecorationColor<BinaryColor>,
}

impl<'a> FontStyle<'a> {
    /// Text in `color`, with whatever is behind it showing through.
    pub const fn new(font: &Font<'a>, color: BinaryColor) -> Self {
        Self {
            font: *font,
            color: Some(color),
            background: None,
            underline: DecorationColor::None,
            strikethrough: DecorationColor::None,
        }
    }

    /// Fills the whole line behind the text.
    #[must_use]
    pub const fn with_background(self, color: BinaryColor) -> Self {
        Self { background: Some(color), ..self }
    }

    /// Underlines the text in its own colour.
    #[must_use]
    pub const fn with_underline(self) -> Self {
        Self { underline: DecorationColor::TextColor, ..self }
    }

    /// Strikes the text through in its own colour.
    #[must_use]
    pub const fn with_strikethrough(self) -> Self {
        Self { strikethrough: DecorationColor::TextColor, ..self }
    }

    #[inline(always)]
    fn top_left(&self, position: Point, baseline: Baseline) -> Point {
        let last_row = i32::from(self.font.0.height().saturating_sub(1));
        let rise = match baseline {
            Baseline::Top => 0,
            Baseline::Middle => last_row / 2,
            Baseline::Bottom => last_row,
            Baseline::Alphabetic => i32::from(self.font.0.ascent()) - 1,
        };
        Point::new(position.x.clamp(-FAR, FAR), position.y.clamp(-FAR, FAR) - rise)
    }

    /// Leaves a blank row under the baseline if the line has room for one.
    fn underline_row(&self) -> i32 {
        let (ascent, height) = (i32::from(self.font.0.ascent()), i32::from(self.font.0.height()));
        if ascent + 1 < height { ascent + 1 } else { ascent }
    }

    fn line_box(&self, top_left: Point, width: i32) -> Rectangle {
        Rectangle::new(top_left, Size::new(width.max(0) as u32, self.line_height()))
    }

    fn width(&self, text: &str) -> i32 {
        Runs::new(self.font.0, text).width()
    }

    /// Text on a background for other targets, which may flicker or object if a dot is drawn
    /// twice. Only ink that leaves its own cell is.
    #[inline(never)]
    fn draw_cells<D>(
        &self,
        text: &str,
        line: Rectangle,
        background: BinaryColor,
        target: &mut D,
    ) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        self.for_each_cell(text, line, |ink, ink_at, cell| {
            let is_lit = |point| ink.is_lit(point - ink_at);
            let points = cell.points();
            match self.color {
                Some(color) => target.fill_contiguous(
                    &cell,
                    points.map(|at| if is_lit(at) { color } else { background }),
                ),
                None => target
                    .draw_iter(points.filter(|&at| !is_lit(at)).map(|at| Pixel(at, background))),
            }
        })?;
        let Some(color) = self.color else { return Ok(()) };
        self.for_each_cell(text, line, |ink, ink_at, cell| {
            let columns = cell.columns();
            if columns.start <= ink_at.x && ink_at.x + ink.width as i32 <= columns.end {
                return Ok(());
            }
            let overhang =
                ink.lit_dots().map(|dot| ink_at + dot).filter(|at| !columns.contains(&at.x));
            target.draw_iter(overhang.map(|at| Pixel(at, color)))
        })
    }

    /// Divides `line` among the glyphs, and calls `each` with a glyph, its place and its share.
    fn for_each_cell<E>(
        &self,
        text: &str,
        line: Rectangle,
        mut each: impl FnMut(Ink<'_>, Point, Rectangle) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut runs, mut filled) = (Runs::new(self.font.0, text), 0);
        while let Some(run) = runs.next() {
            let mut pen = runs.pen - run.total_advance() as i32;
            for (glyph, ink) in run.glyphs().zip(run.inks()) {
                pen += run.advance as i32;
                let end = pen.min(line.size.width as i32).max(filled);
                let cell = self.line_box(line.top_left + Point::new(filled, 0), end - filled);
                each(ink, line.top_left + glyph.offset, cell)?;
                filled = end;
            }
        }
        Ok(())
    }

    #[inline]
    fn decorate<D>(&self, top_left: Point, width: i32, target: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let mut rule = |decoration, row: &dyn Fn() -> i32| {
            let color = match decoration {
                DecorationColor::None => None,
                DecorationColor::TextColor => self.color,
                DecorationColor::Custom(color) => Some(color),
            };
            let Some(color) = color else { return Ok(()) };
            let size = Size::new(width.max(0) as u32, 1);
            target.fill_solid(&Rectangle::new(top_left + Point::new(0, row()), size), color)
        };
        rule(self.strikethrough, &|| i32::from(self.font.0.ascent()) * 2 / 3)?;
        rule(self.underline, &|| self.underline_row())
    }
}

#[inline] // With one font and colour in a program, this folds to a third of its size.
fn draw_ink<D>(
    font: Font<'_>,
    text: &str,
    top_left: Point,
    color: BinaryColor,
    target: &mut D,
) -> Result<i32, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let mut runs = Runs::new(font.0, text);
    while let Some(run) = runs.next_inline() {
        if !offer_run(&run, top_left, color, target)? {
            draw_glyphs(&run, top_left, color, target)?;
        }
    }
    Ok(runs.pen)
}

#[inline(always)]
fn offer_run<D>(
    run: &Run<'_>,
    top_left: Point,
    color: BinaryColor,
    target: &mut D,
) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    offer::make(target, &Rectangle::new(top_left + run.offset, run.size()), Job::Glyphs(run, color))
}

/// A clipped frame declines a run that it would cut, but takes those of its glyphs that are whole.
#[inline(never)]
fn draw_glyphs<D>(
    run: &Run<'_>,
    top_left: Point,
    color: BinaryColor,
    target: &mut D,
) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    for (glyph, ink) in run.glyphs().zip(run.inks()) {
        if run.codes.len() == 1 || !offer_run(&glyph, top_left, color, target)? {
            let at = top_left + glyph.offset;
            target.draw_iter(ink.lit_dots().map(|dot| Pixel(at + dot, color)))?;
        }
    }
    Ok(())
}

fn advanced(position: Point, width: i32) -> Point {
    Point::new(position.x.saturating_add(width), position.y)
}

impl TextRenderer for FontStyle<'_> {
    type Color = BinaryColor;

    #[inline]
    fn draw_string<D>(
        &self,
        text: &str,
        position: Point,
        baseline: Baseline,
        target: &mut D,
    ) -> Result<Point, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let top_left = self.top_left(position, baseline);
        let mut width = None;
        if let Some(background) = self.background {
            let line = self.line_box(top_left, self.width(text));
            // Without a text colour the glyphs are holes, which a plain fill would cover.
            if self.color.is_none() || !offer::make(target, &line, Job::Background(background))? {
                self.draw_cells(text, line, background, target)?;
                width = Some(line.size.width as i32);
            }
        }
        let width = match (width, self.color) {
            (Some(width), _) => width,
            (None, Some(color)) => draw_ink(self.font, text, top_left, color, target)?,
            (None, None) => self.width(text),
        };
        self.decorate(top_left, width, target)?;
        Ok(advanced(position, width))
    }

    fn draw_whitespace<D>(
        &self,
        width: u32,
        position: Point,
        baseline: Baseline,
        target: &mut D,
    ) -> Result<Point, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let top_left = self.top_left(position, baseline);
        let width = width.min(FAR as u32) as i32;
        if let Some(background) = self.background {
            target.fill_solid(&self.line_box(top_left, width), background)?;
        }
        self.decorate(top_left, width, target)?;
        Ok(advanced(position, width))
    }

    fn measure_string(&self, text: &str, position: Point, baseline: Baseline) -> TextMetrics {
        let (mut runs, mut left, mut right) = (Runs::new(self.font.0, text), 0, 0);
        for run in runs.by_ref().filter(|run| run.width > 0) {
            left = left.min(run.offset.x);
            right = right.max(run.offset.x + run.size().width as i32);
        }
        let width = runs.pen;
        let top_left = self.top_left(position, baseline) + Point::new(left, 0);
        let mut bounding_box = self.line_box(top_left, right.max(width) - left);
        if !self.underline.is_none() {
            let height = &mut bounding_box.size.height;
            *height = (self.underline_row() as u32 + 1).max(*height);
        }
        TextMetrics { bounding_box, next_position: advanced(position, width) }
    }

    fn line_height(&self) -> u32 {
        self.font.0.height().into()
    }
}

impl CharacterStyle for FontStyle<'_> {
    type Color = BinaryColor;

    fn set_text_color(&mut self, color: Option<BinaryColor>) {
        self.color = color;
    }

    fn set_background_color(&mut self, color: Option<BinaryColor>) {
        self.background = color;
    }

    fn set_underline_color(&mut self, color: DecorationColor<BinaryColor>) {
        self.underline = color;
    }

    fn set_strikethrough_color(&mut self, color: DecorationColor<BinaryColor>) {
        self.strikethrough = color;
    }
}

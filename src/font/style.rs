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

use super::{Font, lookup::Glyph};
use crate::frame::offer::{self, Job};

/// Positions are held within this, which is far off any display, so that sums cannot overflow.
const FAR: i32 = 1 << 29;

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

    /// Calls `each` with every glyph and its distance from the start, and returns the width.
    #[inline(always)]
    fn lay_out<E>(
        &self,
        text: &str,
        mut each: impl FnMut(Glyph<'a>, i32) -> Result<(), E>,
    ) -> Result<i32, E> {
        let index = self.font.0.index();
        let (mut pen, mut previous) = (0_i32, None);
        for character in text.chars() {
            let number = index.find(character).unwrap_or_else(|| index.replacement());
            if index.is_kerned()
                && let Some(previous) = previous.replace(number)
            {
                pen += index.kerning(previous, number).unwrap_or(0);
            }
            let glyph = index.glyph(number);
            each(glyph, pen)?;
            pen += glyph.advance;
            if pen.unsigned_abs() > FAR as u32 {
                break;
            }
        }
        Ok(pen)
    }

    fn width(&self, text: &str) -> i32 {
        if let Some(advance) = self.font.0.index().fixed_advance() {
            let starts_character = |byte: &u8| *byte as i8 >= -0x40;
            let count = text.bytes().filter(starts_character).count() as u32;
            return (count.min(FAR as u32 >> 8) * u32::from(advance)) as i32;
        }
        let Ok(width) = self.lay_out::<core::convert::Infallible>(text, |_, _| Ok(()));
        width
    }

    #[inline]
    fn draw_ink<D>(
        &self,
        text: &str,
        top_left: Point,
        color: BinaryColor,
        target: &mut D,
    ) -> Result<i32, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        self.lay_out(
            text,
            #[inline(always)]
            |glyph, pen| {
                let area = ink_box(&glyph, top_left, pen);
                if offer::make(target, &area, Job::Glyph(glyph.ink, color))? {
                    return Ok(());
                }
                target.draw_iter(glyph.ink.lit_dots().map(|dot| Pixel(area.top_left + dot, color)))
            },
        )
    }

    /// Text on a background for other targets, which may flicker or object if a dot is drawn
    /// twice. Only ink that leaves its own cell is.
    fn draw_cells<D>(
        &self,
        text: &str,
        line: Rectangle,
        background: BinaryColor,
        target: &mut D,
    ) -> Result<i32, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let origin = line.top_left;
        let right = line.size.width as i32;
        let mut filled = 0;
        self.lay_out(text, |glyph, pen| {
            let ink_at = ink_box(&glyph, origin, pen).top_left;
            let end = (pen + glyph.advance).min(right).max(filled);
            let cell = self.line_box(origin + Point::new(filled, 0), end - filled);
            filled = end;
            let is_lit = |point| glyph.ink.is_lit(point - ink_at);
            match self.color {
                Some(color) => target.fill_contiguous(
                    &cell,
                    cell.points().map(|point| if is_lit(point) { color } else { background }),
                ),
                None => target.draw_iter(
                    cell.points().filter(|&point| !is_lit(point)).map(|at| Pixel(at, background)),
                ),
            }
        })?;
        let Some(color) = self.color else { return Ok(right) };
        let mut filled = 0;
        self.lay_out(text, |glyph, pen| {
            let cell = filled..(pen + glyph.advance).min(right).max(filled);
            filled = cell.end;
            let left = pen + glyph.left;
            if cell.start <= left && left + glyph.ink.width as i32 <= cell.end {
                return Ok(());
            }
            let ink_at = ink_box(&glyph, origin, pen).top_left;
            let overhang = glyph.ink.lit_dots().filter(|dot| !cell.contains(&(left + dot.x)));
            target.draw_iter(overhang.map(|dot| Pixel(ink_at + dot, color)))
        })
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

#[inline(always)]
fn ink_box(glyph: &Glyph<'_>, top_left: Point, pen: i32) -> Rectangle {
    Rectangle::new(top_left + Point::new(pen + glyph.left, glyph.top), glyph.ink.size())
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
                width = Some(self.draw_cells(text, line, background, target)?);
            }
        }
        let width = match (width, self.color) {
            (Some(width), _) => width,
            (None, Some(color)) => self.draw_ink(text, top_left, color, target)?,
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
        let (mut left, mut right) = (0, 0);
        let Ok(width) = self.lay_out::<core::convert::Infallible>(text, |glyph, pen| {
            if glyph.ink.width > 0 {
                left = left.min(pen + glyph.left);
                right = right.max(pen + glyph.left + glyph.ink.width as i32);
            }
            Ok(())
        });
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

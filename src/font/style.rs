//! Drawing and measuring text.

use core::cell::Cell;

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
    Font,
    dots::{self, Line},
    line::LONGEST,
};
use crate::frame::{
    Stamp,
    offer::{self, FAR, Job},
};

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
        let last_row = i32::from(self.font.height.saturating_sub(1));
        let rise = match baseline {
            Baseline::Top => 0,
            Baseline::Middle => last_row / 2,
            Baseline::Bottom => last_row,
            Baseline::Alphabetic => i32::from(self.font.ascent) - 1,
        };
        Point::new(position.x.clamp(-FAR, FAR), position.y.clamp(-FAR, FAR) - rise)
    }

    /// Leaves a blank row under the baseline if the line has room for one.
    fn underline_row(&self) -> i32 {
        let (ascent, height) = (i32::from(self.font.ascent), i32::from(self.font.height));
        if ascent + 1 < height { ascent + 1 } else { ascent }
    }

    fn line_box(&self, top_left: Point, width: i32) -> Rectangle {
        Rectangle::new(top_left, Size::new(width.max(0) as u32, self.line_height()))
    }

    /// Draws the background and tells whether the glyphs are still to be drawn over it.
    #[inline(always)]
    fn draw_background<D>(
        &self,
        line: &Line<'_>,
        width: i32,
        background: BinaryColor,
        target: &mut D,
    ) -> Result<bool, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let Some(color) = self.color else {
            // The glyphs are holes, which a plain fill would cover.
            let mut result = Ok(());
            dots::for_each_gap(line, width, &mut |at| {
                if result.is_ok() {
                    result = Pixel(at, background).draw(target);
                }
            });
            return result.map(|()| false);
        };
        let is_ours = offer::arrives(target, target.bounding_box().top_left)?;
        match is_ours {
            true => target.fill_solid(&self.line_box(line.origin, width), background)?,
            false => dots::draw_opaque(line, width, [color, background], target)?,
        }
        Ok(is_ours)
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
        rule(self.strikethrough, &|| i32::from(self.font.ascent) * 2 / 3)?;
        rule(self.underline, &|| self.underline_row())
    }
}

/// Draws the glyphs' lit dots, and returns how far the pen moved.
#[inline(always)]
fn draw_ink<D>(line: &Line<'_>, color: BinaryColor, target: &mut D) -> Result<i32, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let advance = Cell::new(None);
    let Line { font, text, .. } = *line;
    let stamp =
        &|kernel: &mut dyn Stamp, pen| advance.set(Some(font.set(text, pen, Some(kernel)) - pen));
    let job = Job::Stamps { order: line.font.order, color, stamp };
    let columns = |left, right: i32| {
        let size = Size::new((right - left) as u32, line.font.height.into());
        Rectangle::new(line.origin + Point::new(left, 0), size)
    };
    // A target that passes on an offer from so far away does not clip. It takes an area that is
    // sure to hold the ink, which saves measuring the text.
    if offer::arrives(target, Point::new(i16::MIN.into(), i16::MIN.into()))? {
        let reach = 384 * (line.text.len() as u32).min(LONGEST) as i32;
        if offer::make(target, &columns(-reach / 2, reach), line.origin, job)? {
            return Ok(advance.get().unwrap_or_else(|| font.set(text, 0, None)));
        }
    }
    let extent = font.measure(text);
    match offer::make_clipped(target, &columns(extent.left, extent.right), line.origin, job)? {
        true => Ok(extent.advance),
        false => dots::draw_ink(line, color, target),
    }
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
        let line = &Line { font: &self.font, text, origin: self.top_left(position, baseline) };
        let (mut color, mut width) = (self.color, 0);
        if self.background.is_some() || color.is_none() {
            width = self.font.set(text, 0, None);
        }
        if let Some(background) = self.background
            && !self.draw_background(line, width, background, target)?
        {
            color = None;
        }
        if let Some(color) = color {
            width = draw_ink(line, color, target)?;
        }
        self.decorate(line.origin, width, target)?;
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
        let origin = self.top_left(position, baseline);
        let extent = self.font.measure(text);
        let (top_left, width) = (origin + Point::new(extent.left, 0), extent.advance);
        let mut bounding_box = self.line_box(top_left, extent.right.max(width) - extent.left);
        if !self.underline.is_none() {
            let height = &mut bounding_box.size.height;
            *height = (self.underline_row() as u32 + 1).max(*height);
        }
        TextMetrics { bounding_box, next_position: advanced(position, width) }
    }

    fn line_height(&self) -> u32 {
        self.font.height.into()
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

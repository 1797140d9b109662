//! Drawing and measuring text.

use core::{cell::Cell, fmt};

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
    paint::Paint,
};
use crate::frame::{
    Kernel,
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
    color: Paint,
    background: Paint,
    underline: Paint,
    strikethrough: Paint,
    finish: Finish,
}

/// What is drawn after the glyphs. The methods that ask for it set this, so it is linked only with
/// them.
#[derive(Clone, Copy, Eq)]
struct Finish(Option<Finisher>);

/// It is given the line's width, and the target.
type Finisher = fn(&FontStyle<'_>, &Line<'_>, i32, &mut dyn Fill);

impl Finish {
    const RULES_AND_GAPS: Self = Self(Some(|style, line, width, target| {
        if let (None, Some(background)) = (style.color.color(), style.background.color()) {
            let dot = Size::new_equal(1);
            dots::for_each_gap(line, width, |at| target.fill(&Rectangle::new(at, dot), background));
        }
        style.draw_rules(line.origin, width, target);
    }));

    const fn with_rules(self) -> Self {
        match self.0 {
            Some(_) => self,
            None => Self(Some(|style, line, width, target| {
                style.draw_rules(line.origin, width, target)
            })),
        }
    }
}

/// It follows from the colours, which are compared.
impl PartialEq for Finish {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Finish {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Any target's `fill_solid`.
trait Fill {
    fn fill(&mut self, area: &Rectangle, color: BinaryColor);
}

/// A target, and the first error that it gave.
struct Filling<'a, D: DrawTarget>(&'a mut D, Result<(), D::Error>);

impl<D: DrawTarget<Color = BinaryColor>> Fill for Filling<'_, D> {
    fn fill(&mut self, area: &Rectangle, color: BinaryColor) {
        if self.1.is_ok() {
            self.1 = fill(self.0, area, color);
        }
    }
}

#[inline(never)]
fn fill<D: DrawTarget>(target: &mut D, area: &Rectangle, color: D::Color) -> Result<(), D::Error> {
    target.fill_solid(area, color)
}

impl<'a> FontStyle<'a> {
    /// Text in `color`, with whatever is behind it showing through.
    pub const fn new(font: &Font<'a>, color: BinaryColor) -> Self {
        Self {
            font: *font,
            color: Paint::of(color),
            background: Paint::NONE,
            underline: Paint::NONE,
            strikethrough: Paint::NONE,
            finish: Finish(None),
        }
    }

    /// Fills the whole line behind the text.
    #[must_use]
    pub const fn with_background(self, color: BinaryColor) -> Self {
        Self { background: Paint::of(color), ..self }
    }

    /// Underlines the text in its own colour.
    #[must_use]
    pub const fn with_underline(self) -> Self {
        Self { underline: Paint::TEXT, finish: self.finish.with_rules(), ..self }
    }

    /// Strikes the text through in its own colour.
    #[must_use]
    pub const fn with_strikethrough(self) -> Self {
        Self { strikethrough: Paint::TEXT, finish: self.finish.with_rules(), ..self }
    }

    #[cfg_attr(not(target_pointer_width = "16"), inline(always))]
    #[cfg_attr(target_pointer_width = "16", inline(never))]
    fn top_left(&self, position: Point, baseline: Baseline) -> Point {
        let last_row = i32::from(self.font.height.saturating_sub(1));
        let rise = match baseline {
            Baseline::Top => 0,
            Baseline::Middle => last_row / 2,
            Baseline::Bottom => last_row,
            Baseline::Alphabetic => i32::from(self.font.ascent) - 1,
        };
        // One comparison is smaller than two, and a line that starts so far off cannot show.
        let near = |at: i32| if at.wrapping_add(FAR) as u32 >= 2 * FAR as u32 { FAR } else { at };
        Point::new(near(position.x), near(position.y) - rise)
    }

    /// Leaves a blank row under the baseline if the line has room for one.
    fn underline_row(&self) -> i32 {
        let (ascent, height) = (i32::from(self.font.ascent), i32::from(self.font.height));
        if ascent + 1 < height { ascent + 1 } else { ascent }
    }

    fn line_box(&self, top_left: Point, width: i32) -> Rectangle {
        Rectangle::new(top_left, Size::new(width.max(0) as u32, self.line_height()))
    }

    #[inline(always)]
    fn finish<D>(&self, line: &Line<'_>, width: i32, target: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let Finish(Some(finish)) = self.finish else { return Ok(()) };
        let mut filling = Filling(target, Ok(()));
        finish(self, line, width, &mut filling);
        filling.1
    }

    fn draw_rules(&self, top_left: Point, width: i32, target: &mut dyn Fill) {
        let mut rule = |paint, row| {
            if let Some(color) = if paint == Paint::TEXT { self.color } else { paint }.color() {
                let size = Size::new(width.max(0) as u32, 1);
                target.fill(&Rectangle::new(top_left + Point::new(0, row), size), color);
            }
        };
        rule(self.strikethrough, (u32::from(self.font.ascent) * 2 / 3) as i32);
        rule(self.underline, self.underline_row());
    }

    /// Draws the glyphs and their background, and returns how far the pen moved.
    #[inline(always)]
    fn draw_glyphs<D>(&self, line: &Line<'_>, target: &mut D) -> Result<i32, D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let width = || self.font.glyphs.advance(line.text);
        let Some(color) = self.color.color() else { return Ok(width()) };
        if let Some(background) = self.background.color() {
            let width = width();
            if !offer::arrives(target, target.bounding_box().top_left)? {
                return dots::draw_opaque(line, width, [color, background], target).map(|()| width);
            }
            fill(target, &self.line_box(line.origin, width), background)?;
        }
        draw_ink(line, color, target)
    }
}

/// Draws the glyphs' lit dots, and returns how far the pen moved.
#[inline(always)]
fn draw_ink<D>(line: &Line<'_>, color: BinaryColor, target: &mut D) -> Result<i32, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let advance = Cell::new(None);
    let Line { font, text, origin } = *line;
    let stamp = &|kernel: &Kernel<'_>| advance.set(Some(font.glyphs.draw(text, kernel)));
    let job = Job::Stamps(color, stamp);
    if offer::make_wide(target, origin, font.height, job)? {
        return Ok(advance.get().unwrap_or_else(|| font.glyphs.advance(text)));
    }
    let extent = font.glyphs.measure(text);
    let size = Size::new((extent.right - extent.left) as u32, font.height.into());
    let area = Rectangle::new(origin + Point::new(extent.left, 0), size);
    match offer::make_clipped(target, &area, origin, job)? {
        true => Ok(extent.advance),
        false => dots::draw_ink(line, color, target),
    }
}

fn advanced(position: Point, width: i32) -> Point {
    Point::new(position.x.saturating_add(width), position.y)
}

impl TextRenderer for FontStyle<'_> {
    type Color = BinaryColor;

    #[inline(never)] // Inside `Text`'s loop over lines, its rare cases are worked out for each call.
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
        let width = self.draw_glyphs(line, target)?;
        self.finish(line, width, target)?;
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
        if let Some(background) = self.background.color() {
            target.fill_solid(&self.line_box(top_left, width), background)?;
        }
        self.finish(&Line { font: &self.font, text: "", origin: top_left }, width, target)?;
        Ok(advanced(position, width))
    }

    fn measure_string(&self, text: &str, position: Point, baseline: Baseline) -> TextMetrics {
        let origin = self.top_left(position, baseline);
        let extent = self.font.glyphs.measure(text);
        let (top_left, width) = (origin + Point::new(extent.left, 0), extent.advance);
        let mut bounding_box = self.line_box(top_left, extent.right.max(width) - extent.left);
        if self.underline != Paint::NONE {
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
        self.color = color.map_or(Paint::NONE, Paint::of);
        if color.is_none() {
            self.finish = Finish::RULES_AND_GAPS;
        }
    }

    fn set_background_color(&mut self, color: Option<BinaryColor>) {
        self.background = color.map_or(Paint::NONE, Paint::of);
    }

    fn set_underline_color(&mut self, color: DecorationColor<BinaryColor>) {
        self.underline = color.into();
        self.finish = self.finish.with_rules();
    }

    fn set_strikethrough_color(&mut self, color: DecorationColor<BinaryColor>) {
        self.strikethrough = color.into();
        self.finish = self.finish.with_rules();
    }
}

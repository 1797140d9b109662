//! A snapshot of a panel, and ways to compare one.

use core::convert::Infallible;
use core::fmt::{self, Write};
use std::string::String;
use std::vec;
use std::vec::Vec;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;

use super::model::{Model, Panel};

/// What a panel shows at one moment, dot for dot, without the gaps between character cells.
///
/// It is also a `DrawTarget`, to hold what a test expects. Two are equal when their dots are, and
/// both `Debug` and `Display` print ASCII art.
#[derive(Clone)]
pub struct Glass {
    size: Size,
    dots: Vec<bool>,
    cell: Option<Size>,
    /// Each row's characters and codes.
    pub(super) text: Vec<Vec<char>>,
    pub(super) codes: Vec<Vec<u8>>,
    pub(super) icons: Vec<bool>,
    pub(super) backlight: bool,
    pub(super) contrast: Option<u8>,
}

impl Glass {
    /// Blank glass, to draw an expectation on.
    pub fn new(size: Size) -> Self {
        let dots = vec![false; size.width as usize * size.height as usize];
        Self {
            size,
            dots,
            cell: None,
            text: Vec::new(),
            codes: Vec::new(),
            icons: Vec::new(),
            backlight: true,
            contrast: None,
        }
    }

    /// Glass from ASCII art, in which anything but `.` and a space is lit. The longest row sets the
    /// width.
    pub fn from_art(rows: &[&str]) -> Self {
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        let mut glass = Self::new(Size::new(width as u32, rows.len() as u32));
        for (y, row) in rows.iter().enumerate() {
            for (x, dot) in row.chars().enumerate() {
                glass.set(x, y, !matches!(dot, '.' | ' '));
            }
        }
        glass
    }

    pub(super) fn of(model: &Model) -> Self {
        let size = model.size();
        let (columns, rows, cell) = match &model.panel {
            Panel::Ks0108 { .. } => (0, 0, None),
            Panel::St7920 { .. } => (size.width as usize / 8, size.height as usize / 16, None),
            Panel::Hd44780 { geometry, cell } | Panel::Ks0073 { geometry, cell, .. } => {
                (geometry.columns, geometry.rows, Some(cell.size()))
            }
        };
        Self {
            cell,
            text: vec![vec![' '; columns]; rows],
            codes: vec![vec![b' '; columns]; rows],
            ..Self::new(size)
        }
    }

    pub(super) fn set(&mut self, x: usize, y: usize, lit: bool) {
        self.dots[y * self.size.width as usize + x] = lit;
    }

    fn index(&self, point: Point) -> Option<usize> {
        let (x, y) = (u32::try_from(point.x).ok()?, u32::try_from(point.y).ok()?);
        (x < self.size.width && y < self.size.height)
            .then(|| y as usize * self.size.width as usize + x as usize)
    }

    /// Whether a dot is lit. One off the glass is not.
    pub fn is_lit(&self, point: Point) -> bool {
        self.index(point).is_some_and(|index| self.dots[index])
    }

    /// Whether no dot is lit.
    pub fn is_blank(&self) -> bool {
        !self.dots.contains(&true)
    }

    /// The dots in each cell of a character panel, or `None` for a graphic one.
    pub fn cell_size(&self) -> Option<Size> {
        self.cell
    }

    /// The visible rows of a character panel, or of an ST7920's text layer, at their full width.
    ///
    /// A CGRAM glyph, or a code whose character is not known, is U+FFFD. A KS0108 has no rows.
    pub fn text(&self) -> Vec<String> {
        // The second half of a full-width character is held as NUL.
        self.text
            .iter()
            .map(|row| row.iter().filter(|&&character| character != '\0').collect())
            .collect()
    }

    /// The DDRAM codes behind [`text`](Self::text), row by row.
    pub fn codes(&self) -> &[Vec<u8>] {
        &self.codes
    }

    /// Which icons are lit, from the first segment on: a KS0073's SEGRAM, or the icon RAM of an
    /// ST7032 or of the NHD-12864EZ's guide.
    pub fn icons(&self) -> &[bool] {
        &self.icons
    }

    /// Whether the backlight is on.
    pub fn is_backlit(&self) -> bool {
        self.backlight
    }

    /// An ST7032's contrast, from 0 to 63, once it has been set.
    pub fn contrast(&self) -> Option<u8> {
        self.contrast
    }

    /// The part of the glass inside `area`.
    #[must_use]
    pub fn crop(&self, area: embedded_graphics::primitives::Rectangle) -> Self {
        Self {
            dots: area.points().map(|point| self.is_lit(point)).collect(),
            ..Self::new(area.size)
        }
    }

    /// How the dots differ from `expected`, if they do.
    pub fn difference(&self, expected: impl Into<Glass>) -> Option<Difference> {
        let expected = expected.into();
        (*self != expected).then(|| Difference { actual: self.clone(), expected })
    }

    /// Panics with a picture of the difference unless the dots are those of `expected`: another
    /// `Glass`, or with the `preview` feature a `&SimulatorDisplay`.
    #[track_caller]
    pub fn assert_matches(&self, expected: impl Into<Glass>) {
        if let Some(difference) = self.difference(expected) {
            panic!("{difference}");
        }
    }

    /// Panics with a picture of the difference unless the dots are what `draw` puts on blank glass.
    #[track_caller]
    pub fn assert_shows<T>(&self, draw: impl FnOnce(&mut Glass) -> Result<T, Infallible>) {
        let mut expected = Self::new(self.size);
        let Ok(_) = draw(&mut expected);
        self.assert_matches(expected);
    }

    /// Panics with both screens unless [`text`](Self::text) is `expected`, trailing spaces aside.
    #[track_caller]
    pub fn assert_text(&self, expected: &[&str]) {
        let actual = self.text();
        let trimmed = actual.iter().map(|row| row.trim_end_matches(' '));
        if !trimmed.eq(expected.iter().map(|row| row.trim_end_matches(' '))) {
            panic!(
                "the glass shows\n  |{}|\nbut should show\n  |{}|",
                actual.join("|\n  |"),
                expected.join("|\n  |")
            );
        }
    }

    /// Writes a character for each dot of `self`, with spaces between cells.
    fn write_art(&self, f: &mut fmt::Formatter<'_>, symbol: impl Fn(Point) -> char) -> fmt::Result {
        let starts_cell = |at: i32, pitch: u32| {
            self.cell.is_some() && at > 0 && (at as u32).is_multiple_of(pitch)
        };
        let cell = self.cell.unwrap_or_default();
        for y in self.bounding_box().rows() {
            if starts_cell(y, cell.height) {
                f.write_char('\n')?;
            }
            for x in self.bounding_box().columns() {
                if starts_cell(x, cell.width) {
                    f.write_char(' ')?;
                }
                f.write_char(symbol(Point::new(x, y)))?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl PartialEq for Glass {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.dots == other.dots
    }
}

impl Eq for Glass {}

impl From<&Glass> for Glass {
    fn from(glass: &Glass) -> Self {
        glass.clone()
    }
}

impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_art(f, |point| if self.is_lit(point) { '#' } else { '.' })
    }
}

impl fmt::Debug for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Glass {}x{}\n{self}", self.size.width, self.size.height)
    }
}

impl OriginDimensions for Glass {
    fn size(&self) -> Size {
        self.size
    }
}

impl embedded_graphics::image::GetPixel for Glass {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.index(point).map(|index| self.dots[index].into())
    }
}

impl DrawTarget for Glass {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let Some(index) = self.index(point) {
                self.dots[index] = color.is_on();
            }
        }
        Ok(())
    }
}

/// Two pictures that differ. `Display` draws them over each other.
#[derive(Clone)]
pub struct Difference {
    actual: Glass,
    expected: Glass,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { actual, expected } = self;
        let mut wrong = actual
            .bounding_box()
            .points()
            .filter(|&point| actual.is_lit(point) != expected.is_lit(point));
        match wrong.next() {
            Some(first) if actual.size == expected.size => {
                write!(f, "dots that differ: {}, the first at ({first})", 1 + wrong.count())?
            }
            _ => write!(f, "the glass is {} but should be {}", actual.size, expected.size)?,
        }
        writeln!(f, "\n`X` is lit but should not be, `o` should be lit but is not")?;
        actual.write_art(f, |point| match (actual.is_lit(point), expected.is_lit(point)) {
            (true, true) => '#',
            (true, false) => 'X',
            (false, true) => 'o',
            (false, false) => '.',
        })
    }
}

impl fmt::Debug for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! Glyphs as dots. Positions count right from the pen and up from the baseline.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::dots::Dots;
use super::layout::Cell;
use crate::assets::error::Cause;
use crate::assets::prelude::*;

/// The private-use characters that number tiles and icons.
pub const ICONS: RangeInclusive<char> = '\u{e000}'..='\u{f8ff}';

/// A glyph, trimmed to its ink.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    pub left: i32,
    pub top: i32,
    pub advance: i32,
    pub dots: Dots,
}

impl Glyph {
    pub fn new(left: i32, top: i32, advance: i32, dots: &Dots) -> Self {
        match dots.trim() {
            Some((x, y, dots)) => Self { left: left + x, top: top - y, advance, dots },
            None => Self { left: 0, top: 0, advance, dots: Dots::default() },
        }
    }

    pub fn is_blank(&self) -> bool {
        self.dots.width() == 0
    }

    pub fn ink(&self) -> Ink {
        Ink {
            left: self.left,
            right: self.left + self.dots.width(),
            top: self.top,
            bottom: self.top - self.dots.height(),
        }
    }

    /// Moves the ink `dots` to the right, as far as it stays between the pen and `width`.
    pub fn shift_within(&mut self, dots: i32, width: i32) {
        if !self.is_blank() {
            self.left = (self.left + dots).min(width - self.dots.width()).max(0);
        }
        self.advance = width;
    }

    /// Every dot made `factor` dots wide and high.
    pub fn scaled(&self, factor: i32) -> Self {
        let (width, height) = (self.dots.width() * factor, self.dots.height() * factor);
        Self {
            left: self.left * factor,
            top: self.top * factor,
            advance: self.advance * factor,
            dots: Dots::from_fn(width, height, |x, y| self.dots.get(x / factor, y / factor)),
        }
    }

    /// The glyph as seen through a box.
    pub fn render(&self, left: i32, top: i32, width: i32, height: i32) -> Dots {
        self.dots.window(left - self.left, self.top - top, width, height)
    }
}

/// The edges of some ink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
}

impl Ink {
    pub const NONE: Self = Self { left: 0, right: 0, top: 0, bottom: 0 };

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.top - self.bottom
    }

    pub fn union(self, other: Self) -> Self {
        match (self.width(), other.width()) {
            (0, _) => other,
            (_, 0) => self,
            _ => Self {
                left: self.left.min(other.left),
                right: self.right.max(other.right),
                top: self.top.max(other.top),
                bottom: self.bottom.min(other.bottom),
            },
        }
    }
}

/// The rows of a line above and below the baseline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    pub ascent: i32,
    pub descent: i32,
}

impl Line {
    pub fn height(self) -> i32 {
        self.ascent + self.descent
    }

    /// Grown to hold `ink`, and the baseline row.
    pub fn holding(self, ink: Ink) -> Self {
        Self {
            ascent: self.ascent.max(ink.top).max(1),
            descent: self.descent.max(-ink.bottom).max(0),
        }
    }
}

/// Adjustments to the advance between a left and a right character.
pub type Kerning = BTreeMap<(char, char), i8>;

/// The glyphs of one table.
#[derive(Clone, Default)]
pub struct GlyphSet {
    pub glyphs: BTreeMap<char, Glyph>,
    pub kerning: Kerning,
    pub line: Line,
    /// Pixels per em.
    pub size: u16,
    pub copyright: String,
    /// Whether the glyphs were drawn for this table, so that their places in the line are meant.
    pub bespoke: bool,
}

impl GlyphSet {
    /// An image cut into cells.
    pub fn of_tiles(dots: &Dots, cell: Cell) -> Result<Self, Cause> {
        let mut tiles = dots
            .tiles(cell.width, cell.height)
            .map(|tile| Glyph::new(0, cell.ascent, cell.width, &tile));
        let glyphs: BTreeMap<_, _> = ICONS.zip(tiles.by_ref()).collect();
        if tiles.next().is_some() {
            return Err(format!("it makes over {} cells, the limit; crop it", glyphs.len()));
        }
        let line = Line { ascent: cell.ascent, descent: cell.height - cell.ascent };
        Ok(Self { glyphs, line, ..Self::default() })
    }

    /// The edges of all the glyphs, were they drawn in one place.
    pub fn ink(&self) -> Ink {
        self.glyphs.values().map(Glyph::ink).fold(Ink::NONE, Ink::union)
    }

    /// The characters whose glyphs pass `test`.
    pub fn chars_where(&self, test: impl Fn(&Glyph) -> bool) -> Vec<char> {
        self.glyphs.iter().filter(|(_, glyph)| test(glyph)).map(|(&c, _)| c).collect()
    }
}

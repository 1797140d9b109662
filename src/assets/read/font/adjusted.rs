//! A face with its glyphs scaled, shifted and moved to other characters.

use std::collections::{BTreeMap, BTreeSet};

use super::common::check_extent;
use crate::assets::error::Cause;
use crate::assets::model::{About, Face, Glyph, Kerning, Line};
use crate::assets::prelude::*;
use crate::assets::text;

pub struct Adjusted<'a> {
    face: Box<dyn Face + 'a>,
    about: About,
    scale: i32,
    shift_up: i32,
    /// The face's own character for each one that was moved.
    moved: &'a BTreeMap<char, char>,
}

impl<'a> Adjusted<'a> {
    pub fn new(
        face: Box<dyn Face + 'a>,
        scale: u8,
        shift_up: i8,
        moved: &'a BTreeMap<char, char>,
    ) -> Result<Self, Cause> {
        if scale == 0 {
            return Err("a scale of 0 leaves nothing; choose 1 or more".into());
        }
        let missing =
            text::names(moved.values().copied().filter(|&c| matches!(face.glyph(c), Ok(None))));
        if !missing.is_empty() {
            return Err(format!(
                "the font lacks {missing}, which is to be moved; check the code point"
            ));
        }
        let mut about = face.about().clone();
        about.size = about.size.saturating_mul(scale.into());
        let scale = i32::from(scale);
        about.line =
            Line { ascent: about.line.ascent * scale, descent: about.line.descent * scale };
        Ok(Self { face, about, scale, shift_up: shift_up.into(), moved })
    }

    fn adjust(&self, mut glyph: Glyph) -> Result<Glyph, Cause> {
        if self.scale > 1 {
            let scaled = |length: i32| i64::from(length) * i64::from(self.scale);
            check_extent(scaled(glyph.dots.width()), scaled(glyph.dots.height()))?;
            glyph = glyph.scaled(self.scale);
        }
        if !glyph.is_blank() {
            glyph.top += self.shift_up;
        }
        Ok(glyph)
    }
}

impl Face for Adjusted<'_> {
    fn about(&self) -> &About {
        &self.about
    }

    fn chars(&self) -> Vec<char> {
        let left: BTreeSet<char> = self.moved.values().copied().collect();
        let stayed = self.face.chars().into_iter().filter(|c| !left.contains(c));
        stayed.chain(self.moved.keys().copied()).collect()
    }

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause> {
        let glyph = self.face.glyph(*self.moved.get(&c).unwrap_or(&c))?;
        glyph.map(|glyph| self.adjust(glyph)).transpose()
    }

    fn kerning(&self, chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        let stayed = chars.iter().copied().filter(|c| !self.moved.contains_key(c)).collect();
        let mut pairs = self.face.kerning(&stayed)?;
        for dots in pairs.values_mut() {
            *dots = i8::try_from(i32::from(*dots) * self.scale)
                .map_err(|_| "a kerning pair passes 127 dots, the limit; use a smaller scale")?;
        }
        Ok(pairs)
    }

    #[cfg(feature = "labels")]
    fn rules(&self) -> Option<crate::assets::model::Rules<'_>> {
        self.face.rules()
    }

    #[cfg(feature = "labels")]
    fn number(&self, c: char) -> Option<u32> {
        self.face.number(*self.moved.get(&c).unwrap_or(&c))
    }

    #[cfg(feature = "labels")]
    fn numbered(&self, number: u32) -> Result<Glyph, Cause> {
        self.adjust(self.face.numbered(number)?)
    }
}

//! What every font reader offers.

use std::collections::BTreeSet;

use super::glyph::{Glyph, GlyphSet, Kerning, Line};
use crate::assets::error::Cause;
use crate::assets::prelude::*;

/// A font at one size.
pub trait Face {
    fn about(&self) -> &About;

    /// The characters that it may have.
    fn chars(&self) -> Vec<char>;

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause>;

    /// The pairs among `chars`.
    fn kerning(&self, _chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        Ok(Kerning::new())
    }

    /// What a shaper needs, if the font has any rules for it.
    #[cfg(feature = "labels")]
    fn rules(&self) -> Option<Rules<'_>> {
        None
    }

    /// The number by which its rules know the glyph for `c`.
    #[cfg(feature = "labels")]
    fn number(&self, c: char) -> Option<u32> {
        (self.glyph(c) != Ok(None)).then_some(c.into())
    }

    #[cfg(feature = "labels")]
    fn numbered(&self, number: u32) -> Result<Glyph, Cause> {
        let glyph = char::from_u32(number).map(|c| self.glyph(c)).transpose()?.flatten();
        glyph.ok_or_else(|| "the font lacks a part of it; add a fallback font".into())
    }
}

/// One instance of an OpenType font.
#[cfg(feature = "labels")]
pub struct Rules<'a> {
    pub file: &'a [u8],
    pub index: u32,
    /// Its place on each axis, in 2.14 fixed point.
    pub coordinates: Vec<i16>,
}

#[derive(Clone, Default)]
pub struct About {
    pub size: u16,
    pub line: Line,
    pub copyright: String,
    /// Whether it was drawn or exported for one table, so that every glyph is meant as it is.
    pub bespoke: bool,
    /// Whether its dots are as their designer left them, rather than made from outlines.
    pub is_bitmap: bool,
    pub warning: Option<String>,
    /// Glyphs that no character reaches, which matter to whoever asks for them all.
    pub unreachable: usize,
    /// Why characters that it seems to have may be out of reach.
    pub excuse: Option<String>,
}

impl About {
    /// A set with this font's line and size, to add its glyphs to.
    pub fn empty_set(&self) -> GlyphSet {
        let Self { line, size, bespoke, .. } = *self;
        GlyphSet { line, size, bespoke, copyright: self.copyright.clone(), ..GlyphSet::default() }
    }
}

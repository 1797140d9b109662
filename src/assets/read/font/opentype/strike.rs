//! The bitmaps that an OpenType font embeds for one size.

use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapStrike, BitmapStrikes};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId};

use crate::assets::error::Cause;
use crate::assets::model::{Dots, Glyph, Line};
use crate::assets::prelude::*;
use crate::assets::read::font::common::{Options, damaged, no_such_size};
use crate::assets::text;

pub struct Strike<'a> {
    bitmaps: BitmapStrike<'a>,
    pub line: Line,
}

impl<'a> Strike<'a> {
    pub fn new(font: &FontRef<'a>, size: u16) -> Option<Self> {
        let sizes = font.eblc().ok()?.bitmap_sizes().iter().enumerate();
        let (index, strike) = sizes
            .filter(|(_, strike)| u16::from(strike.ppem_y()) == size)
            .min_by_key(|(_, strike)| strike.bit_depth())?;
        // Fonts disagree about the descender's sign, and some measure only their ink.
        let ascent = i32::from(strike.hori.ascender());
        let descent = i32::from(strike.hori.descender()).abs().max(i32::from(size) - ascent);
        let line = Line { ascent, descent };
        Some(Self {
            bitmaps: BitmapStrikes::with_format(font, BitmapFormat::Ebdt)?.get(index)?,
            line,
        })
    }

    pub fn glyph(&self, id: GlyphId) -> Option<Result<Glyph, Cause>> {
        let glyph = self.bitmaps.get(id)?;
        let BitmapData::Mask(mask) = &glyph.data else { return None };
        let (width, height) = (glyph.width as i32, glyph.height as i32);
        let unpack = |coverage: Vec<u8>| {
            let dots =
                Dots::from_fn(width, height, |x, y| coverage[(y * width + x) as usize] >= 128);
            let advance = glyph.advance.map_or(width, |advance| advance as i32);
            Glyph::new(glyph.inner_bearing_x as i32, glyph.inner_bearing_y as i32, advance, &dots)
        };
        Some(
            mask.decode(glyph.width, glyph.height)
                .map(unpack)
                .map_err(|_| damaged("its bitmap is too short")),
        )
    }
}

/// The size to use of a font that has no outlines.
pub fn choose_size(font: &FontRef, options: &Options) -> Result<u16, Cause> {
    let mut sizes: Vec<u16> = font
        .eblc()
        .iter()
        .flat_map(|eblc| eblc.bitmap_sizes())
        .map(|strike| strike.ppem_y().into())
        .collect();
    sizes.sort_unstable();
    sizes.dedup();
    match (options.size, options.inherited_size, &sizes[..]) {
        (.., []) => Err(
            "the font has neither outlines nor monochrome bitmaps that can be read; use another"
                .into(),
        ),
        (Some(size), ..) if sizes.contains(&size) => Ok(size),
        (Some(size), ..) => Err(no_such_size(size, &sizes)),
        // A fallback takes the largest size that will not stretch the line.
        (None, Some(main), [smallest, ..]) => {
            Ok(*sizes.iter().rfind(|&&size| size <= main).unwrap_or(smallest))
        }
        (None, None, [only]) => Ok(*only),
        (None, None, _) => Err(format!(
            "this bitmap font has several sizes; choose from: {} px",
            text::list(&sizes)
        )),
    }
}

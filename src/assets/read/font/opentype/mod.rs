//! TrueType and OpenType fonts: an embedded bitmap where there is one, and otherwise the outline.

mod dropout;
mod grid;
mod kerning;
mod outline;
mod scan;
mod strike;
mod variation;

use std::collections::BTreeSet;

use skrifa::charmap::Charmap;
use skrifa::instance::{Location, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::{
    DrawSettings, Engine, HintingInstance, HintingOptions, OutlineGlyphCollection, Target,
};
use skrifa::raw::{FileRef, TableProvider};
use skrifa::string::StringId;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::common::{Options, damaged};
use super::coverage::Coverage;
use crate::assets::error::Cause;
use crate::assets::limits::PIXEL_SIZE;
use crate::assets::model::{About, Dots, Face, Glyph, Kerning, Line};
use crate::assets::prelude::*;
use dropout::Dropout;
use outline::Pen;
use strike::Strike;

const DEFAULT_SIZE: u16 = 12;

pub struct OpenType<'a> {
    about: About,
    font: FontRef<'a>,
    charmap: Charmap<'a>,
    outlines: OutlineGlyphCollection<'a>,
    location: Location,
    strike: Option<Strike<'a>>,
    renderer: Option<Renderer>,
    /// A monospaced font's advance in font units. Hinting could make its advances differ.
    pitch: Option<f32>,
}

enum Renderer {
    Hinted(Box<HintingInstance>, Dropout),
    /// A pixel font at a size on its grid, which hinting could only distort.
    OnGrid,
    Coverage(Box<Coverage>),
}

impl<'a> OpenType<'a> {
    pub fn new(bytes: &'a [u8], options: &Options) -> Result<Self, Cause> {
        let font = pick_face(bytes, options.face)?;
        let location = variation::location(&font, options)?;
        let (charmap, outlines) = (font.charmap(), font.outline_glyphs());
        if !charmap.has_map() {
            return Err("the font has no Unicode character map, only a legacy encoding or none; re-encode it".into());
        }

        let samples = grid::samples(&charmap, &outlines, &location);
        let grid = grid::native_size(&samples, font.head().map_err(damaged)?.units_per_em());
        let size = if samples.is_empty() {
            strike::choose_size(&font, options)?
        } else {
            options.size.or(options.inherited_size).or(grid).unwrap_or(DEFAULT_SIZE).min(PIXEL_SIZE)
        };
        let on_grid = grid.is_some_and(|native| size % native == 0);
        let renderer = match options.threshold {
            _ if samples.is_empty() => None,
            Some(threshold) => Some(coverage(bytes, options, size, threshold)?),
            None if on_grid => Some(Renderer::OnGrid),
            None => Some(hinted(&font, size, &location)?),
        };

        let strike = Strike::new(&font, size);
        let metrics = font.metrics(Size::new(size.into()), &location);
        let scaled_line = Line { ascent: dots(metrics.ascent), descent: dots(-metrics.descent) };
        let copyright = font.localized_strings(StringId::COPYRIGHT_NOTICE).english_or_first();
        let about = About {
            size,
            line: strike
                .as_ref()
                .map(|strike| strike.line)
                .filter(|line| line.ascent > 0)
                .unwrap_or(scaled_line),
            copyright: copyright.map(|text| text.to_string()).unwrap_or_default(),
            warning: grid
                .filter(|_| !on_grid && strike.is_none())
                .map(|native| grid::warning(native, size)),
            ..About::default()
        };
        let pitch = pitch(&charmap, &font.glyph_metrics(Size::unscaled(), &location));
        Ok(Self { about, font, charmap, outlines, location, strike, renderer, pitch })
    }

    fn size(&self) -> Size {
        Size::new(self.about.size.into())
    }

    fn id(&self, c: char) -> Option<GlyphId> {
        self.charmap.map(c).filter(|&id| id != GlyphId::NOTDEF)
    }

    fn by_id(&self, id: GlyphId) -> Result<Option<Glyph>, Cause> {
        let bitmap = self.strike.as_ref().and_then(|strike| strike.glyph(id));
        let outline = || Some(self.draw(id, self.renderer.as_ref()?, self.advance(id)));
        bitmap.or_else(outline).transpose()
    }

    fn blank(&self, id: GlyphId) -> Glyph {
        Glyph::new(0, 0, self.advance(id), &Dots::default())
    }

    fn draw(&self, id: GlyphId, renderer: &Renderer, advance: i32) -> Result<Glyph, Cause> {
        let settings = match renderer {
            Renderer::Hinted(instance, _) => DrawSettings::hinted(instance, false),
            _ => DrawSettings::unhinted(self.size(), &self.location),
        };
        let mut pen = Pen::default();
        let glyph = self.outlines.get(id).ok_or_else(|| damaged("it has no outline"))?;
        let adjusted = glyph.draw(settings, &mut pen).map_err(damaged)?;
        let outline = pen.finish();
        outline.check_extent()?;
        match renderer {
            Renderer::Coverage(coverage) => coverage.glyph(id.to_u32(), advance),
            Renderer::OnGrid => Ok(scan::convert(&outline, Dropout::SIMPLE, advance)),
            Renderer::Hinted(_, rule) => {
                let hinted = adjusted.advance_width.filter(|_| self.pitch.is_none());
                Ok(scan::convert(&outline, *rule, hinted.map_or(advance, dots)))
            }
        }
    }

    /// The advance without hinting, in whole columns if the font is monospaced.
    fn advance(&self, id: GlyphId) -> i32 {
        let units = self
            .font
            .glyph_metrics(Size::unscaled(), &self.location)
            .advance_width(id)
            .unwrap_or(0.0);
        match self.pitch {
            Some(pitch) if units % pitch == 0.0 => dots(units / pitch) * dots(pitch * self.scale()),
            _ => dots(units * self.scale()),
        }
    }

    /// Dots to a font unit.
    fn scale(&self) -> f32 {
        self.size().linear_scale(self.font.head().map_or(0, |head| head.units_per_em()))
    }
}

impl Face for OpenType<'_> {
    fn about(&self) -> &About {
        &self.about
    }

    fn chars(&self) -> Vec<char> {
        // A symbol font lists its characters from U+F000, but answers for Latin-1 too.
        let aliases = ('\0'..='ÿ').filter(|_| self.charmap.is_symbol());
        let mappings = self.charmap.mappings().take(char::MAX as usize);
        mappings.filter_map(|(code, _)| char::from_u32(code)).chain(aliases).collect()
    }

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause> {
        let Some(id) = self.id(c) else { return Ok(None) };
        // A strike need not store a space.
        let space = || c.is_whitespace().then(|| self.blank(id));
        Ok(self.by_id(id)?.or_else(space))
    }

    #[cfg(feature = "labels")]
    fn rules(&self) -> Option<crate::assets::model::Rules<'_>> {
        Some(crate::assets::model::Rules {
            file: self.font.data().as_bytes(),
            index: self.font.ttc_index().unwrap_or(0),
            coordinates: self.location.coords().iter().map(|place| place.to_bits()).collect(),
        })
    }

    #[cfg(feature = "labels")]
    fn number(&self, c: char) -> Option<u32> {
        self.id(c).filter(|_| self.glyph(c) != Ok(None)).map(GlyphId::to_u32)
    }

    #[cfg(feature = "labels")]
    fn numbered(&self, number: u32) -> Result<Glyph, Cause> {
        match GlyphId::new(number) {
            GlyphId::NOTDEF => Err("the font lacks a part of it; add a fallback font".into()),
            id => Ok(self.by_id(id)?.unwrap_or_else(|| self.blank(id))),
        }
    }

    fn kerning(&self, chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        let glyphs = chars.iter().filter_map(|&c| Some((c, self.charmap.map(c)?)));
        kerning::pairs(&self.font, &self.location, glyphs, self.scale())
    }
}

/// Rounds to a number of dots that later sums cannot overflow.
fn dots(length: f32) -> i32 {
    (length.round() as i16).into()
}

fn pick_face(bytes: &[u8], index: u32) -> Result<FontRef<'_>, Cause> {
    let count = match FileRef::new(bytes).map_err(damaged)? {
        FileRef::Font(_) => 1,
        FileRef::Collection(collection) => collection.len(),
    };
    if index >= count {
        return Err(format!(
            "there is no face {index}, as the file has {count}; count them from 0"
        ));
    }
    let font = FontRef::from_index(bytes, index).map_err(damaged)?;
    // A table that is cut off would otherwise just seem absent.
    for table in font.table_directory().table_records() {
        if u64::from(table.offset()) + u64::from(table.length()) > bytes.len() as u64 {
            return Err(damaged(format!("its {} table runs past the end", table.tag())));
        }
    }
    font.head().map_err(damaged)?;
    Ok(font)
}

fn pitch(charmap: &Charmap, metrics: &GlyphMetrics) -> Option<f32> {
    let advance = |c: char| metrics.advance_width(charmap.map(c)?);
    let narrow = advance('i').filter(|&units| units > 0.0)?;
    (advance('M')? == narrow && advance('W')? == narrow).then_some(narrow)
}

fn hinted(font: &FontRef, size: u16, location: &Location) -> Result<Renderer, Cause> {
    let outlines = &font.outline_glyphs();
    // Some CJK fonts assemble their strokes with hinting instructions.
    let engine =
        if outlines.require_interpreter() { Engine::Interpreter } else { Engine::AutoFallback };
    let options = HintingOptions { engine, target: Target::Mono };
    let instructed = font.glyf().is_ok() && outlines.prefer_interpreter();
    let rule = if instructed { Dropout::of_instructions(font) } else { Dropout::SIMPLE };
    match HintingInstance::new(outlines, Size::new(size.into()), location, options) {
        Ok(instance) => Ok(Renderer::Hinted(Box::new(instance), rule)),
        Err(error) => Err(format!("the font's hinting fails ({error}); convert it unhinted")),
    }
}

fn coverage(bytes: &[u8], options: &Options, size: u16, threshold: u8) -> Result<Renderer, Cause> {
    if options.instance.is_some() || !options.axes.is_empty() {
        return Err("the unhinted rasteriser draws only a variable font's default instance; leave hinting on".into());
    }
    Ok(Renderer::Coverage(Box::new(Coverage::new(bytes, options, size, threshold)?)))
}

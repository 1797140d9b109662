//! Gathers the wanted glyphs from a font and its fallbacks, and accounts for each one that is absent.

use std::collections::BTreeSet;
use std::iter;
use std::path::{Path, PathBuf};

use super::face::{self, Face};
use super::glyph::GlyphSet;
use super::request::{Request, Wanted};
use super::{FontSource, spacing};
use crate::assets::error::{Cause, Error, about};
use crate::assets::limits::{GLYPHS, TABLE_BYTES};
use crate::assets::prelude::*;
use crate::assets::text;

#[derive(Default)]
pub struct Collection {
    pub font: GlyphSet,
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

#[derive(Default)]
struct Collector {
    result: Collection,
    wanted: Wanted,
    /// Visible characters that a font has, but with no ink.
    blank: BTreeSet<char>,
    /// Why characters may be missing, if a font's encoding is to blame.
    excuse: Option<String>,
    /// The main font's advance, if it is monospaced.
    pitch: Option<i32>,
    dots: usize,
}

pub fn collect(main: &FontSource) -> Result<Collection, Error> {
    let mut collector = Collector::default();
    for source in iter::once(main).chain(&main.fallbacks) {
        collector.read(source, main)?;
    }
    let path = main.origin.path();
    collector.account(path).map_err(|cause| Error::in_file(path, cause))?;
    Ok(collector.result)
}

impl Collector {
    fn read(&mut self, source: &FontSource, main: &FontSource) -> Result<(), Error> {
        let (path, is_main) = (source.origin.path(), std::ptr::eq(source, main));
        let result = &mut self.result;
        result.inputs.push(path.to_owned());
        result.inputs.extend(source.requests.iter().filter_map(|request| match request {
            Request::File(path) => Some(path.clone()),
            _ => None,
        }));

        let labels = self.wanted.add(&source.requests, &mut result.warnings)?;
        let mut options = source.options.clone();
        options.inherited_size = (!is_main).then_some(result.font.size);
        let mut file = Vec::new();
        let face = face::open(&source.origin, &options, &labels, &mut file)?;
        let about_face = face.about();
        result.warnings.extend(about_face.warning.iter().map(|warning| about(path, warning)));
        self.excuse = self.excuse.take().or(about_face.excuse.clone());

        let asks_nothing = source.requests.is_empty();
        let all = source.requests.iter().any(|request| matches!(request, Request::All))
            || asks_nothing && about_face.bespoke;
        if is_main {
            if asks_nothing && !all {
                self.wanted.ranges.push(' '..='~');
            }
            let font = &mut result.font;
            (font.line, font.size, font.bespoke) =
                (about_face.line, about_face.size, about_face.bespoke);
            font.copyright.clone_from(&about_face.copyright);
        }

        let in_file = |cause| Error::in_file(path, cause);
        let taken = self.take(&*face, all, path).map_err(in_file)?;
        if is_main && main.layout.cell().is_none() && main.fixed_width.is_none() {
            self.pitch = pitch(&*face);
        }
        if main.kerning {
            self.result.font.kerning.extend(face.kerning(&taken).map_err(in_file)?);
        }
        Ok(())
    }

    /// Takes the glyphs that are still wanted, and returns their characters.
    fn take(&mut self, face: &dyn Face, all: bool, path: &Path) -> Result<BTreeSet<char>, Cause> {
        let glyphs = &mut self.result.font.glyphs;
        let mut chars: BTreeSet<char> = face.chars().into_iter().collect();
        chars.retain(|&c| {
            (all || self.wanted.required.contains(&c) || self.wanted.in_range(c))
                && !glyphs.contains_key(&c)
        });
        if glyphs.len() + chars.len() > GLYPHS {
            return Err(format!(
                "that makes over {GLYPHS} glyphs, the limit; ask for fewer characters"
            ));
        }

        let (mut taken, mut kept_blank) = (BTreeSet::new(), Vec::new());
        for c in chars {
            let drawn = face.glyph(c).map_err(|cause| format!("{}: {cause}", text::name(c)))?;
            let Some(mut glyph) = drawn else { continue };
            if glyph.is_blank() && text::is_visible(c) {
                if !face.about().bespoke {
                    self.blank.insert(c);
                    continue;
                }
                kept_blank.push(c);
            }
            if let Some(pitch) = self.pitch {
                spacing::snap_to_pitch(&mut glyph, pitch);
            }
            self.dots += (glyph.dots.width() * glyph.dots.height()) as usize;
            if self.dots / 8 > TABLE_BYTES {
                return Err(super::encode::too_big());
            }
            glyphs.insert(c, glyph);
            taken.insert(c);
        }
        if !kept_blank.is_empty() {
            self.result
                .warnings
                .push(about(path, format!("no dot is lit in {}", text::names(kept_blank))));
        }
        Ok(taken)
    }

    fn account(&mut self, path: &Path) -> Result<(), Cause> {
        let Collection { font, warnings, .. } = &mut self.result;
        let absent = |c: &char| !font.glyphs.contains_key(c);
        let excuse = self.excuse.as_ref().map(|excuse| format!(" ({excuse})")).unwrap_or_default();
        self.blank.retain(absent);

        let required = self.wanted.required.iter().copied().filter(absent);
        let (blank, missing): (Vec<char>, Vec<char>) =
            required.partition(|c| self.blank.contains(c));
        if !missing.is_empty() {
            return Err(format!(
                "the font lacks {}{excuse}; add a fallback font, or leave that out",
                text::names(missing)
            ));
        }
        if !blank.is_empty() {
            return Err(format!(
                "no dot is lit in {} at {} px; try a larger size, a lower threshold or a fallback font",
                text::names(blank),
                font.size
            ));
        }

        for range in &self.wanted.ranges {
            let name =
                format!("U+{:04X} to U+{:04X}", u32::from(*range.start()), u32::from(*range.end()));
            if range.is_empty() {
                return Err(format!("the range {name} is empty; put its lower end first"));
            }
            if font.glyphs.range(range.clone()).next().is_none() {
                return Err(format!(
                    "the font draws none of {name}{excuse}; ask for other characters, or add a fallback font"
                ));
            }
            let missing = range
                .clone()
                .filter(|c| absent(c) && !text::is_formatting(*c) && !self.blank.contains(c));
            let missing = text::names(missing);
            if !missing.is_empty() {
                warnings.push(about(
                    path,
                    format!("the font covers {name} only in part; it lacks {missing}{excuse}"),
                ));
            }
        }
        if !self.blank.is_empty() {
            let blank = text::names(self.blank.iter().copied());
            warnings.push(about(
                path,
                format!("left out, as no dot is lit at {} px: {blank}", font.size),
            ));
        }
        if font.glyphs.is_empty() {
            return Err(format!(
                "the font would have no glyphs{excuse}; ask for characters that it has"
            ));
        }
        Ok(())
    }
}

/// The advance of a monospaced font.
fn pitch(face: &dyn Face) -> Option<i32> {
    let advance = |c| Some(face.glyph(c).ok()??.advance);
    let narrow = advance('i').filter(|&dots| dots > 0)?;
    (advance('M')? == narrow && advance('W')? == narrow).then_some(narrow)
}

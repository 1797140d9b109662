//! Gathers the wanted glyphs from a font and its fallbacks, and accounts for each one that is absent.

use std::collections::BTreeSet;
use std::path::Path;

use super::request::{Request, Wanted};
use super::typeface::{self, Typeface};
use crate::assets::arrange::spacing;
use crate::assets::error::{Cause, Error, about};
use crate::assets::limits::{GLYPHS, TABLE_BYTES};
use crate::assets::model::{Face, Glyph, GlyphSet};
use crate::assets::prelude::*;
use crate::assets::{encode, text, unicode};

#[derive(Default)]
pub struct Collection {
    pub font: GlyphSet,
    /// The main font's advance, if it is monospaced.
    pub pitch: Option<i32>,
    /// The characters that may look like others: those drawn for this table, and those that came
    /// with a range of a bitmap font.
    pub as_designed: BTreeSet<char>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub kerning: bool,
    /// Whether the other fonts' glyphs are to fill whole columns of a monospaced main font.
    pub keep_columns: bool,
}

#[derive(Default)]
struct Collector<'a> {
    result: Collection,
    options: Options,
    wanted: Wanted<'a>,
    /// Visible characters that a font has, but with no ink.
    blank: BTreeSet<char>,
    /// Why characters may be missing, if a font's encoding is to blame.
    excuse: Option<String>,
    dots: usize,
}

/// The first typeface is the main one.
pub fn collect(typefaces: &[Typeface], options: Options) -> Result<Collection, Error> {
    let mut warnings = Vec::new();
    let mut asked = typeface::asked(typefaces, &mut warnings)?;
    let loaded = typeface::load(typefaces, &mut warnings)?;
    let faces = typeface::open(typefaces, &loaded, &asked, &mut warnings)?;

    let main = faces[0].about();
    if typefaces[0].asks_nothing() && !main.bespoke {
        asked[0].ranges.push(' '..='~');
    }
    let result = Collection {
        font: main.empty_set(),
        pitch: pitch(&faces[0]),
        warnings,
        ..Collection::default()
    };
    let mut collector = Collector { result, options, ..Collector::default() };

    for index in typeface::by_priority(typefaces) {
        let (typeface, face) = (&typefaces[index], &faces[index]);
        let step = if typeface.is_icons {
            collector.take_icons(typeface, face, &asked[index], &asked[0])
        } else {
            collector.take_missing(typeface, face, &asked[index], index == 0)
        };
        step.map_err(|cause| Error::in_file(typeface.path(), cause))?;
    }
    // What an icon font asks for is accounted for, but never sought in the other fonts.
    for (_, asked) in typefaces.iter().zip(&asked).filter(|(typeface, _)| typeface.is_icons) {
        collector.wanted.add(asked);
    }
    let path = typefaces[0].path();
    collector.account(path).map_err(|cause| Error::in_file(path, cause))?;
    Ok(collector.result)
}

fn asks_all(typeface: &Typeface, face: &dyn Face) -> bool {
    typeface.requests.iter().any(|request| matches!(request, Request::All))
        || typeface.asks_nothing() && face.about().bespoke
}

impl<'a> Collector<'a> {
    fn take_icons(
        &mut self,
        typeface: &Typeface,
        face: &dyn Face,
        asked: &Wanted,
        main: &Wanted,
    ) -> Result<(), Cause> {
        let is_implied = |c| typeface.asks_nothing() && unicode::is_private(c) && main.asks_for(c);
        let taken = self.take(typeface, face, false, |c| asked.asks_for(c) || is_implied(c))?;
        let missing: Vec<char> =
            asked.required.keys().copied().filter(|c| !taken.contains(c)).collect();
        if !missing.is_empty() {
            return Err(format!(
                "the font does not draw {}; check the code point and the size",
                asked.names(&missing)
            ));
        }
        if taken.is_empty() {
            self.warn(typeface.path(), "no icon is taken from it; ask it for some characters");
        }
        Ok(())
    }

    fn take_missing(
        &mut self,
        typeface: &Typeface,
        face: &dyn Face,
        asked: &Wanted<'a>,
        is_main: bool,
    ) -> Result<(), Cause> {
        if !is_main {
            self.warn_of_hidden_icons(typeface.path(), face, asked);
        }
        self.wanted.add(asked);
        let wanted = self.wanted.clone();
        self.take(typeface, face, is_main, |c| wanted.contains(c)).map(drop)
    }

    /// Two fonts agree on what a letter is, but not on a private character or a chosen symbol.
    fn warn_of_hidden_icons(&mut self, path: &Path, fallback: &dyn Face, asked: &Wanted) {
        let is_icon = |c: char| {
            let is_symbol = !c.is_ascii() && !c.is_alphanumeric();
            let is_chosen = asked.required.get(&c) == Some(&None);
            unicode::is_private(c) || is_chosen && (is_symbol || fallback.about().bespoke)
        };
        let hidden = self.result.font.glyphs.iter().filter(|&(&c, taken)| {
            let differs = |own: Glyph| !own.is_blank() && own.dots != taken.dots;
            is_icon(c) && fallback.glyph(c).ok().flatten().is_some_and(differs)
        });
        let hidden = text::names(hidden.map(|(&c, _)| c));
        if !hidden.is_empty() {
            let advice = "to take this file's, add it with `icons` (--icons), not as a fallback";
            self.warn(path, format!("an earlier font hides its {hidden}; {advice}"));
        }
    }

    /// Takes the glyphs that are still wanted, and returns their characters.
    fn take(
        &mut self,
        typeface: &Typeface,
        face: &dyn Face,
        is_main: bool,
        is_wanted: impl Fn(char) -> bool,
    ) -> Result<BTreeSet<char>, Cause> {
        let (all, about_face) = (asks_all(typeface, face), face.about());
        let glyphs = &mut self.result.font.glyphs;
        let mut chars: BTreeSet<char> = face.chars().into_iter().collect();
        chars.retain(|&c| (all || is_wanted(c)) && !glyphs.contains_key(&c));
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
                if !about_face.bespoke {
                    self.blank.insert(c);
                    continue;
                }
                kept_blank.push(c);
            }
            if let Some(pitch) = self.result.pitch.filter(|_| !is_main && self.options.keep_columns)
            {
                spacing::snap_to_pitch(&mut glyph, pitch);
            }
            self.dots += (glyph.dots.width() * glyph.dots.height()) as usize;
            if self.dots / 8 > TABLE_BYTES {
                return Err(encode::too_big());
            }
            glyphs.insert(c, glyph);
            taken.insert(c);
        }

        if self.options.kerning {
            self.result.font.kerning.extend(face.kerning(&taken)?);
        }
        let is_named = |c| self.wanted.required.contains_key(c);
        let as_designed =
            taken.iter().filter(|c| about_face.bespoke || about_face.is_bitmap && !is_named(*c));
        self.result.as_designed.extend(as_designed);
        if !kept_blank.is_empty() {
            self.warn(typeface.path(), format!("no dot is lit in {}", text::names(kept_blank)));
        }
        if about_face.unreachable > 0 && (all || about_face.excuse.is_some()) {
            let cause =
                about_face.excuse.as_deref().unwrap_or("its encoding gives them no character");
            let glyphs = text::counted(about_face.unreachable, "glyph");
            self.warn(typeface.path(), format!("{glyphs} cannot be reached, as {cause}"));
        }
        self.excuse = self.excuse.take().or(about_face.excuse.clone());
        Ok(taken)
    }

    fn warn(&mut self, path: &Path, warning: impl std::fmt::Display) {
        self.result.warnings.push(about(path, warning));
    }

    fn account(&mut self, path: &Path) -> Result<(), Cause> {
        let Collection { font, warnings, .. } = &mut self.result;
        let absent = |c: &char| !font.glyphs.contains_key(c);
        let excuse = self.excuse.as_ref().map(|excuse| format!(" ({excuse})")).unwrap_or_default();
        self.blank.retain(absent);

        let required = self.wanted.required.keys().copied().filter(absent);
        let (blank, missing): (Vec<char>, Vec<char>) =
            required.partition(|c| self.blank.contains(c));
        if !missing.is_empty() {
            return Err(format!(
                "the font lacks {}{excuse}; add a fallback font, or leave that out",
                self.wanted.names(&missing)
            ));
        }
        if !blank.is_empty() {
            return Err(format!(
                "no dot is lit in {} at {} px; try a larger size, a lower threshold or a fallback font",
                self.wanted.names(&blank),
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
        let unshaped =
            text::names(font.glyphs.keys().copied().filter(|&c| unicode::needs_shaping(c)));
        if !unshaped.is_empty() {
            let cause = "a font is drawn left to right with no joining or reordering";
            let advice = "make such text into labels (`monolcd label`, `LabelSource`)";
            warnings.push(about(
                path,
                format!("text with {unshaped} will read wrongly, as {cause}; {advice}"),
            ));
        }
        if font.glyphs.is_empty() {
            let empty = self.wanted.empty_file;
            let excuse =
                empty.map_or(excuse, |file| format!(", as {} has no text", file.display()));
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

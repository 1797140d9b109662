//! Sets a line of text in any script: unicode-bidi orders it, and harfrust shapes it.
//!
//! The shaper is told the advances and edges of our own dots, so joins and marks are placed for the
//! hinted glyphs. A bitmap font has no rules, and gets the shaper's built-in ones.

use std::ops::Range;

use harfrust::{
    Buffer, Feature, Font, FontFuncs, GlyphExtents, GlyphId, ShapeOptions, ShaperFont, Tag,
};
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

use super::separate;
use crate::assets::error::Cause;
use crate::assets::model::{Dots, Face, Glyph, Grey, Ink, Label, Line, Picture};
use crate::assets::prelude::*;
use crate::assets::{text, unicode};

/// The shaper's units in a dot.
const FINE: i32 = 64;
/// An OpenType font with no tables.
const NO_RULES: &[u8] = b"\0\x01\0\0\0\0\0\0\0\0\0\0";

/// A face, and the characters that it may give.
pub type Choice<'a> = (&'a dyn Face, &'a dyn Fn(char) -> bool);

pub struct Style<'a> {
    /// In the order that they are tried.
    pub faces: Vec<Choice<'a>>,
    pub language: Option<&'a str>,
    pub letter_spacing: i32,
    pub separate_letters: bool,
}

/// Characters of one direction, script and face.
struct Run {
    bytes: Range<usize>,
    is_right_to_left: bool,
    script: Script,
    face: usize,
}

/// A glyph with its offsets and advance from the shaper.
struct Shaped {
    glyph: Glyph,
    /// Where in the text the characters that it helps to draw begin.
    cluster: usize,
}

/// The label, and warnings.
pub fn label(text: &str, style: &Style) -> Result<(Label, Vec<String>), Cause> {
    let bidi = ParagraphBidiInfo::new(text, None);
    let mut warnings = Vec::new();
    let mut fonts: Vec<Option<Font>> = vec![None; style.faces.len()];
    let mut shaped = Vec::new();
    for run in runs(text, &bidi, style)? {
        let face = style.faces[run.face].0;
        let font = match &mut fonts[run.face] {
            Some(font) => font,
            empty => empty.insert(rules(face)?),
        };
        shaped.extend(shape(text, &run, face, font, style)?);
        if warnings.is_empty() && lacks_rules(&text[run.bytes], face) {
            let warning = "the font has no rules for joining these letters, so they may read wrongly; \
                           use an OpenType font made for the script";
            warnings.push(warning.into());
        }
    }

    let first_char = |shaped: &Shaped| text[shaped.cluster..].chars().next().unwrap_or(' ');
    let inked =
        |cluster| shaped.iter().any(|other| other.cluster == cluster && !other.glyph.is_blank());
    let blank = shaped.iter().filter(|shaped| !inked(shaped.cluster)).map(first_char);
    let blank = text::names(blank.filter(|&c| text::is_visible(c)));
    if !blank.is_empty() {
        return Err(format!(
            "no dot is lit in {blank}; try a larger size, a lower threshold or another font"
        ));
    }

    let clusters = shaped.chunk_by(|a, b| a.cluster == b.cluster);
    let clusters = clusters.map(|glyphs| {
        Ok((first_char(&glyphs[0]), join(glyphs.iter().map(|shaped| &shaped.glyph))?))
    });
    let mut clusters = clusters.collect::<Result<Vec<_>, Cause>>()?;
    space(&mut clusters, style);
    let whole = join(clusters.iter().map(|(_, glyph)| glyph))?;
    if whole.is_blank() {
        return Err("the text has nothing to draw; give some letters".into());
    }

    let (ink, line) = (whole.ink(), Line::default().holding(whole.ink()));
    let (left, right) = (ink.left.min(0), ink.right.max(whole.advance));
    Grey::check_size((right - left) as u32, line.height() as u32)?;
    let dots = whole.render(left, line.ascent, right - left, line.height());
    let is_right_to_left = bidi.paragraph_level.is_rtl();
    Ok((
        Label { picture: Picture { dots, mask: None }, ascent: line.ascent, is_right_to_left },
        warnings,
    ))
}

/// The runs from left to right.
fn runs(text: &str, bidi: &ParagraphBidiInfo, style: &Style) -> Result<Vec<Run>, Cause> {
    let (levels, ranges) = bidi.visual_runs(0..text.len());
    let (mut all, mut missing) = (Vec::new(), Vec::new());
    for range in ranges {
        let is_right_to_left = levels[range.start].is_rtl();
        let mut runs: Vec<Run> = Vec::new();
        for bytes in clusters(text, range) {
            let cluster = &text[bytes.clone()];
            let Some(face) = face_for(cluster, style) else {
                let lacking = cluster.chars().filter(|c| face_for(&c.to_string(), style).is_none());
                let lacking: Vec<char> = lacking.collect();
                missing.extend(if lacking.is_empty() {
                    cluster.chars().collect()
                } else {
                    lacking
                });
                continue;
            };
            // Spaces, digits and punctuation go with their neighbours.
            let script = cluster.chars().map(|c| c.script()).find(|&script| !is_shared(script));
            match runs.last_mut() {
                Some(run)
                    if run.face == face
                        && (script.is_none_or(|script| script == run.script)
                            || is_shared(run.script)) =>
                {
                    (run.bytes.end, run.script) = (bytes.end, script.unwrap_or(run.script));
                }
                _ => runs.push(Run {
                    bytes,
                    is_right_to_left,
                    script: script.unwrap_or(Script::Common),
                    face,
                }),
            }
        }
        if is_right_to_left {
            runs.reverse();
        }
        all.extend(runs);
    }
    if missing.is_empty() {
        return Ok(all);
    }
    missing.sort_unstable();
    missing.dedup();
    Err(format!("the font lacks {}; add a fallback font, or reword the text", text::names(missing)))
}

fn is_shared(script: Script) -> bool {
    matches!(script, Script::Common | Script::Inherited | Script::Unknown)
}

/// Splits `range` before each character that is not a mark or an invisible control.
fn clusters(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let is_start =
        |&(at, c): &(usize, char)| at == 0 || !(is_combining_mark(c) || text::is_formatting(c));
    let starts =
        text[range.clone()].char_indices().filter(is_start).map(|(at, _)| range.start + at);
    let bounds: Vec<usize> = starts.chain([range.end]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The first face that has the whole cluster, in any of its spellings.
fn face_for(cluster: &str, style: &Style) -> Option<usize> {
    let spellings = [cluster.into(), cluster.nfc().collect(), cluster.nfd().collect::<String>()];
    style.faces.iter().position(|(face, may_give)| {
        let has = |c| text::is_formatting(c) || may_give(c) && face.number(c).is_some();
        spellings.iter().any(|spelling| spelling.chars().all(has))
    })
}

/// Arabic's joined forms are characters too, which the shaper falls back on. Indic ones are not.
fn lacks_rules(run: &str, face: &dyn Face) -> bool {
    const INITIAL_BEH: char = '\u{fe91}';
    let needs_rules = |c: char| match c.script() {
        Script::Hebrew | Script::Thai | Script::Lao | Script::Thaana => false,
        Script::Arabic => face.number(INITIAL_BEH).is_none(),
        _ => true,
    };
    face.rules().is_none() && run.chars().any(|c| unicode::needs_shaping(c) && needs_rules(c))
}

fn rules(face: &dyn Face) -> Result<Font, Cause> {
    let font = match face.rules() {
        Some(rules) => Font::new(rules.file.to_vec(), rules.index).map(|font| {
            let coordinates = rules
                .coordinates
                .iter()
                .map(|&bits| harfrust::font::NormalizedCoord::from_bits(bits));
            font.instance_builder().normalized_coords(coordinates).build()
        }),
        None => Font::new(NO_RULES, 0),
    };
    font.ok_or_else(|| "the shaper cannot read the font; get a new copy".into())
}

/// Answers the shaper's questions from a face's dots.
struct Metrics<'a>(&'a dyn Face);

impl FontFuncs for Metrics<'_> {
    fn nominal_glyph(&self, _: &ShaperFont, c: u32) -> Option<GlyphId> {
        self.0.number(char::from_u32(c)?).map(GlyphId::new)
    }

    // A glyph that cannot be drawn is reported when it is drawn.
    fn glyph_h_advance(&self, _: &ShaperFont, glyph: GlyphId) -> i32 {
        self.0.numbered(glyph.to_u32()).map_or(0, |glyph| glyph.advance * FINE)
    }

    fn glyph_extents(&self, _: &ShaperFont, glyph: GlyphId) -> Option<GlyphExtents> {
        let ink = self.0.numbered(glyph.to_u32()).ok()?.ink();
        let [x_bearing, y_bearing, width, height] =
            [ink.left, ink.top, ink.width(), -ink.height()].map(|dots| dots * FINE);
        Some(GlyphExtents { x_bearing, y_bearing, width, height })
    }
}

/// A run's glyphs from left to right.
fn shape(
    text: &str,
    run: &Run,
    face: &dyn Face,
    font: &Font,
    style: &Style,
) -> Result<Vec<Shaped>, Cause> {
    use harfrust::Direction::{LeftToRight, RightToLeft};

    let mut buffer = Buffer::new();
    buffer.set_pre_context(&text[..run.bytes.start]);
    for (at, c) in text[run.bytes.clone()].char_indices() {
        buffer.push(c.into(), (run.bytes.start + at) as u32);
    }
    buffer.set_post_context(&text[run.bytes.end..]);
    buffer.set_direction(if run.is_right_to_left { RightToLeft } else { LeftToRight });
    buffer.set_script(harfrust::Script::from_iso15924_tag(Tag::from_u32(
        run.script.as_iso15924_tag(),
    )));
    buffer.set_language(style.language.and_then(harfrust::Language::new));
    buffer.set_flags(harfrust::BufferFlags::REMOVE_DEFAULT_IGNORABLES);

    let metrics = Metrics(face);
    let scale = i32::from(face.about().size) * FINE;
    let font = ShaperFont::new(font).with_scale(scale).with_font_funcs(Some(&metrics));
    // A ligature such as fi would fuse letters that are to be spaced.
    let is_spaced = style.separate_letters || style.letter_spacing != 0;
    let is_spaced = is_spaced && !text[run.bytes.clone()].contains(unicode::needs_shaping);
    let no_ligatures = [b"liga", b"clig"].map(|tag| Feature::new(Tag::new(tag), 0, ..));
    let options = ShapeOptions::new().features(if is_spaced { &no_ligatures } else { &[] });
    harfrust::shape(&font, &mut buffer, options)
        .map_err(|error| format!("the text cannot be shaped ({error:?}); use another font"))?;

    let dots = |fine: i32| fine.saturating_add(FINE / 2).div_euclid(FINE).clamp(-0x8000, 0x8000);
    let placed =
        buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, position)| {
            let cluster = info.cluster as usize;
            let name = || text::names(text[cluster..].chars().next());
            let mut glyph =
                face.numbered(info.glyph_id).map_err(|cause| format!("{}: {cause}", name()))?;
            glyph.left += dots(position.x_offset);
            glyph.top += dots(position.y_offset);
            glyph.advance = dots(position.x_advance);
            Ok(Shaped { glyph, cluster })
        });
    placed.collect()
}

/// Spaces the clusters, from left to right, that are not meant to join.
fn space(mut clusters: &mut [(char, Glyph)], style: &Style) {
    while let [(first, glyph), rest @ ..] = clusters
        && let Some((second, _)) = rest.first()
    {
        if !(unicode::joins(*first) && unicode::joins(*second)) {
            glyph.advance += style.letter_spacing;
        }
        // Words keep the clear dot as well as the space between them.
        if let Some((next, ink)) = rest.iter().find(|(_, glyph)| !glyph.is_blank())
            && style.separate_letters
            && separate::stands_apart(*first)
            && separate::stands_apart(*next)
        {
            glyph.advance += separate::shortfall(glyph, ink).unwrap_or(0).max(0);
        }
        clusters = rest;
    }
}

/// Glyphs side by side, as one.
fn join<'a>(glyphs: impl Iterator<Item = &'a Glyph>) -> Result<Glyph, Cause> {
    let (mut pen, mut placed) = (0_i32, Vec::new());
    for glyph in glyphs {
        let ink = glyph.ink();
        placed.push((Ink { left: pen + ink.left, right: pen + ink.right, ..ink }, &glyph.dots));
        pen += glyph.advance;
        Grey::check_size(pen.unsigned_abs().max(1), 1)?;
    }
    let all = placed.iter().map(|(ink, _)| *ink).fold(Ink::NONE, Ink::union);
    Grey::check_size(all.width().max(1) as u32, all.height().max(1) as u32)?;
    let mut dots = Dots::from_fn(all.width(), all.height(), |_, _| false);
    for (ink, part) in placed {
        dots.stamp(part, ink.left - all.left, all.top - ink.top);
    }
    Ok(Glyph::new(all.left, all.top, pen, &dots))
}

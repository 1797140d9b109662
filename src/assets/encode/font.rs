//! Packs glyphs into the font table of docs/table-format.md.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{header::header, pool};
use crate::assets::error::Cause;
use crate::assets::limits::{GLYPH_SIDE, TABLE_BYTES};
use crate::assets::model::{Dots, Glyph, GlyphSet, Ink, Layout};
use crate::assets::prelude::*;
use crate::assets::text;

const RECORD_BYTES: usize = 8;
const HAS_INDEX: u8 = 1 << 2;
const HAS_KERNING: u8 = 1 << 3;
const NO_GLYPH: u8 = 0xff;

pub fn too_big() -> Cause {
    format!(
        "the table would pass {} MiB, the limit; use fewer characters or a smaller size",
        TABLE_BYTES >> 20
    )
}

pub fn encode(font: &GlyphSet, layout: Layout) -> Result<Vec<u8>, Cause> {
    check_fields(font)?;
    let chars: Vec<char> = font.glyphs.keys().copied().collect();
    let number = |c| chars.binary_search(&c).ok();
    let replacement = number('\u{fffd}').or(number('?'));
    let extra = replacement.is_none().then(|| hollow_box(font));
    let glyphs: Vec<&Glyph> = font.glyphs.values().chain(&extra).collect();

    let (records, shared) = match layout.cell() {
        Some(cell) => (
            0,
            Ink { left: 0, right: cell.width, top: font.line.ascent, bottom: -font.line.descent },
        ),
        None => cheapest_split(&glyphs, layout),
    };
    let (recorded, sharing) = glyphs.split_at(records);
    let put_box = |bytes: &mut Vec<u8>, ink: Ink, advance: i32| {
        let rows_down = if ink.width() == 0 { 0 } else { font.line.ascent - ink.top };
        bytes.extend(
            [ink.left, rows_down, ink.width(), ink.height(), advance].map(|field| field as u8),
        );
    };

    let ascii = &chars[..chars.partition_point(char::is_ascii)];
    let first = ascii.first().map_or(0, |&c| c as u8);
    let span = ascii.last().map_or(0, |&c| c as u8 - first + 1);
    let has_index = usize::from(span) != ascii.len();
    let starts_run = |&glyph: &usize| {
        glyph == ascii.len() || u32::from(chars[glyph - 1]) + 1 != u32::from(chars[glyph])
    };
    let runs: Vec<usize> = (ascii.len()..chars.len()).filter(starts_run).collect();

    let flags = layout.code()
        | (HAS_INDEX * u8::from(has_index))
        | (HAS_KERNING * u8::from(!font.kerning.is_empty()));
    let mut bytes = header(b'F', flags);
    bytes.extend([font.line.height() as u8, font.line.ascent as u8, first, span]);
    for count in [chars.len(), runs.len(), records, replacement.unwrap_or(chars.len())] {
        put(&mut bytes, count, 2);
    }
    put_box(&mut bytes, shared, sharing.first().map_or(0, |glyph| glyph.advance));
    if has_index {
        bytes.extend(
            (first..first + span)
                .map(|code| number(code.into()).map_or(NO_GLYPH, |glyph| glyph as u8)),
        );
    }
    for &glyph in &runs {
        put(&mut bytes, chars[glyph] as usize, 3);
        put(&mut bytes, glyph, 2);
    }

    let shared_bytes = sharing.len() * layout.packed_len(shared.width(), shared.height());
    let pool_start = bytes.len() + records * RECORD_BYTES + shared_bytes;
    if pool_start >= TABLE_BYTES {
        return Err(too_big());
    }
    let (mut bitmaps, mut numbers) = (Vec::new(), HashMap::new());
    for glyph in recorded {
        numbers.entry(&glyph.dots).or_insert_with(|| {
            bitmaps.push(layout.pack(&glyph.dots));
            bitmaps.len() - 1
        });
    }
    let (pool, offsets) = pool::pack(&bitmaps);
    for glyph in recorded {
        put_box(&mut bytes, glyph.ink(), glyph.advance);
        put(&mut bytes, pool_start + offsets[numbers[&glyph.dots]], 3);
    }
    for glyph in sharing {
        bytes.extend(layout.pack(&glyph.render(
            shared.left,
            shared.top,
            shared.width(),
            shared.height(),
        )));
    }
    bytes.extend(pool);

    if !font.kerning.is_empty() {
        for (&(left, right), &adjustment) in &font.kerning {
            for c in [left, right] {
                put(&mut bytes, number(c).expect("only the font's own characters are kerned"), 2);
            }
            bytes.push(adjustment as u8);
        }
        put(&mut bytes, font.kerning.len(), 4);
    }
    if bytes.len() >= TABLE_BYTES {
        return Err(too_big());
    }
    Ok(bytes)
}

fn put(bytes: &mut Vec<u8>, number: usize, width: usize) {
    bytes.extend(&number.to_le_bytes()[..width]);
}

fn fits_box(ink: Ink) -> bool {
    i8::try_from(ink.left).is_ok() && ink.width() <= GLYPH_SIDE && ink.height() <= GLYPH_SIDE
}

/// Refuses what the table's fields cannot hold.
pub fn check_fields(font: &GlyphSet) -> Result<(), Cause> {
    let oversized =
        font.chars_where(|glyph| !fits_box(glyph.ink()) || u8::try_from(glyph.advance).is_err());
    if !oversized.is_empty() {
        return Err(format!(
            "{} cannot be stored: a glyph's width, height and advance are 0 to {GLYPH_SIDE} dots, and its \
             bearing -128 to 127; use a smaller size, or leave that out",
            text::names(oversized)
        ));
    }
    match font.line.height() {
        ..=GLYPH_SIDE => Ok(()),
        rows => Err(format!(
            "the line is {rows} dots high, over the limit of {GLYPH_SIDE}; use a smaller size"
        )),
    }
}

/// How many glyphs to give records, and the box that the rest then share, for the fewest bytes.
fn cheapest_split(glyphs: &[&Glyph], layout: Layout) -> (usize, Ink) {
    let packed = |ink: Ink| layout.packed_len(ink.width(), ink.height());
    let mut seen = HashSet::new();
    let mut record_cost = vec![0];
    for (index, glyph) in glyphs.iter().enumerate() {
        let bitmap = if seen.insert(&glyph.dots) { packed(glyph.ink()) } else { 0 };
        record_cost.push(record_cost[index] + RECORD_BYTES + bitmap);
    }

    let count = glyphs.len();
    let (mut least, mut best, mut shared) = (record_cost[count], (count, Ink::NONE), Ink::NONE);
    for (records, glyph) in glyphs.iter().enumerate().rev() {
        shared = shared.union(glyph.ink());
        if glyph.advance != glyphs[count - 1].advance || !fits_box(shared) {
            break;
        }
        let cost = record_cost[records] + (count - records) * packed(shared);
        // A font with no records at all draws faster, which is worth 1%.
        if cost <= least + if records == 0 { least / 100 } else { 0 } {
            (least, best) = (cost, (records, shared));
        }
    }
    best
}

/// A replacement glyph the size of the commonest ones, so that it can share their box.
fn hollow_box(font: &GlyphSet) -> Glyph {
    let mut classes = BTreeMap::new();
    for glyph in font.glyphs.values() {
        let (count, ink) = classes.entry(glyph.advance).or_insert((0, Ink::NONE));
        (*count, *ink) = (*count + 1, glyph.ink().union(*ink));
    }
    let commonest = classes.into_iter().max_by_key(|&(_, (count, _))| count);
    let (advance, (_, mut ink)) = commonest.unwrap_or((1, (0, Ink::NONE)));
    if ink.width() < 3 || ink.height() < 3 || !fits_box(ink) {
        ink = Ink { left: 0, right: (advance - 1).max(1), top: font.line.ascent, bottom: 0 };
    }
    let (width, height) = (ink.width(), ink.height());
    let edge =
        Dots::from_fn(width, height, |x, y| x == 0 || y == 0 || x == width - 1 || y == height - 1);
    Glyph::new(ink.left, ink.top, advance, &edge)
}

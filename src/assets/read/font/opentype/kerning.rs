//! Pair kerning from GPOS, or else from `kern`.
//!
//! The font's own lists are walked, rather than every pair of glyphs tried, so that a large CJK
//! subset stays cheap.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::instance::Location;
use skrifa::raw::tables::gpos::{DeviceOrVariationIndex, PairPos, PositionSubtables, ValueRecord};
use skrifa::raw::tables::kern::SubtableKind;
use skrifa::raw::tables::variations::{DeltaSetIndex, ItemVariationStore};
use skrifa::raw::{ReadError, TableProvider};
use skrifa::{FontRef, GlyphId, Tag};

use crate::assets::error::Cause;
use crate::assets::limits::KERNING_PAIRS;
use crate::assets::model::Kerning;
use crate::assets::prelude::*;
use crate::assets::read::font::common::damaged;

/// The pairs among `glyphs` that come to a dot or more, at `scale` dots to a font unit.
pub fn pairs(
    font: &FontRef,
    location: &Location,
    glyphs: impl Iterator<Item = (char, GlyphId)>,
    scale: f32,
) -> Result<Kerning, Cause> {
    let mut chars: BTreeMap<GlyphId, Vec<char>> = BTreeMap::new();
    glyphs.for_each(|(c, id)| chars.entry(id).or_default().push(c));
    let mut reader = Reader {
        glyphs: chars.keys().copied().collect(),
        deltas: font.gdef().ok().and_then(|gdef| gdef.item_var_store()?.ok()),
        location,
        units: BTreeMap::new(),
        overflowed: false,
    };
    if !reader.gpos(font).map_err(damaged)? {
        reader.kern(font).map_err(damaged)?;
    }

    let too_many = || {
        format!(
            "these characters have over {KERNING_PAIRS} kerning pairs, the limit; ask for fewer"
        )
    };
    if reader.is_full() {
        return Err(too_many());
    }
    let mut kerning = Kerning::new();
    for ((left, right), units) in reader.units {
        let dots = (units * scale).round() as i8;
        for &left in chars[&left].iter().filter(|_| dots != 0) {
            kerning.extend(chars[&right].iter().map(|&right| ((left, right), dots)));
            if kerning.len() > KERNING_PAIRS {
                return Err(too_many());
            }
        }
    }
    Ok(kerning)
}

struct Reader<'a> {
    glyphs: BTreeSet<GlyphId>,
    deltas: Option<ItemVariationStore<'a>>,
    location: &'a Location,
    /// Adjustments in font units.
    units: BTreeMap<(GlyphId, GlyphId), f32>,
    overflowed: bool,
}

impl Reader<'_> {
    fn is_full(&self) -> bool {
        self.overflowed || self.units.len() > KERNING_PAIRS
    }

    fn add(&mut self, left: GlyphId, right: GlyphId, units: f32) {
        if units != 0.0
            && !self.is_full()
            && self.glyphs.contains(&left)
            && self.glyphs.contains(&right)
        {
            *self.units.entry((left, right)).or_default() += units;
        }
    }

    /// Returns whether GPOS has a kerning feature.
    fn gpos(&mut self, font: &FontRef) -> Result<bool, ReadError> {
        let Ok(gpos) = font.gpos() else { return Ok(false) };
        let Ok(features) = gpos.feature_list() else { return Ok(false) };
        let mut lookups = BTreeSet::new();
        for record in features
            .feature_records()
            .iter()
            .filter(|record| record.feature_tag() == Tag::new(b"kern"))
        {
            lookups.extend(
                record
                    .feature(features.offset_data())?
                    .lookup_list_indices()
                    .iter()
                    .map(|index| index.get()),
            );
        }
        for &index in &lookups {
            if let PositionSubtables::Pair(subtables) =
                gpos.lookup_list()?.lookups().get(index.into())?.subtables()?
            {
                self.lookup(subtables.iter())?;
            }
        }
        Ok(!lookups.is_empty())
    }

    /// Lookups add up, but within one the first subtable that has a pair decides it.
    fn lookup<'t>(
        &mut self,
        subtables: impl Iterator<Item = Result<PairPos<'t>, ReadError>>,
    ) -> Result<(), ReadError> {
        let mut undecided = self.glyphs.clone();
        let mut listed = BTreeSet::new();
        for subtable in subtables {
            match subtable? {
                PairPos::Format1(pairs) => {
                    for (left, set) in pairs.coverage()?.iter().zip(pairs.pair_sets().iter()) {
                        self.overflowed |= listed.len() > KERNING_PAIRS;
                        if !undecided.contains(&left) || self.is_full() {
                            continue;
                        }
                        for record in set?.pair_value_records().iter() {
                            let record = record?;
                            let right = GlyphId::from(record.second_glyph());
                            if self.glyphs.contains(&right) && listed.insert((left, right)) {
                                self.add(left, right, self.advance(record.value_record1()));
                            }
                        }
                    }
                }
                PairPos::Format2(classes) => {
                    let (coverage, left_classes, right_classes) =
                        (classes.coverage()?, classes.class_def1()?, classes.class_def2()?);
                    let mut rights: BTreeMap<u16, Vec<GlyphId>> = BTreeMap::new();
                    self.glyphs.iter().for_each(|&id| {
                        rights.entry(right_classes.get(id) as u16).or_default().push(id)
                    });
                    let lefts: Vec<GlyphId> = undecided
                        .iter()
                        .copied()
                        .filter(|&id| coverage.get(id).is_some())
                        .collect();
                    for left in lefts {
                        undecided.remove(&left);
                        for (&class, members) in &rights {
                            let values =
                                classes.value_record_refs(left_classes.get(left) as u16, class);
                            let units = values.map_or(0.0, |[first, _]| self.advance(&first));
                            if units != 0.0 && !self.is_full() {
                                let unlisted = members
                                    .iter()
                                    .filter(|&&right| !listed.contains(&(left, right)));
                                unlisted.for_each(|&right| self.add(left, right, units));
                            }
                        }
                    }
                }
                // The other formats are for fonts of over 65,535 glyphs.
                _ => {}
            }
        }
        Ok(())
    }

    fn advance(&self, value: &ValueRecord) -> f32 {
        let delta = match (value.x_advance_device(), &self.deltas) {
            (Some(Ok(DeviceOrVariationIndex::VariationIndex(index))), Some(deltas)) => {
                let index = DeltaSetIndex {
                    outer: index.delta_set_outer_index(),
                    inner: index.delta_set_inner_index(),
                };
                deltas
                    .compute_delta(index, self.location.coords())
                    .map_or(0.0, |delta| delta.to_f64() as f32)
            }
            _ => 0.0,
        };
        f32::from(value.x_advance().unwrap_or(0)) + delta
    }

    fn kern(&mut self, font: &FontRef) -> Result<(), ReadError> {
        let Ok(kern) = font.kern() else { return Ok(()) };
        for subtable in kern.subtables() {
            let subtable = subtable?;
            if subtable.is_horizontal()
                && !subtable.is_cross_stream()
                && !subtable.is_variable()
                && let SubtableKind::Format0(list) = subtable.kind()?
            {
                for pair in list.pairs() {
                    self.add(pair.left().into(), pair.right().into(), pair.value().into());
                }
            }
        }
        Ok(())
    }
}

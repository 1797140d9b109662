//! Whether a KS0108 panel's chip-select table fits the traffic.

use core::time::Duration;
use std::collections::BTreeMap;
use std::vec::Vec;

use super::sample::Sample;
use crate::emulator::line::{ENABLES, Line, Lines, RS};
use crate::emulator::model::{ChipSelect, Model, Panel};

const TABLES: [&str; 8] =
    ["HX,XH", "LX,XL", "L,H", "HXX,XHX,XXH", "LXX,XLX,XXL", "LL,HL,LH", "LL,LH,HL", "LL,HL,HH,LH"];

const SELECTS: Lines = 0xF * Line::Cs1.bit();

/// Levels that are held this long are at rest, and not on their way to others.
const REST: Duration = Duration::from_millis(1);

/// The signs of a wrong table.
pub struct Misfit {
    /// How many accesses reach no chip.
    pub unheard: u64,
    /// Whether the selects rest at levels that are never strobed, and that choose several chips.
    pub rests_selected: bool,
    /// The usual tables that do fit, each with its number of chips.
    pub fitting: Vec<(&'static str, usize)>,
}

#[derive(Default)]
struct Traffic {
    strobes: BTreeMap<Lines, u64>,
    rests: Vec<Lines>,
    moving: Lines,
}

impl Traffic {
    fn of(mut samples: impl Iterator<Item = Sample>) -> Self {
        let (mut traffic, mut before) = (Self::default(), samples.next().unwrap_or_default());
        let mut since = before.time;
        for sample in samples {
            let selects = before.high & SELECTS;
            // Lines that float or bounce read as all zeros or all ones, which no driver needs.
            let is_meant = before.high & RS != 0 || !matches!(before.high as u8, 0x00 | 0xFF);
            if before.high & !sample.high & ENABLES[0] != 0 && is_meant {
                *traffic.strobes.entry(selects).or_default() += 1;
            }
            if sample.high & SELECTS != selects {
                traffic.moving |= (sample.high & SELECTS) ^ selects;
                if sample.time - since >= REST {
                    traffic.rest_at(selects);
                }
                since = sample.time;
            }
            before = sample;
        }
        traffic.rest_at(before.high & SELECTS);
        traffic
    }

    fn rest_at(&mut self, selects: Lines) {
        if !self.strobes.is_empty() && !self.rests.contains(&selects) {
            self.rests.push(selects);
        }
    }

    fn unheard(&self, table: &ChipSelect) -> u64 {
        self.strobes.iter().filter(|(levels, _)| chosen(table, **levels) == 0).map(|(_, n)| n).sum()
    }

    fn rests_selected(&self, table: &ChipSelect) -> bool {
        let is_odd = |levels: &Lines| chosen(table, *levels).count_ones() > 1;
        self.rests.iter().any(|levels| is_odd(levels) && !self.strobes.contains_key(levels))
    }

    /// Every access reaches a chip, and every chip is addressed by itself.
    fn fits(&self, table: &ChipSelect) -> bool {
        let is_addressed =
            |chip: usize| self.strobes.keys().any(|&levels| chosen(table, levels) == 1_u8 << chip);
        self.unheard(table) == 0
            && !self.rests_selected(table)
            && (0..table.chips()).all(is_addressed)
    }
}

/// A bit for each chip that `levels` select.
fn chosen(table: &ChipSelect, levels: Lines) -> u8 {
    (0..table.chips()).map(|chip| u8::from(table.selects(chip, levels)) << chip).sum()
}

/// `None` if nothing speaks against the model's table.
pub fn misfit(model: &Model, samples: impl Iterator<Item = Sample>) -> Option<Misfit> {
    let Panel::Ks0108 { selects, .. } = &model.panel else { return None };
    let traffic = Traffic::of(samples);
    let fitting = TABLES.into_iter().filter_map(|name| {
        let table = ChipSelect::parse(name)?;
        (traffic.fits(&table) && traffic.moving & !table.lines() == 0)
            .then(|| (name, table.chips()))
    });
    let misfit = Misfit {
        unheard: traffic.unheard(selects),
        rests_selected: traffic.rests_selected(selects),
        fitting: fitting.collect(),
    };
    let ignores_a_line = traffic.moving & !selects.lines() != 0;
    let is_beaten = !misfit.fitting.is_empty() && (ignores_a_line || !traffic.fits(selects));
    (misfit.unheard > 0 || is_beaten).then_some(misfit)
}

//! A grid of cells in an image, as a font.

use std::collections::BTreeMap;

use super::common::ascent_from_letters;
use crate::assets::error::Cause;
use crate::assets::model::{About, Dots, Face, Glyph, ICONS, Line};
use crate::assets::prelude::*;

pub struct Sheet {
    about: About,
    cells: BTreeMap<char, Dots>,
}

impl Sheet {
    pub fn new(image: &Dots, width: i32, height: i32, labels: &[char]) -> Result<Self, Cause> {
        if width == 0 || height == 0 || image.width() % width != 0 || image.height() % height != 0 {
            return Err(format!(
                "its {}x{} pixels are not a whole number of {width}x{height} cells; check the cell size",
                image.width(),
                image.height()
            ));
        }
        let count = (image.width() / width * (image.height() / height)) as usize;
        let icons: Vec<char> = ICONS.collect();
        if labels.is_empty() && count > icons.len() {
            return Err(format!(
                "it has {count} cells, over the limit of {} icons; check the cell size",
                icons.len()
            ));
        }
        let mut cells = BTreeMap::new();
        let labels = if labels.is_empty() { &icons } else { labels };
        for (&c, cell) in labels.iter().zip(image.tiles(width, height)) {
            cells.entry(c).or_insert(cell);
        }

        let ascent = ascent_from_letters(|c| cells.get(&c).cloned()).unwrap_or(height);
        let about = About {
            size: height as u16,
            line: Line { ascent, descent: height - ascent },
            bespoke: true,
            excuse: (labels.len() > count && labels != icons)
                .then(|| format!("the sheet has only {count} cells")),
            ..About::default()
        };
        Ok(Self { about, cells })
    }
}

impl Face for Sheet {
    fn about(&self) -> &About {
        &self.about
    }

    fn chars(&self) -> Vec<char> {
        self.cells.keys().copied().collect()
    }

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause> {
        Ok(self.cells.get(&c).map(|cell| Glyph::new(0, self.about.line.ascent, cell.width(), cell)))
    }
}

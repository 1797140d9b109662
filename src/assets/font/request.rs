//! Which characters a font is asked for.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::assets::error::{Error, about};
use crate::assets::limits::GLYPHS;
use crate::assets::prelude::*;
use crate::assets::{files, text};

#[derive(Clone, Debug)]
pub enum Request {
    Range(RangeInclusive<char>),
    Chars(String),
    File(PathBuf),
    All,
}

#[derive(Default)]
pub struct Wanted {
    /// Characters that must be there.
    pub required: BTreeSet<char>,
    /// Characters that may be missing.
    pub ranges: Vec<RangeInclusive<char>>,
}

impl Wanted {
    /// Adds `requests`, and returns their first characters in order, to label a sheet's cells.
    pub fn add(
        &mut self,
        requests: &[Request],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<char>, Error> {
        let mut order = Vec::new();
        for request in requests {
            let room = GLYPHS - order.len();
            let chars = match request {
                Request::All => continue,
                Request::Range(range) => {
                    self.ranges.push(range.clone());
                    order.extend(range.clone().take(room));
                    continue;
                }
                Request::Chars(text) => text::compose(text),
                Request::File(path) => {
                    let bytes = files::read(path)?;
                    let text = text::decode(&bytes).map_err(|cause| Error::in_file(path, cause))?;
                    let chars = text::compose(&text);
                    if chars.len() != text.chars().count() {
                        let advice = "its accents are decomposed; the font has the composed letters, \
                                      so compose the firmware's strings (NFC) too";
                        warnings.push(about(path, advice));
                    }
                    chars
                }
            };
            let drawn = chars.into_iter().filter(|&c| !text::is_formatting(c));
            order.extend(drawn.clone().take(room));
            self.required.extend(drawn);
        }
        Ok(order)
    }

    pub fn in_range(&self, c: char) -> bool {
        self.ranges.iter().any(|range| range.contains(&c))
    }
}

//! Which characters a font is asked for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::assets::error::{Error, about};
use crate::assets::limits::GLYPHS;
use crate::assets::prelude::*;
use crate::assets::read::strings;
use crate::assets::{files, text, unicode};

#[derive(Clone, Debug)]
pub enum Request {
    Range(RangeInclusive<char>),
    Chars(String),
    File(PathBuf),
    All,
}

#[derive(Clone, Default)]
pub struct Wanted<'a> {
    /// Characters that must be there, each with the file and line that first has it.
    pub required: BTreeMap<char, Option<(&'a Path, usize)>>,
    /// Characters that may be missing, with a warning.
    pub ranges: Vec<RangeInclusive<char>>,
    /// Characters that may be missing, as they only stand around a file's strings.
    optional: BTreeSet<char>,
    /// A file that was to give characters, and has none.
    pub empty_file: Option<&'a Path>,
    /// The first characters in the order asked for, to name a sheet's cells.
    pub order: Vec<char>,
}

impl<'a> Wanted<'a> {
    pub fn of(requests: &'a [Request], warnings: &mut Vec<String>) -> Result<Self, Error> {
        let mut wanted = Self::default();
        for request in requests {
            match request {
                Request::All => {}
                Request::Range(range) => {
                    wanted.ranges.push(range.clone());
                    wanted.order.extend(range.clone().take(GLYPHS - wanted.order.len()));
                }
                Request::Chars(text) => wanted.require(unicode::compose(text), None),
                Request::File(path) => {
                    let found = wanted.read(path)?;
                    warnings.extend(found.iter().map(|warning| about(path, warning)));
                }
            }
        }
        Ok(wanted)
    }

    /// Adds a file's characters, and returns warnings.
    fn read(&mut self, path: &'a Path) -> Result<Vec<String>, Error> {
        let strings = strings::read(path, &files::read(path)?);
        let mut strings = strings.map_err(|cause| Error::in_file(path, cause))?;
        if strings.lines.iter().all(|(_, text)| text.is_empty()) {
            self.empty_file = Some(path);
            strings.warnings.push("it has no text to take characters from".into());
        }
        let mut is_decomposed = false;
        for (line, text) in &strings.lines {
            let chars = unicode::compose(text);
            is_decomposed |= chars.len() != text.chars().count();
            self.require(chars, Some((path, *line)));
        }
        if is_decomposed {
            let advice = "its accents are decomposed; the font has the composed letters, so \
                          compose the firmware's strings (NFC) too";
            strings.warnings.push(advice.into());
        }
        self.optional.extend(strings.syntax.iter().filter(|&&c| !text::is_formatting(c)));
        Ok(strings.warnings)
    }

    fn require(&mut self, chars: Vec<char>, place: Option<(&'a Path, usize)>) {
        for c in chars.into_iter().filter(|&c| !text::is_formatting(c)) {
            self.required.entry(c).or_insert(place);
            self.order.extend((self.order.len() < GLYPHS).then_some(c));
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (&c, &place) in &other.required {
            self.required.entry(c).or_insert(place);
        }
        self.ranges.extend_from_slice(&other.ranges);
        self.optional.extend(&other.optional);
        self.empty_file = self.empty_file.or(other.empty_file);
    }

    /// Whether `c` was asked for, by name or in a range.
    pub fn asks_for(&self, c: char) -> bool {
        self.required.contains_key(&c) || self.ranges.iter().any(|range| range.contains(&c))
    }

    pub fn contains(&self, c: char) -> bool {
        self.asks_for(c) || self.optional.contains(&c)
    }

    /// Names required characters, and where the first that came from a file did.
    pub fn names(&self, chars: &[char]) -> String {
        let names = text::names(chars.iter().copied());
        match chars.iter().filter_map(|c| Some((self.required[c]?, c))).min() {
            Some(((path, line), c)) => {
                format!("{names}, as {} has '{c}' on line {line}", path.display())
            }
            None => names,
        }
    }
}

//! The files that a table can be saved as.

pub mod bdf;
pub mod c;
pub mod raster;
pub mod rust;
pub mod specimen;

use std::fmt;
use std::path::Path;

use super::error::Error;
use super::prelude::*;
use super::table::{Content, Table};

/// An asset's name in generated code: a capital letter, then capitals, digits and underscores.
#[derive(PartialEq)]
pub struct Name(String);

impl Name {
    pub fn new(name: &str) -> Result<Self, Error> {
        let nearest = Self::nearest(name);
        if nearest.0 == name {
            return Ok(nearest);
        }
        Err(Error::new(format!(
            "{name:?} cannot name a static; use capital letters, digits and underscores, such as {nearest}"
        )))
    }

    pub fn from_stem(path: &Path) -> Self {
        Self::nearest(&path.file_stem().unwrap_or_default().to_string_lossy())
    }

    fn nearest(text: &str) -> Self {
        let tame = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' };
        let name: String = text.chars().map(tame).collect();
        if name.starts_with(|c: char| c.is_ascii_uppercase()) {
            Self(name)
        } else {
            Self(format!("ASSET_{name}"))
        }
    }

    pub fn lower(&self) -> String {
        self.0.to_ascii_lowercase()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// One sentence on what a table is, which is safe inside a Rust or C comment.
fn caption(table: &Table) -> String {
    let source = match (&table.content, table.inputs.first()) {
        (Content::Text(_, text), _) => text.into(),
        // The folder would differ between machines.
        (_, input) => input.and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy(),
    };
    let tame = |c: char| if c.is_alphanumeric() || " .,:+-()".contains(c) { c } else { '_' };
    let source: String = source.chars().take(60).map(tame).collect();
    match source.trim() {
        "" => format!("{table}."),
        source => format!("`{source}`: {table}."),
    }
}

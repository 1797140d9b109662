//! What generated code calls an asset, and says of it.

use std::fmt;
use std::path::Path;

use crate::assets::encode::Asset;
use crate::assets::error::Error;
use crate::assets::prelude::*;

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

    /// As [`from_stem`](Self::from_stem), for C, whose macros share one space with its library's.
    pub fn for_c(path: &Path) -> Self {
        // A stem in another alphabet would be all underscores.
        let spell = |c: char| match c {
            '\u{250}'.. if c.is_alphanumeric() => format!("U{:04X}", u32::from(c)),
            _ => c.to_string(),
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = Self::nearest(&stem.chars().map(spell).collect::<String>());
        if is_c_integer(&name.0) { Self(format!("ASSET_{name}")) } else { name }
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

/// Whether `<stdint.h>` or `<limits.h>` defines `NAME_WIDTH`.
fn is_c_integer(name: &str) -> bool {
    let unsized_name = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let signed = unsized_name.strip_prefix('U').unwrap_or(unsized_name);
    matches!(signed, "INT" | "INT_LEAST" | "INT_FAST" | "INTPTR" | "INTMAX")
        || matches!(name.strip_prefix('U').unwrap_or(name), "CHAR" | "SHRT" | "LONG" | "LLONG")
        || matches!(name, "BOOL" | "SCHAR" | "WCHAR" | "WINT" | "SIZE" | "PTRDIFF" | "SIG_ATOMIC")
}

/// One sentence on what a table is, which is safe inside a Rust or C comment.
pub fn caption(asset: &Asset) -> String {
    let tame = |c: char| if c.is_alphanumeric() || " .,:+-()".contains(c) { c } else { '_' };
    let source: String = asset.origin.chars().take(60).map(tame).collect();
    match source.trim() {
        "" => format!("{asset}."),
        source => format!("`{source}`: {asset}."),
    }
}

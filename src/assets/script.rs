//! The entry point for build scripts.

use std::path::PathBuf;
use std::{env, println};

use super::error::Error;
use super::export::name::Name;
use super::export::rust;
use super::model::Rom;
use super::prelude::*;
use super::source::{FontSource, ImageSource, LabelSource};

/// The assets of a build script. Each becomes a `pub static` in one generated Rust file.
///
/// A name is that of the `static`: capital letters, digits and underscores. Paths are relative to
/// the package's root.
#[derive(Clone, Debug)]
#[must_use = "nothing is converted until `build` is called"]
pub struct Assets {
    stem: String,
    sources: Vec<(String, Source)>,
}

#[derive(Clone, Debug)]
enum Source {
    Font(FontSource),
    Image(ImageSource),
    Label(LabelSource),
    Text(Rom, String),
}

impl Default for Assets {
    fn default() -> Self {
        Self::new()
    }
}

impl Assets {
    /// An empty set, for `include!(concat!(env!("OUT_DIR"), "/assets.rs"));`.
    pub fn new() -> Self {
        Self::named("assets")
    }

    /// An empty set that is written to `STEM.rs`, for a build script with several.
    pub fn named(stem: &str) -> Self {
        Self { stem: stem.to_owned(), sources: Vec::new() }
    }

    /// Adds a `Font`, or a `CellFont` if its layout is a CGRAM one.
    pub fn font(self, name: &str, source: FontSource) -> Self {
        self.with(name, Source::Font(source))
    }

    /// Adds a `Bitmap` or an `Animation`, or a `CellFont` of tiles if its layout is a CGRAM one.
    pub fn image(self, name: &str, source: ImageSource) -> Self {
        self.with(name, Source::Image(source))
    }

    /// Adds a `Label`.
    pub fn label(self, name: &str, source: LabelSource) -> Self {
        self.with(name, Source::Label(source))
    }

    /// Adds a `RomText` for an ST7920 with that ROM.
    pub fn text(self, name: &str, rom: Rom, text: &str) -> Self {
        self.with(name, Source::Text(rom, text.to_owned()))
    }

    fn with(mut self, name: &str, source: Source) -> Self {
        self.sources.push((name.to_owned(), source));
        self
    }

    /// Converts everything into `OUT_DIR`, and tells Cargo the inputs and the warnings.
    ///
    /// # Errors
    ///
    /// The first asset that cannot be converted, in which case nothing is written.
    pub fn build(self) -> Result<(), Error> {
        let stem = &self.stem;
        if stem.is_empty() || !stem.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)) {
            return Err(Error::new(format!(
                "{stem:?} cannot name a set of assets; use letters, digits, _ and -, with no extension"
            )));
        }
        let folder = env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
            Error::new(
                "OUT_DIR is not set; outside a build script, use `convert` and `Table::save`",
            )
        })?;

        let mut tables = Vec::new();
        for (name, source) in &self.sources {
            let name = Name::new(name)?;
            if tables.iter().any(|(other, _)| *other == name) {
                return Err(Error::new(format!("two assets are named {name}; rename one")));
            }
            let table = match source {
                Source::Font(font) => font.convert(),
                Source::Image(image) => image.convert(),
                Source::Label(label) => label.convert(),
                Source::Text(rom, text) => rom.convert(text),
            };
            let table = table.map_err(|error| Error::new(format!("{name}: {error}")))?;
            for input in &table.inputs {
                // Cargo reads a directive to the end of its line, in UTF-8.
                let path = input.to_str().filter(|path| !path.contains(['\n', '\r']));
                let path = path.ok_or_else(|| {
                    Error::in_file(input, "Cargo cannot watch a file of this name; rename it")
                })?;
                println!("cargo::rerun-if-changed={path}");
            }
            for warning in table.warnings() {
                println!("cargo::warning={name}: {warning}");
            }
            tables.push((name, table.asset));
        }

        rust::module(&folder, stem, &tables)
            .map_err(|error| Error::in_file(&folder, format!("cannot write in it: {error}")))
    }
}

//! The result of a conversion.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use super::encode::Asset;
use super::error::Error;
use super::model::Content;
use super::prelude::*;
use super::{export, files};

/// A converted font, image, label or ROM text. `Display` sums it up, with its size in flash.
#[derive(Clone)]
pub struct Table {
    pub(super) asset: Asset,
    /// Every file that was read, the main one first.
    pub(super) inputs: Vec<PathBuf>,
    pub(super) warnings: Vec<String>,
}

impl Table {
    /// Encodes what was made from `inputs`.
    pub(super) fn new(
        content: Content,
        inputs: Vec<PathBuf>,
        warnings: Vec<String>,
    ) -> Result<Self, Error> {
        // The folder would differ between machines.
        let origin = inputs[0].file_name().unwrap_or_default().to_string_lossy();
        let asset =
            Asset::new(content, &origin).map_err(|cause| Error::in_file(&inputs[0], cause))?;
        Ok(Self { asset, inputs, warnings })
    }

    /// The bytes that the device reads, for `from_table`.
    pub fn bytes(&self) -> &[u8] {
        &self.asset.bytes
    }

    /// What deserves a look, such as a range that the font covers only in part.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }

    /// Writes the file that `path`'s extension asks for, and names the asset after its stem.
    ///
    /// | Extension | File |
    /// |---|---|
    /// | `rs` | a Rust `static` that needs no other file |
    /// | `h` | C arrays |
    /// | `bin` | the table itself |
    /// | `png` | a font's specimen sheet, or the dots of an image or a label |
    /// | `bdf` | a font, to touch up and convert again |
    /// | `pbm` | the dots of an image or a label; an animation's frames are stacked |
    ///
    /// # Errors
    ///
    /// The extension does not suit the asset, `path` is one of the inputs, or it cannot be
    /// written. An existing file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let refuse = |cause: &str| Error::in_file(path, cause);
        if let Ok(output) = fs::canonicalize(path)
            && self.inputs.iter().flat_map(fs::canonicalize).any(|input| input == output)
        {
            return Err(refuse("the output would replace an input; choose another name"));
        }
        let bytes = export::by_extension(&self.asset, path).map_err(|cause| refuse(&cause))?;
        files::write(path, &bytes)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.asset.fmt(f)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({self})")
    }
}

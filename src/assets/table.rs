//! The result of a conversion.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::export::{self, Name};
use super::files;
use super::font::GlyphSet;
use super::layout::Layout;
use super::picture::Picture;
use super::prelude::*;
use super::rom::Rom;
use super::text::counted;

/// The version of the format in docs/table-format.md.
pub(super) const VERSION: u8 = 1;

/// A converted font, image or ROM text. `Display` sums it up, with its size in flash.
#[derive(Clone)]
pub struct Table {
    bytes: Vec<u8>,
    pub(super) content: Content,
    /// Every file that was read, the main one first.
    pub(super) inputs: Vec<PathBuf>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone)]
pub(super) enum Content {
    Font(GlyphSet, Layout),
    Image(Picture, Layout),
    Text(Rom, String),
}

impl Table {
    pub(super) fn new(bytes: Vec<u8>, content: Content) -> Self {
        Self { bytes, content, inputs: Vec::new(), warnings: Vec::new() }
    }

    /// The bytes that the device reads, for `from_table`.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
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
    /// | `png` | a font's specimen sheet, or an image's dots |
    /// | `bdf` | a font, to touch up and convert again |
    /// | `pbm` | an image's dots |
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

        let name = Name::from_stem(path);
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let unencodable = |error| refuse(&format!("cannot make the PNG: {error}"));
        let bytes = match (extension.as_str(), &self.content) {
            ("bin", _) => self.bytes.clone(),
            ("rs", _) => export::rust::standalone(&name, self).into(),
            ("h", _) => export::c::header(&name, self).into(),
            ("bdf", Content::Font(font, _)) => export::bdf::write(&name, font).into(),
            ("png", Content::Font(font, layout)) => {
                export::specimen::png(font, *layout).map_err(unencodable)?
            }
            ("png", Content::Image(picture, _)) => {
                export::raster::png(picture).map_err(unencodable)?
            }
            ("pbm", Content::Image(picture, _)) => export::raster::pbm(picture),
            (_, Content::Font(..)) => {
                return Err(refuse("save a font as .rs, .h, .bin, .bdf or .png"));
            }
            (_, Content::Image(..)) => {
                return Err(refuse("save an image as .rs, .h, .bin, .pbm or .png"));
            }
            (_, Content::Text(..)) => return Err(refuse("save a text as .rs, .h or .bin")),
        };
        files::write(path, &bytes)
    }

    /// The device type that reads this table.
    pub(super) fn type_name(&self) -> &'static str {
        match self.content {
            Content::Font(_, layout) | Content::Image(_, layout) if layout.cell().is_some() => {
                "CellFont"
            }
            Content::Font(..) => "Font",
            Content::Image(..) => "Bitmap",
            Content::Text(..) => "RomText",
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.content {
            Content::Font(font, layout) => {
                write!(f, "{} at {} px", counted(font.glyphs.len(), "glyph"), font.size)?;
                if layout.cell().is_none() {
                    write!(f, ", line height {}", font.line.height())?;
                }
                if !font.kerning.is_empty() {
                    write!(f, ", {}", counted(font.kerning.len(), "kerning pair"))?;
                }
                write!(f, ", {}", layout.describe())?;
            }
            Content::Image(Picture { dots, mask }, layout) => {
                let mask = if mask.is_some() { " with a mask" } else { "" };
                write!(f, "{}x{} dots{mask}, {}", dots.width(), dots.height(), layout.describe())?;
                if let Some(cell) = layout.cell() {
                    write!(f, " ({} from U+E000)", dots.tiles(cell.width, cell.height).count())?;
                }
            }
            Content::Text(rom, _) => write!(f, "{} text", rom.describe())?,
        }
        write!(f, ", {} bytes of flash", self.bytes.len())
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({self})")
    }
}

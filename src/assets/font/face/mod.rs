//! One reader for each font format, behind one trait.

mod bdf;
mod bitmap;
mod charset;
mod dropout;
mod grid;
mod kerning;
mod opentype;
mod outline;
mod pcf;
mod scan;
mod sheet;
mod strike;
mod variation;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::glyph::{Glyph, Kerning, Line};
use crate::assets::error::{Cause, Error};
use crate::assets::files;
use crate::assets::limits::{GLYPH_SIDE, PIXEL_SIZE};
use crate::assets::picture::ImageSource;
use crate::assets::prelude::*;

/// The BDF property that marks our own export, all of whose glyphs are wanted.
pub const SUBSET_PROPERTY: &str = "_MONOLCD_SUBSET";
/// The first word of a BDF comment that holds a kerning pair, for which BDF has no field.
pub const KERNING_COMMENT: &str = "_MONOLCD_KERN";

#[derive(Clone, Debug)]
pub enum Origin {
    File(PathBuf),
    Sheet { image: ImageSource, width: u8, height: u8 },
}

impl Origin {
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Sheet { image, .. } => &image.path,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub size: Option<u16>,
    /// The main font's size, which a fallback follows if it can.
    pub inherited_size: Option<u16>,
    pub face: u32,
    pub instance: Option<String>,
    pub axes: Vec<(String, f32)>,
    /// The coverage that lights a dot, if outlines are not to be hinted.
    pub threshold: Option<u8>,
}

/// A font at one size.
pub trait Face {
    fn about(&self) -> &About;

    /// The characters that it may have.
    fn chars(&self) -> Vec<char>;

    fn glyph(&self, c: char) -> Result<Option<Glyph>, Cause>;

    /// The pairs among `chars`.
    fn kerning(&self, _chars: &BTreeSet<char>) -> Result<Kerning, Cause> {
        Ok(Kerning::new())
    }
}

#[derive(Default)]
pub struct About {
    pub size: u16,
    pub line: Line,
    pub copyright: String,
    /// Whether it was drawn or exported for one table, so that every glyph is meant as it is.
    pub bespoke: bool,
    pub warning: Option<String>,
    /// Why characters that it seems to have may be out of reach.
    pub excuse: Option<String>,
}

/// Opens a font, which may borrow from `file`. `labels` name the cells of a sheet.
pub fn open<'a>(
    origin: &Origin,
    options: &Options,
    labels: &[char],
    file: &'a mut Vec<u8>,
) -> Result<Box<dyn Face + 'a>, Error> {
    let face = match origin {
        Origin::Sheet { image, width, height } => {
            let sheet =
                sheet::Sheet::new(&image.load()?.dots, (*width).into(), (*height).into(), labels);
            sheet.and_then(|sheet| with_one_size(sheet, options))
        }
        Origin::File(path) => {
            *file = files::read(path)?;
            by_content(file, options)
        }
    };
    face.map_err(|cause| Error::in_file(origin.path(), cause))
}

fn by_content<'a>(bytes: &'a [u8], options: &Options) -> Result<Box<dyn Face + 'a>, Cause> {
    if let Some(size) = options.size.filter(|size| !(1..=PIXEL_SIZE).contains(size)) {
        return Err(format!(
            "{size} px is outside the limits; choose a size from 1 to {PIXEL_SIZE}"
        ));
    }
    match bytes.get(..4) {
        Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => {
            Ok(Box::new(opentype::OpenType::new(bytes, options)?))
        }
        Some(b"\x01fcp") => with_one_size(pcf::parse(bytes)?, options),
        _ => match bdf::parse(bytes) {
            Some(font) => with_one_size(font?, options),
            None => {
                let kind = files::kind(bytes);
                let sheet = if kind.ends_with("image") {
                    ", or a sheet with its cell size given"
                } else {
                    ""
                };
                Err(format!("{kind}; a font must be a TTF, OTF, TTC, OTB, BDF or PCF file{sheet}"))
            }
        },
    }
}

/// Refuses the options that a plain bitmap font would have to ignore.
fn with_one_size(face: impl Face + 'static, options: &Options) -> Result<Box<dyn Face>, Cause> {
    let About { size, line, .. } = *face.about();
    if let Some(asked) =
        options.size.filter(|&asked| asked != size && i32::from(asked) != line.height())
    {
        return Err(strike::no_such_size(asked, &[size]));
    }
    if options.face != 0 || options.instance.is_some() || !options.axes.is_empty() {
        return Err("a bitmap font has no other faces, instances or axes; drop that option".into());
    }
    Ok(Box::new(face))
}

/// Refuses a glyph before its dots are allocated. Its box may be far larger than its ink.
fn check_extent(width: i64, height: i64) -> Result<(), Cause> {
    if width.max(height) > 4 * i64::from(GLYPH_SIDE) {
        return Err(format!(
            "it is {width}x{height} dots, over the limit of {GLYPH_SIDE}; use a smaller size"
        ));
    }
    Ok(())
}

//! Images to `Bitmap` tables and CGRAM tiles.

mod decode;
mod dither;

use std::path::PathBuf;

use super::dots::Dots;
use super::error::{Cause, Error, about};
use super::files;
use super::font::{self, GlyphSet};
use super::layout::{Cell, Layout};
use super::prelude::*;
use super::table::{Content, Table, VERSION};
pub use dither::Dither;
use dither::Halftone;

/// A BMP, PNG or PBM file, and how to turn it into dots. Dark pixels are the lit ones.
///
/// Transparent pixels are unlit, and give a `Bitmap` a mask.
#[derive(Clone, Debug)]
#[must_use]
pub struct ImageSource {
    pub(super) path: PathBuf,
    layout: Layout,
    halftone: Halftone,
    invert: bool,
    opaque: bool,
}

#[derive(Clone)]
pub(super) struct Picture {
    pub dots: Dots,
    /// Set where the image is opaque; absent if all of it is.
    pub mask: Option<Dots>,
}

impl ImageSource {
    /// The image at `path`, in page order with a threshold of 128. Its content tells its format.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            layout: Layout::Page,
            halftone: Halftone::Threshold(128),
            invert: false,
            opaque: false,
        }
    }

    /// Sets the byte order. A CGRAM layout cuts the image into cells, which become the characters
    /// from U+E000 up in reading order.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Takes a pixel as dark if its luma, from 0 to 255, is under `luma`. Turns dithering off.
    pub fn threshold(self, luma: u8) -> Self {
        Self { halftone: Halftone::Threshold(luma), ..self }
    }

    /// Shows greys as patterns of dots, in place of a threshold.
    pub fn dither(self, dither: Dither) -> Self {
        Self { halftone: Halftone::Dither(dither), ..self }
    }

    /// Lights the light pixels instead.
    pub fn invert(self) -> Self {
        Self { invert: true, ..self }
    }

    /// Stores no mask, which halves the size of an image with transparency.
    pub fn opaque(self) -> Self {
        Self { opaque: true, ..self }
    }

    /// Reads and converts the image.
    ///
    /// # Errors
    ///
    /// The file is missing, damaged, too big or of another format.
    pub fn convert(&self) -> Result<Table, Error> {
        let mut picture = self.load()?;
        let cell = self.layout.cell();
        if self.opaque || cell.is_some() {
            picture.mask = None;
        }
        let bytes = match cell {
            Some(cell) => tiles(&picture.dots, cell, self.layout)
                .map_err(|cause| Error::in_file(&self.path, cause))?,
            None => bitmap(&picture, self.layout),
        };
        let blank = picture.dots.is_blank();
        let mut table = Table::new(bytes, Content::Image(picture, self.layout));
        table.inputs.push(self.path.clone());
        if blank {
            table
                .warnings
                .push(about(&self.path, "no dot is lit; invert the image or change the threshold"));
        }
        Ok(table)
    }

    pub(super) fn load(&self) -> Result<Picture, Error> {
        let grey = decode::decode(&files::read(&self.path)?)
            .map_err(|cause| Error::in_file(&self.path, cause))?;
        let dark = self.halftone.dark_dots(&grey);
        let (width, height) = (dark.width(), dark.height());
        let opaque = |x, y| decode::is_opaque(grey.get_pixel(x as u32, y as u32));
        Ok(Picture {
            dots: Dots::from_fn(width, height, |x, y| {
                opaque(x, y) && dark.get(x, y) != self.invert
            }),
            mask: grey
                .pixels()
                .any(|pixel| !decode::is_opaque(pixel))
                .then(|| Dots::from_fn(width, height, opaque)),
        })
    }
}

fn bitmap(Picture { dots, mask }: &Picture, layout: Layout) -> Vec<u8> {
    let mut bytes = vec![b'M', b'B', VERSION, layout.code() | u8::from(mask.is_some()) << 2];
    bytes.extend((dots.width() as u16).to_le_bytes());
    bytes.extend((dots.height() as u16).to_le_bytes());
    bytes.extend(layout.pack(dots));
    bytes.extend(mask.iter().flat_map(|mask| layout.pack(mask)));
    bytes
}

fn tiles(dots: &Dots, cell: Cell, layout: Layout) -> Result<Vec<u8>, Cause> {
    font::encode(&GlyphSet::of_tiles(dots, cell)?, layout)
}

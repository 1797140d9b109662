//! Images to `Bitmap` and `Animation` tables, and CGRAM tiles.

use std::path::PathBuf;

use crate::assets::arrange::halftone::{Dither, Halftone};
use crate::assets::arrange::resize::resize;
use crate::assets::error::{Cause, Error, about};
use crate::assets::files;
use crate::assets::model::{Content, Dots, Fit, Frame, Grey, Layout, Picture};
use crate::assets::prelude::*;
use crate::assets::read::image::{self, Options};
use crate::assets::table::Table;

/// Dots that are too many to be meant: twice those of the largest panel.
const LARGE: i32 = 2 * 256 * 64;

/// An image file, and how to turn it into dots. Dark pixels are the lit ones.
///
/// It reads BMP, PNG, ICO, XBM and Netpbm, and with the features of those names JPEG, GIF and SVG.
/// Transparent pixels are unlit, and give a `Bitmap` a mask.
#[derive(Clone, Debug)]
#[must_use]
pub struct ImageSource {
    pub(super) path: PathBuf,
    options: Options,
    layout: Layout,
    halftone: Halftone,
    invert: bool,
    opaque: bool,
}

impl ImageSource {
    /// The image at `path`, in page order with a threshold of 128. Its content tells its format.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            options: Options::default(),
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

    /// Scales the image up or down to fit inside `width` by `height` dots. It keeps its
    /// proportions, and gains no padding.
    pub fn fit(mut self, width: u16, height: u16) -> Self {
        self.options.fit = Some(Fit { width, height });
        self
    }

    /// Takes every frame of a GIF or an animated PNG, with its duration, as an `Animation`. In a
    /// CGRAM layout, the frames' cells follow one another in one `CellFont`.
    pub fn frames(mut self) -> Self {
        self.options.all_frames = true;
        self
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
        let mut warnings = Vec::new();
        let mut frames = self.load(self.options, &mut warnings)?;
        if self.opaque || self.layout.cell().is_some() {
            frames.iter_mut().for_each(|frame| frame.picture.mask = None);
        }
        warnings.extend(self.advice(&frames).map(|warning| about(&self.path, warning)));
        let content = match (self.options.all_frames, self.layout.cell()) {
            (false, _) => Content::Image(frames.swap_remove(0).picture, self.layout),
            (true, Some(cell)) => Content::Image(Frame::stack(&frames, cell.height), self.layout),
            (true, None) => Content::Animation(with_like_masks(frames), self.layout),
        };
        Table::new(content, vec![self.path.clone()], warnings)
    }

    pub(super) fn first_frame(&self, warnings: &mut Vec<String>) -> Result<Picture, Error> {
        let options = Options { all_frames: false, ..self.options };
        Ok(self.load(options, warnings)?.swap_remove(0).picture)
    }

    /// One frame or more.
    fn load(&self, options: Options, warnings: &mut Vec<String>) -> Result<Vec<Frame>, Error> {
        let mut frames = Vec::new();
        let found = image::read(&files::read(&self.path)?, options, &mut |grey, milliseconds| {
            let picture = self.dots(grey)?;
            // Scaling up could pass the limit that the file itself kept to.
            let dots = picture.dots.width() as u64 * picture.dots.height() as u64;
            image::check_animation(frames.len() + 1, (frames.len() as u64 + 1) * dots)?;
            frames.push(Frame { picture, milliseconds });
            Ok(())
        });
        let found = found.map_err(|cause| Error::in_file(&self.path, cause))?;
        if frames.is_empty() {
            return Err(Error::in_file(&self.path, "it has no frames; save it again"));
        }
        warnings.extend(found.iter().map(|warning| about(&self.path, warning)));
        Ok(frames)
    }

    fn dots(&self, mut grey: Grey) -> Result<Picture, Cause> {
        if let Some(fit) = self.options.fit {
            let (width, height) = fit.size_of(grey.width.into(), grey.height.into())?;
            grey = resize(grey, width, height);
        }
        // An icon that is faint all over, as a disabled one is, still has a shape.
        let strongest = grey.pixels.iter().map(|pixel| u16::from(pixel.alpha)).max();
        if let Some(strongest @ 1..128) = strongest.filter(|_| !self.options.all_frames) {
            for pixel in &mut grey.pixels {
                pixel.alpha = (u16::from(pixel.alpha) * 255 / strongest) as u8;
            }
        }
        Ok(self.halftone.apply(&grey, self.invert))
    }

    fn advice(&self, frames: &[Frame]) -> Option<String> {
        let Picture { dots, mask } = &frames[0].picture;
        let (width, height) = (dots.width(), dots.height());
        if frames.iter().all(|frame| frame.picture.dots.is_blank()) {
            let advice = match mask {
                Some(mask) if mask.is_blank() => "all of the image is transparent",
                _ => "invert the image or change the threshold",
            };
            return Some(format!("no dot is lit; {advice}"));
        }
        (width * height > LARGE && self.options.fit.is_none()).then(|| {
            format!("{width}x{height} dots are far more than a panel has; scale it with `fit` (--fit 128x64)")
        })
    }
}

/// Gives every frame a mask if any has one, so that all are of one length.
fn with_like_masks(mut frames: Vec<Frame>) -> Vec<Frame> {
    if frames.iter().any(|frame| frame.picture.mask.is_some()) {
        for Frame { picture: Picture { dots, mask }, .. } in &mut frames {
            mask.get_or_insert_with(|| Dots::from_fn(dots.width(), dots.height(), |_, _| true));
        }
    }
    frames
}

//! Image files to greys.

mod bmp;
mod ico;
mod raster;
mod survey;
#[cfg(feature = "svg")]
mod svg;
mod xbm;

use image::ImageFormat;

use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::{files, unicode};
pub use raster::{Options, Sink, check_animation};

/// Gives `sink` one frame or more, and returns warnings.
pub fn read(bytes: &[u8], options: Options, sink: Sink) -> Result<Vec<String>, Cause> {
    let format = match bytes {
        [b'B', b'M', ..] => match bmp::uncompressed(bytes) {
            Some(image) => return sink(image, 0).map(|()| Vec::new()),
            None => ImageFormat::Bmp,
        },
        [0x89, b'P', b'N', b'G', ..] => ImageFormat::Png,
        [b'P', b'1'..=b'7', ..] => ImageFormat::Pnm,
        [0xff, 0xd8, 0xff, ..] if cfg!(feature = "jpeg") => ImageFormat::Jpeg,
        [0xff, 0xd8, 0xff, ..] => return Err(files::needs_feature("a JPEG image", "jpeg")),
        [b'G', b'I', b'F', b'8', ..] if cfg!(feature = "gif") => ImageFormat::Gif,
        [b'G', b'I', b'F', b'8', ..] => return Err(files::needs_feature("a GIF image", "gif")),
        [0, 0, 1, 0, ..] => return ico::read(bytes, options, sink),
        _ => return read_text(bytes, options, sink),
    };
    raster::read(bytes, format, options, sink)
}

/// The formats that a text editor may have saved in its own way.
fn read_text(bytes: &[u8], options: Options, sink: Sink) -> Result<Vec<String>, Cause> {
    let (text, _) = unicode::decode_lossy(bytes);
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let (image, warnings) = match text.as_bytes() {
        plain @ [b'P', b'1'..=b'3', ..] => {
            return raster::read(plain, ImageFormat::Pnm, options, sink);
        }
        #[cfg(feature = "svg")]
        [b'<', ..] if text.contains("svg") => svg::read(bytes, options.fit)?,
        [b'<', ..] if text.contains("svg") => {
            return Err(files::needs_feature("an SVG image", "svg"));
        }
        _ => xbm::read(text).ok_or_else(|| {
            let kind = files::kind(bytes);
            format!("{kind}; an image must be a BMP, PNG, JPEG, GIF, ICO, SVG, XBM or PBM file")
        })??,
    };
    sink(image, 0).map(|()| warnings)
}

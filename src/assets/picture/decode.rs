//! Image files to luma and alpha.

use std::io::Cursor;

use embedded_graphics_core::pixelcolor::RgbColor;
use embedded_graphics_core::prelude::Point;
use image::{GrayAlphaImage, ImageFormat, ImageReader, LumaA};
use tinybmp::{Bpp, CompressionMethod, RawBmp};

use crate::assets::error::Cause;
use crate::assets::files;
use crate::assets::limits::{IMAGE_PIXELS, IMAGE_SIDE};
use crate::assets::prelude::*;

pub fn decode(bytes: &[u8]) -> Result<GrayAlphaImage, Cause> {
    let (format, name) = match bytes {
        [b'B', b'M', ..] => (ImageFormat::Bmp, "BMP"),
        [0x89, b'P', b'N', b'G', ..] => (ImageFormat::Png, "PNG"),
        [b'P', b'1'..=b'7', ..] => (ImageFormat::Pnm, "Netpbm image"),
        _ => {
            return Err(format!("{}; an image must be a BMP, PNG or PBM file", files::kind(bytes)));
        }
    };
    let damaged = |error| {
        format!("the {name} is truncated, damaged or of a rare kind ({error}); save it again")
    };
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);

    let (width, height) = reader().into_dimensions().map_err(damaged)?;
    if width.max(height) > IMAGE_SIDE || u64::from(width) * u64::from(height) > IMAGE_PIXELS {
        return Err(format!(
            "it has {width}x{height} pixels, over the limit of {IMAGE_SIDE} a side and {} million in all; scale it down",
            IMAGE_PIXELS / 1_000_000
        ));
    }
    if width == 0 || height == 0 {
        return Err("it has no pixels; save it again".into());
    }
    if format == ImageFormat::Bmp
        && let Some(image) = plain_bmp(bytes, width, height)
    {
        return Ok(image);
    }

    let colours = reader().decode().map_err(damaged)?.into_rgba8();
    // Some programs declare a BMP's alpha channel and leave it zero.
    let unused_alpha = format == ImageFormat::Bmp && colours.pixels().all(|pixel| pixel[3] == 0);
    Ok(GrayAlphaImage::from_fn(width, height, |x, y| {
        let [red, green, blue, alpha] = colours.get_pixel(x, y).0;
        LumaA([luma(red, green, blue), if unused_alpha { 255 } else { alpha }])
    }))
}

/// Decodes an uncompressed palette or 24-bit BMP. tinybmp misreads some bit fields and run
/// lengths, and refuses OS/2 headers and alpha, so the rest are left to `image`.
fn plain_bmp(bytes: &[u8], width: u32, height: u32) -> Option<GrayAlphaImage> {
    let bmp = RawBmp::from_slice(bytes).ok()?;
    if bmp.header().compression_method != CompressionMethod::Rgb {
        return None;
    }
    let palette = match bmp.header().bpp {
        Bpp::Bits1 | Bpp::Bits4 | Bpp::Bits8 => Some(bmp.color_table()?),
        Bpp::Bits24 => None,
        _ => return None,
    };
    let mut image = GrayAlphaImage::new(width, height);
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        let raw = bmp.pixel(Point::new(x as i32, y as i32))?;
        let [_, red, green, blue] = match palette {
            Some(palette) => {
                palette.get(raw).map(|colour| [0, colour.r(), colour.g(), colour.b()])?
            }
            None => raw.to_be_bytes(),
        };
        *pixel = LumaA([luma(red, green, blue), 255]);
    }
    Some(image)
}

/// ITU-R BT.601, in 16-bit fixed point.
fn luma(red: u8, green: u8, blue: u8) -> u8 {
    ((19_595 * u32::from(red) + 38_470 * u32::from(green) + 7_471 * u32::from(blue) + 0x8000) >> 16)
        as u8
}

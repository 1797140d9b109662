//! Image files to luma and alpha.

use std::io::Cursor;

use embedded_graphics_core::pixelcolor::RgbColor;
use embedded_graphics_core::prelude::Point;
use image::{GrayAlphaImage, ImageFormat, ImageReader, LumaA};
use tinybmp::{Bpp, ChannelMasks, ColorTable, CompressionMethod, RawBmp};

use crate::assets::error::Cause;
use crate::assets::files;
use crate::assets::limits::{IMAGE_PIXELS, IMAGE_SIDE};
use crate::assets::prelude::*;

pub fn is_opaque(pixel: &LumaA<u8>) -> bool {
    pixel[1] >= 128
}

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

    let mut image = match uncompressed_bmp(bytes, width, height) {
        Some(image) => image,
        None => {
            let colours = reader().decode().map_err(damaged)?.into_rgba8();
            GrayAlphaImage::from_fn(width, height, |x, y| grey(colours.get_pixel(x, y).0))
        }
    };
    // A BMP's spare bits are alpha to some programs, and left zero by the others.
    if format == ImageFormat::Bmp && !image.pixels().any(is_opaque) {
        image.pixels_mut().for_each(|pixel| pixel[1] = 255);
    }
    Ok(image)
}

/// What a BMP's raw pixels hold.
#[derive(Clone, Copy)]
enum Pixels<'a> {
    Palette(&'a ColorTable<'a>),
    Fields(ChannelMasks),
}

/// tinybmp misreads some run lengths, and refuses OS/2 headers and most bit fields with alpha, so
/// those are left to `image`.
fn uncompressed_bmp(bytes: &[u8], width: u32, height: u32) -> Option<GrayAlphaImage> {
    let bmp = RawBmp::from_slice(bytes).ok()?;
    let pixels = match (bmp.header().compression_method, bmp.header().bpp) {
        (CompressionMethod::Rgb, Bpp::Bits1 | Bpp::Bits4 | Bpp::Bits8) => {
            Pixels::Palette(bmp.color_table()?)
        }
        (CompressionMethod::Rgb, Bpp::Bits16) => Pixels::Fields(ChannelMasks::RGB555),
        (CompressionMethod::Rgb, _) => {
            Pixels::Fields(ChannelMasks { alpha: 0xff << 24, ..ChannelMasks::RGB888 })
        }
        (CompressionMethod::Bitfields, Bpp::Bits16) => Pixels::Fields(masks(bytes)?),
        _ => return None,
    };
    let mut image = GrayAlphaImage::new(width, height);
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        let raw = bmp.pixel(Point::new(x as i32, y as i32))?;
        let field = |mask: u32| (u64::from(raw & mask) * 255 / u64::from(mask.max(1))) as u8;
        *pixel = grey(match pixels {
            Pixels::Palette(palette) => {
                palette.get(raw).map(|colour| [colour.r(), colour.g(), colour.b(), 255])?
            }
            Pixels::Fields(masks) => [masks.red, masks.green, masks.blue, masks.alpha].map(field),
        });
    }
    Some(image)
}

/// tinybmp overlooks the masks that follow a 40-byte header.
fn masks(bytes: &[u8]) -> Option<ChannelMasks> {
    let word = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
    let alpha = if word(14)? >= 56 { word(66)? } else { 0 };
    Some(ChannelMasks { red: word(54)?, green: word(58)?, blue: word(62)?, alpha })
}

/// Luma by ITU-R BT.601, in 16-bit fixed point.
fn grey([red, green, blue, alpha]: [u8; 4]) -> LumaA<u8> {
    let luma = 19_595 * u32::from(red) + 38_470 * u32::from(green) + 7_471 * u32::from(blue);
    LumaA([((luma + 0x8000) >> 16) as u8, alpha])
}

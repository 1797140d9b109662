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

/// What a BMP's raw pixels hold.
#[derive(Clone, Copy)]
enum Pixels<'a> {
    Palette(&'a ColorTable<'a>),
    Fields(ChannelMasks),
}

/// Decodes an uncompressed BMP of up to 24 bits. tinybmp misreads some run lengths, and refuses
/// OS/2 headers and alpha, so the rest are left to `image`.
fn plain_bmp(bytes: &[u8], width: u32, height: u32) -> Option<GrayAlphaImage> {
    let bmp = RawBmp::from_slice(bytes).ok()?;
    let header = bmp.header();
    let pixels = match (header.compression_method, header.bpp) {
        (CompressionMethod::Rgb, Bpp::Bits1 | Bpp::Bits4 | Bpp::Bits8) => {
            Pixels::Palette(bmp.color_table()?)
        }
        (CompressionMethod::Rgb, Bpp::Bits16) => Pixels::Fields(ChannelMasks::RGB555),
        (CompressionMethod::Rgb, Bpp::Bits24) => Pixels::Fields(ChannelMasks::RGB888),
        (CompressionMethod::Bitfields, Bpp::Bits16) => Pixels::Fields(sixteen_bit_masks(bytes)?),
        _ => return None,
    };
    let mut image = GrayAlphaImage::new(width, height);
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        let raw = bmp.pixel(Point::new(x as i32, y as i32))?;
        let [red, green, blue] = match pixels {
            Pixels::Palette(palette) => {
                palette.get(raw).map(|colour| [colour.r(), colour.g(), colour.b()])?
            }
            Pixels::Fields(masks) => [masks.red, masks.green, masks.blue]
                .map(|mask| (u64::from(raw & mask) * 255 / u64::from(mask)) as u8),
        };
        *pixel = LumaA([luma(red, green, blue), 255]);
    }
    Some(image)
}

/// The masks of an opaque image. tinybmp overlooks them after a 40-byte header.
fn sixteen_bit_masks(bytes: &[u8]) -> Option<ChannelMasks> {
    let word = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
    let has_alpha = word(14)? >= 56 && word(66)? != 0;
    let [red, green, blue] = [word(54)?, word(58)?, word(62)?];
    (!has_alpha && ![red, green, blue].contains(&0)).then_some(ChannelMasks {
        red,
        green,
        blue,
        alpha: 0,
    })
}

/// ITU-R BT.601, in 16-bit fixed point.
fn luma(red: u8, green: u8, blue: u8) -> u8 {
    ((19_595 * u32::from(red) + 38_470 * u32::from(green) + 7_471 * u32::from(blue) + 0x8000) >> 16)
        as u8
}

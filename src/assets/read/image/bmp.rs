//! Plain BMPs, through tinybmp.

use embedded_graphics_core::pixelcolor::RgbColor;
use embedded_graphics_core::prelude::Point;
use tiny_bmp::{Bpp, ChannelMasks, ColorTable, CompressionMethod, RawBmp};

use crate::assets::model::{Grey, Pixel};

/// What a BMP's raw pixels hold.
#[derive(Clone, Copy)]
enum Pixels<'a> {
    Palette(&'a ColorTable<'a>),
    Fields(ChannelMasks),
}

/// `None` for the kinds that tinybmp misreads or refuses: run lengths, OS/2 headers, and most bit
/// fields with alpha.
pub fn uncompressed(bytes: &[u8]) -> Option<Grey> {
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
    let size = bmp.header().image_size;
    Grey::check_size(size.width, size.height).ok()?;
    let (width, height) = (size.width as i32, size.height as i32);
    let pixel = |index: i32| {
        let raw = bmp.pixel(Point::new(index % width, index / width))?;
        let field = |mask: u32| (u64::from(raw & mask) * 255 / u64::from(mask.max(1))) as u8;
        Some(Pixel::from_rgba(match pixels {
            Pixels::Palette(palette) => {
                palette.get(raw).map(|colour| [colour.r(), colour.g(), colour.b(), 255])?
            }
            Pixels::Fields(masks) => [masks.red, masks.green, masks.blue, masks.alpha].map(field),
        }))
    };
    let pixels = (0..width * height).map(pixel).collect::<Option<_>>()?;
    Some(ignoring_unused_alpha(Grey { width, height, pixels }))
}

/// A BMP's spare bits are alpha to some programs, and left zero by the others.
pub fn ignoring_unused_alpha(mut image: Grey) -> Grey {
    if !image.pixels.iter().any(|pixel| pixel.is_opaque()) {
        image.pixels.iter_mut().for_each(|pixel| pixel.alpha = 255);
    }
    image
}

/// tinybmp overlooks the masks that follow a 40-byte header.
fn masks(bytes: &[u8]) -> Option<ChannelMasks> {
    let word = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
    let alpha = if word(14)? >= 56 { word(66)? } else { 0 };
    Some(ChannelMasks { red: word(54)?, green: word(58)?, blue: word(62)?, alpha })
}

//! A converted image as a picture, one pixel to a dot and black for lit.

use image::codecs::png::PngEncoder;
use image::{GrayAlphaImage, GrayImage, ImageResult, Luma, LumaA};

use crate::assets::model::{Layout, Picture};
use crate::assets::prelude::*;

pub fn pbm(picture: &Picture) -> Vec<u8> {
    let header = format!("P4\n{} {}\n", picture.dots.width(), picture.dots.height());
    [header.into_bytes(), Layout::Row.pack(&picture.dots)].concat()
}

pub fn png(picture: &Picture) -> ImageResult<Vec<u8>> {
    let (width, height) = (picture.dots.width() as u32, picture.dots.height() as u32);
    let shade = |x, y| if picture.dots.get(x as i32, y as i32) { 0 } else { 255 };
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new(&mut bytes);
    match &picture.mask {
        None => GrayImage::from_fn(width, height, |x, y| Luma([shade(x, y)]))
            .write_with_encoder(encoder)?,
        Some(mask) => {
            let pixel = |x, y| LumaA([shade(x, y), 255 * u8::from(mask.get(x as i32, y as i32))]);
            GrayAlphaImage::from_fn(width, height, pixel).write_with_encoder(encoder)?;
        }
    }
    Ok(bytes)
}

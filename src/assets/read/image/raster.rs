//! The formats that the `image` crate decodes.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};

use super::bmp;
use super::survey::{self, Survey};
use crate::assets::error::Cause;
use crate::assets::limits::{ANIMATION_PIXELS, FRAMES};
use crate::assets::model::{Fit, Grey, Pixel};
use crate::assets::prelude::*;

/// What is wanted of a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The size that the image will be scaled to, for files that can offer several.
    pub fit: Option<Fit>,
    pub all_frames: bool,
}

/// Takes each frame as it is decoded, with the milliseconds that it is shown for.
pub type Sink<'a> = &'a mut dyn FnMut(Grey, u16) -> Result<(), Cause>;

pub fn read(
    bytes: &[u8],
    format: ImageFormat,
    options: Options,
    sink: Sink,
) -> Result<Vec<String>, Cause> {
    let Survey { frames, largest_frame, orientation } = match format {
        ImageFormat::Png => survey::png(bytes),
        ImageFormat::Gif => survey::gif(bytes).ok_or_else(|| damaged(format, "it has no end"))?,
        // The decoder would fill in what is missing with grey.
        ImageFormat::Jpeg if !survey::jpeg_is_whole(bytes) => {
            return Err(damaged(format, "it has no end"));
        }
        _ => Survey::default(),
    };
    let (width, height) = size(bytes, format)?;
    let pixels = (u64::from(width) * u64::from(height)).max(largest_frame);
    check_animation(1, pixels)?;

    if options.all_frames && frames > 1 {
        check_animation(frames, frames as u64 * pixels)?;
        for frame in animation(bytes, format).map_err(|error| damaged(format, error))?.take(frames)
        {
            let frame = frame.map_err(|error| damaged(format, error))?;
            let milliseconds = milliseconds(frame.delay());
            sink(grey(frame.into_buffer().into(), orientation), milliseconds)?;
        }
        return Ok(Vec::new());
    }

    // A Netpbm file may hold one image after another.
    let (mut rest, mut count) = (bytes, 0);
    loop {
        let (image, length) =
            still(rest, format, orientation).map_err(|error| damaged(format, error))?;
        sink(
            if format == ImageFormat::Bmp { bmp::ignoring_unused_alpha(image) } else { image },
            0,
        )?;
        (rest, count) = (rest.get(length..).unwrap_or_default().trim_ascii_start(), count + 1);
        let has_more = format == ImageFormat::Pnm && matches!(rest, [b'P', b'1'..=b'7', ..]);
        if !has_more || !options.all_frames {
            let advice = "it has several frames, and only the first is converted; ask for all with \
                          `frames` (--frames)";
            return Ok((has_more || frames > 1).then(|| advice.into()).into_iter().collect());
        }
        if size(rest, format)? != (width, height) {
            return Err("its frames differ in size; convert them one by one".into());
        }
        check_animation(count + 1, (count as u64 + 1) * pixels)?;
    }
}

/// Many files give no time, and count on the tenth of a second that browsers then take.
fn milliseconds(delay: image::Delay) -> u16 {
    let (time, parts) = delay.numer_denom_ms();
    match (u64::from(time) + u64::from(parts / 2)) / u64::from(parts) {
        0 => 100,
        rounded => rounded.try_into().unwrap_or(u16::MAX),
    }
}

fn size(bytes: &[u8], format: ImageFormat) -> Result<(u32, u32), Cause> {
    let size = ImageReader::with_format(Cursor::new(bytes), format).into_dimensions();
    let (width, height) = size.map_err(|error| damaged(format, error))?;
    Grey::check_size(width, height).map(|()| (width, height))
}

/// The first image, and the bytes that were read for it.
fn still(
    bytes: &[u8],
    format: ImageFormat,
    orientation: Option<Orientation>,
) -> ImageResult<(Grey, usize)> {
    let mut cursor = Cursor::new(bytes);
    let mut decoder = ImageReader::with_format(&mut cursor, format).into_decoder()?;
    let orientation = orientation.or(decoder.orientation().ok());
    let image = DynamicImage::from_decoder(decoder)?;
    Ok((grey(image, orientation), cursor.position() as usize))
}

fn animation(bytes: &[u8], format: ImageFormat) -> ImageResult<image::Frames<'_>> {
    match format {
        #[cfg(feature = "gif")]
        ImageFormat::Gif => {
            Ok(image::codecs::gif::GifDecoder::new(Cursor::new(bytes))?.into_frames())
        }
        _ => Ok(PngDecoder::new(Cursor::new(bytes))?.apng()?.into_frames()),
    }
}

fn grey(mut image: DynamicImage, orientation: Option<Orientation>) -> Grey {
    image.apply_orientation(orientation.unwrap_or(Orientation::NoTransforms));
    let (width, height) = (image.width() as i32, image.height() as i32);
    let pixels = image.into_rgba8().as_chunks().0.iter().copied().map(Pixel::from_rgba).collect();
    Grey { width, height, pixels }
}

pub fn check_animation(frames: usize, pixels: u64) -> Result<(), Cause> {
    if frames > FRAMES || pixels > ANIMATION_PIXELS {
        return Err(format!(
            "its frames pass the limit of {FRAMES}, or of {} million pixels in all; shorten it or scale it down",
            ANIMATION_PIXELS / 1_000_000
        ));
    }
    Ok(())
}

pub fn damaged(format: ImageFormat, cause: impl std::fmt::Display) -> Cause {
    let name = match format {
        ImageFormat::Pnm => "Netpbm image".into(),
        _ => format!("{format:?}").to_uppercase(),
    };
    format!("the {name} is truncated, damaged or of a rare kind ({cause}); save it again")
}

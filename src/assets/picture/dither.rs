//! Greys to dots, in integers so that every machine agrees.

use image::GrayAlphaImage;

use super::decode::is_opaque;
use crate::assets::dots::Dots;
use crate::assets::prelude::*;

/// How greys become patterns of dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dither {
    /// An 8x8 Bayer matrix: regular patterns, which stay still between the frames of an animation.
    Ordered,
    /// Floyd-Steinberg error diffusion: more detail, for photographs.
    Diffusion,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Halftone {
    Threshold(u8),
    Dither(Dither),
}

impl Halftone {
    pub fn dark_dots(self, image: &GrayAlphaImage) -> Dots {
        let (width, height) = (image.width() as i32, image.height() as i32);
        let luma = |x, y| i32::from(image.get_pixel(x as u32, y as u32)[0]);
        match self {
            Self::Threshold(limit) => {
                Dots::from_fn(width, height, |x, y| luma(x, y) < limit.into())
            }
            Self::Dither(Dither::Ordered) => {
                Dots::from_fn(width, height, |x, y| luma(x, y) < 4 * bayer(x, y) + 2)
            }
            Self::Dither(Dither::Diffusion) => diffuse(image),
        }
    }
}

/// The rank, from 0 to 63, of a place in the matrix.
fn bayer(x: i32, y: i32) -> i32 {
    (0..3).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1)
}

fn diffuse(image: &GrayAlphaImage) -> Dots {
    // Sixteenths of a level owed to this row and the next, with a spare column at each end.
    let mut this = vec![0; image.width() as usize + 2];
    let mut next = this.clone();
    Dots::from_fn(image.width() as i32, image.height() as i32, |x, y| {
        if x == 0 {
            std::mem::swap(&mut this, &mut next);
            next.fill(0);
        }
        let pixel = image.get_pixel(x as u32, y as u32);
        let column = x as usize + 1;
        let level = i32::from(pixel[0]) + this[column] / 16;
        let dark = level < 128;
        // A colour that nobody sees must not leak into its neighbours.
        if is_opaque(pixel) {
            let error = if dark { level } else { level - 255 };
            this[column + 1] += 7 * error;
            next[column - 1] += 3 * error;
            next[column] += 5 * error;
            next[column + 1] += error;
        }
        dark
    })
}

//! Greys to dots, in integers so that every machine agrees.

use crate::assets::model::{Dots, Grey, Picture};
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
pub enum Halftone {
    Threshold(u8),
    Dither(Dither),
}

impl Halftone {
    /// Lights the opaque pixels that are dark, or with `invert` those that are not.
    pub fn apply(self, image: &Grey, invert: bool) -> Picture {
        let (width, height, dark) = (image.width, image.height, self.dark_dots(image));
        let opaque = |x, y| image.get(x, y).is_opaque();
        let has_holes = image.pixels.iter().any(|pixel| !pixel.is_opaque());
        Picture {
            dots: Dots::from_fn(width, height, |x, y| opaque(x, y) && dark.get(x, y) != invert),
            mask: has_holes.then(|| Dots::from_fn(width, height, opaque)),
        }
    }

    fn dark_dots(self, image: &Grey) -> Dots {
        let (width, height) = (image.width, image.height);
        let luma = |x, y| i32::from(image.get(x, y).luma);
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

fn diffuse(image: &Grey) -> Dots {
    // Sixteenths of a level owed to this row and the next, with a spare column at each end.
    let mut this = vec![0; image.width as usize + 2];
    let mut next = this.clone();
    Dots::from_fn(image.width, image.height, |x, y| {
        if x == 0 {
            std::mem::swap(&mut this, &mut next);
            next.fill(0);
        }
        let pixel = image.get(x, y);
        let column = x as usize + 1;
        let level = i32::from(pixel.luma) + this[column] / 16;
        let dark = level < 128;
        // A colour that nobody sees must not leak into its neighbours.
        if pixel.is_opaque() {
            let error = if dark { level } else { level - 255 };
            this[column + 1] += 7 * error;
            next[column - 1] += 3 * error;
            next[column] += 5 * error;
            next[column + 1] += error;
        }
        dark
    })
}

//! Images, before and after they become dots.

use super::dots::Dots;
use crate::assets::error::Cause;
use crate::assets::limits::{IMAGE_PIXELS, IMAGE_SIDE};
use crate::assets::prelude::*;

#[derive(Clone, Copy)]
pub struct Pixel {
    pub luma: u8,
    pub alpha: u8,
}

impl Pixel {
    /// Luma by ITU-R BT.601, in 16-bit fixed point.
    pub fn from_rgba([red, green, blue, alpha]: [u8; 4]) -> Self {
        let luma = 19_595 * u32::from(red) + 38_470 * u32::from(green) + 7_471 * u32::from(blue);
        Self { luma: ((luma + 0x8000) >> 16) as u8, alpha }
    }

    pub fn is_opaque(self) -> bool {
        self.alpha >= 128
    }
}

/// An image as a file holds it, less its colours.
pub struct Grey {
    pub width: i32,
    pub height: i32,
    /// In reading order.
    pub pixels: Vec<Pixel>,
}

impl Grey {
    /// Refuses an image before its pixels are allocated.
    pub fn check_size(width: u32, height: u32) -> Result<(), Cause> {
        if width.max(height) > IMAGE_SIDE || u64::from(width) * u64::from(height) > IMAGE_PIXELS {
            return Err(format!(
                "it has {width}x{height} pixels, over the limit of {IMAGE_SIDE} a side and {} million in all; scale it down",
                IMAGE_PIXELS / 1_000_000
            ));
        }
        if width == 0 || height == 0 {
            return Err("it has no pixels; save it again".into());
        }
        Ok(())
    }

    pub fn get(&self, x: i32, y: i32) -> Pixel {
        self.pixels[(y * self.width + x) as usize]
    }
}

/// A box for an image to fit inside.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub width: u16,
    pub height: u16,
}

impl Fit {
    /// The largest size inside the box with the proportions of `width` by `height`.
    pub fn size_of(self, width: f64, height: f64) -> Result<(i32, i32), Cause> {
        if self.width == 0 || self.height == 0 {
            return Err("nothing fits in a box with a side of 0; choose a larger one".into());
        }
        let scale = (f64::from(self.width) / width).min(f64::from(self.height) / height);
        let side = |length: f64| ((length * scale).round() as u32).max(1);
        Grey::check_size(side(width), side(height))?;
        Ok((side(width) as i32, side(height) as i32))
    }
}

#[derive(Clone)]
pub struct Picture {
    pub dots: Dots,
    /// Set where the image is opaque; absent if all of it is.
    pub mask: Option<Dots>,
}

#[derive(Clone)]
pub struct Frame {
    pub picture: Picture,
    pub milliseconds: u16,
}

/// A line of text, drawn.
#[derive(Clone)]
pub struct Label {
    pub picture: Picture,
    /// Rows down to and including the one that letters stand on.
    pub ascent: i32,
    pub is_right_to_left: bool,
}

impl Frame {
    /// The frames from top to bottom, each padded to a multiple of `rows`.
    pub fn stack(frames: &[Self], rows: i32) -> Picture {
        let (width, height) = (frames[0].picture.dots.width(), frames[0].picture.dots.height());
        let pitch = (height + rows - 1) / rows * rows;
        let stack = |layers: Vec<&Dots>| {
            let mut all = Dots::from_fn(width, pitch * layers.len() as i32, |_, _| false);
            (0..).zip(layers).for_each(|(index, layer)| all.stamp(layer, 0, index * pitch));
            all
        };
        let masks = frames.iter().map(|frame| frame.picture.mask.as_ref());
        Picture {
            dots: stack(frames.iter().map(|frame| &frame.picture.dots).collect()),
            mask: masks.collect::<Option<_>>().map(stack),
        }
    }
}

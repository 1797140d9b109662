//! Scales an image by averaging areas, in integers so that every machine agrees.

use crate::assets::model::{Grey, Pixel};
use crate::assets::prelude::*;

pub fn resize(image: Grey, width: i32, height: i32) -> Grey {
    if (image.width, image.height) == (width, height) {
        return image;
    }
    let (columns, rows) = (shares(image.width, width), shares(image.height, height));
    let area = image.width as u64 * image.height as u64;
    let average = |rows: &[(i32, u64)], columns: &[(i32, u64)]| {
        // A colour counts only as much as it is seen.
        let (mut alpha, mut luma) = (0, 0);
        for &(y, tall) in rows {
            for &(x, wide) in columns {
                let pixel = image.get(x, y);
                let seen = tall * wide * u64::from(pixel.alpha);
                (alpha, luma) = (alpha + seen, luma + seen * u64::from(pixel.luma));
            }
        }
        let luma = (luma + alpha / 2).checked_div(alpha).unwrap_or(255);
        Pixel { luma: luma as u8, alpha: ((alpha + area / 2) / area) as u8 }
    };
    let pixels = rows.iter().flat_map(|rows| columns.iter().map(|columns| average(rows, columns)));
    Grey { width, height, pixels: pixels.collect() }
}

/// For each of `new` pixels, the `old` ones under it and how much of each, out of `old` in all.
fn shares(old: i32, new: i32) -> Vec<Vec<(i32, u64)>> {
    let under = |index: i32| {
        let (start, end) = (index * old, (index + 1) * old);
        let share = |pixel: i32| (end.min((pixel + 1) * new) - start.max(pixel * new)) as u64;
        (start / new..=(end - 1) / new).map(|pixel| (pixel, share(pixel))).collect()
    };
    (0..new).map(under).collect()
}

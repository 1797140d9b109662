//! Windows icons: one picture in several sizes, each a PNG or a BMP with a mask.

use image::ImageFormat;

use super::raster::{self, Options, Sink};
use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::text;

const HEADER: usize = 6;

/// Reads the largest size, or else the one that is to be scaled the least.
pub fn read(bytes: &[u8], options: Options, sink: Sink) -> Result<Vec<String>, Cause> {
    let damaged = || raster::damaged(ImageFormat::Ico, "its directory is cut short or wrong");
    let (&[.., low, high], rest) = bytes.split_first_chunk::<HEADER>().ok_or_else(damaged)?;
    let entries = rest.as_chunks::<16>().0.get(..u16::from_le_bytes([low, high]).into());
    let entries = entries.ok_or_else(damaged)?;
    let size =
        |entry: &[u8; 16]| [entry[0], entry[1]].map(|side| u16::from(side.wrapping_sub(1)) + 1);
    let rank = |entry: &&[u8; 16]| {
        let ([width, height], bits) = (size(entry), entry[6]);
        let fills = options.fit.is_some_and(|fit| width >= fit.width || height >= fit.height);
        let area = i32::from(width) * i32::from(height);
        (fills, if fills { -area } else { area }, bits)
    };
    let chosen = entries.iter().max_by_key(rank).ok_or_else(damaged)?;

    let [.., length, offset] = chosen.as_chunks().0 else { return Err(damaged()) };
    let [length, offset] = [length, offset].map(|&word| u32::from_le_bytes(word) as usize);
    let data = bytes.get(offset..).and_then(|data| data.get(..length)).ok_or_else(damaged)?;
    // The decoder takes only RGBA in a PNG, and picks an entry itself.
    let mut warnings = if data.starts_with(b"\x89PNG") {
        raster::read(data, ImageFormat::Png, options, sink)?
    } else {
        let start = (HEADER as u32 + 16).to_le_bytes();
        let alone = [&[0, 0, 1, 0, 1, 0], &chosen[..12], &start, data].concat();
        raster::read(&alone, ImageFormat::Ico, options, sink)?
    };

    let mut sizes: Vec<_> = entries.iter().map(size).collect();
    sizes.sort_unstable();
    sizes.dedup();
    if sizes.len() > 1 && options.fit.is_none() {
        let sizes =
            text::list(sizes.iter().take(16).map(|[width, height]| format!("{width}x{height}")));
        warnings.push(format!(
            "only the largest of its sizes ({sizes}) is converted; pick one with `fit` (--fit)"
        ));
    }
    Ok(warnings)
}

//! Recognises pixel fonts: outlines traced from a bitmap, which only look right at its size.

use skrifa::charmap::Charmap;
use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, OutlineGlyphCollection};

use super::outline::{Outline, Pen};
use crate::assets::prelude::*;

/// Some outlines that are not empty, in font units.
pub fn samples(
    charmap: &Charmap,
    outlines: &OutlineGlyphCollection,
    location: &Location,
) -> Vec<Outline> {
    let typical = "aegsxOSRW028&@".chars().filter_map(|c| charmap.map(c));
    let others = charmap.mappings().filter(|&(code, _)| code > 0x20).map(|(_, id)| id).take(512);
    let draw = |id| {
        let mut pen = Pen::default();
        outlines
            .get(id)?
            .draw(DrawSettings::unhinted(Size::unscaled(), location), &mut pen)
            .ok()?;
        Some(pen.finish()).filter(|outline| outline.bounds().is_some())
    };
    typical.chain(others).filter_map(draw).take(24).collect()
}

/// The smallest size at which every corner is on the pixel grid, if all edges are upright or level.
pub fn native_size(samples: &[Outline], units_per_em: u16) -> Option<u16> {
    let contours = || samples.iter().flat_map(|outline| &outline.contours);
    let square = contours()
        .flat_map(|contour| contour.windows(2))
        .all(|edge| edge[0].x == edge[1].x || edge[0].y == edge[1].y);
    // A few rectangles fit almost any grid.
    if !square || contours().flatten().count() < 100 {
        return None;
    }
    (4..=128).find(|&size| {
        // Whole font units cannot always hit the grid exactly.
        let on_grid = |units: f64| {
            let dots = units * f64::from(size) / f64::from(units_per_em);
            (dots - dots.round()).abs() < 0.1
        };
        contours().flatten().all(|point| on_grid(point.x) && on_grid(point.y))
    })
}

pub fn warning(native: u16, size: u16) -> String {
    format!(
        "this pixel font will look uneven at {size} px; the sizes on its grid are {native}, {}, {} px and so on",
        2 * native,
        3 * native
    )
}

//! Outlines without hinting, through fontdue: a dot is lit if enough of it is covered.

use font_due::{Font, FontSettings};

use super::common::{Options, check_extent, damaged};
use crate::assets::error::Cause;
use crate::assets::model::{Dots, Glyph};

pub struct Coverage {
    pub font: Font,
    size: f32,
    threshold: u8,
}

impl Coverage {
    pub fn new(bytes: &[u8], options: &Options, size: u16, threshold: u8) -> Result<Self, Cause> {
        let size = size.into();
        let settings = FontSettings {
            collection_index: options.face,
            scale: size,
            load_substitutions: options.is_shaped,
        };
        let font = Font::from_bytes(bytes, settings).map_err(damaged)?;
        Ok(Self { font, size, threshold: threshold.max(1) })
    }

    /// Draws by glyph number, because fontdue's own character map mixes in legacy encodings.
    pub fn glyph(&self, number: u32, advance: i32) -> Result<Glyph, Cause> {
        let index = u16::try_from(number).ok().filter(|&index| index < self.font.glyph_count());
        let index = index.ok_or_else(|| damaged("it has no outline"))?;
        let metrics = self.font.metrics_indexed(index, self.size);
        check_extent(metrics.width as i64, metrics.height as i64)?;
        let (_, coverage) = self.font.rasterize_indexed(index, self.size);
        let (width, height) = (metrics.width as i32, metrics.height as i32);
        let is_lit = |x, y| coverage[(y * width + x) as usize] >= self.threshold;
        let dots = Dots::from_fn(width, height, is_lit);
        Ok(Glyph::new(metrics.xmin, metrics.ymin + height, advance, &dots))
    }
}

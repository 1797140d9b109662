//! A specimen sheet: the font set as running text, then each glyph in its cell over its code point.

use image::codecs::png::PngEncoder;
use image::{GrayImage, ImageResult, Luma};

use crate::assets::model::{Dots, Glyph, GlyphSet, Layout};
use crate::assets::prelude::*;

const PAPER: u8 = 255;
const CELL: u8 = 232;
const BELOW_BASELINE: u8 = 208;
const LABEL: u8 = 140;
const INK: u8 = 0;
const GAP: i32 = 3;

/// A sample is shown if the font has all of its characters.
const SAMPLES: [&str; 7] = [
    "The quick brown fox jumps",
    "over the lazy dog. AVATAR To",
    "Grüße, Ångström, façade, Łódź",
    "Съешь ещё этих булок",
    "Ξεσκεπάζω την ψυχοφθόρα",
    "0123456789",
    "-21.5° 12:34 80%",
];

/// 0 to F in 3x5 dots, an octal digit to a row.
const HEX_DIGITS: [u16; 16] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
    0o25755, 0o65656, 0o34443, 0o65556, 0o74647, 0o74644,
];

pub fn png(font: &GlyphSet, layout: Layout) -> ImageResult<Vec<u8>> {
    let (line, count) = (font.line, font.glyphs.len() as i32);
    let ink = font.ink();
    let overhang = (-ink.left).max(0);
    let widest = font.glyphs.values().map(|glyph| glyph.advance).fold(ink.right, i32::max);
    // Labels are drawn at a smaller scale than the glyphs, where the sheet is magnified.
    let scale = if count > 2000 || line.height() > 64 { 1 } else { 4 - line.height() / 22 };
    let label_scale = (scale / 2).max(1);
    let digits = font.glyphs.keys().next_back().map_or(4, |&c| label(c).width());
    let pitch_x = ((overhang + widest) * scale).max(digits * label_scale) + GAP * scale;
    let pitch_y = (line.height() + GAP) * scale + 6 * label_scale;
    let columns = if count > 2000 {
        64
    } else if count > 256 {
        32
    } else {
        count.min(16)
    };

    // The glass leaves a column between cells of five.
    let spacing = i32::from(layout.cell().is_some_and(|cell| cell.width == 5));
    let has = |c| font.glyphs.contains_key(&c);
    let samples: Vec<_> = SAMPLES
        .iter()
        .filter(|text| text.chars().all(has))
        .map(|text| set(font, text, spacing))
        .collect();
    let margin = GAP * scale;
    let sample_pitch = (line.height() + 1) * scale;
    let sample_width = samples
        .iter()
        .flatten()
        .map(|(x, glyph)| overhang + x + glyph.advance.max(glyph.ink().right));
    let width = (columns * pitch_x).max(sample_width.max().unwrap_or(0) * scale + margin) + margin;
    let grid_top = 2 * margin + samples.len() as i32 * sample_pitch;
    let height = grid_top + (count + columns - 1) / columns * pitch_y;

    let mut sheet = Sheet(GrayImage::from_pixel(width as u32, height as u32, Luma([PAPER])));
    let draw = |sheet: &mut Sheet, glyph: &Glyph, x: i32, y: i32| {
        sheet.dots(
            &glyph.dots,
            x + glyph.left * scale,
            y + (line.ascent - glyph.top) * scale,
            scale,
            INK,
        );
    };
    for (row, sample) in (0..).zip(&samples) {
        for (x, glyph) in sample {
            draw(&mut sheet, glyph, margin + (overhang + x) * scale, margin + row * sample_pitch);
        }
    }
    for (index, (&c, glyph)) in (0..).zip(&font.glyphs) {
        let (x, y) = (margin + index % columns * pitch_x, grid_top + index / columns * pitch_y);
        let (pen, baseline) = (x + overhang * scale, y + line.ascent * scale);
        sheet.fill(pen, y, glyph.advance * scale, line.ascent * scale, CELL);
        sheet.fill(pen, baseline, glyph.advance * scale, line.descent * scale, BELOW_BASELINE);
        draw(&mut sheet, glyph, pen, y);
        sheet.dots(&label(c), x, y + line.height() * scale + label_scale, label_scale, LABEL);
    }

    let mut bytes = Vec::new();
    sheet.0.write_with_encoder(PngEncoder::new(&mut bytes))?;
    Ok(bytes)
}

/// The glyphs of `text`, each with its pen position.
fn set<'a>(font: &'a GlyphSet, text: &str, spacing: i32) -> Vec<(i32, &'a Glyph)> {
    let (mut pen, mut previous) = (0, '\0');
    let place = |c| {
        let glyph = &font.glyphs[&c];
        let x = pen + font.kerning.get(&(previous, c)).map_or(0, |&dots| i32::from(dots));
        (pen, previous) = (x + glyph.advance + spacing, c);
        (x, glyph)
    };
    text.chars().map(place).collect()
}

fn label(c: char) -> Dots {
    let digits: Vec<u32> =
        format!("{:04X}", u32::from(c)).chars().filter_map(|digit| digit.to_digit(16)).collect();
    Dots::from_fn(digits.len() as i32 * 4, 5, |x, y| {
        x % 4 < 3 && HEX_DIGITS[digits[x as usize / 4] as usize] >> (14 - 3 * y - x % 4) & 1 == 1
    })
}

struct Sheet(GrayImage);

impl Sheet {
    fn fill(&mut self, left: i32, top: i32, width: i32, height: i32, shade: u8) {
        for y in top..top + height {
            for x in left..left + width {
                if let Some(pixel) = self.0.get_pixel_mut_checked(x as u32, y as u32) {
                    *pixel = Luma([shade]);
                }
            }
        }
    }

    fn dots(&mut self, dots: &Dots, left: i32, top: i32, scale: i32, shade: u8) {
        for y in 0..dots.height() {
            for x in (0..dots.width()).filter(|&x| dots.get(x, y)) {
                self.fill(left + x * scale, top + y * scale, scale, scale, shade);
            }
        }
    }
}

//! What a table holds.

use std::fmt;

use super::glyph::GlyphSet;
use super::layout::Layout;
use super::picture::{Frame, Label, Picture};
use crate::assets::prelude::*;
use crate::assets::text::counted;

/// The Chinese character ROM of an ST7920, which the chip's suffix tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rom {
    /// ST7920-0A: traditional Chinese, Big5 codes A140 to D75F.
    Big5,
    /// ST7920-0B: simplified Chinese, GB2312.
    Gb2312,
}

impl Rom {
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Big5 => "Big5",
            Self::Gb2312 => "GB2312",
        }
    }
}

#[derive(Clone)]
pub enum Content {
    Font(GlyphSet, Layout),
    Image(Picture, Layout),
    /// One frame or more, of one size, and all or none with a mask.
    Animation(Vec<Frame>, Layout),
    Label(Label, Layout),
    /// DDRAM codes.
    Text(Rom, Vec<u8>),
}

impl Content {
    /// The device type that reads its table.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Font(_, layout) | Self::Image(_, layout) if layout.cell().is_some() => "CellFont",
            Self::Font(..) => "Font",
            Self::Image(..) => "Bitmap",
            Self::Animation(..) => "Animation",
            Self::Label(..) => "Label",
            Self::Text(..) => "RomText",
        }
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Font(font, layout) => {
                write!(f, "{} at {} px", counted(font.glyphs.len(), "glyph"), font.size)?;
                if layout.cell().is_none() {
                    write!(f, ", line height {}", font.line.height())?;
                }
                if !font.kerning.is_empty() {
                    write!(f, ", {}", counted(font.kerning.len(), "kerning pair"))?;
                }
                write!(f, ", {}", layout.describe())
            }
            Self::Image(picture, layout) => describe(f, picture, *layout),
            Self::Animation(frames, layout) => {
                write!(f, "{} of ", counted(frames.len(), "frame"))?;
                describe(f, &frames[0].picture, *layout)
            }
            Self::Label(Label { picture, ascent, is_right_to_left }, layout) => {
                let direction = if *is_right_to_left { "right-to-left" } else { "left-to-right" };
                write!(f, "a {direction} label, ascent {ascent}, ")?;
                describe(f, picture, *layout)
            }
            Self::Text(rom, _) => write!(f, "{} text", rom.describe()),
        }
    }
}

fn describe(f: &mut fmt::Formatter<'_>, picture: &Picture, layout: Layout) -> fmt::Result {
    let Picture { dots, mask } = picture;
    let mask = if mask.is_some() { " with a mask" } else { "" };
    write!(f, "{}x{} dots{mask}, {}", dots.width(), dots.height(), layout.describe())?;
    match layout.cell() {
        Some(cell) => write!(f, " ({} from U+E000)", dots.tiles(cell.width, cell.height).count()),
        None => Ok(()),
    }
}

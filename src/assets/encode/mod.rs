//! Packs glyphs and pictures into the tables of docs/table-format.md.

mod font;
mod header;
mod pool;

use std::fmt;

use crate::assets::error::Cause;
use crate::assets::model::{Content, Frame, GlyphSet, Label, Layout, Picture, Rom};
use crate::assets::prelude::*;
pub use font::{check_fields, too_big};
use header::header;

/// Some content with its table. `Display` sums it up.
#[derive(Clone)]
pub struct Asset {
    pub content: Content,
    pub bytes: Vec<u8>,
    /// The file name or text that it was made from, for comments in generated code.
    pub origin: String,
}

impl Asset {
    pub fn new(content: Content, origin: &str) -> Result<Self, Cause> {
        let bytes = match &content {
            Content::Font(font, layout) => font::encode(font, *layout)?,
            Content::Image(picture, layout) => match layout.cell() {
                Some(cell) => font::encode(&GlyphSet::of_tiles(&picture.dots, cell)?, *layout)?,
                None => bitmap(picture, *layout),
            },
            Content::Animation(frames, layout) => animation(frames, *layout),
            Content::Label(Label { picture, ascent, is_right_to_left }, layout) => {
                let ascent = (*ascent as u16).to_le_bytes().into();
                [header(b'L', u8::from(*is_right_to_left)), ascent, bitmap(picture, *layout)]
                    .concat()
            }
            Content::Text(rom, codes) => {
                [header(b'T', u8::from(*rom == Rom::Gb2312)), codes.clone()].concat()
            }
        };
        Ok(Self { content, bytes, origin: origin.to_owned() })
    }
}

impl fmt::Display for Asset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} bytes of flash", self.content, self.bytes.len())
    }
}

fn bitmap(picture: &Picture, layout: Layout) -> Vec<u8> {
    let Picture { dots, mask } = picture;
    let mut bytes = header(b'B', layout.code() | u8::from(mask.is_some()) << 2);
    bytes.extend((dots.width() as u16).to_le_bytes());
    bytes.extend((dots.height() as u16).to_le_bytes());
    bytes.extend(dots_and_mask(picture, layout));
    bytes
}

fn dots_and_mask(Picture { dots, mask }: &Picture, layout: Layout) -> impl Iterator<Item = u8> {
    [dots].into_iter().chain(mask).flat_map(move |dots| layout.pack(dots))
}

fn animation(frames: &[Frame], layout: Layout) -> Vec<u8> {
    let mut bytes = header(b'A', 0);
    bytes.extend((frames.len() as u16).to_le_bytes());
    bytes.extend(frames.iter().flat_map(|frame| frame.milliseconds.to_le_bytes()));
    bytes.extend(bitmap(&frames[0].picture, layout));
    bytes.extend(frames[1..].iter().flat_map(|frame| dots_and_mask(&frame.picture, layout)));
    bytes
}

//! What the converter refuses, before it allocates for it.

/// Bytes in an input file, and in what a gzipped one expands to.
pub const FILE_BYTES: u64 = 128 << 20;
/// Pixels along one side of an image.
pub const IMAGE_SIDE: u32 = 16_384;
/// Pixels in an image.
pub const IMAGE_PIXELS: u64 = 32_000_000;
/// Pixels per em.
pub const PIXEL_SIZE: u16 = 255;
/// Dots along one side of a glyph or a line: a box's fields are bytes.
pub const GLYPH_SIDE: i32 = 255;
/// Glyphs in a table, leaving a 16-bit number for the replacement.
pub const GLYPHS: usize = 65_534;
/// Bytes in a font table: a record's offset has 24 bits.
pub const TABLE_BYTES: usize = 1 << 24;
/// Kerning pairs considered for one font.
pub const KERNING_PAIRS: usize = 2_000_000;
/// Cells in a PSF, and about the characters in its table.
pub const PSF_CHARACTERS: usize = 1 << 20;
/// Bytes in an XML document, with its entities expanded.
pub const XML_BYTES: usize = 16 << 20;
/// Elements within one another: each level takes stack.
pub const XML_DEPTH: usize = 64;
/// Elements, texts and comments in an XML document.
pub const XML_NODES: u32 = 500_000;
/// Frames in an animation.
pub const FRAMES: usize = 4_096;
/// Pixels in all the frames of an animation.
pub const ANIMATION_PIXELS: u64 = 100_000_000;
/// Elements in an SVG, counting each copy that a reference makes.
#[cfg(feature = "svg")]
pub const SVG_ELEMENTS: usize = 50_000;
/// Pixels that an SVG is drawn on.
#[cfg(feature = "svg")]
pub const SVG_PIXELS: f64 = 4e6;
/// Pixels from an SVG's corner to the furthest part of any shape.
#[cfg(feature = "svg")]
pub const SVG_REACH: f32 = 1e6;
/// Pixels that are painted to draw an SVG, in all its layers.
#[cfg(feature = "svg")]
pub const SVG_WORK: f64 = 100e6;
/// Characters in a label.
pub const LABEL_CHARS: usize = 1_024;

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

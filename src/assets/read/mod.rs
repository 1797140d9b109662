//! Files to glyphs, images and characters. The content tells a font's or an image's format.

pub mod font;
pub mod image;
pub mod strings;
mod xml;

//! Glyphs and pictures as dots, with no knowledge of any file format.

mod content;
mod dots;
mod face;
mod glyph;
mod layout;
mod picture;

pub use content::{Content, Rom};
pub use dots::Dots;
#[cfg(feature = "labels")]
pub use face::Rules;
pub use face::{About, Face};
pub use glyph::{Glyph, GlyphSet, ICONS, Ink, Kerning, Line};
pub(crate) use layout::Cell;
pub use layout::Layout;
pub use picture::{Fit, Frame, Grey, Label, Picture, Pixel};

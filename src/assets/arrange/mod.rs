//! Changes to glyphs and images between reading and encoding them.

pub mod cell;
pub mod halftone;
pub mod resize;
pub mod separate;
#[cfg(feature = "labels")]
pub mod shape;
pub mod spacing;

//! Frames, the blitter, images and text, against a naive reference and embedded-graphics itself.

mod blit;
#[path = "../common/mod.rs"]
mod common;
mod extremes;
mod frame;
mod glyphs;
mod reference;
mod text;
mod wrappers;

//! What users ask for, and the steps from each kind of file to its table.

mod collect;
mod font;
mod image;
mod label;
mod lookalikes;
mod request;
mod rom;
mod typeface;

pub use font::FontSource;
pub use image::ImageSource;
pub use label::LabelSource;

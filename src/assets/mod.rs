//! Converts fonts, images, labels and ST7920 text into tables that the device reads in place.
//!
//! Name the assets in `build.rs`, with `monolcd` and its `assets` feature as a build-dependency:
//!
//! ```no_run
//! use monolcd::assets::{Assets, Error, FontSource, ImageSource};
//!
//! fn main() -> Result<(), Error> {
//!     Assets::new()
//!         .font("BODY", FontSource::new("DejaVuSans.ttf").size(10))
//!         .image("LOGO", ImageSource::new("logo.bmp"))
//!         .build()
//! }
//! ```
//!
//! `include!(concat!(env!("OUT_DIR"), "/assets.rs"));` then defines `BODY` and `LOGO` in the
//! firmware. Outside a build script, `convert` on a source gives a [`Table`] to save.

// Each folder uses only those above it here. build.rs includes some of the files by path, so none
// of them may use anything else in the crate.
mod error;
mod files;
mod limits;
mod prelude;
mod text;
mod unicode;

mod model;

mod arrange;
mod encode;
mod read;

mod export;

mod table;

mod source;

mod script;

pub use arrange::halftone::Dither;
pub use error::Error;
pub use model::{Layout, Rom};
pub use script::Assets;
pub use source::{FontSource, ImageSource, LabelSource};
pub use table::Table;

//! Converts fonts, images and ST7920 text into tables that the device reads in place.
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

// build.rs includes this module by path, so it may use nothing else in the crate.

mod dots;
mod error;
mod export;
mod files;
mod font;
mod layout;
mod limits;
mod picture;
mod rom;
mod script;
mod table;
mod text;

pub use error::Error;
pub use font::FontSource;
pub use layout::Layout;
pub use picture::{Dither, ImageSource};
pub use rom::Rom;
pub use script::Assets;
pub use table::Table;

/// What `std`'s prelude would bring, were the crate root not `no_std`.
mod prelude {
    pub use std::borrow::ToOwned;
    pub use std::boxed::Box;
    pub use std::string::{String, ToString};
    pub use std::vec::Vec;
    pub use std::{format, vec};
}

#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(any(test, feature = "assets", feature = "emulator"))]
extern crate std;

// Lets the bundled fonts use the same generated code as users' fonts.
extern crate self as monolcd;

#[cfg(feature = "assets")]
pub mod assets;
pub mod bus;
#[cfg(feature = "emulator")]
pub mod emulator;
#[cfg(feature = "fonts")]
pub mod fonts;
pub mod hd44780;
pub mod ks0073;
pub mod ks0108;
pub mod modules;
#[cfg(feature = "preview")]
pub mod preview;
pub mod st7920;

mod bitmap;
mod character;
mod control;
mod error;
mod font;
mod frame;
mod graphic;
mod rom_text;
mod table;
mod test_image;

pub use bitmap::Bitmap;
pub use character::*;
pub use control::{Cell, Chip, Cursor, Direction, Progress, Switch};
pub use error::Error;
pub use font::{CellFont, Font, FontStyle, TextBuffer};
pub use frame::{BlitMode, Buffer, Frame, Layout, Mirror, Page, Rotation, Row, Strip};
pub use graphic::{GraphicController, GraphicLcd, GraphicModule, memory};
pub use rom_text::RomText;
pub use table::TableError;
pub use test_image::TestImage;

/// Compiles and runs the code in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/character-displays.md")]
    mod character_displays {}
    #[doc = include_str!("../docs/fonts-and-images.md")]
    mod fonts_and_images {}
    #[doc = include_str!("../docs/graphic-displays.md")]
    mod graphic_displays {}
    #[doc = include_str!("../docs/modules-and-wiring.md")]
    mod modules_and_wiring {}
    #[doc = include_str!("../docs/preview-and-testing.md")]
    mod preview_and_testing {}
    #[doc = include_str!("../docs/table-format.md")]
    mod table_format {}
    #[doc = include_str!("../docs/troubleshooting.md")]
    mod troubleshooting {}
}

#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(any(test, feature = "assets", feature = "emulator"))]
extern crate std;

// Lets the bundled fonts use the same generated code as users' fonts.
extern crate self as monolcd;

#[cfg(feature = "assets")]
pub mod assets;
#[cfg(feature = "emulator")]
pub mod emulator;
#[cfg(feature = "fonts")]
pub mod fonts;
#[cfg(feature = "preview")]
pub mod preview;

mod bitmap;
mod font;
mod frame;
mod rom_text;
mod table;

pub use bitmap::Bitmap;
pub use font::{CellFont, Font, FontStyle, TextBuffer};
pub use frame::{BlitMode, Buffer, Frame, Layout, Mirror, Page, Rotation, Row, Strip};
pub use rom_text::RomText;
pub use table::TableError;

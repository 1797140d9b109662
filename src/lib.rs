//! Drivers for the classic monochrome LCDs, as embedded-graphics targets: `no_std`,
//! allocation-free, and blocking or async.
//!
//! They are tested against emulators written from the datasheets, and **have not yet run on
//! hardware**. The manual is the README and the `docs` folder of the crate's source.
//!
//! | To | Start at |
//! |---|---|
//! | Drive a KS0108 or ST7920 | [`GraphicLcd`], with a bus from [`ks0108`] or [`st7920`] |
//! | Drive an HD44780 or KS0073/74 | [`CharacterLcd`], with a bus from [`hd44780`] or [`ks0073`] |
//! | Do that in the least flash | [`RomLcd`] |
//! | Write code for any display | [`Flush`] |
//! | Name your module | [`modules`] |
//! | Draw text and images | [`FontStyle`], [`Bitmap`], and `fonts` (the default feature) |
//! | Draw shaped text and animations | [`Label`], [`Animation`] |
//! | Blit, scroll, or draw with no display | [`Frame`] |
//! | Convert fonts and images in `build.rs` | `assets` (a feature) |
//! | Test and preview on the host | `emulator` and `preview` (features) |
//! | Keep short waits short, or bring your own bus | [`bus::SpinDelay`], [`bus`] |
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, text::Text};
//! use embedded_hal::{delay::DelayNs, spi::SpiBus};
//! use monolcd::bus::{ClockRate, NoPin};
//! use monolcd::{Error, FontStyle, GraphicLcd, fonts, modules, st7920};
//!
//! fn greet(spi: impl SpiBus, delay: impl DelayNs) -> Result<(), Error> {
//!     let bus = st7920::Spi { spi, clock: ClockRate::khz(1_000), cs: NoPin, reset: NoPin };
//!     let module = modules::NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN);
//!     let mut lcd = GraphicLcd::new(module, bus, delay);
//!     Text::new("Hello", Point::new(4, 20), FontStyle::new(&fonts::row::SANS_16, On))
//!         .draw(&mut lcd)?;
//!     lcd.flush()
//! }
//! # use monolcd::emulator::{Emulator, Frequency, Model, Oscillator};
//! # let quick = Oscillator::At(Frequency::mhz(2));
//! # let panel = Emulator::new(Model::nhd_12864ez().with_oscillator(quick));
//! # greet(panel.st7920_spi().spi, panel.delay()).unwrap();
//! # assert!(!panel.glass().is_blank());
//! ```

#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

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
pub mod st7032;
pub mod st7920;

mod animation;
mod bitmap;
mod character;
mod control;
mod error;
mod font;
mod frame;
mod graphic;
mod label;
mod letters;
mod rom_text;
mod table;
mod test_image;
mod unchecked;

pub use animation::Animation;
pub use bitmap::Bitmap;
pub use character::{
    Canvas, CharacterController, CharacterLcd, CharacterModule, Icon, Lcd16x2, Lcd20x4, Overflow,
    RomLcd, Slot, StandardSize, Wrap,
};
#[cfg(feature = "async")]
pub use control::AsyncFlush;
pub use control::{Cell, Chip, Cursor, Direction, Flush, Progress, Switch};
pub use error::Error;
pub use font::{CellFont, Font, FontStyle, TextBuffer};
pub use frame::{BlitMode, Buffer, Frame, Layout, Mirror, Page, Rotation, Row, Strip};
pub use graphic::{GraphicController, GraphicLcd, GraphicModule, memory};
pub use label::{Label, TextDirection};
pub use rom_text::RomText;
pub use table::TableError;
pub use test_image::TestImage;

/// Compiles and runs the code in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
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
}

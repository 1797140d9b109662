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

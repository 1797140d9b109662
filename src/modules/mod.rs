//! Ready-made descriptions of modules: their controller, size, wiring and timing.
//!
//! `docs/modules-and-wiring.md` has their pin-outs.

mod character;
mod graphic;

pub use character::*;
pub use graphic::*;

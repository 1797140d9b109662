//! All of the crate's `unsafe`. Each file offers a safe interface, and says why it is safe.
#![allow(unsafe_code)]

pub mod cast;
pub mod cells;
pub mod cycles;
#[cfg(target_arch = "avr")]
pub mod program_memory;

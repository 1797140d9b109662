//! All of the crate's `unsafe`. Each file offers a safe interface, and says why it is safe.
#![allow(unsafe_code)]

pub mod cycles;

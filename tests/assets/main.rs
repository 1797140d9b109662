//! The converter, checked by drawing its tables with the device's own code.

mod bad_input;
mod bitmap_fonts;
mod build_script;
mod bundled;
mod cells;
mod cli;
mod export;
mod fuzz;
mod images;
mod outlines;
mod selection;
mod support;
mod tables;

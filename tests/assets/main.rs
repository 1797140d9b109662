//! The converter, checked by drawing its tables with the device's own code.

mod animations;
mod bad_input;
mod bitmap_fonts;
mod build_script;
mod bundled;
mod cells;
mod cli;
mod export;
mod formats;
mod fuzz;
mod images;
mod labels;
mod outlines;
mod selection;
mod spacing;
mod strings;
mod support;
mod tables;

//! The HD44780 and its clones.

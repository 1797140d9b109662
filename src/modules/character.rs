//! The character modules.

//! The display type that character modules share.

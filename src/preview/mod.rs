//! Pictures of emulated glass.

//! Ready-wired buses on an emulator.

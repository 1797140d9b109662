//! Ready-wired buses for character modules.

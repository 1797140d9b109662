//! How every table starts.

use crate::assets::prelude::*;

const VERSION: u8 = 1;

/// `M`, a letter for the table's kind, the version, and the kind's own flags.
pub fn header(kind: u8, flags: u8) -> Vec<u8> {
    vec![b'M', kind, VERSION, flags]
}

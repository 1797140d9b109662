//! What all converted tables share. `docs/table-format.md` describes the format.

pub(crate) mod flash;

use core::fmt;

const VERSION: u8 = 1;

/// Wraps the bytes of a converted table in its type, and checks them at compile time.
///
/// The type is [`Font`](crate::Font), [`CellFont`](crate::CellFont), [`Bitmap`](crate::Bitmap)
/// or [`RomText`](crate::RomText), and the bytes are typically `include_bytes!("name.bin")`.
/// On AVR the table stays in program memory, whereas `from_table` takes bytes that are in RAM.
///
/// ```
/// static DOT: monolcd::Bitmap = monolcd::table!(Bitmap, b"MB\x01\0\x01\0\x01\0\x01");
/// ```
///
/// ```compile_fail
/// static DOT: monolcd::Font = monolcd::table!(Font, b"MB\x01\0\x01\0\x01\0\x01");
/// ```
#[macro_export]
macro_rules! table {
    ($kind:ident, $bytes:expr $(,)?) => {
        const {
            match $crate::__open_table!($kind, $bytes) {
                ::core::result::Result::Ok(table) => table,
                ::core::result::Result::Err(error) => ::core::panic!("{}", error.message()),
            }
        }
    };
}

/// Why some bytes cannot serve as a font, bitmap or text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TableError {
    /// They are not a table, or a table of another kind.
    WrongKind,
    /// They were made by a later release of monolcd.
    NewerVersion,
    /// A `Font` or `Bitmap` needs the page or row layout, and a `CellFont` the cgram layout.
    WrongLayout,
    /// They end too soon.
    Truncated,
    /// The bitmap is more than 65,535 dots wide or high.
    TooLarge,
}

impl TableError {
    /// The cause, in words.
    pub const fn message(self) -> &'static str {
        match self {
            Self::WrongKind => "not a monolcd table of this kind",
            Self::NewerVersion => "the table needs a later release of monolcd",
            Self::WrongLayout => {
                "Font and Bitmap take the page or row layout, CellFont takes cgram"
            }
            Self::Truncated => "the table or bitmap data ends too soon",
            Self::TooLarge => "a bitmap is at most 65,535 dots wide and high",
        }
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for TableError {}

/// `?` for const functions.
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
pub(crate) use const_try;

/// Checks a table's kind and version, and splits its header from its body.
pub const fn open<const HEADER: usize>(
    table: &[u8],
    kind: u8,
) -> Result<(&[u8; HEADER], &[u8]), TableError> {
    match *table {
        [b'M', found, version, ..] if found == kind && version > VERSION => {
            Err(TableError::NewerVersion)
        }
        [b'M', found, VERSION, ..] if found == kind => match table.split_first_chunk() {
            Some(parts) => Ok(parts),
            None => Err(TableError::Truncated),
        },
        _ => Err(TableError::WrongKind),
    }
}

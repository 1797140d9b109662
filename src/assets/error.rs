use std::fmt;
use std::path::Path;

use super::prelude::*;

/// Why a conversion failed: one line with the file, the cause and what to do.
///
/// `Debug` prints the same line, so a build script's `main` can return it.
#[derive(Clone)]
pub struct Error(String);

/// The cause of an error, for code that does not know which file it is reading.
pub type Cause = String;

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self(one_line(&message.to_string()))
    }

    pub(crate) fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        Self(about(path, cause))
    }
}

/// A message about a file.
pub fn about(path: &Path, message: impl fmt::Display) -> String {
    one_line(&format!("{}: {message}", path.display()))
}

/// Escapes control characters, so that a name cannot start a line that Cargo would obey.
fn one_line(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if c.is_control() {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

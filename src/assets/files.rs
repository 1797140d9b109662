//! Bounded reads, and writes that either finish or change nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::error::{Cause, Error};
use super::limits::FILE_BYTES;
use super::prelude::*;

/// Reads a file, expanding it if it is gzipped.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_expanded(path).map_err(|cause| Error::in_file(path, cause))
}

fn read_expanded(path: &Path) -> Result<Vec<u8>, Cause> {
    let unreadable = |error| format!("cannot read it: {error}; check the path");
    let too_big = || format!("it holds over {} MiB, the limit; use a subset", FILE_BYTES >> 20);

    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > FILE_BYTES {
        return Err(too_big());
    }
    // A pipe has no length to check.
    let mut bytes = Vec::new();
    file.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > FILE_BYTES {
        return Err(too_big());
    }
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }

    let damaged =
        |error| format!("the gzip data is truncated or damaged ({error}); get a new copy");
    let expand = || flate2::read::MultiGzDecoder::new(&bytes[..]).take(FILE_BYTES + 1);
    let length = io::copy(&mut expand(), &mut io::sink()).map_err(damaged)?;
    if length > FILE_BYTES {
        return Err(too_big());
    }
    let mut expanded = Vec::with_capacity(length as usize);
    expand().read_to_end(&mut expanded).map_err(damaged)?;
    Ok(expanded)
}

/// Writes a temporary file beside `path`, then renames that over `path`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(|error| {
        // The error's own text would name the temporary file.
        let cause = error.kind();
        Error::in_file(
            path,
            format!("cannot write it: {cause}; check that its folder exists and is writable"),
        )
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Writes through a symbolic link, not over it.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // `make_in` gives the usual permissions, where `tempfile_in` would make the file private.
    let temporary = tempfile::Builder::new()
        .make_in(path.parent().unwrap_or(&path), |name| File::create_new(name))?
        .into_temp_path();
    fs::write(&temporary, bytes)?;
    if let Some(old) = old.filter(fs::Metadata::is_file) {
        fs::set_permissions(&temporary, old.permissions())?;
    }
    Ok(temporary.persist(&path)?)
}

/// The refusal of a format whose reader was not compiled.
pub fn needs_feature(what: &str, feature: &str) -> Cause {
    format!("{what} needs monolcd's `{feature}` feature; add it beside `assets` in Cargo.toml")
}

/// Names the kind of file that `bytes` begin, to explain why it is the wrong one.
pub fn kind(bytes: &[u8]) -> &'static str {
    match bytes {
        [] => "it is empty",
        [b'B', b'M', ..] => "it is a BMP image",
        [0x89, b'P', b'N', b'G', ..] => "it is a PNG image",
        [b'P', b'1'..=b'7', ..] => "it is a Netpbm image",
        [0xff, 0xd8, 0xff, ..] => "it is a JPEG image",
        [b'G', b'I', b'F', b'8', ..] => "it is a GIF image",
        [b'w', b'O', b'F', b'F' | b'2', ..] => "it is a WOFF web font",
        [0, 1, 0, 0, ..] | [b'O', b'T', b'T', b'O', ..] => "it is an OpenType font",
        [b'P', b'K', 3, 4, ..] => "it is a ZIP archive",
        [0, 0, 1, 0, ..] => "it is an ICO image",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "it is a WebP picture",
        [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] => "it is a TIFF picture",
        [b'<', ..] => "it is an HTML, SVG or XML document",
        _ if bytes.starts_with(b"STARTFONT") => "it is a BDF font",
        _ if bytes.starts_with(b"version https://git-lfs") => "it is a Git LFS pointer",
        _ => "its format is not recognised",
    }
}

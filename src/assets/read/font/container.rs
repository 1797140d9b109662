//! The wrappings that an OpenType font comes in: WOFF, WOFF2, and Apple's names for its tables.

use skrifa::raw::FileRef;

use crate::assets::error::Cause;
use crate::assets::prelude::*;

const APPLE_TAGS: [(&[u8; 4], &[u8; 4]); 3] =
    [(b"bdat", b"EBDT"), (b"bloc", b"EBLC"), (b"bhed", b"head")];

pub fn is_opentype(bytes: &[u8]) -> bool {
    matches!(bytes.first_chunk(), Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf"))
}

/// Plain OpenType, if the bytes are some kind of it; otherwise the same bytes.
pub fn unwrap(mut bytes: Vec<u8>) -> Result<Vec<u8>, Cause> {
    if matches!(bytes.first_chunk(), Some(b"wOFF" | b"wOF2")) {
        bytes = expand_woff(&bytes)?;
    }
    if is_opentype(&bytes) {
        for (at, tag) in apple_tags(&bytes) {
            bytes[at..][..4].copy_from_slice(tag);
        }
    }
    Ok(bytes)
}

/// Where the table directories have one of Apple's tags, and the usual tag for it.
fn apple_tags(bytes: &[u8]) -> Vec<(usize, &'static [u8; 4])> {
    let mut places = Vec::new();
    // A collection's faces could all share one long directory.
    for font in FileRef::new(bytes).iter().flat_map(|file| file.fonts().take(256).flatten()) {
        let records = font.table_directory().table_records();
        let find = |tag: &[u8; 4]| records.iter().find(|record| record.tag() == *tag);
        for (apple, usual) in APPLE_TAGS {
            if let (Some(record), None) = (find(apple), find(usual)) {
                places.push((std::ptr::from_ref(record).addr() - bytes.as_ptr().addr(), usual));
            }
        }
    }
    places
}

#[cfg(not(feature = "woff"))]
fn expand_woff(_: &[u8]) -> Result<Vec<u8>, Cause> {
    Err(crate::assets::files::needs_feature("a WOFF web font", "woff"))
}

#[cfg(feature = "woff")]
fn expand_woff(bytes: &[u8]) -> Result<Vec<u8>, Cause> {
    use crate::assets::limits::FILE_BYTES;

    let word = |at: usize| {
        let word = bytes.get(at..).and_then(|rest| rest.first_chunk());
        word.map_or(0, |&word| u64::from(u32::from_be_bytes(word)))
    };
    let is_woff2 = bytes.starts_with(b"wOF2");
    // The header's total need not be true. wuff holds WOFF2's tables to the same limit itself.
    let tables = if is_woff2 { 0 } else { word(12) as usize >> 16 };
    let lengths = (0..tables).map(|table| word(44 + 20 * table + 12));
    let expanded = if word(8) == bytes.len() as u64 { word(16).max(lengths.sum()) } else { 0 };
    if expanded > FILE_BYTES {
        let limit = FILE_BYTES >> 20;
        return Err(format!("the WOFF expands to over {limit} MiB, the limit; use a subset"));
    }
    let expand = if is_woff2 { wuff::decompress_woff2 } else { wuff::decompress_woff1 };
    expand(bytes).map_err(|_| "the WOFF is truncated or damaged; get a new copy".into())
}

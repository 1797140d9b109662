//! XML, for translation files and SVG.

use std::borrow::Cow;

use roxmltree::{Document, ParsingOptions};

use crate::assets::error::Cause;
use crate::assets::limits::{XML_BYTES, XML_DEPTH, XML_NODES};
use crate::assets::prelude::*;
use crate::assets::unicode;

/// Decodes a document by its byte-order mark, or else by the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Cause> {
    let declaration =
        bytes.split(|&byte| byte == b'>').next().filter(|tag| tag.starts_with(b"<?xml"));
    unicode::decode_declared(bytes, declaration.unwrap_or_default(), "encoding")
}

pub fn parse(text: &str) -> Result<Document<'_>, Cause> {
    if expanded_length(text) > XML_BYTES {
        return Err(format!("its XML could come to over {} MiB, the limit", XML_BYTES >> 20));
    }
    if depth(text) > XML_DEPTH {
        return Err(format!("its elements are nested over {XML_DEPTH} deep, the limit"));
    }
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: XML_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text.trim_start(), options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => format!("it has over {XML_NODES} nodes, the limit"),
        _ => format!("its XML is not well formed ({error})"),
    })
}

/// The most that `text` can come to, as an entity may be used any number of times.
fn expanded_length(text: &str) -> usize {
    /// The parser's limit on the entities within one.
    const NESTED: usize = 256;
    let uses = |text: &str| text.matches('&').count() - text.matches("&#").count();
    let values = || text.split("<!ENTITY").skip(1).map(|rest| &rest[..quoted_length(rest)]);
    let longest = values().map(str::len).max().unwrap_or(0);
    let copies = if values().any(|value| uses(value) > 0) { NESTED } else { 1 };
    longest.saturating_mul(copies).saturating_mul(uses(text)).saturating_add(text.len())
}

/// The length of `text` up to the end of its first quotation.
fn quoted_length(text: &str) -> usize {
    let Some(open) = text.find(['"', '\'']) else { return 0 };
    text[open + 1..].find(&text[open..=open]).map_or(text.len(), |length| open + length + 2)
}

/// The deepest nesting of elements, found without the recursion that the parser needs.
fn depth(text: &str) -> usize {
    let (mut depth, mut deepest, mut rest) = (0_usize, 0, text);
    let after = |text, end| str::split_once(text, end).map_or("", |(_, rest)| rest);
    while let Some((_, tag)) = rest.split_once('<') {
        rest = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => after(tag, "-->"),
            [b'!', b'[', ..] => after(tag, "]]>"),
            [b'?', ..] => after(tag, "?>"),
            [b'!', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                let mut end = tag;
                while let Some(at) =
                    end.find(['"', '\'', '>']).filter(|&at| !end[at..].starts_with('>'))
                {
                    end = &end[at + quoted_length(&end[at..])..];
                }
                let (last, rest) = end.split_once('>').unwrap_or_default();
                deepest = deepest.max(depth + 1);
                depth += usize::from(!last.ends_with('/'));
                rest
            }
        };
    }
    deepest
}

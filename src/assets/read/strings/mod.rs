//! The characters that a translation file or a source file will have a firmware draw.

mod code;
mod properties;
mod scan;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;

use super::xml;
use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::unicode;
use code::Dialect;
use scan::{Cursor, Strings};

#[derive(Clone, Copy)]
enum Format {
    Code(Dialect),
    Properties,
    Xml,
    Plain,
}

impl Format {
    fn of(path: &Path, bytes: &[u8]) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        match name.trim_end_matches(".gz").rsplit_once('.').unwrap_or_default().1 {
            "json" | "jsonc" | "json5" | "arb" => Self::Code(Dialect::Json),
            "rs" => Self::Code(Dialect::Rust),
            "c" | "h" | "cc" | "cpp" | "hpp" | "ino" => Self::Code(Dialect::C),
            "po" | "pot" => Self::Code(Dialect::Gettext),
            "properties" => Self::Properties,
            "xml" | "xlf" | "xliff" | "resx" => Self::Xml,
            _ if unicode::decode_lossy(&bytes[..bytes.len().min(64)]).0.starts_with("<?xml") => {
                Self::Xml
            }
            _ => Self::Plain,
        }
    }
}

/// Reads a file in the format that its extension tells.
pub fn read(path: &Path, bytes: &[u8]) -> Result<Strings, Cause> {
    let (format, mut warnings) = (Format::of(path, bytes), Vec::new());
    let text = match format {
        Format::Xml => xml::decode(bytes)?,
        Format::Code(Dialect::Gettext) => unicode::decode_declared(bytes, bytes, "charset=")?,
        // As Java does.
        Format::Properties if !bytes.contains(&0) && str::from_utf8(bytes).is_err() => {
            warnings.push("it is not UTF-8, so it was read as ISO 8859-1".into());
            Cow::Owned(bytes.iter().map(|&byte| char::from(byte)).collect())
        }
        _ => unicode::decode(bytes)?,
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");

    let parsed = match format {
        Format::Code(dialect) => code::strings(&text, dialect),
        Format::Properties => properties::strings(&text),
        Format::Xml => xml_strings(&text),
        Format::Plain => Ok(plain(&text)),
    };
    let mut strings = parsed.unwrap_or_else(|cause| {
        warnings.push(format!("{cause}, so it was read as plain text, comments and all"));
        plain(&text)
    });
    strings.warnings.extend(warnings);
    Ok(strings)
}

fn plain(text: &str) -> Strings {
    let lines: Vec<_> = (1..).zip(text.lines().map(String::from)).collect();
    let escaped = lines.iter().find(|(_, line)| has_escape(line)).map(|(number, _)| {
        format!(
            "line {number} seems to spell a character as an escape, which is resolved only in \
             .json, .rs, .c, .xml, .properties and .po files; write the character itself"
        )
    });
    Strings { lines, syntax: BTreeSet::new(), warnings: escaped.into_iter().collect() }
}

fn has_escape(line: &str) -> bool {
    let is_number = |rest: &str| {
        rest.trim_start_matches(['{', 'x']).bytes().take_while(u8::is_ascii_hexdigit).count() >= 2
    };
    ["\\u", "\\U", "\\x", "&#"].iter().any(|opening| line.split(opening).skip(1).any(is_number))
}

fn xml_strings(text: &str) -> Result<Strings, Cause> {
    let document = xml::parse(text)?;
    let skipped = text.len() - document.input_text().len();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |at: usize| line_ends.partition_point(|&end| end < skipped + at) + 1;
    // Android's resources have backslash escapes as well as XML's.
    let is_android = document.root_element().has_tag_name("resources");

    let mut strings = Strings { syntax: " <>/=\"".chars().collect(), ..Strings::default() };
    for node in document.descendants() {
        let names = node.attributes().map(|attribute| attribute.name());
        let names = names.chain([node.tag_name().name()]).flat_map(str::chars);
        strings.syntax.extend(names.filter(char::is_ascii));

        let content = node.text().filter(|text| node.is_text() && !text.trim_ascii().is_empty());
        let values =
            node.attributes().map(|attribute| (attribute.range().start, attribute.value()));
        for (at, value) in values.chain(content.map(|text| (node.range().start, text))) {
            let mut cursor = Cursor { rest: value, line: line_of(at) };
            while let Some(c) = cursor.next() {
                let c = if c == '\\' && is_android { cursor.java_escape()? } else { c };
                strings.push(cursor.line, c);
            }
        }
    }
    Ok(strings)
}

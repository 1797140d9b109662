//! The string literals of JSON, Rust, C and gettext, which differ only in comments and escapes.

use super::scan::{Cursor, Strings};
use crate::assets::error::Cause;
use crate::assets::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Json,
    Rust,
    C,
    Gettext,
}

pub fn strings(text: &str, dialect: Dialect) -> Result<Strings, Cause> {
    let mut lexer =
        Lexer { cursor: Cursor { rest: text, line: 1 }, dialect, strings: Strings::default() };
    // A .po file's header is the translation of the empty message, and a context is never shown.
    let (mut is_shown, mut message_is_empty) = (true, false);
    loop {
        let Lexer { cursor, strings, .. } = &mut lexer;
        if dialect == Dialect::Gettext {
            let keyword = |word| cursor.rest.starts_with(word);
            if keyword("msgctxt") {
                is_shown = false;
            } else if keyword("msgid") && !keyword("msgid_plural") {
                (is_shown, message_is_empty) = (true, true);
            } else if keyword("msgstr") {
                is_shown = !message_is_empty;
            }
        }
        if cursor.eat(if dialect == Dialect::Gettext { "#" } else { "//" }) {
            cursor.skip_line();
        } else if dialect != Dialect::Gettext && cursor.eat("/*") {
            lexer.skip_block_comment()?;
        } else if let Some((closing, is_raw)) = opening(cursor, dialect) {
            strings.syntax.extend(closing.chars());
            let literal = lexer.literal(&closing, is_raw)?;
            if is_shown {
                message_is_empty &= literal.is_empty();
                literal.into_iter().for_each(|(line, c)| lexer.strings.push(line, c));
            }
        } else if let Some(c) = cursor.next() {
            strings.push_syntax(cursor.line, c);
        } else {
            return Ok(lexer.strings);
        }
    }
}

/// Steps over the start of a literal, and returns what will end it and whether it is raw.
fn opening(cursor: &mut Cursor, dialect: Dialect) -> Option<(String, bool)> {
    let (closing, is_raw, length) = match (dialect, cursor.rest.as_bytes()) {
        (_, [b'"', ..]) => ("\"".into(), false, 1),
        (Dialect::Json, [b'\'', ..]) => ("'".into(), false, 1),
        // Not a lifetime, a label or a digit separator.
        (Dialect::Rust | Dialect::C, [b'\'', next, ..])
            if *next == b'\\' || cursor.rest.chars().nth(2) == Some('\'') =>
        {
            ("'".into(), false, 1)
        }
        (Dialect::Rust, [b'r', rest @ ..]) => {
            let hashes = rest.iter().take(255).take_while(|&&byte| byte == b'#').count();
            rest.get(hashes).filter(|&&byte| byte == b'"')?;
            (format!("\"{}", "#".repeat(hashes)), true, hashes + 2)
        }
        (Dialect::C, [b'R', b'"', rest @ ..]) => {
            let length = rest.iter().take(17).position(|&byte| byte == b'(')?;
            (format!("){}\"", &cursor.rest[2..][..length]), true, length + 3)
        }
        _ => return None,
    };
    cursor.rest = &cursor.rest[length..];
    Some((closing, is_raw))
}

struct Lexer<'a> {
    cursor: Cursor<'a>,
    dialect: Dialect,
    strings: Strings,
}

impl Lexer<'_> {
    fn skip_block_comment(&mut self) -> Result<(), Cause> {
        let (line, mut depth) = (self.cursor.line, 1);
        while depth > 0 {
            if self.cursor.eat("*/") {
                depth -= 1;
            } else if self.dialect == Dialect::Rust && self.cursor.eat("/*") {
                depth += 1;
            } else if self.cursor.next().is_none() {
                return Err(format!("the comment on line {line} never ends"));
            }
        }
        Ok(())
    }

    /// The characters of a literal, each with its line.
    fn literal(&mut self, closing: &str, is_raw: bool) -> Result<Vec<(usize, char)>, Cause> {
        let (start, mut chars) = (self.cursor.line, Vec::new());
        while !self.cursor.eat(closing) {
            let line = self.cursor.line;
            // JSON5's `\x` is a code point.
            let has_bytes = !is_raw && self.dialect != Dialect::Json;
            let bytes = if has_bytes { self.escaped_bytes()? } else { Vec::new() };
            if !bytes.is_empty() {
                match String::from_utf8(bytes) {
                    Ok(text) => chars.extend(text.chars().map(|c| (line, c))),
                    Err(_) if self.strings.warnings.is_empty() => {
                        self.strings.warnings.push(format!(
                            "line {line} has escaped bytes that are not UTF-8, which were left out"
                        ))
                    }
                    Err(_) => {}
                }
                continue;
            }
            let c = match self.cursor.next() {
                Some('\\') if !is_raw => self.escape()?,
                Some(c) if c != '\n' || is_raw || self.dialect == Dialect::Rust => c,
                _ => return Err(format!("the string on line {start} never ends")),
            };
            chars.push((line, c));
        }
        Ok(chars)
    }

    /// A run of hexadecimal and octal escapes, which spell UTF-8 a byte at a time.
    fn escaped_bytes(&mut self) -> Result<Vec<u8>, Cause> {
        let (cursor, mut bytes) = (&mut self.cursor, Vec::new());
        let has_octal = self.dialect != Dialect::Rust;
        loop {
            let byte = match cursor.rest.as_bytes() {
                [b'\\', b'x', ..] if cursor.eat("\\x") => cursor.number(16, 1, 2)?,
                [b'\\', b'0'..=b'7', ..] if cursor.eat("\\") => {
                    cursor.number(8, 1, if has_octal { 3 } else { 1 })?
                }
                _ => break,
            };
            bytes.push(byte as u8);
        }
        Ok(bytes)
    }

    fn escape(&mut self) -> Result<char, Cause> {
        let cursor = &mut self.cursor;
        let digits = match cursor.rest.as_bytes() {
            [b'x', ..] => 2,
            [b'U', ..] => 8,
            _ if ["a", "e", "v"].iter().any(|control| cursor.eat(control)) => return Ok('\n'),
            _ => return cursor.java_escape(),
        };
        cursor.next();
        let code = cursor.number(16, digits, digits)?;
        cursor.scalar(code)
    }
}

//! Java's .properties files.

use super::scan::{Cursor, Strings};
use crate::assets::error::Cause;

const BLANKS: [char; 3] = [' ', '\t', '\u{c}'];

pub fn strings(text: &str) -> Result<Strings, Cause> {
    let (mut cursor, mut strings) = (Cursor { rest: text, line: 1 }, Strings::default());
    while !cursor.rest.is_empty() {
        cursor.rest = cursor.rest.trim_start_matches(BLANKS);
        if cursor.rest.starts_with(['#', '!']) {
            cursor.skip_line();
            continue;
        }
        let mut in_value = false;
        while let Some(c) = cursor.next().filter(|&c| c != '\n') {
            if !in_value && (c == '=' || c == ':' || BLANKS.contains(&c)) {
                let rest = cursor.rest.trim_start_matches(BLANKS);
                let separator = rest.strip_prefix(['=', ':']).filter(|_| BLANKS.contains(&c));
                let value = separator.unwrap_or(rest).trim_start_matches(BLANKS);
                strings
                    .syntax
                    .extend(cursor.rest[..cursor.rest.len() - value.len()].chars().chain([c]));
                (cursor.rest, in_value) = (value, true);
                continue;
            }
            let line = cursor.line;
            let c = if c == '\\' { cursor.java_escape()? } else { c };
            if cursor.line != line {
                // The entry goes on, even if the next line looks like a comment.
                cursor.rest = cursor.rest.trim_start_matches(BLANKS);
            } else if in_value {
                strings.push(line, c);
            } else {
                strings.push_syntax(line, c);
            }
        }
    }
    Ok(strings)
}

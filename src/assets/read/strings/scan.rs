//! What the readers of strings share: a place in the text, and what has been found.

use std::collections::BTreeSet;

use crate::assets::error::Cause;
use crate::assets::prelude::*;

#[derive(Default)]
pub struct Strings {
    /// The strings on each line that has any, with their escapes resolved.
    pub lines: Vec<(usize, String)>,
    /// The ASCII around the strings, such as keys and punctuation.
    pub syntax: BTreeSet<char>,
    pub warnings: Vec<String>,
}

impl Strings {
    pub fn push(&mut self, line: usize, c: char) {
        match self.lines.last_mut() {
            Some((last, text)) if *last == line => text.push(c),
            _ => self.lines.push((line, c.into())),
        }
    }

    /// Notes a character outside any string. One beyond ASCII can only be text that lost its quotes.
    pub fn push_syntax(&mut self, line: usize, c: char) {
        if c.is_ascii() {
            self.syntax.insert(c);
        } else {
            self.push(line, c);
        }
    }
}

pub struct Cursor<'a> {
    pub rest: &'a str,
    pub line: usize,
}

impl Iterator for Cursor<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        self.line += usize::from(c == '\n');
        Some(c)
    }
}

impl Cursor<'_> {
    /// Steps over `text`, which has no line end, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    pub fn skip_line(&mut self) {
        self.find(|&c| c == '\n');
    }

    fn bad_escape(&self) -> Cause {
        format!("line {} has an escape that is not a character", self.line)
    }

    /// A number of `least` to `most` digits.
    pub fn number(&mut self, radix: u32, least: usize, most: usize) -> Result<u32, Cause> {
        let length = self.rest.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let (digits, rest) = self.rest.split_at(length);
        self.rest = rest;
        let number = u32::from_str_radix(digits, radix).ok().filter(|_| length >= least);
        number.ok_or_else(|| self.bad_escape())
    }

    pub fn scalar(&self, code: u32) -> Result<char, Cause> {
        char::from_u32(code).ok_or_else(|| self.bad_escape())
    }

    /// What follows a backslash in Java or JSON. An escape for a control gives some control.
    pub fn java_escape(&mut self) -> Result<char, Cause> {
        match self.next() {
            Some('u') if self.eat("{") => {
                let (digits, rest) = self.rest.split_once('}').ok_or_else(|| self.bad_escape())?;
                let code = u32::from_str_radix(&digits.replace('_', ""), 16);
                self.rest = rest;
                self.scalar(code.unwrap_or(u32::MAX))
            }
            Some('u') => match self.number(16, 4, 4)? {
                high @ 0xd800..0xdc00 if self.eat("\\u") => {
                    let pair = [high as u16, self.number(16, 4, 4)? as u16];
                    char::decode_utf16(pair)
                        .flatten()
                        .next()
                        .filter(|c| c.len_utf16() == 2)
                        .ok_or_else(|| self.bad_escape())
                }
                code => self.scalar(code),
            },
            Some('b' | 'f' | 'n' | 'r' | 't') | None => Ok('\n'),
            Some(c) => Ok(c),
        }
    }
}

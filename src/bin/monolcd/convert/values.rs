//! Parsers for option values. clap reports their errors as bad usage.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PathBufValueParser, TypedValueParser};
use monolcd::assets;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Layout {
    /// KS0108 page order
    Page,
    /// ST7920 GDRAM order
    Row,
    /// HD44780 cells of 5x8
    #[value(alias = "cgram-5x8")]
    Cgram,
    /// HD44780 cells of 5x10
    #[value(name = "cgram-5x10")]
    Cgram5x10,
    /// KS0073/74 cells of 6x8
    #[value(name = "cgram-6x8")]
    Cgram6x8,
    /// ST7920 cells of 16x16
    #[value(name = "cgram-16x16")]
    Cgram16x16,
}

impl From<Layout> for assets::Layout {
    fn from(layout: Layout) -> Self {
        match layout {
            Layout::Page => Self::Page,
            Layout::Row => Self::Row,
            Layout::Cgram => Self::Cgram5x8,
            Layout::Cgram5x10 => Self::Cgram5x10,
            Layout::Cgram6x8 => Self::Cgram6x8,
            Layout::Cgram16x16 => Self::Cgram16x16,
        }
    }
}

/// A path with one of `extensions`, in any case.
pub fn output(extensions: &'static [&str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let extension = path.extension().unwrap_or_default();
        if extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Ok(path);
        }
        Err(format!("the extension picks the format, and must be .{}", extensions.join(", .")))
    })
}

/// `0x20-0x7e`, `U+20-U+7E`, `32-126`, or a single code point.
pub fn range(text: &str) -> Result<RangeInclusive<char>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (code_point(first)?, code_point(last)?);
    if first > last {
        return Err("the lower end must come first".into());
    }
    Ok(first..=last)
}

fn code_point(text: &str) -> Result<char, String> {
    let lower = text.trim().to_lowercase();
    let code = match lower.strip_prefix("0x").or(lower.strip_prefix("u+")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => lower.parse(),
    };
    let c = code.ok().and_then(char::from_u32);
    c.ok_or_else(|| {
        format!("{text:?} is not the code point of a character; write one like 0x7e, U+7E or 126")
    })
}

/// `wght=600`.
pub fn axis(text: &str) -> Result<(String, f32), &'static str> {
    let setting =
        text.split_once('=').and_then(|(tag, value)| Some((tag.to_owned(), value.parse().ok()?)));
    setting.ok_or("write an axis like wght=600")
}

/// `0xf015=0xe000`, or one code point that stays where it is.
pub fn remap(text: &str) -> Result<(char, char), String> {
    let (from, to) = text.split_once('=').unwrap_or((text, text));
    Ok((code_point(from)?, code_point(to)?))
}

/// `8x16`.
pub fn size<T: FromStr + Default + PartialEq>(text: &str) -> Result<(T, T), String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| *side != T::default());
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides.and_then(|(width, height)| Some((side(width)?, side(height)?)));
    size.ok_or_else(|| {
        format!("write a size like 8x16, with sides from 1 to {}", (1 << (8 * size_of::<T>())) - 1)
    })
}

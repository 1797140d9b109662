//! X bitmaps: C source with a width, a height and an array, in which bit 0 is the left dot.

use crate::assets::error::Cause;
use crate::assets::model::{Grey, Pixel};
use crate::assets::prelude::*;

/// The image and warnings, or `None` if the text is not XBM at all.
pub fn read(text: &str) -> Option<Result<(Grey, Vec<String>), Cause>> {
    let code = without_comments(text);
    let (head, body) = code.split_once('{').unwrap_or((&code, ""));
    let words: Vec<&str> = head.split_whitespace().collect();
    let defined = |suffix| {
        let definition = words.windows(3).find(|words| {
            words[0].ends_with("define") && words[1].to_lowercase().ends_with(suffix)
        });
        number(definition?[2])
    };
    let (width, height) = (defined("width")?, defined("height")?);
    // X10 bitmaps are arrays of 16-bit words.
    let bits = if words.contains(&"short") { 16 } else { 8 };
    Some(pixels(body, width, height, bits))
}

fn pixels(body: &str, width: u32, height: u32, bits: u32) -> Result<(Grey, Vec<String>), Cause> {
    Grey::check_size(width, height)?;
    let (array, rest) = body
        .split_once('}')
        .ok_or("the XBM is truncated, as its array has no end; get a new copy")?;
    let words =
        array.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
    let value = |word: &str| {
        let value = number(word).filter(|value| value >> bits == 0);
        value.ok_or_else(|| {
            format!("the XBM has `{word:.20}` for a number of {bits} bits; correct it")
        })
    };
    let values = words.map(value).collect::<Result<Vec<_>, _>>()?;
    let stride = width.div_ceil(bits);
    if values.len() != (stride * height) as usize {
        return Err(format!(
            "the XBM has {} numbers, but {width}x{height} pixels take {}; correct its size",
            values.len(),
            stride * height
        ));
    }
    let pixel = |index: u32| {
        let (x, y) = (index % width, index / width);
        let is_set = values[(y * stride + x / bits) as usize] >> (x % bits) & 1 == 1;
        Pixel { luma: if is_set { 0 } else { 255 }, alpha: 255 }
    };
    let pixels = (0..width * height).map(pixel).collect();
    let others =
        rest.contains('{').then(|| "only its first array is converted; give each a file".into());
    Ok((Grey { width: width as i32, height: height as i32, pixels }, others.into_iter().collect()))
}

fn number(word: &str) -> Option<u32> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => u32::from_str_radix(&word[2..], 16),
        [b'0', b'b' | b'B', ..] => u32::from_str_radix(&word[2..], 2),
        [b'0', ..] => u32::from_str_radix(word, 8),
        _ => word.parse(),
    }
    .ok()
}

fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some((before, after)) = text.split_once('/') {
        code.extend([before, " "]);
        let rest = match after.as_bytes() {
            [b'*', ..] => after[1..].split_once("*/"),
            [b'/', ..] => after.split_once(['\n', '\r']),
            _ => Some(("", after)),
        };
        text = rest.unwrap_or_default().1;
    }
    code + text
}

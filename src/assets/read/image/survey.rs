//! What a file's structure tells before anything is decoded, and the decoders do not.

use std::io::Read;

use flate2::read::ZlibDecoder;
use image::metadata::Orientation;

use crate::assets::prelude::*;

#[derive(Default)]
pub struct Survey {
    /// 0 for a still.
    pub frames: usize,
    /// In pixels, where a frame may be larger than the image.
    pub largest_frame: u64,
    pub orientation: Option<Orientation>,
}

/// The decoder overlooks EXIF that follows the pixels, where ImageMagick puts it, or is kept as text.
pub fn png(bytes: &[u8]) -> Survey {
    let (mut survey, mut rest) = (Survey::default(), bytes.get(8..).unwrap_or_default());
    let (mut exif, mut profile) = (None, None);
    while let Some((&[a, b, c, d, ref kind @ ..], body)) = rest.split_first_chunk::<8>()
        && let Some((data, after)) =
            body.split_at_checked(u32::from_be_bytes([a, b, c, d]) as usize)
    {
        match (kind, data.first_chunk()) {
            (b"acTL", Some(&frames)) => survey.frames = u32::from_be_bytes(frames) as usize,
            (b"eXIf", _) => exif = Some(data),
            (b"tEXt" | b"zTXt" | b"iTXt", _) => {
                let text = data.strip_prefix(b"Raw profile type exif\0");
                profile = text.map(|text| (*kind, text)).or(profile);
            }
            _ => {}
        }
        rest = after.get(4..).unwrap_or_default();
    }
    let profile = profile.and_then(|(kind, text)| raw_profile(&kind, text));
    survey.orientation = exif.or(profile.as_deref()).and_then(|exif| {
        Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(exif))
    });
    survey
}

/// The start of a profile as ImageMagick and Exiv2 keep it: a name, a length, then hexadecimal.
fn raw_profile(kind: &[u8; 4], chunk: &[u8]) -> Option<Vec<u8>> {
    /// Room for the 64 KiB that a camera's EXIF can have.
    const TEXT_BYTES: u64 = 1 << 18;
    let (is_compressed, text) = match (kind, chunk) {
        (b"zTXt", [_, text @ ..]) => (true, text),
        (b"iTXt", [flag, _, rest @ ..]) => (*flag != 0, rest.splitn(3, |&byte| byte == 0).nth(2)?),
        _ => (false, chunk),
    };
    let reader: &mut dyn Read =
        if is_compressed { &mut ZlibDecoder::new(text) } else { &mut { text } };
    let mut text = String::new();
    reader.take(TEXT_BYTES).read_to_string(&mut text).ok()?;
    let digits = text.split_whitespace().skip(2).flat_map(str::chars);
    let digits: Vec<u32> = digits.map_while(|digit| digit.to_digit(16)).collect();
    Some(digits.as_chunks().0.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}

/// `None` if the file stops before its trailer.
pub fn gif(bytes: &[u8]) -> Option<Survey> {
    let palette = |flags: u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    let (mut survey, mut rest) = (Survey::default(), bytes.get(13 + palette(*bytes.get(10)?)..)?);
    loop {
        rest = match *rest {
            [b';', ..] => return Some(survey),
            [b'!', ..] => rest.get(2..)?,
            [b',', _, _, _, _, w0, w1, h0, h1, flags, ..] => {
                let [width, height] =
                    [[w0, w1], [h0, h1]].map(|side| u64::from(u16::from_le_bytes(side)));
                survey.frames += 1;
                survey.largest_frame = survey.largest_frame.max(width * height);
                rest.get(11 + palette(flags)..)?
            }
            _ => return None,
        };
        while let length @ 1.. = *rest.split_off_first()? {
            rest = rest.get(length.into()..)?;
        }
    }
}

/// Whether an end marker follows the start of the pixels. A thumbnail before them has its own.
pub fn jpeg_is_whole(bytes: &[u8]) -> bool {
    let mut rest = &bytes[2..];
    loop {
        let skipped = match *rest {
            [0xff, 0xda, ..] => return rest.windows(2).any(|marker| marker == [0xff, 0xd9]),
            [0xff, 0xc0..=0xfe, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
        let Some(after) = rest.get(skipped..) else { return false };
        rest = after;
    }
}

//! What a file's structure tells before anything is decoded, and the decoders do not.

use image::metadata::Orientation;

#[derive(Default)]
pub struct Survey {
    /// 0 for a still.
    pub frames: usize,
    /// In pixels, where a frame may be larger than the image.
    pub largest_frame: u64,
    pub orientation: Option<Orientation>,
}

/// The decoder overlooks EXIF that follows the pixels, where ImageMagick puts it.
pub fn png(bytes: &[u8]) -> Survey {
    let (mut survey, mut rest) = (Survey::default(), bytes.get(8..).unwrap_or_default());
    while let Some((&[a, b, c, d, ref kind @ ..], body)) = rest.split_first_chunk::<8>()
        && let Some((data, after)) =
            body.split_at_checked(u32::from_be_bytes([a, b, c, d]) as usize)
    {
        match (kind, data.first_chunk()) {
            (b"acTL", Some(&frames)) => survey.frames = u32::from_be_bytes(frames) as usize,
            (b"eXIf", _) => {
                survey.orientation =
                    Orientation::from_exif_chunk(data.strip_prefix(b"Exif\0\0").unwrap_or(data));
            }
            _ => {}
        }
        rest = after.get(4..).unwrap_or_default();
    }
    survey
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

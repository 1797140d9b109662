//! One reader for each font format, behind one trait.

pub mod adjusted;
mod bdf;
pub mod bitmap;
mod charset;
pub mod common;
mod container;
mod coverage;
mod hex;
mod opentype;
mod pcf;
mod psf;
mod sheet;

use crate::assets::error::Cause;
use crate::assets::limits::PIXEL_SIZE;
use crate::assets::model::{About, Dots, Face};
use crate::assets::prelude::*;
use crate::assets::{files, unicode};
use bitmap::{BitmapFont, Parsed};
use charset::Charset;
use common::{Options, no_such_size};

/// A font in memory, which a [`Face`] may borrow from.
pub enum Loaded {
    File(Vec<u8>),
    Sheet { image: Dots, width: u8, height: u8 },
}

impl Loaded {
    pub fn file(bytes: Vec<u8>) -> Result<Self, Cause> {
        container::unwrap(bytes).map(Self::File)
    }

    /// `cells` are the characters of a sheet, in order.
    pub fn open(&self, options: &Options, cells: &[char]) -> Result<Box<dyn Face + '_>, Cause> {
        match *self {
            Self::File(ref bytes) => by_content(bytes, options),
            Self::Sheet { ref image, width, height } => with_one_size(
                sheet::Sheet::new(image, width.into(), height.into(), cells)?,
                options,
            ),
        }
    }
}

fn by_content<'a>(bytes: &'a [u8], options: &Options) -> Result<Box<dyn Face + 'a>, Cause> {
    if let Some(size) = options.size.filter(|size| !(1..=PIXEL_SIZE).contains(size)) {
        return Err(format!(
            "{size} px is outside the limits; choose a size from 1 to {PIXEL_SIZE}"
        ));
    }
    if container::is_opentype(bytes) {
        return Ok(Box::new(opentype::OpenType::new(bytes, options)?));
    }
    let parsed = match bytes {
        [1, b'f', b'c', b'p', ..] => pcf::parse(bytes),
        [0x36, 0x04, ..] | [0x72, 0xb5, 0x4a, 0x86, ..] => psf::parse(bytes),
        _ => {
            // Only comments and names can hold a legacy encoding, and nothing depends on them.
            let (text, _) = unicode::decode_lossy(bytes);
            bdf::parse(&text).or_else(|| hex::parse(&text)).ok_or_else(|| not_a_font(bytes))?
        }
    };
    with_one_size(in_unicode(parsed?), options)
}

fn not_a_font(bytes: &[u8]) -> Cause {
    let kind = files::kind(bytes);
    let sheet = if kind.ends_with("image") { ", or a sheet with its cell size given" } else { "" };
    format!("{kind}; a font must be a TTF, OTF, TTC, OTB, WOFF, BDF, PCF, PSF or .hex file{sheet}")
}

fn in_unicode(parsed: Parsed) -> BitmapFont {
    let [registry, encoding, name] =
        ["CHARSET_REGISTRY", "CHARSET_ENCODING", "FONT"].map(|name| parsed.property(name));
    let charset = Charset::of(registry, encoding, name);
    let mut font = BitmapFont::new(parsed, |code| charset.decode(code));
    font.about.excuse = charset.excuse();
    font
}

/// Refuses the options that a plain bitmap font would have to ignore.
fn with_one_size(face: impl Face + 'static, options: &Options) -> Result<Box<dyn Face>, Cause> {
    let About { size, line, .. } = *face.about();
    if let Some(asked) =
        options.size.filter(|&asked| asked != size && i32::from(asked) != line.height())
    {
        return Err(no_such_size(asked, &[size]));
    }
    if options.face != 0 || options.instance.is_some() || !options.axes.is_empty() {
        return Err("a bitmap font has no other faces, instances or axes; drop that option".into());
    }
    Ok(Box::new(face))
}

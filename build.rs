//! Converts the sources in fonts/ into the tables of `monolcd::fonts`.
//!
//! Every user builds this, so it takes only the parts of the converter that need no more than
//! fontdue, tinybmp and build_const. The hinted faces come as BDF: see fonts/README.md.

#[cfg(feature = "fonts")]
#[allow(dead_code, unused_imports)] // The bundled fonts do not need every option.
#[path = "src/assets"]
mod assets {
    pub mod error;
    pub mod limits;
    pub mod model;
    pub mod prelude;
    pub mod text;
    pub mod arrange {
        pub mod cell;
        pub mod halftone;
        pub mod spacing;
    }
    pub mod read {
        pub mod font {
            pub mod bdf;
            pub mod bitmap;
            pub mod common;
            pub mod coverage;
        }
        pub mod image {
            pub mod bmp;
        }
    }
    pub mod encode;
    pub mod export {
        pub mod name;
        pub mod rust;
    }
}

#[cfg(not(feature = "fonts"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}

#[cfg(feature = "fonts")]
fn main() -> bundled::Result<()> {
    use assets::model::Layout;
    use bundled::{bdf, bmp, module, unhinted};

    let fixed = bdf("6x10.bdf")?;
    let mut ascii = fixed.clone();
    ascii.retain(|c| c.is_ascii());
    let graphic = [
        ("LOGO", bmp("logo.bmp")?),
        ("FONT_6X10", fixed),
        ("FONT_6X10_ASCII", ascii),
        ("FONT_8X16", bdf("spleen-8x16.bdf")?),
        ("SANS_SMALL", bdf("sans-small.bdf")?),
        ("SANS_16", bdf("sans-16.bdf")?),
        ("DIGITS_24", unhinted("DejaVuSans-Bold-digits.ttf", 27)?),
    ];
    for (name, layout) in [("page", Layout::Page), ("row", Layout::Row)] {
        module(name, graphic.clone().map(|(name, source)| (name, source, layout)))?;
    }
    module(
        "cgram",
        [
            ("FONT_5X8", bdf("cell-5x8.bdf")?, Layout::Cgram5x8),
            ("FONT_5X10", bdf("cell-5x10.bdf")?, Layout::Cgram5x10),
            ("LOGO", bmp("logo-cells.bmp")?, Layout::Cgram5x8),
        ],
    )
}

/// Each source is already cut down to the characters that are bundled.
#[cfg(feature = "fonts")]
mod bundled {
    use std::path::PathBuf;
    use std::{env, fs};

    use crate::assets::arrange::{cell, halftone::Halftone, spacing};
    use crate::assets::encode::Asset;
    use crate::assets::export::{name::Name, rust};
    use crate::assets::model::{Content, Face, GlyphSet, Layout, Picture};
    use crate::assets::read::font::{
        self, bitmap::BitmapFont, common::Options, coverage::Coverage,
    };
    use crate::assets::read::image;

    pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

    /// What was read, and the file that it came from.
    #[derive(Clone)]
    pub enum Source {
        Font(GlyphSet, &'static str),
        Image(Picture, &'static str),
    }

    impl Source {
        pub fn retain(&mut self, keep: impl Fn(char) -> bool) {
            if let Self::Font(font, _) = self {
                font.glyphs.retain(|&c, _| keep(c));
            }
        }
    }

    fn read(file: &str) -> Result<Vec<u8>> {
        println!("cargo::rerun-if-changed=fonts/{file}");
        fs::read(format!("fonts/{file}")).map_err(|error| format!("fonts/{file}: {error}").into())
    }

    pub fn bdf(file: &'static str) -> Result<Source> {
        let parsed = font::bdf::parse(&String::from_utf8(read(file)?)?);
        let parsed = parsed.unwrap_or(Err("it is not BDF".into()));
        let face = BitmapFont::new(
            parsed.map_err(|cause| format!("fonts/{file}: {cause}"))?,
            char::from_u32,
        );
        let mut font = face.about().empty_set();
        for c in face.chars() {
            font.glyphs.extend(face.glyph(c)?.map(|glyph| (c, glyph)));
        }
        Ok(Source::Font(font, file))
    }

    /// The line holds only the ink.
    pub fn unhinted(file: &'static str, size: u16) -> Result<Source> {
        let face = Coverage::new(&read(file)?, &Options::default(), size, 128)?;
        let mut font = GlyphSet { size, ..GlyphSet::default() };
        for (&c, &number) in face.font.chars() {
            let advance = face.font.metrics_indexed(number.get(), size.into()).advance_width;
            font.glyphs.insert(c, face.glyph(number.get().into(), advance.round() as i32)?);
        }
        Ok(Source::Font(font, file))
    }

    pub fn bmp(file: &'static str) -> Result<Source> {
        let grey = image::bmp::uncompressed(&read(file)?);
        let grey = grey.ok_or_else(|| format!("fonts/{file}: it is not a plain BMP"))?;
        Ok(Source::Image(Halftone::Threshold(128).apply(&grey, false), file))
    }

    pub fn module<const N: usize>(stem: &str, items: [(&str, Source, Layout); N]) -> Result<()> {
        let mut assets = Vec::new();
        for (name, source, layout) in items {
            let asset = match source {
                Source::Image(picture, file) => Asset::new(Content::Image(picture, layout), file),
                Source::Font(mut font, file) => {
                    match layout.cell() {
                        Some(cell) => drop(cell::fit(&mut font, cell)?),
                        None => spacing::fit_line(&mut font, false),
                    }
                    Asset::new(Content::Font(font, layout), file)
                }
            };
            assets.push((Name::new(name)?, asset?));
        }
        let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
        Ok(rust::module(&folder, stem, &assets)?)
    }
}

//! The files that an asset can be saved as.

mod bdf;
mod c;
pub mod name;
mod raster;
pub mod rust;
mod specimen;

use std::path::Path;

use crate::assets::encode::Asset;
use crate::assets::error::Cause;
use crate::assets::model::{Content, Frame, Label, Picture};
use crate::assets::prelude::*;
use name::Name;

/// The file that `path`'s extension asks for, in which the asset is named after its stem.
pub fn by_extension(asset: &Asset, path: &Path) -> Result<Vec<u8>, Cause> {
    let name = Name::from_stem(path);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let unencodable = |error| format!("cannot make the PNG: {error}");
    let raster = |picture: &Picture| match extension.as_str() {
        "png" => raster::png(picture).map_err(unencodable),
        "pbm" => Ok(raster::pbm(picture)),
        _ => Err("save an image as .rs, .h, .bin, .pbm or .png".into()),
    };
    match (extension.as_str(), &asset.content) {
        ("bin", _) => Ok(asset.bytes.clone()),
        ("rs", _) => Ok(rust::standalone(&name, asset).into()),
        ("h", _) => Ok(c::header(&Name::for_c(path), asset).into()),
        ("bdf", Content::Font(font, _)) => Ok(bdf::write(&name, font).into()),
        ("png", Content::Font(font, layout)) => specimen::png(font, *layout).map_err(unencodable),
        (_, Content::Font(..)) => Err("save a font as .rs, .h, .bin, .bdf or .png".into()),
        (_, Content::Text(..)) => Err("save a text as .rs, .h or .bin".into()),
        (_, Content::Image(picture, _) | Content::Label(Label { picture, .. }, _)) => {
            raster(picture)
        }
        (_, Content::Animation(frames, _)) => raster(&Frame::stack(frames, 1)),
    }
}

//! Models by name.

use core::fmt;
use core::str::FromStr;
use std::string::String;

use embedded_graphics::geometry::Size;

use super::{ChipSelect, Geometry, Model};

/// The text names no [`Model`] or [`ChipSelect`]. Its message lists what would.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(pub(super) String);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for ParseError {}

impl FromStr for Model {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        named(&name.to_ascii_lowercase()).ok_or_else(|| {
            ParseError(std::format!(
                "no module is called {name:?}: use el-12864a, gdm12864a, nhd-12864ez, hy-1602h or \
                 ks0074, or a controller and a size: ks0108-128x64 (64 to 256 wide), st7920-128x64, \
                 st7920-192x32 (up to 256 wide), hd44780-20x4 (up to 40x4), hd44780-16x1-split, \
                 ks0073-20x4 (up to 80 characters in 1, 2 or 4 rows)"
            ))
        })
    }
}

fn named(name: &str) -> Option<Model> {
    match name {
        "el-12864a" => Some(Model::el_12864a()),
        "gdm12864a" => Some(Model::gdm12864a()),
        "nhd-12864ez" => Some(Model::nhd_12864ez()),
        "hy-1602h" => Some(Model::hy_1602h()),
        "ks0073" | "ks0074" => Some(Model::ks0074()),
        "hd44780-16x1-split" => Some(Model::hd44780(Geometry::split_row(16))),
        _ => generic(name),
    }
}

fn generic(name: &str) -> Option<Model> {
    let (controller, size) = name.split_once('-')?;
    let (width, height) = size.split_once('x')?;
    match (controller, width.parse().ok()?, height.parse().ok()?) {
        ("ks0108", 64, 64) => ChipSelect::parse("X").map(Model::ks0108),
        ("ks0108", 128, 64) => Some(Model::ks0108(ChipSelect::TWO_ACTIVE_HIGH)),
        ("ks0108", 192, 64) => Some(Model::ks0108(ChipSelect::THREE_ACTIVE_HIGH)),
        ("ks0108", 256, 64) => Some(Model::ks0108(ChipSelect::FOUR_ON_TWO_LINES)),
        ("st7920", width, height) => Model::checked_st7920(Size::new(width, height)),
        ("hd44780", columns, rows) => Geometry::standard(columns, rows).map(Model::hd44780),
        ("ks0073" | "ks0074", columns, rows) => Model::checked_ks0073(columns, rows),
        _ => None,
    }
}

//! Models by name.

use core::str::FromStr;

use embedded_graphics::geometry::Size;

use super::{ChipSelect, Geometry, Model, ParseError};

impl FromStr for Model {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        named(&name.to_ascii_lowercase()).ok_or_else(|| {
            ParseError(std::format!(
                "no module is called {name:?}: use el-12864a, gdm12864a, nhd-12864ez, hy-1602h, \
                 ks0074 or grove-rgb, or a controller and a size: ks0108-128x64 (64 to 256 wide), \
                 st7920-128x64, st7920-192x32 (up to 256 wide), hd44780-20x4 (up to 40x4), \
                 hd44780-16x1-split, ks0073-20x4 (up to 80 characters in 1, 2 or 4 rows), \
                 aip31068-16x2, st7032-8x2"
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
        "ks0073" => Some(Model::ks0073(20, 4)),
        "ks0074" => Some(Model::ks0074()),
        "grove-rgb" => Some(Model::grove_rgb()),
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
        ("ks0073", columns, rows) => Model::checked_ks0073(columns, rows),
        ("ks0074", columns, rows) => {
            Model::checked_ks0073(columns, rows).map(|model| Model { rom: None, ..model })
        }
        ("aip31068", columns, rows) => on_one_chip(columns, rows).map(Model::aip31068),
        ("st7032", columns, rows) => on_one_chip(columns, rows).map(Model::st7032),
        _ => None,
    }
}

fn on_one_chip(columns: u32, rows: u32) -> Option<Geometry> {
    Geometry::standard(columns, rows).filter(|geometry| geometry.chips() == 1)
}

//! One menu in English, Arabic and Hindi, on an emulated EL-12864A.
//!
//! `cargo run --example languages` writes a picture of each into target/preview/.
//!
//! The labels are converted here as the program starts. A firmware passes the same sources to
//! `Assets::label` in its build.rs, and keeps only `Menu` and `draw`.

use std::error::Error;
use std::path::Path;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use monolcd::assets::{FontSource, LabelSource};
use monolcd::emulator::{Emulator, Model};
use monolcd::preview::Picture;
use monolcd::{Frame, GraphicLcd, Label, Page, TextDirection, modules};

const LANGUAGES: [(&str, [&str; 4]); 3] = [
    ("en", ["Settings", "Language", "Brightness 75%", "Alarm 07:30"]),
    ("ar", ["الإعدادات", "اللغة", "السطوع 75%", "المنبه 07:30"]),
    ("hi", ["सेटिंग्स", "भाषा", "चमक 75%", "अलार्म 07:30"]),
];
const ROW_HEIGHT: i32 = 16;

/// A title and three items.
type Menu<'a> = [Label<'a>; 4];

fn draw(frame: &mut Frame<Page>, menu: &Menu, selected: i32) {
    let Ok(()) = frame.clear(BinaryColor::Off);
    for (row, label) in (0..).zip(menu) {
        let indent = if row == 0 { 1 } else { 6 };
        let x = match label.direction() {
            TextDirection::LeftToRight => indent,
            TextDirection::RightToLeft => 127 - indent,
        };
        let Ok(()) = label.at(Point::new(x, row * ROW_HEIGHT + 11)).draw(frame);
    }
    frame.horizontal_line(Point::new(0, ROW_HEIGHT - 1), 128, BinaryColor::On);
    let top = (1 + selected) * ROW_HEIGHT;
    frame.invert(&Rectangle::new(Point::new(0, top), Size::new(128, ROW_HEIGHT as u32)));
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let font = FontSource::new(root.join("fonts/DejaVuSans.ttf"))
        .size(12)
        .separate_letters()
        .fallback(FontSource::new(root.join("examples/languages/NotoSansArabic.ttf")))
        .fallback(FontSource::new(root.join("examples/languages/NotoSansDevanagari.ttf")));

    let panel = Emulator::new(Model::el_12864a());
    let mut lcd = GraphicLcd::new(modules::EL_12864A, panel.ks0108_pins(), panel.delay());
    lcd.init()?;

    let folder = root.join("target/preview");
    std::fs::create_dir_all(&folder)?;
    for (language, texts) in LANGUAGES {
        let convert = |text| LabelSource::new(font.clone(), text).language(language).convert();
        let tables = texts.into_iter().map(convert).collect::<Result<Vec<_>, _>>()?;
        let label = |row: usize| Label::from_table(tables[row].bytes());
        draw(lcd.frame_mut(), &[label(0)?, label(1)?, label(2)?, label(3)?], 1);
        lcd.flush()?;

        let path = folder.join(format!("languages-{language}.png"));
        Picture::new(panel.glass()).save(&path)?;
        println!("{}", path.display());
    }
    Ok(())
}

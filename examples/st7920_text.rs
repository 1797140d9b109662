//! The ST7920's own text, Chinese and half-width, over graphics.

use std::fmt::Write;

use embedded_graphics::{
    pixelcolor::BinaryColor::On,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
};
use monolcd::{
    GraphicLcd, RomText,
    assets::Rom,
    emulator::{Emulator, Model},
    modules,
    preview::{Picture, Theme},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Firmware does this in its build.rs, with `Assets::text`.
    let encode = |text| Rom::Big5.convert(text);
    let (title, room, fan) = (encode("溫度控制")?, encode("室溫")?, encode("風扇")?);

    let panel = Emulator::new(Model::nhd_12864ez());
    let module = modules::NHD_12864EZ.with_text(&[]);
    let mut lcd = GraphicLcd::new(module, panel.st7920_spi(), panel.delay());
    let text = lcd.text_mut();
    for (label, value) in [(title, "18:42"), (room, "21.5 C ▲"), (fan, "")] {
        text.write_rom(&RomText::from_table(label.bytes())?);
        writeln!(text, "  {value}")?;
    }
    write!(text, "◄ Back    Next ►")?;

    lcd.frame_mut().invert(&Rectangle::new(Point::zero(), Size::new(128, 16)));
    let gauge = Rectangle::new(Point::new(48, 36), Size::new(78, 9));
    gauge.into_styled(PrimitiveStyle::with_stroke(On, 1)).draw(&mut lcd)?;
    lcd.fill_solid(&Rectangle::new(Point::new(50, 38), Size::new(52, 5)), On)?;
    lcd.flush()?;

    let picture = Picture::new(panel.glass()).with_theme(Theme::BLUE).with_scale(4);
    std::fs::create_dir_all("target/preview")?;
    picture.save("target/preview/st7920-text.png")?;
    Ok(picture.print()?)
}

//! Text or an image through the KS0108 and ST7920 drivers.

use std::collections::BTreeSet;

use embedded_graphics::image::Image;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::renderer::TextRenderer;
use embedded_graphics::text::{Baseline, Text};
use monolcd::emulator::{Emulator, Family};
use monolcd::ks0108::ChipSelect;
use monolcd::{Font, FontStyle, Frame, GraphicLcd, GraphicModule, Page, Row, fonts, modules};

use super::{Content, Result, overflow, wrap};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum FontName {
    #[default]
    #[value(name = "6x10")]
    Fixed6x10,
    #[value(name = "8x16")]
    Fixed8x16,
    SansSmall,
    #[value(name = "sans-16")]
    Sans16,
    #[value(name = "digits-24")]
    Digits24,
}

impl FontName {
    /// A font draws the same on a frame of either layout.
    fn font(self) -> &'static Font<'static> {
        match self {
            Self::Fixed6x10 => &fonts::page::FONT_6X10,
            Self::Fixed8x16 => &fonts::page::FONT_8X16,
            Self::SansSmall => &fonts::page::SANS_SMALL,
            Self::Sans16 => &fonts::page::SANS_16,
            Self::Digits24 => &fonts::page::DIGITS_24,
        }
    }
}

/// Returns warnings.
pub(super) fn show(
    emulator: &Emulator,
    content: &Content<'_>,
    font: FontName,
) -> Result<Vec<String>> {
    let model = emulator.model();
    // Each panel size is a type of its own.
    macro_rules! drive {
        ($module:expr, $bus:ident) => {{
            let mut lcd = GraphicLcd::new($module, emulator.$bus(), emulator.delay());
            lcd.init()?;
            let Ok(warnings) = draw(&mut lcd, model.size(), content, font.font());
            lcd.flush()?;
            Ok(warnings)
        }};
    }
    type Pages<const W: usize, const N: usize> =
        GraphicModule<monolcd::ks0108::Ks0108, Frame<Page, W, 64, N>>;
    match (model.family(), model.size().width, model.size().height) {
        (Family::Ks0108, 64, _) => {
            drive!(Pages::<64, 512>::ks0108(ChipSelect::new([[true.into()]])), ks0108_pins)
        }
        (Family::Ks0108, 128, _) => drive!(modules::EL_12864A, ks0108_pins),
        (Family::Ks0108, 192, _) => {
            drive!(Pages::<192, 1536>::ks0108(ChipSelect::THREE_ACTIVE_HIGH), ks0108_pins)
        }
        (Family::Ks0108, ..) => {
            drive!(Pages::<256, 2048>::ks0108(ChipSelect::FOUR_ON_TWO_LINES), ks0108_pins)
        }
        (_, _, 64) => drive!(modules::NHD_12864EZ, st7920_spi),
        // A narrower panel shows the left part of the same rows.
        _ => drive!(GraphicModule::<_, Frame<Row, 256, 32, 1024>>::st7920(), st7920_spi),
    }
}

fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    size: Size,
    content: &Content<'_>,
    font: &Font<'_>,
) -> std::result::Result<Vec<String>, D::Error> {
    let text = match content {
        Content::Image(bitmap, _) => {
            return Image::new(bitmap, Point::zero()).draw(target).map(|()| Vec::new());
        }
        Content::Text(text) => text,
    };
    let style = FontStyle::new(font, BinaryColor::On);
    let width = |row: &str| style.measure_string(row, Point::zero(), Baseline::Top).next_position.x;
    let rows = wrap::rows(text, |row| width(row) <= size.width as i32);
    for (row, top) in rows.iter().zip((0..size.height as i32).step_by(style.line_height() as usize))
    {
        Text::with_baseline(row, Point::new(0, top), style, Baseline::Top).draw(target)?;
    }

    let missing: BTreeSet<_> = text.chars().filter(|&c| c != '\n' && !font.contains(c)).collect();
    let missing =
        (!missing.is_empty()).then(|| format!("the font lacks {:?}", String::from_iter(missing)));
    Ok(missing
        .into_iter()
        .chain(overflow(rows.len(), (size.height / style.line_height()) as usize))
        .collect())
}

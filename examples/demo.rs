//! Draws a screen on each module, through its real driver and its emulator.
//!
//! The pictures go to `target/preview/NAME.png`, and one is shown in the terminal.

use std::{convert::Infallible, error::Error, fmt::Write, path::Path};

use embedded_graphics::{
    image::Image,
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::{
        Arc, Circle, Line, Polyline, PrimitiveStyle, Rectangle, RoundedRectangle, Triangle,
    },
    text::{Alignment, Text},
};
use monolcd::{
    Bitmap, Cell, CellFont, CharacterLcd, Font, FontStyle, GraphicLcd, TextBuffer,
    emulator::{Emulator, Model},
    fonts::{cgram, page, row},
    modules,
    preview::{Picture, Theme},
};

const STROKE: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_stroke(On, 1);
const FILL: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(On);

/// Converted from TTF and BMP files by build.rs, once for each controller's byte order.
struct Assets {
    small: &'static Font<'static>,
    large: &'static Font<'static>,
    digits: &'static Font<'static>,
    logo: &'static Bitmap<'static>,
}

const PAGE: Assets = Assets {
    small: &page::SANS_SMALL,
    large: &page::SANS_16,
    digits: &page::DIGITS_24,
    logo: &page::LOGO,
};
const ROW: Assets = Assets {
    small: &row::SANS_SMALL,
    large: &row::SANS_16,
    digits: &row::DIGITS_24,
    logo: &row::LOGO,
};
static CELL_FONTS: &[&CellFont] = &[&cgram::LOGO, &cgram::FONT_5X8];

trait Screen: DrawTarget<Color = BinaryColor, Error = Infallible> {}
impl<D: DrawTarget<Color = BinaryColor, Error = Infallible>> Screen for D {}

fn main() -> Result<(), Box<dyn Error>> {
    let panel = Emulator::new(Model::el_12864a());
    let mut lcd = GraphicLcd::new(modules::EL_12864A, panel.ks0108_pins(), panel.delay());
    lcd.init()?;
    thermostat(&mut lcd, &PAGE)?;
    lcd.flush()?;
    save("el-12864a", &panel, Theme::YELLOW_GREEN)?;
    Picture::new(panel.glass()).print()?;

    let panel = Emulator::new(Model::gdm12864a());
    let mut lcd = GraphicLcd::new(modules::GDM12864A, panel.ks0108_pins(), panel.delay());
    lcd.init()?;
    gauge(&mut lcd, &PAGE)?;
    lcd.flush()?;
    save("gdm12864a", &panel, Theme::WHITE)?;

    let panel = Emulator::new(Model::nhd_12864ez());
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, panel.st7920_spi(), panel.delay());
    lcd.init()?;
    splash(&mut lcd, &ROW)?;
    lcd.flush()?;
    save("nhd-12864ez", &panel, Theme::BLUE)?;

    let panel = Emulator::new(Model::hy_1602h());
    let module = modules::HY_1602H.with_fonts(CELL_FONTS);
    let mut lcd = CharacterLcd::drawable(module, panel.hd44780_pins(panel.data4()), panel.delay());
    lcd.init()?;
    write!(lcd, "\u{E000}\u{E001}\u{E002} monolcd\n\u{E003}\u{E004}\u{E005} 25°C Grüße")?;
    for (x, height) in (75..).step_by(2).zip([2, 5, 8]) {
        Line::new(Point::new(x, 7), Point::new(x, 8 - height))
            .into_styled(STROKE)
            .draw(&mut lcd)?;
    }
    lcd.flush()?;
    save("hy-1602h", &panel, Theme::YELLOW_GREEN)?;

    let panel = Emulator::new(Model::ks0074());
    let module = modules::KS0074.with_fonts(CELL_FONTS);
    let mut lcd = CharacterLcd::drawable(module, panel.hd44780_pins(panel.data8()), panel.delay());
    lcd.init()?;
    write!(lcd, "\u{E000}\u{E001}\u{E002} monolcd\n\u{E003}\u{E004}\u{E005} KS0074, 4 lines")?;
    lcd.set_position(Cell { column: 0, row: 2 });
    write!(lcd, "Heating to 21.5°C\n60%")?;
    Rectangle::new(Point::new(20, 25), Size::new(50, 5)).into_styled(FILL).draw(&mut lcd)?;
    lcd.flush()?;
    save("ks0074", &panel, Theme::AMBER)?;
    Ok(())
}

fn save(name: &str, panel: &Emulator, theme: Theme) -> Result<(), Box<dyn Error>> {
    panel.assert_no_violations();
    let path = Path::new("target/preview").join(name).with_extension("png");
    std::fs::create_dir_all("target/preview")?;
    Picture::new(panel.glass()).with_theme(theme).save(&path)?;
    println!("wrote {}", path.display());
    Ok(())
}

fn title_bar(
    screen: &mut impl Screen,
    assets: &Assets,
    left: &str,
    right: &str,
) -> Result<(), Infallible> {
    let bar = Rectangle::new(Point::zero(), Size::new(128, 13));
    RoundedRectangle::with_equal_corners(bar, Size::new(3, 3)).into_styled(FILL).draw(screen)?;
    let style = FontStyle::new(assets.small, Off);
    Text::new(left, Point::new(3, 9), style).draw(screen)?;
    Text::with_alignment(right, Point::new(124, 9), style, Alignment::Right).draw(screen).map(drop)
}

fn thermostat(screen: &mut impl Screen, assets: &Assets) -> Result<(), Infallible> {
    title_bar(screen, assets, "Living room", "18:42")?;
    Image::new(assets.logo, Point::new(2, 15)).draw(screen)?;
    let temperature = TextBuffer::<8>::format(format_args!("{:.1}°", 21.5));
    let digits = FontStyle::new(assets.digits, On);
    Text::with_alignment(&temperature, Point::new(126, 39), digits, Alignment::Right)
        .draw(screen)?;

    let history = [9, 8, 9, 7, 4, 5, 3, 4, 6, 3, 1, 2, 0];
    let points: Vec<_> = (0..).zip(history).map(|(i, y)| Point::new(2 + 5 * i, 51 + y)).collect();
    Polyline::new(&points).into_styled(STROKE).draw(screen)?;
    Line::new(Point::new(2, 63), Point::new(62, 63)).into_styled(STROKE).draw(screen)?;
    Triangle::new(Point::new(72, 60), Point::new(80, 60), Point::new(76, 53))
        .into_styled(FILL)
        .draw(screen)?;
    Text::new("Heating", Point::new(85, 60), FontStyle::new(assets.small, On))
        .draw(screen)
        .map(drop)
}

fn gauge(screen: &mut impl Screen, assets: &Assets) -> Result<(), Infallible> {
    title_bar(screen, assets, "Pressure", "Давление")?;
    let hub = Point::new(33, 46);
    let rim = PrimitiveStyle::with_stroke(On, 2);
    Arc::with_center(hub, 59, 150.0.deg(), 240.0.deg()).into_styled(rim).draw(screen)?;
    let on_dial = |degrees: f32, radius: f32| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        hub + Point::new((cos * radius).round() as i32, (sin * radius).round() as i32)
    };
    for angle in (150..=390).step_by(30).map(|degrees| degrees as f32) {
        Line::new(on_dial(angle, 24.0), on_dial(angle, 28.0)).into_styled(STROKE).draw(screen)?;
    }
    Line::new(hub, on_dial(312.0, 21.0)).into_styled(rim).draw(screen)?;
    Circle::with_center(hub, 7).into_styled(FILL).draw(screen)?;
    Image::new(assets.logo, Point::new(81, 14)).draw(screen)?;
    let large = FontStyle::new(assets.large, On);
    Text::with_alignment("2.7 bar", Point::new(97, 61), large, Alignment::Center)
        .draw(screen)
        .map(drop)
}

fn splash(screen: &mut impl Screen, assets: &Assets) -> Result<(), Infallible> {
    let border = RoundedRectangle::with_equal_corners(screen.bounding_box(), Size::new(6, 6));
    border.into_styled(STROKE).draw(screen)?;
    Image::new(assets.logo, Point::new(7, 5)).draw(screen)?;
    let small = FontStyle::new(assets.small, On);
    Text::new("monolcd", Point::new(47, 20), FontStyle::new(assets.large, On)).draw(screen)?;
    Text::new("no_std Rust", Point::new(48, 33), small).draw(screen)?;
    Text::with_alignment("Grüße · Привет · Γειά", Point::new(64, 48), small, Alignment::Center)
        .draw(screen)?;
    Rectangle::new(Point::new(8, 54), Size::new(112, 6)).into_styled(STROKE).draw(screen)?;
    Rectangle::new(Point::new(10, 56), Size::new(78, 2)).into_styled(FILL).draw(screen)
}

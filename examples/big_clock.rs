//! Clock digits two rows high, drawn as seven segments on a 16x2 panel.
//!
//! Each digit is three cells wide and its uprights fill a cell's width, so that all ten digits
//! share a handful of tiles. The driver finds them; the example only draws rectangles.

use core::{convert::Infallible, fmt::Write};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use monolcd::{
    Cell, CharacterLcd,
    emulator::{Emulator, Model},
    modules,
    preview::{Picture, Theme},
};

/// The left, top, width and height of segments a to g.
const SEGMENTS: [(i32, i32, u32, u32); 7] = [
    (0, 0, 15, 2),
    (10, 0, 5, 8),
    (10, 8, 5, 8),
    (0, 14, 15, 2),
    (0, 8, 5, 8),
    (0, 0, 5, 8),
    (0, 6, 15, 2),
];
/// The segments of each digit, a in bit 0.
const DIGITS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

fn draw_time(
    target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    hours: usize,
    minutes: usize,
) -> Result<(), Infallible> {
    target.clear(BinaryColor::Off)?;
    for (left, digit) in [(0, hours / 10), (20, hours % 10), (40, minutes / 10), (60, minutes % 10)]
    {
        for (segment, (x, y, width, height)) in SEGMENTS.into_iter().enumerate() {
            if DIGITS[digit] >> segment & 1 != 0 {
                let area = Rectangle::new(Point::new(left + x, y), Size::new(width, height));
                target.fill_solid(&area, BinaryColor::On)?;
            }
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let panel = Emulator::new(Model::hy_1602h());
    let bus = panel.hd44780_pins(panel.data4());
    let mut lcd = CharacterLcd::drawable(modules::HY_1602H, bus, panel.delay());

    for row in 0..2 {
        lcd.set_position(Cell { column: 7, row });
        lcd.write_char('·')?;
    }
    // A flush would fail if any minute on the way needed more than eight tiles.
    for minute in 0..=20 * 60 + 45 {
        draw_time(&mut lcd, minute / 60, minute % 60)?;
        lcd.flush()?;
    }

    let picture = Picture::new(panel.glass()).with_theme(Theme::BLUE);
    std::fs::create_dir_all("target/preview")?;
    picture.save("target/preview/big-clock.png")?;
    Ok(picture.print()?)
}

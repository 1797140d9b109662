//! A bar that moves dot by dot, and a sparkline, drawn beside text on a 16x2 panel.
//!
//! The bar needs at most one CGRAM slot, because full and empty cells are in the ROM. That leaves
//! seven for the sparkline.

use core::fmt::Write;

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
};
use monolcd::{
    CharacterLcd,
    emulator::{Emulator, Model},
    modules,
    preview::Picture,
};

const SPARKLINE_DOTS: usize = 7 * 5;
const LIT: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(BinaryColor::On);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let panel = Emulator::new(Model::hy_1602h());
    let bus = panel.hd44780_pins(panel.data4());
    let mut lcd = CharacterLcd::drawable(modules::HY_1602H, bus, panel.delay());
    let width = lcd.size().width;

    let mut history = [0; SPARKLINE_DOTS];
    for tick in 0..62_u8 {
        let time = f32::from(tick);
        let percent = (52.0 + 32.0 * (time / 3.2).sin() + 14.0 * (time / 1.3).cos()) as u32;
        history.rotate_left(1);
        history[SPARKLINE_DOTS - 1] = percent;

        lcd.clear_text();
        lcd.clear(BinaryColor::Off)?;
        write!(lcd, "CPU {percent:3}%")?;
        for (x, sample) in (width as i32 - SPARKLINE_DOTS as i32..).zip(history) {
            let height = (sample * 7).div_ceil(100);
            let top = Point::new(x, 7 - height as i32);
            Rectangle::new(top, Size::new(1, height)).into_styled(LIT).draw(&mut lcd)?;
        }
        let bar = Size::new(percent * width / 100, 8);
        Rectangle::new(Point::new(0, 8), bar).into_styled(LIT).draw(&mut lcd)?;
        lcd.flush()?;
    }

    let picture = Picture::new(panel.glass());
    std::fs::create_dir_all("target/preview")?;
    picture.save("target/preview/bar-graph.png")?;
    Ok(picture.print()?)
}

//! The pixel checks: every kernel at many offsets and edges. `expected/medley.js` draws the same.

use core::hint::black_box;

use embedded_graphics::{
    image::{Image, ImageRaw},
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::Rectangle,
    text::Text,
};
use embedded_hal::delay::DelayNs;
use monolcd::{
    Bitmap, BlitMode, Font, FontStyle, Frame, GraphicController, GraphicLcd, Layout, Rotation, Row,
    bus::Bus,
    fonts::{page, row},
    memory::Unshadowed,
};

use crate::{Delay, halt, make_outputs};

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

const STEPS: u8 = 30;

/// Shows the steps of `draw` in each rotation, with a pause after each picture.
pub fn show<C: GraphicController, L: Layout>(
    lcd: &mut GraphicLcd<C, impl Bus<C::Family>, Delay, Unshadowed<Frame<L>>>,
    draw: fn(&mut Frame<L>, u8, Point),
) -> ! {
    make_outputs();
    for rotation in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270] {
        lcd.set_rotation(rotation);
        let Ok(()) = lcd.clear(Off);
        let size = lcd.size();
        let place = |at: u16, length: u32| i32::from(at % (length as u16 + 15)) - 14;
        for step in 0..STEPS {
            let (x, y) = (u16::from(step) * 37, u16::from(step) * 23);
            let at = Point::new(place(x, size.width), place(y, size.height));
            draw(lcd.frame_mut(), black_box(step), at);
        }
        let _ = lcd.flush();
        Delay.delay_ms(20);
    }
    halt()
}

pub fn text<L: Layout>(frame: &mut Frame<L>, step: u8, at: Point) {
    let color = BinaryColor::from(!step.is_multiple_of(4));
    let (font, text): (&Font<'_>, _) = match step % 5 {
        0 | 1 => (&page::FONT_6X10_ASCII, "Ag 21"),
        2 => (&row::FONT_6X10_ASCII, "Ag 21"),
        3 => (&DIGITS_PAGE, "21.5°C"),
        _ => (&DIGITS_ROW, "21.5°C"),
    };
    let style = FontStyle::new(font, color);
    let style = if step.is_multiple_of(5) { style.with_background(color.invert()) } else { style };
    let Ok(_) = Text::new(text, at, style).draw(frame);
}

pub fn images<L: Layout>(frame: &mut Frame<L>, step: u8, at: Point) {
    const DOTS: [u8; 6] = [0xF0, 0x80, 0x3C, 0x40, 0x0F, 0xC0];
    const MASK: [u8; 6] = [0xFC, 0xC0, 0x7E, 0x40, 0x3F, 0x80];
    let area = &Rectangle::new(at, Size::new(21, 11));
    let icon = if step.is_multiple_of(2) { &ICON_PAGE } else { &ICON_ROW };
    let Ok(sprite) = Bitmap::new::<Row>(Size::new(10, 3), &DOTS) else { return };
    let Ok(sprite) = sprite.with_mask(&MASK) else { return };
    match step % 7 {
        0 => frame.blit(icon, at, BlitMode::Copy),
        1 => frame.blit(icon, at, BlitMode::Xor),
        2 => frame.invert(area),
        3 => frame.blit(&sprite, at, BlitMode::Copy),
        4 => _ = Image::new(&ImageRaw::<BinaryColor>::new(&DOTS, 10), at).draw(frame),
        5 => _ = frame.fill_solid(area, On),
        _ => frame.scroll(area, Point::new(3, -2), On),
    }
}

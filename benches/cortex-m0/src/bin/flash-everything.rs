//! Calls the device code with inputs that the optimiser cannot see. It is never run: that it
//! links no panic shows that no input can cause one.

#![no_std]
#![no_main]

#[allow(dead_code)] // embedded-graphics' own drawables are not under test.
#[path = "../minimal.rs"]
mod minimal;

use core::{fmt::Write, hint::black_box};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::renderer::TextRenderer};
use minimal::null::{self, Null};
use monolcd::{
    Bitmap, CharacterLcd, Font, FontStyle, Frame, GraphicLcd, Layout, Page, Row, modules,
};

/// Stands for any value at all.
fn any<T>() -> T {
    loop {
        if let Some(value) = black_box(None) {
            return value;
        }
    }
}

#[inline(never)]
fn draw<L: Layout, const W: usize, const H: usize>(frame: &mut Frame<L, W, H>) {
    frame.set_rotation(any());
    frame.set_mirror(any());
    frame.blit(any(), any(), any());
    frame.scroll(any(), any(), any());
    frame.invert(any());
    let Ok(()) = frame.clear(any());
    let Ok(()) = frame.fill_solid(any(), any());
    let Ok(()) = frame.fill_contiguous(any(), core::iter::from_fn(any::<Option<BinaryColor>>));
    let Ok(()) = any::<Bitmap>().draw_sub_image(frame, any());
    let Ok(_) = any::<FontStyle>().draw_string(any(), any(), any(), frame);
    black_box((frame.pixel(any()), frame.bytes().last()));
}

macro_rules! drive {
    ($lcd:expr, $instruction:ty) => {{
        let lcd = black_box($lcd);
        black_box(&(lcd.init(), lcd.flush(), lcd.flush_for(any()), lcd.recover()));
        black_box(&lcd.send(any::<$instruction>()));
    }};
}

#[cortex_m_rt::entry]
fn main() -> ! {
    black_box(&(Font::from_table(any()), Bitmap::from_table(any())));
    black_box(any::<FontStyle>().measure_string(any(), any(), any()));
    draw::<Page, 128, 64>(any());
    draw::<Row, 128, 64>(any());
    draw::<Row, 95, 17>(any());

    let lcd = &mut GraphicLcd::new(modules::EL_12864A, null::page_bus(), Null);
    drive!(&mut *lcd, monolcd::ks0108::Instruction);

    let lcd = &mut GraphicLcd::without_shadow(
        modules::NHD_12864EZ.with_text(any()),
        null::row_bus(),
        Null,
    );
    drive!(&mut *lcd, monolcd::st7920::Instruction);
    lcd.text_mut().write_rom(any());
    black_box(&(lcd.text_mut().write_str(any()), lcd.flush_region(any())));

    let lcd = &mut GraphicLcd::in_strips(modules::NHD_12864EZ, null::row_bus(), Null);
    black_box(&black_box(lcd).flush_with(|strip| strip.fill_solid(any(), any())));

    let lcd =
        &mut CharacterLcd::drawable_with_gaps(modules::HD44780_20X4, null::character_bus(), Null);
    drive!(&mut *lcd, monolcd::hd44780::Instruction);
    black_box(&(lcd.write_str(any()), lcd.replaced()));

    let lcd = &mut CharacterLcd::new(modules::KS0074, null::character_bus(), Null);
    drive!(&mut *lcd, monolcd::ks0073::Instruction);
    minimal::halt()
}

//! What generic code, and code that reports errors, can rely on.

use std::{convert::Infallible, fmt::Write};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use monolcd::{
    AsyncFlush, Error, Flush, GraphicLcd, TestImage,
    bus::{ClockRate, NoPin, OnError},
    emulator::{self, Emulator, Frequency, Model},
    modules, st7920,
};

#[test]
fn one_bound_flushes_any_display() {
    fn show<L>(lcd: &mut L) -> Result<(), Error>
    where
        L: Flush + AsyncFlush + DrawTarget<Color = BinaryColor, Error = Infallible>,
    {
        lcd.clear(BinaryColor::On)?;
        lcd.flush()?;
        lcd.clear(BinaryColor::Off)?;
        TestImage.draw(lcd)?;
        pollster::block_on(lcd.flush_async())
    }
    let [left, right] = [Model::el_12864a(), Model::nhd_12864ez()].map(Emulator::new);
    show(&mut GraphicLcd::without_shadow(modules::EL_12864A, left.ks0108_pins(), left.delay()))
        .unwrap();
    let mut lcd: st7920::Lcd<_, emulator::Delay> =
        GraphicLcd::new(modules::NHD_12864EZ, right.st7920_spi(), right.delay());
    show(&mut lcd).unwrap();
    [left, right]
        .iter()
        .for_each(|panel| panel.glass().assert_shows(|glass| TestImage.draw(glass)));
}

#[test]
fn write_and_flush_share_a_question_mark() -> Result<(), Error> {
    let panel = Emulator::new(Model::nhd_12864ez());
    let mut lcd =
        GraphicLcd::new(modules::NHD_12864EZ.with_text(&[]), panel.st7920_spi(), panel.delay());
    write!(lcd.text_mut(), "{} ", 21)?;
    ufmt::uwrite!(lcd.text_mut(), "{}", 22_u8)?;
    lcd.flush()?;
    panel.glass().assert_text(&["21 22", "", "", ""]);
    Ok(())
}

#[test]
fn the_hals_own_error_is_reported() {
    let (panel, mut seen) = (Emulator::new(Model::nhd_12864ez()), Vec::new());
    let spi =
        OnError::new(panel.spi(Frequency::khz(1_000)), |error| seen.push(format!("{error:?}")));
    let bus = st7920::Spi { spi, clock: ClockRate::khz(1_000), cs: NoPin, reset: NoPin };
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, bus, panel.delay());
    let Ok(()) = TestImage.draw(&mut lcd);
    lcd.init().unwrap();
    panel.fail_after(0);
    assert!(matches!(lcd.flush(), Err(Error::Spi(_))));
    panel.fail_after(0);
    assert!(matches!(pollster::block_on(lcd.flush_async()), Err(Error::Spi(_))));
    lcd.flush().unwrap();
    panel.glass().assert_shows(|glass| TestImage.draw(glass));
    assert_eq!(seen.len(), 2);
}

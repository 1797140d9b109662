//! Text or an image through the character driver.

use std::fmt::Write;

use embedded_graphics::image::Image;
use embedded_graphics::prelude::*;
use monolcd::bus::{Bus, ClockRate};
use monolcd::emulator::{Emulator, Family, Geometry, Interface, Model, Rom};
use monolcd::{
    CharacterController, CharacterLcd, CharacterModule, Error, Overflow, StandardSize, hd44780,
    modules,
};

use super::{Content, Result, overflow, usage};

const SIZES: &str = "preview has a driver for an HD44780 of 8, 16, 20 or 40 by 1; 8, 12, 16, 20, 24 \
                     or 40 by 2; and 12, 16, 20 or 40 by 4; for a KS0073 of 16, 20 or 24 by 2, and \
                     12, 16 or 20 by 4; and for an AiP31068 or ST7032 of 8 or 16 by 2";

/// Returns warnings.
pub(super) fn show(
    emulator: &Emulator,
    content: &Content<'_>,
    when_full: Overflow,
) -> Result<Vec<String>> {
    let model = emulator.model();
    let is = |other: Model| {
        model.family() == other.family()
            && model == model.rom().into_iter().fold(other, Model::with_rom)
    };
    let job = Job { emulator, content, when_full };
    let (columns, rows) = (model.size().width / 5, model.size().height / 8);
    if model.interface() == Interface::I2c {
        let bus = emulator.hd44780_native_i2c();
        return match (columns, rows) {
            _ if is(Model::grove_rgb()) => {
                let bus = hd44780::GroveRgb::new(bus.release(), ClockRate::khz(100));
                job.run(modules::AIP31068_16X2, bus)
            }
            _ if is(Model::st7032(Geometry::new(8, 2))) => job.run(modules::ST7032_8X2, bus),
            _ if is(Model::st7032(Geometry::new(16, 2))) => job.run(modules::ST7032_16X2, bus),
            (8, 2) => job.run(modules::HD44780_8X2.with_timing(hd44780::Timing::KS0073), bus),
            (16, 2) => job.run(modules::AIP31068_16X2, bus),
            _ => Err(usage(SIZES)),
        };
    }
    let is_split = is(Model::hd44780(Geometry::split_row(16)));
    let bus = emulator.hd44780_pins(emulator.data4());
    // Each panel size is a type of its own.
    match (model.family(), columns, rows) {
        (Family::Hd44780, 16, 1) if is_split => job.run(modules::HD44780_16X1_SPLIT, bus),
        (Family::Hd44780, 8, 1) => job.run(modules::HD44780_8X1, bus),
        (Family::Hd44780, 16, 1) => job.run(modules::HD44780_16X1, bus),
        (Family::Hd44780, 20, 1) => job.run(CharacterModule::<_, 20, 1>::hd44780(), bus),
        (Family::Hd44780, 40, 1) => job.run(CharacterModule::<_, 40, 1>::hd44780(), bus),
        (Family::Hd44780, 8, 2) => job.run(modules::HD44780_8X2, bus),
        (Family::Hd44780, 12, 2) => job.run(CharacterModule::<_, 12, 2>::hd44780(), bus),
        (Family::Hd44780, 16, 2) => job.run(modules::HY_1602H, bus),
        (Family::Hd44780, 20, 2) => job.run(modules::HD44780_20X2, bus),
        (Family::Hd44780, 24, 2) => job.run(modules::HD44780_24X2, bus),
        (Family::Hd44780, 40, 2) => job.run(modules::HD44780_40X2, bus),
        (Family::Hd44780, 12, 4) => job.run(CharacterModule::<_, 12, 4>::hd44780(), bus),
        (Family::Hd44780, 16, 4) => job.run(modules::HD44780_16X4, bus),
        (Family::Hd44780, 20, 4) => job.run(modules::HD44780_20X4, bus),
        (Family::Hd44780, 40, 4) => job.run(modules::HD44780_40X4, bus),
        (Family::Ks0073, 16, 2) => job.run(CharacterModule::<_, 16, 2>::ks0073(), bus),
        (Family::Ks0073, 20, 2) => job.run(CharacterModule::<_, 20, 2>::ks0073(), bus),
        (Family::Ks0073, 24, 2) => job.run(CharacterModule::<_, 24, 2>::ks0073(), bus),
        (Family::Ks0073, 12, 4) => job.run(CharacterModule::<_, 12, 4>::ks0073(), bus),
        (Family::Ks0073, 16, 4) => job.run(CharacterModule::<_, 16, 4>::ks0073(), bus),
        (Family::Ks0073, 20, 4) => job.run(modules::KS0074, bus),
        _ => Err(usage(SIZES)),
    }
}

struct Job<'a> {
    emulator: &'a Emulator,
    content: &'a Content<'a>,
    when_full: Overflow,
}

impl Job<'_> {
    fn run<
        C,
        const COLUMNS: usize,
        const ROWS: usize,
        const W: usize,
        const H: usize,
        const N: usize,
    >(
        self,
        module: CharacterModule<C, COLUMNS, ROWS>,
        bus: impl Bus<hd44780::Hd44780>,
    ) -> Result<Vec<String>>
    where
        C: CharacterController,
        CharacterModule<C, COLUMNS, ROWS>:
            StandardSize<Frame = monolcd::Frame<monolcd::Row, W, H, N>>,
    {
        let Self { emulator, content, when_full } = self;
        let module = match emulator.model().rom() {
            Some(Rom::A02) => module.with_rom(hd44780::Rom::A02),
            Some(Rom::Cyrillic) => module.with_rom(hd44780::Rom::Cyrillic),
            Some(Rom::Ks0073) => module.with_rom(hd44780::Rom::Ks0073),
            _ => module,
        };
        let mut lcd = CharacterLcd::drawable(module, bus, emulator.delay());
        lcd.set_overflow(when_full);
        lcd.init()?;
        match content {
            Content::Text(text) => lcd.write_str(text)?,
            Content::Image(bitmap, _) => Image::new(bitmap, Point::zero()).draw(&mut lcd)?,
        }
        match (lcd.flush(), content) {
            (Err(error @ Error::TooManyTiles { .. }), Content::Image(_, path)) => {
                return Err(format!(
                    "{}: {error}; use a simpler image, or --nearest",
                    path.display()
                )
                .into());
            }
            (result, _) => result?,
        }

        let (end, replaced) = (lcd.position(), lcd.replaced());
        let replaced = (replaced > 0)
            .then(|| format!("cells replaced for want of a glyph or a CGRAM slot: {replaced}"));
        Ok(replaced
            .into_iter()
            .chain(overflow(usize::from(end.row) + usize::from(end.column > 0), ROWS))
            .collect())
    }
}

//! Text or an image through the HD44780 and KS0073 driver.

use std::fmt::Write;

use embedded_graphics::image::Image;
use embedded_graphics::prelude::*;
use monolcd::emulator::{Emulator, Family, Geometry, Model, Rom};
use monolcd::{
    CharacterController, CharacterLcd, CharacterModule, Error, Overflow, StandardSize, hd44780,
    modules,
};

use super::{Content, Result, overflow, usage};

const SIZES: &str = "preview has a driver for an HD44780 of 8, 16, 20 or 40 by 1; 8, 12, 16, 20, 24 or 40 \
                     by 2; and 12, 16, 20 or 40 by 4; and for a KS0073 of 16, 20 or 24 by 2, and 12, 16 or 20 by 4";

/// Returns warnings.
pub(super) fn show(
    emulator: &Emulator,
    content: &Content<'_>,
    when_full: Overflow,
) -> Result<Vec<String>> {
    let model = emulator.model();
    let is_split = model
        .rom()
        .filter(|_| model.family() == Family::Hd44780)
        .is_some_and(|rom| model == Model::hd44780(Geometry::split_row(16)).with_rom(rom));
    let job = Job { emulator, content, when_full };
    // Each panel size is a type of its own.
    match (model.family(), model.size().width / 5, model.size().height / 8) {
        (Family::Hd44780, 16, 1) if is_split => job.run(modules::HD44780_16X1_SPLIT),
        (Family::Hd44780, 8, 1) => job.run(modules::HD44780_8X1),
        (Family::Hd44780, 16, 1) => job.run(modules::HD44780_16X1),
        (Family::Hd44780, 20, 1) => job.run(CharacterModule::<_, 20, 1>::hd44780()),
        (Family::Hd44780, 40, 1) => job.run(CharacterModule::<_, 40, 1>::hd44780()),
        (Family::Hd44780, 8, 2) => job.run(modules::HD44780_8X2),
        (Family::Hd44780, 12, 2) => job.run(CharacterModule::<_, 12, 2>::hd44780()),
        (Family::Hd44780, 16, 2) => job.run(modules::HY_1602H),
        (Family::Hd44780, 20, 2) => job.run(modules::HD44780_20X2),
        (Family::Hd44780, 24, 2) => job.run(modules::HD44780_24X2),
        (Family::Hd44780, 40, 2) => job.run(modules::HD44780_40X2),
        (Family::Hd44780, 12, 4) => job.run(CharacterModule::<_, 12, 4>::hd44780()),
        (Family::Hd44780, 16, 4) => job.run(modules::HD44780_16X4),
        (Family::Hd44780, 20, 4) => job.run(modules::HD44780_20X4),
        (Family::Hd44780, 40, 4) => job.run(modules::HD44780_40X4),
        (Family::Ks0073, 16, 2) => job.run(CharacterModule::<_, 16, 2>::ks0073()),
        (Family::Ks0073, 20, 2) => job.run(CharacterModule::<_, 20, 2>::ks0073()),
        (Family::Ks0073, 24, 2) => job.run(CharacterModule::<_, 24, 2>::ks0073()),
        (Family::Ks0073, 12, 4) => job.run(CharacterModule::<_, 12, 4>::ks0073()),
        (Family::Ks0073, 16, 4) => job.run(CharacterModule::<_, 16, 4>::ks0073()),
        (Family::Ks0073, 20, 4) => job.run(modules::KS0074),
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
        mut module: CharacterModule<C, COLUMNS, ROWS>,
    ) -> Result<Vec<String>>
    where
        C: CharacterController,
        CharacterModule<C, COLUMNS, ROWS>:
            StandardSize<Frame = monolcd::Frame<monolcd::Row, W, H, N>>,
    {
        let Self { emulator, content, when_full } = self;
        if emulator.model().rom() == Some(Rom::A02) {
            module = module.with_rom(hd44780::Rom::A02);
        }
        let mut lcd = CharacterLcd::drawable(
            module,
            emulator.hd44780_pins(emulator.data4()),
            emulator.delay(),
        );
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

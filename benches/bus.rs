//! Modelled bus time of a flush, beside the least that the timing allows.
//!
//! Prints `module scene microseconds floor_microseconds`. The time is the emulator's virtual
//! clock. The floor is worked out here from the two pictures and the datasheets' addressing rules,
//! without the driver.

use std::{convert::Infallible, error::Error};

use embedded_graphics::{
    image::Image,
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::{Baseline, Text},
};
use monolcd::{
    Buffer, FontStyle, GraphicController, GraphicLcd, GraphicModule,
    bus::Bus,
    emulator::{Emulator, Frequency, Glass, Model, Oscillator},
    fonts::row as assets,
    modules,
    st7920::Timing,
};

const SCENES: [&str; 5] = ["full", "digit", "sprite", "menu", "unchanged"];

/// Draws a scene as it is before (0) or after (1) its change.
fn draw<D>(target: &mut D, scene: &str, step: i32) -> Result<(), Infallible>
where
    D: DrawTarget<Color = BinaryColor, Error = Infallible>,
{
    let text = |target: &mut D, text: &str, y, color| {
        let style = FontStyle::new(&assets::FONT_6X10, color);
        Text::with_baseline(text, Point::new(2, y), style, Baseline::Top).draw(target).map(drop)
    };
    target.clear(BinaryColor::from(scene == "full" && step == 1))?;
    match scene {
        "digit" => text(target, ["Temp 21.5C", "Temp 21.6C"][step as usize], 21, On),
        "sprite" => {
            let sprite =
                assets::LOGO.sub_image(&Rectangle::new(Point::new(8, 8), Size::new(16, 16)));
            Image::new(&sprite, Point::new(55 + 3 * step, 22 + 2 * step)).draw(target)
        }
        "menu" => ["Print", "Prepare", "Control", "Status", "About"]
            .into_iter()
            .zip(0..)
            .try_for_each(|(item, row)| {
                let chosen = row == step + 1;
                let bar = Rectangle::new(Point::new(0, 12 * row), Size::new(128, 12));
                bar.into_styled(PrimitiveStyle::with_fill(chosen.into())).draw(target)?;
                text(target, item, 12 * row + 1, if chosen { Off } else { On })
            }),
        "unchanged" => text(target, "Temp 21.5C", 21, On),
        _ => Ok(()),
    }
}

/// Whether any dot of an area changes.
type Changes<'a> = &'a dyn Fn(i32, i32, Size) -> bool;

/// The chips work at once, so the busier one decides. It needs a page address for each page that
/// changes, a write for each byte, and a column address for each run, unless a run elsewhere ends
/// at just that column. Each takes 20 µs.
fn ks0108_floor(changes: Changes<'_>) -> u32 {
    let instructions = |chip: i32| {
        let stale = |page: i32, column: i32| {
            (0..64).contains(&column) && changes(chip * 64 + column, page * 8, Size::new(1, 8))
        };
        let pages = (0..8).filter(|&page| (0..64).any(|column| stale(page, column))).count();
        let per_column = (0..64).map(|column| {
            let count = |before, here| {
                (0..8)
                    .filter(|&p| (stale(p, column - 1), stale(p, column)) == (before, here))
                    .count()
            };
            let (starts, ends) = (count(false, true), count(true, false));
            starts + count(true, true) + starts.saturating_sub(ends)
        });
        pages + per_column.sum::<usize>()
    };
    20 * instructions(0).max(instructions(1)) as u32
}

/// Each GDRAM row is a ring of 16 words that spans both halves of the glass. A word costs two
/// bytes, and an address two more, each of which follows a sync byte. Every gap between changed
/// words is bridged or jumped, whichever is cheaper, except that one jump is needed to begin.
fn st7920_floor(changes: Changes<'_>, byte: u32, after_sync: u32) -> u32 {
    let row_cost = |row: i32| {
        let stale = |word: &i32| changes(word % 8 * 16, row + word / 8 * 32, Size::new(16, 1));
        let words: Vec<i32> = (0..16).filter(stale).collect();
        let gaps = words.iter().zip(words.iter().cycle().skip(1)).map(|(word, next)| {
            (2 * byte * (next - word - 1).rem_euclid(16) as u32).min(2 * after_sync)
        });
        let Some(dearest) = gaps.clone().max() else { return 0 };
        2 * byte * words.len() as u32 + gaps.sum::<u32>() - dearest + 2 * after_sync
    };
    (0..32).map(row_cost).sum()
}

fn report<C: GraphicController, F: Buffer, B: Bus<C::Family>>(
    name: &str,
    model: Model,
    module: GraphicModule<C, F>,
    wire: impl Fn(&Emulator) -> B,
    floor: impl Fn(Changes<'_>) -> u32,
) -> Result<(), Box<dyn Error>> {
    for scene in SCENES {
        let panel = Emulator::new(model.clone());
        let mut lcd = GraphicLcd::new(module, wire(&panel), panel.delay());
        let mut pictures = [(); 2].map(|()| Glass::new(model.size()));
        let mut time = Default::default();
        for (picture, step) in pictures.iter_mut().zip(0..) {
            draw(picture, scene, step)?;
            draw(&mut lcd, scene, step)?;
            let start = panel.now();
            lcd.flush()?;
            time = panel.now() - start;
            panel.glass().assert_matches(picture.clone());
        }
        panel.assert_no_violations();
        let floor = floor(&|x, y, size| {
            let mut dots = Rectangle::new(Point::new(x, y), size).points();
            dots.any(|dot| pictures[0].is_lit(dot) != pictures[1].is_lit(dot))
        });
        println!("{name}\t{scene}\t{}\t{floor}", time.as_nanos().div_ceil(1_000));
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("module\tscene\tmicroseconds\tfloor_microseconds");
    let (pins, spi) = (Emulator::ks0108_pins, Emulator::st7920_spi);
    report("el-12864a", Model::el_12864a(), modules::EL_12864A, pins, ks0108_floor)?;
    report("gdm12864a", Model::gdm12864a(), modules::GDM12864A, pins, ks0108_floor)?;
    report("nhd-12864ez", Model::nhd_12864ez(), modules::NHD_12864EZ, spi, |changes| {
        st7920_floor(changes, 83, 83)
    })?;
    let quick_chip = Model::nhd_12864ez().with_oscillator(Oscillator::At(Frequency::mhz(2)));
    let fast = modules::NHD_12864EZ.with_timing(Timing::FIELD_PROVEN);
    report("nhd-12864ez-field-proven", quick_chip, fast, spi, |changes| {
        st7920_floor(changes, 20, 45)
    })
}

//! The implementations under test, and a check that they agree.

use core::{
    hint::black_box,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_graphics::{
    framebuffer::{Framebuffer, buffer_size},
    image::{GetPixel, ImageRaw},
    pixelcolor::{
        BinaryColor,
        raw::{BigEndian, RawU1},
    },
    prelude::*,
};
use monolcd::{Bitmap, Font, Frame, GraphicLcd, Layout, Page, Rotation, Row, fonts, modules};
use ssd1306::{Ssd1306, prelude::*};

use super::{
    null::{Null, page_bus, row_bus},
    scenes::{self, Kit, Props},
};

/// The last picture read back, in drawing coordinates. It is a static because the st7920 crate
/// shows its buffer only to a plain function.
static SEEN: [AtomicU8; 1024] = [const { AtomicU8::new(0) }; 1024];

/// Notes a dot of the panel, which shows a picture turned by `rotation`.
fn see(x: usize, y: usize, lit: bool, rotation: Rotation) {
    let index = match rotation {
        Rotation::Deg0 => y * 128 + x,
        Rotation::Deg90 => (127 - x) * 64 + y,
        Rotation::Deg180 => (63 - y) * 128 + 127 - x,
        Rotation::Deg270 => x * 64 + 63 - y,
    };
    let (byte, bit) = (&SEEN[index / 8], index % 8);
    byte.store(byte.load(Relaxed) & !(1 << bit) | u8::from(lit) << bit, Relaxed);
}

fn see_row_byte(column: usize, y: usize, byte: u8, rotation: Rotation) -> u8 {
    (0..8).for_each(|bit| see(column * 8 + bit, y, byte << bit & 0x80 != 0, rotation));
    byte
}

fn page_dots(bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = (usize, usize, bool)> {
    bytes.enumerate().flat_map(|(index, byte)| {
        (0..8).map(move |bit| (index % 128, index / 128 * 8 + bit, byte >> bit & 1 != 0))
    })
}

/// An SSD1306 that hands over what it is sent. The chip does the flips, so only a swap remains.
struct Snoop {
    swapped: bool,
    page: usize,
}

impl WriteOnlyDataCommand for Snoop {
    fn send_commands(&mut self, _: DataFormat<'_>) -> Result<(), DisplayError> {
        self.page = 0;
        Ok(())
    }

    fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        let DataFormat::U8(bytes) = data else {
            return Err(DisplayError::DataFormatNotImplemented);
        };
        for (x, y, lit) in page_dots(bytes.iter().copied()) {
            match self.swapped {
                true => see(127 - x, self.page * 8 + y, lit, Rotation::Deg90),
                false => see(x, self.page * 8 + y, lit, Rotation::Deg0),
            }
        }
        self.page += 1;
        Ok(())
    }
}

/// Measures one drawing, which it may run any number of times but at least once.
pub type Meter<'a> = &'a mut dyn FnMut(&str, &str, &mut dyn FnMut());

struct Trial<'a> {
    scene: usize,
    meter: Meter<'a>,
    first: Option<[u8; 1024]>,
}

impl Trial<'_> {
    /// Draws the scene over stripes, so that a missing background shows too.
    fn draw<D: DrawTarget<Color = BinaryColor>>(
        &mut self,
        name: &str,
        target: &mut D,
        props: &Props<'_>,
    ) {
        let stripes =
            target.bounding_box().points().map(|at| Pixel(at, ((at.x + at.y) % 5 == 0).into()));
        assert!(target.draw_iter(stripes).is_ok());
        let scene = &scenes::all::<D>()[self.scene];
        (self.meter)(scene.name, name, &mut || {
            black_box(black_box(scene.draw)(black_box(target), black_box(props)).is_ok());
        });
        SEEN.iter().for_each(|byte| byte.store(0xA5, Relaxed));
    }

    fn compare(&mut self, name: &str) {
        let seen = || SEEN.iter().map(|byte| byte.load(Relaxed));
        let first =
            self.first.get_or_insert_with(|| core::array::from_fn(|i| SEEN[i].load(Relaxed)));
        let scene = scenes::all::<Frame<Page>>()[self.scene].name;
        assert!(seen().eq(*first), "{name} and monolcd-page drew {scene} differently");
    }
}

fn repack<L: Layout>(raw: &ImageRaw<'_, BinaryColor>) -> [u8; 128] {
    let mut frame = Frame::<L, 32, 32, 128>::new();
    let Ok(()) = raw.draw(&mut frame);
    let mut bytes = frame.bytes();
    core::array::from_fn(|_| bytes.next().unwrap())
}

fn with_props<L: Layout>(kit: Kit, fonts: [&Font<'_>; 3], run: impl FnOnce(&Props<'_>)) {
    let mut state = 0x2545_F491_u32;
    let [noise, mask] = [(); 2].map(|()| {
        [0; 128].map(|_| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 24) as u8
        })
    });
    let raw = ImageRaw::new(&noise, 32);
    let (dots, mask) = (repack::<L>(&raw), repack::<L>(&ImageRaw::new(&mask, 32)));
    let bitmap = Bitmap::new::<L>(raw.size(), &dots).unwrap();
    let (pages, rows) = (repack::<Page>(&raw), repack::<Row>(&raw));
    let [page, row] =
        [Bitmap::new::<Page>(raw.size(), &pages), Bitmap::new::<Row>(raw.size(), &rows)];
    let repacked = if page == Ok(bitmap) { row } else { page }.unwrap();
    let [fixed, proportional, large] = fonts;
    run(&Props {
        kit,
        fixed,
        proportional,
        large,
        raw,
        bitmap,
        sprite: bitmap.with_mask(&mask).unwrap(),
        repacked,
    });
}

/// Runs every scene on every implementation that has its rotation, and panics unless they all
/// draw the same pixels. `large` is the 24 px font in page and in row layout.
pub fn run_all(large: [&Font<'_>; 2], meter: Meter<'_>) {
    let page_fonts = [&fonts::page::FONT_6X10_ASCII, &fonts::page::SANS_SMALL, large[0]];
    let row_fonts = [&fonts::row::FONT_6X10_ASCII, &fonts::row::SANS_SMALL, large[1]];
    let all = scenes::all::<Frame<Page>>().map(|scene| (scene.name, scene.rotation));
    for (scene, (name, rotation)) in all.into_iter().enumerate() {
        let trial = &mut Trial { scene, meter, first: None };
        with_props::<Page>(Kit::Ours, page_fonts, |props| {
            on_page(trial, "monolcd-page", rotation, props);
            trial.compare("monolcd-page");
        });
        with_props::<Row>(Kit::Ours, row_fonts, |props| on_row(trial, rotation, props));
        with_props::<Row>(Kit::EmbeddedGraphics, row_fonts, |props| {
            on_st7920(trial, rotation, props);
            on_ssd1306(trial, rotation, props);
            on_framebuffer(trial, rotation, props);
        });
        if name.starts_with("text") {
            with_props::<Page>(Kit::U8g2, page_fonts, |props| {
                on_page(trial, "u8g2-fonts", rotation, props);
            });
            // Only its fixed font is the same as ours.
            if !matches!(name, "text-proportional" | "text-24px") {
                trial.compare("u8g2-fonts");
            }
        }
    }
}

// Kept apart so that only one display at a time is on a small chip's stack.
#[inline(never)]
fn on_page(trial: &mut Trial<'_>, name: &str, rotation: Rotation, props: &Props<'_>) {
    let mut lcd = GraphicLcd::new(modules::EL_12864A, page_bus(), Null);
    lcd.set_rotation(rotation);
    trial.draw(name, &mut lcd, props);
    page_dots(lcd.frame().bytes()).for_each(|(x, y, lit)| see(x, y, lit, rotation));
}

#[inline(never)]
fn on_row(trial: &mut Trial<'_>, rotation: Rotation, props: &Props<'_>) {
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, row_bus(), Null);
    lcd.set_rotation(rotation);
    trial.draw("monolcd-row", &mut lcd, props);
    for (index, byte) in lcd.frame().bytes().enumerate() {
        see_row_byte(index % 16, index / 16, byte, rotation);
    }
    trial.compare("monolcd-row");
}

#[inline(never)]
fn on_st7920(trial: &mut Trial<'_>, rotation: Rotation, props: &Props<'_>) {
    let read: fn(u8, u8, u8) -> u8 = match rotation {
        Rotation::Deg0 => {
            |column, y, byte| see_row_byte(column.into(), y.into(), byte, Rotation::Deg0)
        }
        Rotation::Deg180 => {
            |column, y, byte| see_row_byte(column.into(), y.into(), byte, Rotation::Deg180)
        }
        _ => return,
    };
    let mut lcd = st7920::ST7920::new(Null, Null, Some(Null), rotation == Rotation::Deg180);
    trial.draw("st7920", &mut lcd, props);
    lcd.modify_buffer(read);
    trial.compare("st7920");
}

#[inline(never)]
fn on_ssd1306(trial: &mut Trial<'_>, rotation: Rotation, props: &Props<'_>) {
    let turn = match rotation {
        Rotation::Deg0 => DisplayRotation::Rotate0,
        Rotation::Deg90 => DisplayRotation::Rotate90,
        Rotation::Deg180 => DisplayRotation::Rotate180,
        Rotation::Deg270 => DisplayRotation::Rotate270,
    };
    let snoop = Snoop { swapped: matches!(rotation, Rotation::Deg90 | Rotation::Deg270), page: 0 };
    let mut lcd = Ssd1306::new(snoop, DisplaySize128x64, turn).into_buffered_graphics_mode();
    trial.draw("ssd1306", &mut lcd, props);
    assert!(lcd.flush().is_ok());
    trial.compare("ssd1306");
}

#[inline(never)]
fn on_framebuffer(trial: &mut Trial<'_>, rotation: Rotation, props: &Props<'_>) {
    if rotation != Rotation::Deg0 {
        return;
    }
    let mut buffer = Framebuffer::<
        BinaryColor,
        RawU1,
        BigEndian,
        128,
        64,
        { buffer_size::<BinaryColor>(128, 64) },
    >::new();
    trial.draw("framebuffer", &mut buffer, props);
    for at in buffer.bounding_box().points() {
        see(at.x as usize, at.y as usize, buffer.pixel(at) == Some(BinaryColor::On), rotation);
    }
    trial.compare("framebuffer");
}

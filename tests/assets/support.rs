//! Fixtures, and the device's view of a table.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

use embedded_graphics::image::Image;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text, renderer::TextRenderer};
use monolcd::assets::{Error, FontSource, Table};
use monolcd::{Bitmap, Font, FontStyle};

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/assets/fixtures").join(name)
}

pub fn bundled(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fonts").join(name)
}

pub fn test_font(name: &str) -> FontSource {
    FontSource::new(fixture("fonts").join(name))
}

pub fn sans(size: u16) -> FontSource {
    FontSource::new(bundled("DejaVuSans.ttf")).size(size)
}

pub fn fixed() -> FontSource {
    FontSource::new(bundled("6x10.bdf"))
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn font(&self, name: &str, bytes: impl AsRef<[u8]>) -> FontSource {
        FontSource::new(self.file(name, bytes))
    }

    pub fn names(&self) -> BTreeSet<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }
}

/// Lit dots as (x, y). For text, y is 0 on the baseline row and grows downwards.
pub type Lit = BTreeSet<(i32, i32)>;

/// The `#`s of rows that are separated by white space, with the first dot at `left`, `top`.
pub fn art(left: i32, top: i32, rows: &str) -> Lit {
    let row = |(y, row): (i32, &str)| {
        (left..).zip(row.chars()).filter(|&(_, c)| c == '#').map(|(x, _)| (x, y)).collect::<Lit>()
    };
    (top..).zip(rows.split_whitespace()).flat_map(row).collect()
}

/// The set bits of hexadecimal rows, as BDF writes them.
pub fn hex_rows<'a>(left: i32, top: i32, rows: impl Iterator<Item = &'a str>) -> Lit {
    let bits = |row: &str| {
        row.chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap())).collect::<String>()
    };
    art(left, top, &rows.map(bits).collect::<Vec<_>>().join(" ").replace('1', "#"))
}

/// A BDF with an ascent of 7 and a descent of 1, from each glyph's code, advance, rows below the
/// baseline, and art.
pub fn bdf(glyphs: &[(u32, i32, i32, &str)]) -> String {
    let mut text = format!(
        "STARTFONT 2.1\nFONT test\nSIZE 8 72 72\nFONTBOUNDINGBOX 8 8 0 -1\nSTARTPROPERTIES 2\n\
         FONT_ASCENT 7\nFONT_DESCENT 1\nENDPROPERTIES\nCHARS {}\n",
        glyphs.len()
    );
    for (code, advance, depth, rows) in glyphs {
        let rows: Vec<_> = rows.split_whitespace().collect();
        let (width, height) = (rows.first().map_or(0, |row| row.len()), rows.len());
        text += &format!(
            "STARTCHAR c{code}\nENCODING {code}\nDWIDTH {advance} 0\nBBX {width} {height} 0 {}\nBITMAP\n",
            -depth
        );
        for row in rows {
            for dots in row.as_bytes().chunks(8) {
                let byte: u32 =
                    (0..).zip(dots).map(|(x, &dot)| u32::from(dot == b'#') << (7 - x)).sum();
                text += &format!("{byte:02X}");
            }
            text.push('\n');
        }
        text += "ENDCHAR\n";
    }
    text + "ENDFONT\n"
}

/// An H and a dot below the baseline, as PSF cells of 8x4.
const CELLS: [u8; 8] = [0xa0, 0xe0, 0xa0, 0, 0, 0, 0, 1];

/// The first cell is a Latin and a Cyrillic letter, and the second is é, composed or not.
pub fn psf1() -> Vec<u8> {
    let table = [0x48, 0x41d, 0xffff, 0xe9, 0xfffe, 0x65, 0x301].into_iter().chain([0xffff; 255]);
    let table: Vec<u8> = table.flat_map(u16::to_le_bytes).collect();
    [&[0x36, 0x04, 2, 4][..], &CELLS, &[0; 254 * 4], &table].concat()
}

pub fn psf2() -> Vec<u8> {
    let header = [0x864a_b572, 0, 32, 1, 2, 4, 4, 8].map(u32::to_le_bytes).concat();
    [&header[..], &CELLS, b"H\xd0\x9d\xff\xc3\xa9\xfee\xcc\x81\xff"].concat()
}

pub const HEX: &str = "0041:00000000000000000000000080010000\n\
    4E2D:0000000000000000000000000000000000000000000000000000000000008001\n";

/// A binary PGM with `luma(x, y)`.
pub fn pgm(width: i32, height: i32, luma: impl Fn(i32, i32) -> u8) -> Vec<u8> {
    let mut bytes = format!("P5 {width} {height} 255\n").into_bytes();
    bytes.extend((0..width * height).map(|index| luma(index % width, index / width)));
    bytes
}

/// A black-on-white image of `rows`.
pub fn picture(rows: &str) -> Vec<u8> {
    let lit = art(0, 0, rows);
    let (width, height) =
        (rows.split_whitespace().next().unwrap().len(), rows.split_whitespace().count());
    pgm(width as i32, height as i32, |x, y| if lit.contains(&(x, y)) { 0 } else { 255 })
}

/// A target with no edges, which notes the dots that are drawn on and off.
#[derive(Default)]
pub struct Canvas {
    pub on: Lit,
    pub off: Lit,
}

impl Dimensions for Canvas {
    fn bounding_box(&self) -> Rectangle {
        Rectangle::with_center(Point::zero(), Size::new_equal(1 << 20))
    }
}

impl DrawTarget for Canvas {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if color.is_on() { &mut self.on } else { &mut self.off }.insert((point.x, point.y));
        }
        Ok(())
    }
}

pub fn font_of(table: &Table) -> Font<'_> {
    Font::from_table(table.bytes()).unwrap()
}

/// The lit dots of `text`, and how far the pen moves.
pub fn draw(font: &Font, text: impl ToString) -> (Lit, i32) {
    let mut canvas = Canvas::default();
    let style = FontStyle::new(font, BinaryColor::On);
    let Ok(next) = Text::new(&text.to_string(), Point::zero(), style).draw(&mut canvas);
    (canvas.on, next.x)
}

pub fn ink(table: &Table, text: impl ToString) -> Lit {
    draw(&font_of(table), text).0
}

pub fn advance(table: &Table, text: impl ToString) -> i32 {
    draw(&font_of(table), text).1
}

/// How far the pen moves, without drawing.
pub fn width(font: &Font, text: &str) -> i32 {
    let style = FontStyle::new(font, BinaryColor::On);
    style.measure_string(text, Point::zero(), Baseline::Alphabetic).next_position.x
}

pub fn line_height(font: &Font) -> u32 {
    FontStyle::new(font, BinaryColor::On).line_height()
}

pub fn show(bitmap: &Bitmap) -> Canvas {
    let mut canvas = Canvas::default();
    let Ok(()) = Image::new(bitmap, Point::zero()).draw(&mut canvas);
    canvas
}

pub fn dots(table: &Table) -> Lit {
    show(&Bitmap::from_table(table.bytes()).unwrap()).on
}

#[track_caller]
pub fn assert_says(message: &str, parts: &[&str]) {
    assert_eq!(message.trim_end().lines().count(), 1, "not one line: {message}");
    for part in parts {
        assert!(message.contains(part), "no {part:?} in: {message}");
    }
}

#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T, Error>, parts: &[&str]) {
    assert_says(&result.unwrap_err().to_string(), parts);
}

#[track_caller]
pub fn assert_warns(table: &Table, parts: &[&str]) {
    assert_says(&table.warnings().collect::<Vec<_>>().join("\n"), parts);
}

//! Images: decoding, halftones and bit order.

use std::fs;

use image::{GrayImage, Luma, Rgba, RgbaImage};
use monolcd::Bitmap;
use monolcd::assets::{Dither, ImageSource, Layout, Table};

use crate::support::*;

fn convert(bytes: &[u8], options: impl FnOnce(ImageSource) -> ImageSource) -> Table {
    let scratch = Scratch::new();
    // The extension must not matter.
    options(ImageSource::new(scratch.file("IMAGE.JPG", bytes))).convert().unwrap()
}

#[test]
fn every_editors_format_matches_pillows_decoding() {
    let expected = fs::read(fixture("picture.pbm")).unwrap();
    let scratch = Scratch::new();
    let files: Vec<_> =
        fs::read_dir(fixture("images")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 23);
    for file in files.iter().chain([&fixture("picture.pbm")]) {
        let table = ImageSource::new(file).convert().unwrap();
        table.save(scratch.path("out.pbm")).unwrap();
        assert_eq!(fs::read(scratch.path("out.pbm")).unwrap(), expected, "{file:?}");
        assert_eq!(table.bytes()[3], 0, "{file:?} has no mask");
    }
}

/// A BMP with a 40-byte header; `colours` is its palette or its masks.
fn bmp(size: [i32; 2], bits: u16, compression: u32, colours: &[u32], data: &[u8]) -> Vec<u8> {
    let start = 54 + 4 * colours.len() as u32;
    let used = if bits <= 8 { colours.len() as u32 } else { 0 };
    let length = data.len() as u32;
    let header = [
        start + length,
        0,
        start,
        40,
        size[0] as u32,
        size[1] as u32,
        1 | u32::from(bits) << 16,
        compression,
        length,
        0,
        0,
        used,
        0,
    ];
    let words = header.iter().chain(colours).flat_map(|word| word.to_le_bytes());
    b"BM".iter().copied().chain(words).chain(data.iter().copied()).collect()
}

const BLACK: u32 = 0;
const WHITE: u32 = 0xff_ffff;

#[test]
fn the_palette_is_read() {
    let lit = |palette: &[u32]| {
        dots(&convert(&bmp([3, 1], 1, 0, palette, &[0x80, 0, 0, 0]), |image| image))
    };
    assert_eq!(lit(&[WHITE, BLACK]), art(0, 0, "#.."));
    assert_eq!(lit(&[BLACK, WHITE]), art(0, 0, ".##"));
}

#[test]
fn the_rarer_kinds_of_bmp_work() {
    let palette = [WHITE, BLACK];
    let expected = art(0, 0, "#.. .##");
    let (rgb565, bgr888) = ([0xf800, 0x07e0, 0x001f], [0xff00, 0xff_0000, 0xff00_0000]);
    // Red is dark and green is light. Read as RGB555, this 565 green would be dark.
    let (red, green) = (0xf800_u16.to_le_bytes(), 0x07e0_u16.to_le_bytes());
    let (wide_red, wide_green) = ([0, 255, 0, 0], [0, 0, 255, 0]);
    let sixteen = [green, red, red, [0; 2], red, green, green, [0; 2]].concat();
    let thirty_two = [wide_green, wide_red, wide_red, wide_red, wide_green, wide_green].concat();
    for (kind, file) in [
        ("top-down", bmp([3, -2], 1, 0, &palette, &[0x80, 0, 0, 0, 0x60, 0, 0, 0])),
        ("2 bits", bmp([3, 2], 2, 0, &palette, &[0x14, 0, 0, 0, 0x40, 0, 0, 0])),
        ("RLE4", bmp([3, 2], 4, 2, &palette, &[0, 3, 0x01, 0x10, 0, 0, 1, 0x10, 2, 0, 0, 1])),
        ("RLE8", bmp([3, 2], 8, 1, &palette, &[0, 3, 0, 1, 1, 0, 0, 0, 1, 1, 2, 0, 0, 1])),
        ("16-bit fields", bmp([3, 2], 16, 3, &rgb565, &sixteen)),
        ("32-bit fields", bmp([3, 2], 32, 3, &bgr888, &thirty_two)),
    ] {
        assert_eq!(dots(&convert(&file, |image| image)), expected, "{kind}");
    }
}

#[test]
fn one_pixel_pins_each_layouts_bit_order() {
    let bytes = |x, y, layout| {
        let image = pgm(9, 9, |column, row| if (column, row) == (x, y) { 0 } else { 255 });
        convert(&image, |image| image.layout(layout)).bytes().to_vec()
    };
    for (layout, code, x, y, index, byte) in [
        (Layout::Page, 0, 0, 0, 0, 0x01),
        (Layout::Page, 0, 1, 7, 1, 0x80),
        (Layout::Page, 0, 2, 8, 11, 0x01),
        (Layout::Row, 1, 0, 0, 0, 0x80),
        (Layout::Row, 1, 7, 1, 2, 0x01),
        (Layout::Row, 1, 8, 2, 5, 0x80),
    ] {
        let mut expected = [&[b'M', b'B', 1, code, 9, 0, 9, 0][..], &[0; 18]].concat();
        expected[8 + index] = byte;
        assert_eq!(bytes(x, y, layout), expected);
    }
}

#[test]
fn sizes_1_to_33_round_trip() {
    let scratch = Scratch::new();
    let path = scratch.path("random.bmp");
    let mut random = fastrand::Rng::with_seed(5);
    for (width, height) in (1..=33).flat_map(|width| (1..=33).map(move |height| (width, height))) {
        let image = GrayImage::from_fn(width, height, |_, _| Luma([random.u8(..)]));
        image.save(&path).unwrap();
        let dark = image.enumerate_pixels().filter(|(.., pixel)| pixel[0] < 128);
        let expected: Lit = dark.map(|(x, y, _)| (x as i32, y as i32)).collect();
        for layout in [Layout::Page, Layout::Row] {
            assert_eq!(
                dots(&ImageSource::new(&path).layout(layout).convert().unwrap()),
                expected,
                "{width}x{height}"
            );
        }
    }
}

#[test]
fn threshold_and_invert_pick_the_lit_dots() {
    let ramp = pgm(4, 1, |x, _| [0, 127, 128, 255][x as usize]);
    assert_eq!(dots(&convert(&ramp, |image| image)), art(0, 0, "##.."));
    assert_eq!(dots(&convert(&ramp, |image| image.threshold(129))), art(0, 0, "###."));
    assert_eq!(dots(&convert(&ramp, ImageSource::invert)), art(0, 0, "..##"));
    assert_warns(&convert(&ramp, |image| image.threshold(0)), &["IMAGE.JPG", "no dot is lit"]);
}

#[test]
fn dithering_keeps_the_grey_level() {
    for dither in [Dither::Ordered, Dither::Diffusion] {
        for luma in [0, 32, 64, 128, 200, 255] {
            let lit = dots(&convert(&pgm(64, 64, |_, _| luma), |image| image.dither(dither))).len();
            let expected = 4096 * usize::from(255 - luma) / 255;
            let tolerance = if luma % 255 == 0 { 0 } else { 64 };
            assert!(lit.abs_diff(expected) <= tolerance, "{dither:?} lit {lit} for {luma}");
        }
    }
    let quarter = convert(&pgm(4, 4, |_, _| 64), |image| image.dither(Dither::Ordered));
    assert_eq!(dots(&quarter), art(0, 0, ".#.# #### .#.# ####"));
    // By hand: 96 is dark and passes on 42; 138 is light, -51; 45 is dark, 20; 116 is dark.
    let row = convert(&pgm(4, 1, |_, _| 96), |image| image.dither(Dither::Diffusion));
    assert_eq!(dots(&row), art(0, 0, "#.##"));
}

#[test]
fn transparency_is_a_mask() {
    let scratch = Scratch::new();
    let pixels = [[0, 0, 0, 255], [255; 4], [0; 4], [255, 255, 255, 0]];
    let image = RgbaImage::from_fn(4, 1, |x, _| Rgba(pixels[x as usize]));
    image.save(scratch.path("sprite.png")).unwrap();
    image.save(scratch.path("sprite.bmp")).unwrap();
    scratch.file("undeclared.bmp", bmp([4, 1], 32, 0, &[], &pixels.concat()));

    for name in ["sprite.png", "sprite.bmp", "undeclared.bmp"] {
        let drawn = |source: ImageSource| {
            let canvas = show(&Bitmap::from_table(source.convert().unwrap().bytes()).unwrap());
            (canvas.on, canvas.off)
        };
        let source = ImageSource::new(scratch.path(name));
        assert_eq!(drawn(source.clone()), (art(0, 0, "#..."), art(0, 0, ".#..")), "{name}");
        assert_eq!(drawn(source.clone().invert()), (art(0, 0, ".#.."), art(0, 0, "#...")));
        assert_eq!(drawn(source.opaque()), (art(0, 0, "#..."), art(0, 0, ".###")));
    }
    let zero_alpha = convert(&bmp([2, 1], 32, 0, &[], &pixels[2..].concat()), |image| image);
    assert_eq!(zero_alpha.bytes(), b"MB\x01\x00\x02\x00\x01\x00\x01\x00");
}

//! `monolcd preview`.

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use monolcd::emulator::Glass;

use crate::capture::Outcome;

fn text(module: &str, text: &str, output: &str) -> Outcome {
    Outcome::of(&[], &["preview", "--module", module, "--text", text, "-o", output])
}

/// Previews a PBM with these dots lit.
fn image(module: &str, size: (usize, usize), lit: &[(usize, usize)], options: &[&str]) -> Outcome {
    let dots = (0..size.1)
        .flat_map(|y| (0..size.0).map(move |x| if lit.contains(&(x, y)) { "1 " } else { "0 " }));
    let pbm = format!("P1\n{} {}\n{}\n", size.0, size.1, String::from_iter(dots));
    Outcome::of(
        pbm.as_bytes(),
        &[&["preview", "--module", module, "--image", "input", "-o", "out.pbm"], options].concat(),
    )
}

#[test]
fn an_image_reaches_every_corner_of_every_module() {
    let modules = [
        ("el-12864a", 128, 64),
        ("gdm12864a", 128, 64),
        ("ks0108-64x64", 64, 64),
        ("ks0108-192x64", 192, 64),
        ("ks0108-256x64", 256, 64),
        ("nhd-12864ez", 128, 64),
        ("st7920-144x32", 144, 32),
        ("st7920-256x32", 256, 32),
        ("hy-1602h", 80, 16),
        ("hd44780-16x1-split", 80, 8),
        ("hd44780-16x1", 80, 8),
        ("hd44780-12x4", 60, 32),
        ("hd44780-16x4", 80, 32),
        ("hd44780-40x4", 200, 32),
        ("ks0074", 100, 32),
        ("ks0073-24x2", 120, 16),
    ];
    for (module, width, height) in modules {
        let lit =
            [(0, 0), (width - 1, 0), (width / 2, 3), (0, height - 1), (width - 1, height - 1)];
        let outcome = image(module, (width, height), &lit, &[]);
        assert_eq!(
            (outcome.lit(width, height), outcome.stderr.as_str()),
            (lit.to_vec(), ""),
            "{module}"
        );
    }
}

#[test]
fn text_on_a_graphic_module_wraps_at_a_space() {
    // embedded-graphics has the same 6x10 font.
    let mut expected = Glass::new(Size::new(128, 64));
    let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    Text::with_baseline("-5 degrees and still\nfalling\nbrr", Point::zero(), style, Baseline::Top)
        .draw(&mut expected)
        .unwrap();
    let expected = expected
        .bounding_box()
        .points()
        .filter(|&dot| expected.is_lit(dot))
        .map(|dot| (dot.x as usize, dot.y as usize));
    let expected: Vec<_> = expected.collect();
    for module in ["el-12864a", "nhd-12864ez"] {
        assert_eq!(
            text(module, "-5 degrees and still falling\r\nbrr", "out.pbm").lit(128, 64),
            expected
        );
    }
}

#[test]
fn text_on_a_character_module_uses_its_rom() {
    text("hy-1602h", "25°C\nscho\u{308}n", "out.txt").assert_rows(0, &["25°C", "schön"]);
    Outcome::of(
        &[],
        &[
            "preview",
            "--module",
            "hd44780-16x1-split",
            "--rom",
            "A02",
            "--text",
            "C:\\~ Ж 25°C",
            "-o",
            "out.txt",
        ],
    )
    .assert_rows(0, &["C:\\~ Ж 25°C"]);
    text("hd44780-8x2", "12345678\nab", "out.txt").assert_rows(0, &["12345678", "ab"]);
    text("ks0074", &"0123456789".repeat(5), "out.txt")
        .assert_rows(0, &["01234567890123456789", "01234567890123456789", "0123456789", ""]);
}

#[test]
fn what_does_not_fit_is_a_warning() {
    text("hy-1602h", "a\nb\nc", "out.txt").assert_rows(0, &["a", "b"]);
    text("hy-1602h", "a\nb\nc", "out.txt").assert_says(0, "cut off below row 2");
    text("hy-1602h", "中", "out.txt").assert_says(0, "replaced");
    text("el-12864a", "a中", "out.pbm").assert_says(0, "the font lacks \"中\"");
    image("hy-1602h", (81, 1), &[(0, 0)], &[]).assert_says(0, "cropped to the panel's 80 x 16");
}

#[test]
fn too_many_tiles_are_an_error_unless_the_nearest_will_do() {
    let lit: Vec<_> = (0..9).map(|cell| (5 * cell + cell % 5, cell / 5)).collect();
    let outcome = image("hy-1602h", (80, 16), &lit, &[]);
    outcome.assert_says(1, "input: ");
    outcome.assert_says(1, "--nearest");
    assert!(image("hy-1602h", (80, 16), &lit, &["--nearest"]).lit(80, 16).len() >= 8);
}

#[test]
fn bad_input_and_bad_usage() {
    let run =
        |arguments: &str| Outcome::of(b"not a picture", &arguments.split(' ').collect::<Vec<_>>());
    run("preview --module hy-1602h --image input -o out.png").assert_says(1, "input: ");
    run("preview --module hd44780-13x2 --text a").assert_says(2, "8, 12, 16, 20, 24 or 40 by 2");
    run("preview --module hy-1602h").assert_says(2, "--text");
    run("preview --module hy-1602h --text a --image input").assert_says(2, "cannot be used with");
    run("preview --module hy-1602h --text a --font 8x16").assert_says(2, "for graphic modules");
}

#[test]
fn text_goes_through_every_character_controller_and_rom() {
    for (module, text, rows) in [
        (&["aip31068-8x2"][..], "25°C", &["25°C", ""][..]),
        (&["grove-rgb"], "25°C", &["25°C", ""]),
        (&["st7032-8x2"], "25 C", &["25 C", ""]),
        (&["st7032-16x2"], "25 C", &["25 C", ""]),
        (&["hy-1602h", "--rom", "cyrillic"], "Жизнь", &["Жизнь", ""]),
        (&["ks0073-16x2"], "{Č}", &["{Č}", ""]),
    ] {
        let arguments =
            [&["preview", "--text", text, "-o", "out.txt", "--module"], module].concat();
        Outcome::of(&[], &arguments).assert_rows(0, rows);
    }
}

//! Saving as Rust, C, BDF and PNG.

use std::fs;
use std::process::Command;

use monolcd::assets::{FontSource, ImageSource, Layout, Rom, Table};

use crate::support::*;

fn saved(table: &Table, name: &str) -> String {
    let scratch = Scratch::new();
    table.save(scratch.path(name)).unwrap();
    fs::read_to_string(scratch.path(name)).unwrap()
}

#[test]
fn a_bdf_export_converts_back_to_the_same_table() {
    let scratch = Scratch::new();
    for (source, layout) in [
        (sans(16).range(' '..='~').chars("éЖ").kerning(), Layout::Page),
        (sans(24).chars("0123 ").tight(), Layout::Row),
        (fixed().chars("HÉi"), Layout::Cgram6x8),
    ] {
        let table = source.layout(layout).convert().unwrap();
        let again = scratch
            .font("back.bdf", saved(&table, "out.bdf"))
            .kerning()
            .layout(layout)
            .convert()
            .unwrap();
        assert_eq!(again.bytes(), table.bytes());
    }
}

#[test]
fn a_touched_up_glyph_comes_back() {
    let text = saved(&fixed().chars("-").convert().unwrap(), "out.bdf");
    let scratch = Scratch::new();
    let table =
        scratch.font("back.bdf", text.replace("BITMAP\nF8", "BITMAP\nD8")).convert().unwrap();
    assert_eq!(ink(&table, '-'), art(0, -3, "##.##"));
}

#[test]
fn a_png_of_an_image_converts_back_with_its_mask() {
    let scratch = Scratch::new();
    for source in [bundled("logo.bmp"), fixture("v1/sprite.png")] {
        let table = ImageSource::new(source).convert().unwrap();
        table.save(scratch.path("out.PNG")).unwrap();
        assert_eq!(
            ImageSource::new(scratch.path("out.PNG")).convert().unwrap().bytes(),
            table.bytes()
        );
    }
}

#[test]
fn a_specimen_shows_every_dot() {
    let scratch = Scratch::new();
    let table = sans(10).chars("jÅЖ").convert().unwrap();
    table.save(scratch.path("specimen.png")).unwrap();
    let black = image::open(scratch.path("specimen.png"))
        .unwrap()
        .into_luma8()
        .iter()
        .filter(|&&luma| luma == 0)
        .count();
    let lit: usize = "jÅЖ".chars().map(|c| ink(&table, c).len()).sum();
    assert_eq!(black, lit * 4 * 4);
}

#[test]
fn a_c_header_has_plain_arrays() {
    let font =
        saved(&FontSource::new(fixture("v1/font.bdf")).kerning().convert().unwrap(), "body.h");
    let cells = saved(&fixed().chars("H").layout(Layout::Cgram5x8).convert().unwrap(), "cells.h");
    let sprite = saved(
        &ImageSource::new(fixture("v1/sprite.png")).layout(Layout::Row).convert().unwrap(),
        "sprite.h",
    );
    let text = saved(&Rom::Gb2312.convert("中").unwrap(), "title.h");
    for (header, expected) in [
        (&font, "#define BODY_LINE_HEIGHT 8\n#define BODY_ASCENT 7\n"),
        (&font, "{0x0041, 2, 0, 4, 3, 3, 4},\n"),
        (&font, "body_dots[] = {\n    0x01, 0x07, 0x06, 0x03, 0x06,"),
        (&font, "body_kerning[] = {\n    {0x0041, 0x0056, -1},\n};"),
        (&cells, "cells_cells[][8] = {\n    {0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11, 0x00},\n};"),
        (&cells, "cells_codes[] = {\n    0x0048,\n};"),
        (&sprite, "#define SPRITE_WIDTH 3\n#define SPRITE_HEIGHT 2\n"),
        (&sprite, "sprite_dots[] = {\n    0x80, 0x60,\n};"),
        (&sprite, "sprite_mask[] = {\n    0xc0, 0x60,\n};"),
        (&text, "title_codes[] = {\n    0xd6, 0xd0, 0x00,\n};"),
    ] {
        assert!(header.contains(expected), "no {expected:?} in:\n{header}");
    }
}

#[test]
fn names_stay_inside_generated_code() {
    let scratch = Scratch::new();
    // What every file system allows; the text brings the rest.
    let odd = "9 a`;pub static X{}'\u{202e}é[b]";
    let font = scratch
        .font(&format!("{odd}.bdf"), fs::read(fixture("v1/font.bdf")).unwrap())
        .convert()
        .unwrap();
    let text = Rom::Big5.convert("*/ int x; /* \"\\ ??/ <b>").unwrap();

    for (index, table) in [font, text].iter().enumerate() {
        let name = format!("ASSET_9_A__PUB_STATIC_X______B_{index}");
        let header = saved(table, &format!("{odd}{index}.h"));
        let first_line = header.lines().next().unwrap();
        assert_eq!((first_line.matches("/*").count(), first_line.matches("*/").count()), (1, 1));
        assert!(first_line.ends_with("*/") && !first_line.contains(['\\', '?']));
        assert!(header.contains(&format!("\n#ifndef MONOLCD_{name}_H\n")), "{header}");

        // A stand-in for the crate, which checks the bytes that the literal spells.
        let program = format!(
            "//! Docs.\nextern crate self as monolcd;\n\
             /// Docs.\npub type {kind}<'a> = &'a [u8];\n\
             /// Docs.\n#[macro_export] macro_rules! table {{ ($kind:ident, $bytes:expr) => {{ $bytes }} }}\n\
             {}\nconst _: () = assert!(matches!({name}, {:?}));",
            saved(table, &format!("{odd}{index}.rs")),
            table.bytes(),
            kind = ["Font", "RomText"][index],
        );
        let output = Command::new("rustc")
            .args([
                "--edition=2024",
                "--crate-type=lib",
                "--emit=metadata",
                "-Dwarnings",
                "-Dmissing_docs",
                "--out-dir",
            ])
            .args([scratch.path(""), scratch.file("generated.rs", program)])
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

/// Needs `cc`, as linking this test did.
#[cfg(unix)]
#[test]
fn c_headers_clash_neither_with_the_library_nor_with_each_other() {
    let scratch = Scratch::new();
    let compile = |headers: &[&str], code: &str| {
        let includes: String =
            headers.iter().map(|name| format!("#include \"{name}.h\"\n")).collect();
        let program = scratch.file(
            "main.c",
            format!("#define _GNU_SOURCE\n#include <limits.h>\n{includes}{code}\n"),
        );
        let output =
            Command::new("cc").args(["-fsyntax-only", "-Werror"]).arg(program).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    let names =
        ["size", "int", "uint8", "int_fast16", "char", "ullong", "温度", "湿度", "a-b", "a_b"];
    for (width, name) in (1..).zip(names) {
        let table =
            ImageSource::new(scratch.file("a.pgm", pgm(width, 1, |_, _| 0))).convert().unwrap();
        table.save(scratch.path(&format!("{name}.h"))).unwrap();
    }
    let widths = "_Static_assert(ASSET_SIZE_WIDTH == 1 && U6E29U5EA6_WIDTH == 7 && U6E7FU5EA6_WIDTH == 8, \"\");";
    assert_eq!(compile(&[&names[..9], &["size"]].concat(), widths), "");
    assert!(compile(&["a-b", "a_b"], "").contains("two different assets are named A_B"));
}

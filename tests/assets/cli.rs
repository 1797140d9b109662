//! `monolcd font` and `monolcd image`.

use std::fs;
use std::path::Path;
use std::process::Command;

use monolcd::assets::{Dither, FontSource, ImageSource, LabelSource, Layout};

use crate::support::*;

/// Runs in the crate's root, and returns the exit status, stdout and stderr.
fn monolcd(arguments: &str, output: &Path) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_monolcd"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(arguments.split(' '))
        .arg("-o")
        .arg(output);
    let result = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (result.status.code().unwrap(), text(result.stdout), text(result.stderr))
}

#[test]
fn each_option_does_what_its_method_does() {
    let variable = || test_font("bars-variable.ttf").chars("I");
    let logo = || ImageSource::new(bundled("logo.bmp"));
    let grey = || ImageSource::new(fixture("images/pillow-l.png"));
    let list = "fonts/LICENSE-Spleen";
    let cases = [
        (
            "font fonts/6x10.bdf --layout row --all-chars",
            fixed().layout(Layout::Row).all_chars().convert(),
        ),
        (
            "font fonts/6x10.bdf --layout cgram --chars -Ж",
            fixed().layout(Layout::Cgram5x8).chars("-Ж").convert(),
        ),
        (
            "font fonts/6x10.bdf --range 0x30-0x39,U+B0 --range 65-70",
            fixed().chars("0123456789°ABCDEF").convert(),
        ),
        (
            "font fonts/6x10.bdf --chars-from fonts/LICENSE-Spleen --fixed-width 7",
            fixed().chars_from(list).fixed_width(7).convert(),
        ),
        (
            "font fonts/6x10.bdf --chars ✓ --fallback fonts/DejaVuSans.ttf",
            fixed().chars("✓").fallback(sans(10)).convert(),
        ),
        (
            "font fonts/DejaVuSans.ttf --kerning --equal-digits --tight",
            sans(12).kerning().equal_digits().tight().convert(),
        ),
        (
            "font fonts/6x10.bdf --scale 2 --letter-spacing -1 --shift-up -1 --remap 0x416=0x41",
            fixed().scale(2).letter_spacing(-1).shift_up(-1).remap('Ж', 'A').convert(),
        ),
        ("font fonts/DejaVuSans.ttf --separate-letters", sans(12).separate_letters().convert()),
        (
            "font fonts/6x10.bdf --icons fonts/DejaVuSans.ttf --icon 0x2713=0xe000,0x41 --icon-size 9 --icon-shift-up -1",
            fixed().icons(sans(9).remap('✓', '\u{e000}').chars("A").shift_up(-1)).convert(),
        ),
        (
            "label fonts/6x10.bdf --text -✓ --fallback fonts/DejaVuSans.ttf --layout row --language en",
            LabelSource::new(fixed().fallback(sans(10)).layout(Layout::Row), "-✓").convert(),
        ),
        (
            "label fonts/DejaVuSans.ttf --text Hi --size 9",
            LabelSource::new(sans(9), "Hi").convert(),
        ),
        ("image fonts/logo.bmp --fit 20x24", logo().fit(20, 24).convert()),
        (
            "image FIXTURES/formats/moving.gif --frames",
            ImageSource::new(fixture("formats/moving.gif")).frames().convert(),
        ),
        ("font fonts/DejaVuSans.ttf --size 20 --unhinted=90", sans(20).unhinted(90).convert()),
        (
            "font FIXTURES/fonts/bars.ttc --chars I --face 1",
            test_font("bars.ttc").chars("I").face(1).convert(),
        ),
        (
            "font FIXTURES/fonts/bars-variable.ttf --chars I --instance Heavy",
            variable().instance("Heavy").convert(),
        ),
        (
            "font FIXTURES/fonts/bars-variable.ttf --chars I --axis wght=600",
            variable().axis("wght", 600.0).convert(),
        ),
        (
            "font fonts/logo.bmp --sheet 16x8 --invert",
            FontSource::sheet(logo().invert(), 16, 8).convert(),
        ),
        (
            "image fonts/logo.bmp --invert --layout cgram-16x16",
            logo().invert().layout(Layout::Cgram16x16).convert(),
        ),
        ("image FIXTURES/images/pillow-l.png --threshold 50", grey().threshold(50).convert()),
        ("image --dither FIXTURES/images/pillow-l.png", grey().dither(Dither::Diffusion).convert()),
        (
            "image FIXTURES/images/pillow-l.png --dither=ordered",
            grey().dither(Dither::Ordered).convert(),
        ),
        (
            "image FIXTURES/v1/sprite.png --opaque",
            ImageSource::new(fixture("v1/sprite.png")).opaque().convert(),
        ),
    ];
    let scratch = Scratch::new();
    for (arguments, expected) in cases {
        let (status, stdout, stderr) = monolcd(
            &arguments.replace("FIXTURES", "tests/assets/fixtures"),
            &scratch.path("out.BIN"),
        );
        assert_eq!((status, stderr.as_str()), (0, ""), "{arguments}");
        let bytes = fs::read(scratch.path("out.BIN")).unwrap();
        assert_eq!(bytes, expected.unwrap().bytes(), "{arguments}");
        assert_says(&stdout, &["out.BIN", &format!(" {} bytes of flash", bytes.len())]);
    }
}

#[test]
fn a_warning_still_succeeds() {
    let (status, _, stderr) =
        monolcd("font fonts/6x10.bdf --range 0x100-0x1ff", &Scratch::new().path("out.rs"));
    assert_eq!(status, 0);
    assert_says(&stderr, &["warning: fonts/6x10.bdf", "only in part"]);
}

#[test]
fn bad_input_is_1_and_bad_usage_2_and_neither_touches_the_output() {
    let scratch = Scratch::new();
    for (arguments, output, expected) in [
        ("font fonts/6x10.bdf --chars 中", "out.rs", 1),
        ("font fonts/logo.bmp", "out.rs", 1),
        ("image none.bmp", "out.rs", 1),
        ("font fonts/6x10.bdf", "out.pbm", 2),
        ("font fonts/6x10.bdf --range 0x7e-0x20", "out.rs", 2),
        ("font fonts/6x10.bdf --range a-z", "out.rs", 2),
        ("font fonts/6x10.bdf --scale 0", "out.rs", 2),
        ("label fonts/6x10.bdf --text 中", "out.rs", 1),
        ("label fonts/6x10.bdf", "out.rs", 2),
        ("image fonts/logo.bmp --fit 0x8", "out.rs", 2),
        ("image fonts/logo.bmp", "out.bdf", 2),
        ("image fonts/logo.bmp --dither --threshold 9", "out.rs", 2),
    ] {
        let (status, stdout, stderr) = monolcd(arguments, &scratch.file(output, "old"));
        assert_eq!((status, stdout.as_str()), (expected, ""), "{arguments}");
        assert_eq!(stderr.matches("error: ").count(), 1, "{stderr}");
        assert_eq!(fs::read(scratch.path(output)).unwrap(), b"old");
    }
}

#[test]
fn the_commands_in_the_fonts_readme_make_the_bundled_bdfs() {
    let readme = fs::read_to_string(bundled("README.md")).unwrap();
    let commands: Vec<_> = readme
        .lines()
        .filter_map(|line| line.strip_prefix("monolcd ")?.split_once(" -o fonts/"))
        .collect();
    assert_eq!(commands.len(), 2);
    let scratch = Scratch::new();
    for (arguments, name) in commands {
        assert_eq!(monolcd(arguments, &scratch.path(name)).0, 0);
        let text = |path| fs::read_to_string(path).unwrap().replace('\r', "");
        assert!(text(scratch.path(name)) == text(bundled(name)), "{name} is out of date");
    }
}

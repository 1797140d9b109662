//! Seeded mutations of good files. Any result will do but a panic, or a table that cannot be read.
//!
//! `MONOLCD_FUZZ_ROUNDS` lengthens the run.

use std::path::{Path, PathBuf};
use std::{env, fs};

use monolcd::assets::{Error, FontSource, ImageSource, LabelSource, Layout, Table};

use crate::support::*;

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    const NUMBERS: [&str; 9] =
        ["0", "-1", "255", "256", "-129", "32767", "-32768", "4294967296", "é"];
    let is_text = bytes.is_ascii() || bytes.starts_with(b"STARTFONT");
    for _ in 0..random.u8(1..=4) {
        // Headers hold most of the structure.
        let reach = if random.bool() { bytes.len() } else { bytes.len().min(400) };
        let at = random.usize(..reach);
        let end = |length: usize| (at + length).min(bytes.len());
        let (range, replacement) = match random.u8(..6) {
            0 => (at..end(1), vec![bytes[at] ^ 1 << random.u8(..8)]),
            1 => (at..end(1), vec![random.u8(..)]),
            2 if is_text => (at..end(random.usize(..30)), b"\n".to_vec()),
            3 if is_text => (at..at, bytes[at..end(random.usize(..60))].to_vec()),
            _ if is_text => {
                let digit = (at..bytes.len()).find(|&at| bytes[at].is_ascii_digit()).unwrap_or(at);
                (digit..digit + 1, NUMBERS[random.usize(..NUMBERS.len())].into())
            }
            _ => {
                let range = at..end(random.usize(1..=4));
                (range.clone(), vec![[0, 0x7f, 0x80, 0xff][random.usize(..4)]; range.len()])
            }
        };
        bytes.splice(range, replacement);
    }
}

pub fn rounds(usual: u64) -> u64 {
    env::var("MONOLCD_FUZZ_ROUNDS").map_or(usual, |rounds| rounds.parse().unwrap())
}

fn fuzz(files: &[PathBuf], usual: u64, convert: impl Fn(&Path, u64) -> Result<Table, Error>) {
    let scratch = Scratch::new();
    let (mut accepted, mut refused) = (0, 0);
    for path in files {
        let good = fs::read(path).unwrap();
        for seed in 0..rounds(usual) {
            let mut bytes = good.clone();
            mutate(&mut bytes, &mut fastrand::Rng::with_seed(seed));
            let attempt =
                std::panic::AssertUnwindSafe(|| convert(&scratch.file("mutant", &bytes), seed));
            match std::panic::catch_unwind(attempt)
                .unwrap_or_else(|_| panic!("{path:?}, seed {seed}"))
            {
                Ok(table) => {
                    accepted += 1;
                    let bytes = table.bytes();
                    let is_readable = monolcd::Font::from_table(bytes).is_ok()
                        || monolcd::CellFont::from_table(bytes).is_ok()
                        || monolcd::Bitmap::from_table(bytes).is_ok()
                        || monolcd::Animation::from_table(bytes).is_ok()
                        || monolcd::Label::from_table(bytes).is_ok();
                    assert!(is_readable, "{path:?}, seed {seed}");
                }
                Err(error) => {
                    refused += 1;
                    assert_says(&error.to_string(), &["mutant: "]);
                }
            }
        }
    }
    assert!(accepted > 0 && refused > 0, "the mutations reach both outcomes");
}

#[test]
fn bdf_and_pcf() {
    let files = [
        bundled("DejaVuSans-10.bdf"),
        fixture("v1/font.bdf"),
        fixture("fonts/6x10-little.pcf"),
        fixture("fonts/6x10-mixed.pcf"),
    ];
    fuzz(&files, 400, |path, seed| {
        let layout = [Layout::Page, Layout::Row, Layout::Cgram16x16][seed as usize % 3];
        FontSource::new(path).all_chars().kerning().equal_digits().layout(layout).convert()
    });
}

#[test]
fn opentype() {
    let files = ["bars-variable.ttf", "bars.ttc", "strikes.otb", "mono.ttf", "cubic.otf"]
        .map(|name| fixture("fonts").join(name));
    fuzz(&files, 100, |path, seed| {
        let source = FontSource::new(path).size(10).range('A'..='V').kerning();
        if seed % 4 == 0 { source.unhinted(128) } else { source }.convert()
    });
}

#[test]
fn images() {
    let files: Vec<_> =
        fs::read_dir(fixture("images")).unwrap().map(|entry| entry.unwrap().path()).collect();
    fuzz(&files, 40, |path, _| ImageSource::new(path).convert());
}

#[test]
fn web_apple_and_console_fonts() {
    let scratch = Scratch::new();
    let mut files =
        vec![scratch.file("1", psf1()), scratch.file("2", psf2()), scratch.file("3", HEX)];
    fuzz(&files, 300, |path, _| FontSource::new(path).all_chars().separate_letters().convert());
    files = ["mono.woff", "mono.woff2", "strikes-apple.ttf"]
        .map(|name| fixture("formats").join(name))
        .into();
    fuzz(&files, 100, |path, _| FontSource::new(path).size(10).range('A'..='V').convert());
}

#[test]
fn labels() {
    for (font, text) in [
        ("scripts/NotoSansHebrew.ttf", "שָׁלוֹם"),
        ("../../../examples/languages/NotoSansDevanagari.ttf", "कीर्ति"),
    ] {
        fuzz(&[fixture(font)], 60, |path, _| {
            LabelSource::new(FontSource::new(path), text).convert()
        });
    }
}

#[test]
fn photographs_icons_and_drawings() {
    let scratch = Scratch::new();
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><clipPath id='c'>\
        <circle cx='12' cy='12' r='11'/></clipPath><pattern id='p' width='0.5' height='0.5'>\
        <rect width='3' height='3'/></pattern><filter id='f'><feGaussianBlur stdDeviation='1'/></filter>\
        <g clip-path='url(#c)' transform='rotate(5) scale(1)'><rect width='20' height='9' fill='url(#p)' filter='url(#f)'/>\
        <path d='M2 12q9 9 20 0a5 5 0 0 1 2 8z' stroke='#000' stroke-width='2' stroke-dasharray='3 1'/></g></svg>";
    let paths = fs::read_dir(fixture("formats")).unwrap().map(|entry| entry.unwrap().path());
    let is_image = |path: &PathBuf| {
        ["jpg", "gif", "png", "ico", "xbm"].iter().any(|kind| path.extension().unwrap() == *kind)
    };
    let files: Vec<_> = paths.filter(is_image).chain([scratch.file("a.svg", svg)]).collect();
    fuzz(&files, 60, |path, seed| {
        let source =
            if seed % 3 == 0 { ImageSource::new(path) } else { ImageSource::new(path).frames() };
        if seed % 2 == 0 { source.fit(16, 16) } else { source }.convert()
    });
}

//! Seeded mutations of good files. Any result will do but a panic, or a table that cannot be read.
//!
//! `MONOLCD_FUZZ_ROUNDS` lengthens the run.

use std::path::{Path, PathBuf};
use std::{env, fs};

use monolcd::assets::{Error, FontSource, ImageSource, Layout, Table};

use crate::support::*;

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    const NUMBERS: [&str; 9] =
        ["0", "-1", "255", "256", "-129", "32767", "-32768", "4294967296", "é"];
    let is_text = bytes.starts_with(b"STARTFONT");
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

fn fuzz(files: &[PathBuf], rounds: u64, convert: impl Fn(&Path, u64) -> Result<Table, Error>) {
    let rounds = env::var("MONOLCD_FUZZ_ROUNDS").map_or(rounds, |rounds| rounds.parse().unwrap());
    let scratch = Scratch::new();
    let (mut accepted, mut refused) = (0, 0);
    for path in files {
        let good = fs::read(path).unwrap();
        for seed in 0..rounds {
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
                    let as_font = monolcd::Font::from_table(bytes).is_ok()
                        || monolcd::CellFont::from_table(bytes).is_ok();
                    assert!(
                        as_font || monolcd::Bitmap::from_table(bytes).is_ok(),
                        "{path:?}, seed {seed}"
                    );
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

//! Files that are missing, cut short, of the wrong kind or too big.

use std::fs::{self, File};
use std::io::Write;

use monolcd::assets::{FontSource, ImageSource, Layout};

use crate::support::*;

#[test]
fn a_missing_or_wrong_file_is_named_with_its_kind() {
    let scratch = Scratch::new();
    assert_fails(FontSource::new(scratch.path("none.ttf")).convert(), &["none.ttf", "cannot read"]);
    assert_fails(ImageSource::new(scratch.path("")).convert(), &["cannot read"]);
    assert_fails(
        fixed().chars_from(scratch.path("none.txt")).convert(),
        &["none.txt", "cannot read"],
    );
    assert_fails(fixed().fallback(FontSource::new("unneeded.ttf")).convert(), &["unneeded.ttf"]);

    assert_fails(scratch.font("a.ttf", "").convert(), &["a.ttf", "empty", "TTF"]);
    assert_fails(scratch.font("a.ttf", "<!DOCTYPE html>").convert(), &["a.ttf", "HTML"]);
    assert_fails(scratch.font("a.ttf", "wOF2....").convert(), &["a.ttf", "WOFF"]);
    assert_fails(
        FontSource::new(bundled("logo.bmp")).convert(),
        &["logo.bmp", "BMP image", "sheet"],
    );
    assert_fails(ImageSource::new(bundled("6x10.bdf")).convert(), &["6x10.bdf", "BDF font", "PNG"]);
    assert_fails(
        ImageSource::new(scratch.file("a.bmp", b"\xff\xd8\xff\xe0")).convert(),
        &["a.bmp", "JPEG"],
    );
}

/// Only a file's padding or trailer may go missing without an error.
#[test]
fn a_truncated_file_never_gives_another_table() {
    let scratch = Scratch::new();
    let files = |folder| fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path());
    for path in files("fonts")
        .chain([bundled("DejaVuSans-10.bdf")])
        .chain(files("images"))
        .chain(files("formats"))
    {
        let is_font = ["mono", "strikes"]
            .iter()
            .any(|stem| path.file_name().unwrap().to_str().unwrap().starts_with(stem));
        let convert = |bytes: &[u8]| {
            let file = scratch.file("cut", bytes);
            if path.starts_with(fixture("images"))
                || path.starts_with(fixture("formats")) && !is_font
            {
                ImageSource::new(file).convert()
            } else {
                FontSource::new(file).size(10).all_chars().convert()
            }
        };
        let bytes = fs::read(&path).unwrap();
        let whole = convert(&bytes).unwrap();
        for length in
            (0..bytes.len()).step_by(bytes.len() / 60 + 1).chain(bytes.len() - 8..bytes.len())
        {
            match convert(&bytes[..length]) {
                Ok(table) => assert_eq!(table.bytes(), whole.bytes(), "{path:?} cut to {length}"),
                Err(error) => assert_says(&error.to_string(), &["cut: ", "; "]),
            }
        }
    }
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let scratch = Scratch::new();
    assert_fails(sans(0).convert(), &["DejaVuSans.ttf", "1 to 255"]);
    assert_fails(sans(256).convert(), &["DejaVuSans.ttf", "1 to 255"]);

    // Headers alone: decoding them would say that they are truncated.
    for header in ["P4 16385 1\n", "P4 6000 6000\n"] {
        assert_fails(
            ImageSource::new(scratch.file("huge.pbm", header)).convert(),
            &["huge.pbm", "limit"],
        );
    }
    let cells = ImageSource::new(scratch.file("wide.pgm", pgm(16_005, 9, |_, _| 0)))
        .layout(Layout::Cgram5x8);
    assert_fails(cells.convert(), &["wide.pgm", "6400 cells"]);

    File::create(scratch.path("huge.ttf")).unwrap().set_len((128 << 20) + 1).unwrap();
    assert_fails(FontSource::new(scratch.path("huge.ttf")).convert(), &["huge.ttf", "128 MiB"]);

    let glyphs: Vec<_> = (0x20000..0x20000 + 65_535).map(|code| (code, 1, 0, "#")).collect();
    assert_fails(
        scratch.font("many.bdf", bdf(&glyphs)).all_chars().convert(),
        &["many.bdf", "65534 glyphs"],
    );
}

#[test]
fn a_gzip_that_expands_past_the_limit_is_refused() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    member.write_all(&vec![0; 1 << 20]).unwrap();
    let scratch = Scratch::new();
    assert_fails(
        scratch.font("huge.pcf.gz", member.finish().unwrap().repeat(129)).convert(),
        &["huge.pcf.gz", "128 MiB"],
    );
}

#[test]
fn saving_never_clobbers() {
    let scratch = Scratch::new();
    let text = fs::read(bundled("6x10.bdf")).unwrap();
    let table = scratch.font("font.bdf", &text).convert().unwrap();
    assert_fails(table.save(scratch.path("./font.bdf")), &["font.bdf", "replace an input"]);
    assert_eq!(fs::read(scratch.path("font.bdf")).unwrap(), text);

    assert_fails(table.save(scratch.file("old.pbm", "old")), &["old.pbm", ".bdf"]);
    assert_eq!(fs::read(scratch.path("old.pbm")).unwrap(), b"old");
    assert_fails(table.save(scratch.path("none/font.rs")), &["font.rs", "cannot write"]);
    fs::create_dir(scratch.path("folder.rs")).unwrap();
    assert_fails(table.save(scratch.path("folder.rs")), &["folder.rs", "cannot write"]);
    assert_eq!(scratch.names(), ["folder.rs", "font.bdf", "old.pbm"].map(String::from).into());
}

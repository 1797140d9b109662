//! Web and console fonts; photographs, icons and drawings; and `fit`.

use std::fs;

use image::{Rgba, RgbaImage};
use monolcd::Bitmap;
use monolcd::assets::{Error, FontSource, ImageSource, Table};

use embedded_graphics::prelude::*;

use crate::support::*;

fn image(name: &str) -> ImageSource {
    ImageSource::new(fixture("formats").join(name))
}

fn size(table: &Table) -> (u32, u32) {
    Bitmap::from_table(table.bytes()).unwrap().size().into()
}

fn svg(
    attributes: &str,
    body: &str,
    options: fn(ImageSource) -> ImageSource,
) -> Result<Table, Error> {
    let text = format!("<svg xmlns='http://www.w3.org/2000/svg' {attributes}>{body}</svg>");
    let scratch = Scratch::new();
    options(ImageSource::new(scratch.file("a.svg", text))).convert()
}

#[test]
fn a_wrapped_font_equals_the_plain_one() {
    for (wrapped, plain) in [
        ("mono.woff", "mono.ttf"),
        ("mono.woff2", "mono.ttf"),
        ("strikes-apple.ttf", "strikes.otb"),
    ] {
        let table = FontSource::new(fixture("formats").join(wrapped)).size(10).convert().unwrap();
        assert_eq!(
            table.bytes(),
            test_font(plain).size(10).convert().unwrap().bytes(),
            "{wrapped}"
        );
    }
}

#[test]
fn a_woff_that_would_expand_past_the_limit_is_refused() {
    let scratch = Scratch::new();
    // The header's total, and the first table's own length.
    for (name, at) in [("mono.woff2", 16), ("mono.woff", 16), ("mono.woff", 56)] {
        let mut bytes = fs::read(fixture("formats").join(name)).unwrap();
        bytes[at] = 0x7f;
        assert_fails(scratch.font(name, bytes).convert(), &[name, "128 MiB"]);
    }
}

#[test]
fn psf_cells_take_their_characters_and_baseline() {
    let scratch = Scratch::new();
    for bytes in [psf1(), psf2()] {
        let table = scratch.font("a.psf", bytes).chars("HНé").convert().unwrap();
        assert_eq!(draw(&font_of(&table), 'H'), (art(0, -2, "#.# ### #.#"), 8));
        assert_eq!(ink(&table, 'Н'), ink(&table, 'H'));
        assert_eq!(ink(&table, 'é'), art(0, 1, ".......#"));
        assert_fails(scratch.font("a.psf", psf2()).chars("e").convert(), &["lacks 'e'"]);
    }

    let mut bare = [&[0x36, 0x04, 0, 1][..], &[0; 256]].concat();
    (bare[4 + 65], bare[4 + 200]) = (0x80, 0xc0);
    let table = scratch.font("bare.psf", bare).chars("A").convert().unwrap();
    assert_eq!(ink(&table, 'A'), art(0, 0, "#"));
    assert_warns(&table, &["bare.psf", "1 glyph cannot be reached"]);
}

#[test]
fn hex_glyphs_are_narrow_or_wide() {
    let scratch = Scratch::new();
    for text in
        [HEX.into(), format!("\u{feff}# Notes\n{}", HEX.to_lowercase()).replace('\n', "\r\n")]
    {
        let table = scratch.font("a.hex", text).all_chars().convert().unwrap();
        assert_eq!(draw(&font_of(&table), 'A'), (art(0, -1, "#....... .......#"), 8));
        assert_eq!(draw(&font_of(&table), '中'), (art(0, 2, "#..............#"), 16));
        assert_eq!(line_height(&font_of(&table)), 16);
    }
    assert_fails(scratch.font("a.hex", &HEX[..50]).convert(), &["a.hex", "line 2"]);
}

#[test]
fn every_format_gives_the_same_dots_the_right_way_up() {
    let expected = ImageSource::new(fixture("picture.pbm")).convert().unwrap();
    let paths = fs::read_dir(fixture("formats")).unwrap().map(|entry| entry.unwrap().path());
    let pictures: Vec<_> =
        paths.filter(|path| path.to_str().unwrap().contains("/picture")).collect();
    assert_eq!(pictures.len(), 11);
    for path in pictures {
        let table = ImageSource::new(&path).convert().unwrap();
        assert_eq!((table.bytes(), table.warnings().next()), (expected.bytes(), None), "{path:?}");
    }

    // ImageMagick puts the EXIF chunk after the pixels.
    let png = fs::read(fixture("formats/picture-turned.png")).unwrap();
    let [exif, pixels, end] = [b"eXIf", b"IDAT", b"IEND"]
        .map(|kind| png.windows(4).position(|at| at == kind).unwrap() - 4);
    let late = [&png[..exif], &png[pixels..end], &png[exif..pixels], &png[end..]].concat();
    let scratch = Scratch::new();
    assert_eq!(
        ImageSource::new(scratch.file("a.png", late)).convert().unwrap().bytes(),
        expected.bytes()
    );
}

#[test]
fn text_images_survive_any_editor() {
    let scratch = Scratch::new();
    for text in [
        "P1\n# Notes\n2 2\n1 0\n0 1\n",
        "/* {é} */\n#define a_width 2\n#define a_height 2\nstatic char a_bits[] = {\n0x01, // 0x03\n0X02, };\n",
        "#define a_width 2\n#define a_height 2\nstatic short a_bits[] = { 0x0101, 0x0002 };",
        "<?xml version='1.0'?>\n<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 2'>\n<path d='M0 0h1v2h1v-1h-2z'/></svg>",
    ] {
        let marked = format!("\u{feff}{text}").replace('\n', "\r\n");
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.into(), format!("\n{text}").into(), marked.into_bytes(), wide] {
            let table = ImageSource::new(scratch.file("a", bytes)).convert().unwrap();
            assert_eq!(dots(&table), art(0, 0, "#. .#"), "{text}");
        }
    }
    let short = scratch.file("a.xbm", "#define a_width 9\n#define a_height 1\nchar a[] = {1};");
    assert_fails(ImageSource::new(short).convert(), &["a.xbm", "1 numbers", "take 2"]);
}

#[test]
fn fit_keeps_proportions_and_averages_areas() {
    let scratch = Scratch::new();
    let fitted = |bytes: &[u8], width, height| {
        ImageSource::new(scratch.file("a", bytes)).fit(width, height).convert()
    };
    let photo = pgm(400, 300, |x, _| if x < 200 { 0 } else { 255 });
    for (room, expected) in [((128, 64), (85, 64)), ((40, 64), (40, 30)), ((1, 1), (1, 1))] {
        assert_eq!(size(&fitted(&photo, room.0, room.1).unwrap()), expected);
    }
    assert_eq!(size(&fitted(&pgm(300, 1, |_, _| 0), 10, 10).unwrap()), (10, 1));
    assert_eq!(dots(&fitted(&picture("###. #..."), 2, 2).unwrap()), art(0, 0, "#."));
    assert_eq!(dots(&fitted(&picture("#. .#"), 9, 4).unwrap()), art(0, 0, "##.. ##.. ..## ..##"));
    assert_fails(fitted(&photo, 0, 8), &["side of 0"]);
    assert_fails(fitted(&photo, 65_535, 65_535), &["limit"]);

    let unfitted = ImageSource::new(scratch.file("photo.pgm", &photo)).convert().unwrap();
    assert_eq!(size(&unfitted), (400, 300));
    assert_warns(&unfitted, &["photo.pgm", "--fit"]);
}

#[test]
fn a_faint_icon_keeps_its_shape_and_a_hidden_colour_does_not_bleed() {
    let scratch = Scratch::new();
    let source = |pixels: [[u8; 4]; 4]| {
        RgbaImage::from_fn(4, 1, |x, _| Rgba(pixels[x as usize]))
            .save(scratch.path("a.png"))
            .unwrap();
        ImageSource::new(scratch.path("a.png"))
    };
    let faint = source([[0, 0, 0, 97], [0, 0, 0, 20], [0; 4], [0, 0, 0, 90]]);
    assert_eq!(dots(&faint.convert().unwrap()), art(0, 0, "#..#"));
    assert_warns(&source([[0; 4]; 4]).convert().unwrap(), &["a.png", "transparent"]);
    let light = source([[200, 200, 200, 255], [0; 4], [0, 0, 0, 255], [255, 255, 255, 0]]);
    assert_eq!(dots(&light.fit(2, 1).convert().unwrap()), art(0, 0, ".#"));
}

#[test]
fn an_icon_file_offers_its_sizes() {
    // The small one is black, and the large one white.
    assert_eq!(dots(&image("sizes.ico").fit(16, 20).convert().unwrap()).len(), 256);
    assert_eq!(dots(&image("sizes.ico").fit(20, 20).invert().convert().unwrap()).len(), 400);
    let largest = image("sizes.ico").invert().convert().unwrap();
    assert_eq!(size(&largest), (32, 32));
    assert_warns(&largest, &["sizes.ico", "16x16, 32x32", "--fit"]);
}

#[test]
fn an_svg_is_drawn_at_the_size_that_it_is_fitted_to() {
    // At its own size this bar would be a faint smear over one pixel.
    let table =
        svg("viewBox='0 0 2 1'", "<path d='M.25 0h.25v.5h-.25z'/>", |image| image.fit(8, 8))
            .unwrap();
    assert_eq!((size(&table), dots(&table)), ((8, 4), art(1, 0, "# #")));
    assert!(svg("width='1e6' height='1e6'", "<circle r='5e5'/>", |image| image.fit(8, 8)).is_ok());
}

#[test]
fn an_svg_reads_no_other_file_and_says_what_it_leaves_out() {
    let scratch = Scratch::new();
    let black = "<svg xmlns='http://www.w3.org/2000/svg' width='4' height='4'><path id='p' d='M0 0h4v4h-4z'/></svg>";
    let other = scratch.file("other.svg", black);
    for (body, part) in [
        (format!("<image href='{}' width='4' height='4'/>", other.display()), "other files"),
        (format!("<use href='{}#p'/>", other.display()), "other files"),
        ("<text y='4'>H</text>".into(), "text is left out"),
        ("<g><animate attributeName='x'/></g>".into(), "animation"),
    ] {
        let table =
            svg("width='4' height='4'", &format!("<path d='M0 0h1v1h-1z'/>{body}"), |image| image)
                .unwrap();
        assert_eq!(dots(&table), art(0, 0, "#"));
        assert_warns(&table, &["a.svg", part]);
    }
    let entity = format!(
        "<!DOCTYPE svg [<!ENTITY e SYSTEM '{}'>]>{}",
        other.display(),
        black.replace("<path", "&e;<g")
    );
    assert_fails(
        ImageSource::new(scratch.file("b.svg", entity)).convert(),
        &["b.svg", "not well formed"],
    );
}

#[test]
fn an_svg_past_its_limits_is_refused() {
    let doubling =
        (1..30).map(|n| format!("<g id='g{n}'><use href='#g{0}'/><use href='#g{0}'/></g>", n - 1));
    let small = "width='8' height='8'";
    for (attributes, body) in [
        ("width='4000' height='3000'", String::new()),
        (small, format!("{}{}", "<g a='/>'>".repeat(50_000), "</g>".repeat(50_000))),
        (small, format!("<path id='g0' d='M0 0h1v1z'/>{}", doubling.collect::<String>())),
        (small, "<pattern id='p' width='1e4' height='1e4'><circle r='1'/></pattern><circle r='4' fill='url(#p)'/>".into()),
        (small, format!("<filter id='f'><feConvolveMatrix order='999' kernelMatrix='{}'/></filter><circle r='9' filter='url(#f)'/>", "1 ".repeat(998_001))),
        (small, (0..3).map(|n| format!("<marker id='m{n}'><path d='M0 0{}' marker-mid='url(#m{})'/></marker>", "h1".repeat(600), n + 1)).collect()),
        (small, (0..25).map(|n| format!("<style>.c{n}{{fill:url(#p{n})}}</style><pattern id='p{}'>{}</pattern>", n + 1, format!("<circle class='c{n}'/>").repeat(2))).collect()),
        (small, "<path d='M2 2q9 4294967296 20 0z'/>".into()),
        ("width='2000' height='2000'", "<circle r='3000'/>".repeat(30)),
    ] {
        assert_fails(svg(attributes, &body, |image| image), &["a.svg", "limit"]);
    }
    let scratch = Scratch::new();
    let swelling = format!(
        "<!DOCTYPE svg [<!ENTITY e '{}'>]><svg>{}</svg>",
        "a".repeat(9_000),
        "&e;".repeat(9_000)
    );
    assert_fails(ImageSource::new(scratch.file("a.svg", swelling)).convert(), &["a.svg", "16 MiB"]);
}

//! GIFs and animated PNGs.

use std::fs;

use monolcd::assets::{ImageSource, Layout};
use monolcd::{Animation, CellFont};

use crate::support::*;

fn moving(extension: &str) -> ImageSource {
    ImageSource::new(fixture("formats/moving").with_extension(extension))
}

/// A GIF whose frames are each one black pixel, a column further right than the last.
fn gif(width: u16, height: u16, frames: u16) -> Vec<u8> {
    let size = [width, height].map(u16::to_le_bytes).concat();
    let frame = |index: u16| {
        [b",", &(index % width).to_le_bytes()[..], b"\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0"].concat()
    };
    let frames: Vec<u8> = (0..frames).flat_map(frame).collect();
    [b"GIF89a", &size[..], b"\x80\0\0\0\0\0\xff\xff\xff", &frames, b";"].concat()
}

#[test]
fn every_frame_comes_with_its_duration() {
    let still = dots(&ImageSource::new(fixture("picture.pbm")).convert().unwrap());
    let turned = still.iter().map(|(x, y)| (20 - x, 12 - y)).collect();
    let black = (0..21 * 13).map(|index| (index % 21, index / 21)).collect();
    let expected = [(still, 100), (turned, 250), (black, 40)];
    for (extension, layout) in [("gif", Layout::Page), ("png", Layout::Row)] {
        let table = moving(extension).frames().layout(layout).convert().unwrap();
        assert_eq!(table.warnings().next(), None);
        let animation = Animation::from_table(table.bytes()).unwrap();
        let frames: Vec<_> =
            animation.frames().map(|(frame, time)| (show(&frame).on, time)).collect();
        assert_eq!((animation.frame_count(), &frames[..]), (3, &expected[..]));
        for index in [3, usize::MAX] {
            assert_eq!((animation.frame(index), animation.duration_ms(index)), (None, None));
        }
        assert!(
            (0..table.bytes().len())
                .all(|length| Animation::from_table(&table.bytes()[..length]).is_err())
        );

        let first = moving(extension).convert().unwrap();
        assert_eq!(dots(&first), expected[0].0);
        assert_warns(&first, &["moving", "only the first", "--frames"]);
    }
}

#[test]
fn frames_build_on_one_another_and_keep_their_masks() {
    let scratch = Scratch::new();
    let table = ImageSource::new(scratch.file("a.gif", gif(2, 1, 2))).frames().convert().unwrap();
    assert_eq!(
        table.bytes(),
        b"MA\x01\0\x02\0\x64\0\x64\0MB\x01\x04\x02\0\x01\0\x01\0\x01\0\x01\x01\x01\x01"
    );
    let animation = Animation::from_table(table.bytes()).unwrap();
    assert_eq!(animation.duration_ms(0), Some(100), "as browsers show a frame with no time");
    let drawn = |index| show(&animation.frame(index).unwrap());
    assert_eq!(
        (drawn(0).on, drawn(0).off, drawn(1).on),
        (art(0, 0, "#"), art(0, 0, ""), art(0, 0, "##"))
    );

    table.save(scratch.path("a.h")).unwrap();
    let header = fs::read_to_string(scratch.path("a.h")).unwrap();
    for part in [
        "#define A_FRAMES 2\n",
        "a_dots[][2] = {\n    {0x01, 0x00},\n    {0x01, 0x01},\n};",
        "a_milliseconds[]",
    ] {
        assert!(header.contains(part), "{header}");
    }
    table.save(scratch.path("a.pbm")).unwrap();
    assert_eq!(fs::read(scratch.path("a.pbm")).unwrap(), b"P4\n2 2\n\x80\xc0");
}

#[test]
fn a_netpbm_files_further_images_are_frames() {
    let scratch = Scratch::new();
    let source = ImageSource::new(scratch.file("a.pgm", [picture("#."), picture(".#")].concat()));
    assert_warns(&source.convert().unwrap(), &["a.pgm", "--frames"]);
    let table = source.frames().layout(Layout::Cgram5x8).convert().unwrap();
    let cells = CellFont::from_table(table.bytes()).unwrap();
    assert_eq!(['\u{e000}', '\u{e001}'].map(|c| cells.glyph(c).unwrap()[0]), [0x10, 0x08]);
}

#[test]
fn an_animation_past_the_limits_is_refused_before_it_is_decoded() {
    let scratch = Scratch::new();
    for bytes in [gif(1, 1, 4097), gif(4000, 4000, 7), gif(20_000, 1, 1)] {
        assert_fails(
            ImageSource::new(scratch.file("a.gif", bytes)).frames().convert(),
            &["a.gif", "limit"],
        );
    }
}

//! Screen assertions, and pictures in files and in the terminal.

use std::fs;

use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics::prelude::*;
use monolcd::emulator::{Geometry, Glass, Line, Model};
use monolcd::preview::{Picture, Theme};

use crate::bus::Mcu;

const THEME: Theme = Theme::new(Rgb888::WHITE, Rgb888::BLUE, Rgb888::RED);

/// A 2x2 panel with a block, a space, a space and a block.
fn chequered() -> Mcu {
    let mcu = Mcu::new(Model::hd44780(Geometry::new(2, 2)));
    mcu.commands(&[0x38, 0x0C, 0x01]);
    mcu.data(&[0xFF]);
    mcu.commands(&[0xC1]);
    mcu.data(&[0xFF]);
    mcu
}

#[test]
#[should_panic(
    expected = "dots that differ: 2, the first at (1, 0)\n`X` is lit but should not be, `o` should be lit but is not\n#X.\n..o\n"
)]
fn a_failed_assertion_draws_the_difference() {
    let dots = [(0, 0), (2, 1)].map(|dot| Pixel(dot.into(), BinaryColor::On));
    Glass::from_art(&["##.", "..."]).assert_shows(|glass| glass.draw_iter(dots));
}

#[test]
#[should_panic(expected = "the glass shows\n  |█ |\n  | █|\nbut should show\n  |█|\n  |█|")]
fn a_failed_text_assertion_shows_both_screens() {
    chequered().lcd.glass().assert_text(&["█", "█"]);
}

#[test]
fn blank_pictures_of_two_sizes_differ() {
    let difference = Glass::new(Size::new(2, 1)).difference(Glass::new(Size::new(1, 2))).unwrap();
    assert!(difference.to_string().starts_with("the glass is 2 x 1 but should be 1 x 2"));
}

#[test]
fn a_png_has_gaps_between_dots_and_between_cells() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("panel.PNG");
    Picture::new(chequered().lcd.glass()).with_theme(THEME).with_scale(3).save(&path).unwrap();
    let image = image::open(path).unwrap().into_rgb8();
    assert_eq!(image.dimensions(), (3 * (11 + 8), 3 * (17 + 8)));
    let symbol = |x| match image.get_pixel(x, 12).0 {
        [255, 0, 0] => '#',
        [0, 0, 255] => '.',
        _ => ' ',
    };
    assert_eq!((9..48).map(symbol).collect::<String>(), "   ## ## ## ## ##    .. .. .. .. ..    ");
}

#[test]
fn the_backlight_and_icons_show() {
    let mcu = Mcu::new(Model::ks0074());
    mcu.commands(&[0x0C, 0x3C, 0x40]);
    mcu.data(&[0b10000]);
    let picture = || Picture::new(mcu.lcd.glass()).with_theme(THEME).with_scale(1);
    let first_icons =
        |picture: Picture| [4, 5].map(|x| picture.to_display().get_pixel(Point::new(x, 2)));
    assert_eq!(first_icons(picture()), [Rgb888::WHITE; 2]);
    assert_eq!(first_icons(picture().with_icons()), [Rgb888::RED, Rgb888::BLUE]);
    mcu.set(Line::Backlight, false);
    assert_eq!(first_icons(picture()), [Rgb888::new(127, 127, 127); 2]);
}

#[test]
fn pbm_and_text_have_no_gaps_and_a_failure_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let [pbm, txt] = ["a.pbm", "a.txt"].map(|name| folder.path().join(name));
    let picture = Picture::new(chequered().lcd.glass());
    picture.save(&pbm).unwrap();
    assert_eq!(
        fs::read(pbm).unwrap(),
        [&b"P4\n10 16\n"[..], &[0xF8, 0x00].repeat(8), &[0x07, 0xC0].repeat(8)].concat()
    );
    picture.save(&txt).unwrap();

    let error = Picture::new(Glass::from_art(&["#"])).save(&txt).unwrap_err();
    assert!(error.to_string().contains("a.txt: this panel shows no text"));
    assert_eq!(fs::read_to_string(txt).unwrap(), "█ \n █\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn the_terminal_picture_has_two_dots_to_a_character() {
    assert_eq!(
        Picture::new(Glass::from_art(&["#.#.", ".##.", "#..."])).to_string(),
        "┌────┐\n│▀▄█ │\n│▀   │\n└────┘\n"
    );
}

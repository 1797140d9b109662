use embedded_graphics::prelude::*;
use monolcd::emulator::{Interface, Line, Model, Rom, WarningKind};

use crate::bus::Mcu;

fn text_mode(model: Model) -> Mcu {
    let mcu = Mcu::new(model);
    mcu.commands(&[0x30, 0x30, 0x0C, 0x01, 0x06]);
    mcu
}

fn wipe(mcu: &Mcu) {
    for row in 0..64 {
        mcu.commands(&[0x80 + row, 0x80]);
        mcu.data(&[0; 32]);
    }
}

fn graphic_mode(model: Model) -> Mcu {
    let mcu = text_mode(model.with_interface(Interface::Parallel));
    mcu.commands(&[0x34, 0x36]);
    wipe(&mcu);
    mcu
}

fn word(mcu: &Mcu, row: u8, word: u8, bytes: &[u8]) {
    mcu.commands(&[0x80 + row, 0x80 + word]);
    mcu.data(bytes);
}

fn warnings(mcu: &Mcu) -> Vec<WarningKind> {
    mcu.lcd.warnings().iter().map(|warning| warning.kind).collect()
}

#[test]
fn text_rows_are_interleaved_on_every_bus() {
    let parallel = Model::nhd_12864ez().with_interface(Interface::Parallel);
    let mut four_bit = Mcu::new(parallel.clone());
    four_bit.four_bit = true;
    for nibble in [0x30, 0x30, 0x30, 0x20] {
        four_bit.strobe(false, nibble);
        four_bit.wait(200_000);
    }
    four_bit.commands(&[0x20, 0x0C, 0x01, 0x06]);
    for mcu in [text_mode(Model::nhd_12864ez()), text_mode(parallel), four_bit] {
        for (address, text) in [(0x80, "one"), (0x90, "two"), (0x88, "three"), (0x99, "four")] {
            mcu.commands(&[address]);
            mcu.data(text.as_bytes());
        }
        mcu.assert_text(&["one", "two", "three", "  four"]);
        assert_eq!(warnings(&mcu), []);
    }
}

#[test]
fn gdram_folds_and_x_wraps_without_stepping_y() {
    let mcu = graphic_mode(Model::nhd_12864ez());
    word(&mcu, 3, 7, &[0x00, 0x01, 0x80, 0x00]);
    word(&mcu, 5, 15, &[0x01, 0x00, 0x40, 0x00]);
    assert_eq!(mcu.lit(), [(127, 3), (1, 5), (0, 35), (119, 37)]);
    mcu.commands(&[0x34]);
    assert_eq!(mcu.lit(), []);
    assert_eq!(warnings(&mcu), []);
}

#[test]
fn panels_32_high_are_not_folded() {
    let mcu = graphic_mode(Model::st7920(Size::new(192, 32)));
    word(&mcu, 31, 11, &[0x00, 0x01]);
    assert_eq!(mcu.lit(), [(191, 31)]);
    mcu.commands(&[0x30, 0x98]);
    mcu.data(b"x");
    mcu.assert_text(&["", "                x"]);
}

#[test]
fn clear_leaves_gdram_random() {
    let mcu = text_mode(Model::nhd_12864ez());
    assert_eq!(mcu.lit(), []);
    mcu.commands(&[0x36]);
    assert!(mcu.lit().len() > 3500);
    assert_eq!(warnings(&mcu), [WarningKind::SeveralModeBits]);
}

#[test]
fn cgram_glyphs_combine_with_graphics_by_xor() {
    let mcu = graphic_mode(Model::nhd_12864ez());
    word(&mcu, 0, 0, &[0b1010_0000, 0]);
    mcu.commands(&[0x30, 0x50]);
    mcu.data(&[0b1100_0000, 0x01]);
    mcu.data(&[0; 30]);
    mcu.commands(&[0x80]);
    mcu.data(&[0x00, 0x02]);
    assert_eq!(mcu.lit(), [(1, 0), (2, 0), (15, 0)]);

    mcu.commands(&[0x36, 0x03, 0x30, 0x50]);
    assert_eq!(warnings(&mcu), [WarningKind::UnknownInstruction], "a CGRAM address needs SR=0");
}

#[test]
fn chinese_codes_follow_the_rom() {
    for (rom, codes) in
        [(Rom::Big5, [0xA4, 0xA4, 0xA4, 0xE5]), (Rom::Gb2312, [0xD6, 0xD0, 0xCE, 0xC4])]
    {
        let mcu = text_mode(Model::nhd_12864ez().with_rom(rom));
        mcu.data(&codes);
        mcu.data(b"A\x03");
        mcu.assert_text(&["中文A♥", "", "", ""]);
        // The stroke that runs through the middle of the first character.
        mcu.assert_art(7, 0, &["#"; 16]);
    }
}

#[test]
fn scrolling_brings_in_the_hidden_rows_of_each_half() {
    let mcu = graphic_mode(Model::nhd_12864ez());
    word(&mcu, 33, 0, &[0x80, 0]);
    word(&mcu, 10, 8, &[0x80, 0]);
    mcu.commands(&[0x03, 0x44]);
    assert_eq!(mcu.lit(), [(0, 29), (0, 38)]);
}

#[test]
fn reverse_toggles_a_line_and_standby_lasts_until_the_next_instruction() {
    let mcu = text_mode(Model::nhd_12864ez());
    mcu.commands(&[0x34, 0x05]);
    let lit = mcu.lit();
    assert_eq!(lit.len(), 2 * 16 * 128);
    assert!(lit.iter().all(|(_, y)| y % 32 >= 16));
    mcu.commands(&[0x01]);
    assert_eq!(mcu.lit(), []);
    mcu.commands(&[0x34]);
    assert_eq!(mcu.lit(), lit);
    mcu.commands(&[0x05]);
    assert_eq!(mcu.lit(), []);
}

#[test]
fn cursor_shift_and_entry_mode_work_in_words() {
    let mcu = text_mode(Model::nhd_12864ez());
    mcu.commands(&[0x82, 0x04]);
    mcu.data(b"cdab");
    mcu.assert_text(&["  abcd", "", "", ""]);
    mcu.commands(&[0x18]);
    mcu.assert_text(&["abcd", "", "", ""]);
    mcu.commands(&[0x02, 0x07]);
    mcu.data(b"xy");
    mcu.assert_text(&["abcd", "", "              xy", ""]);

    mcu.commands(&[0x01, 0x0E, 0x14]);
    assert_eq!(mcu.lit(), (16..32).map(|x| (x, 15)).collect::<Vec<_>>());
    mcu.commands(&[0x0D]);
    mcu.wait_for_blink(true);
    assert_eq!(mcu.lit().len(), 256);
}

#[test]
fn a_parallel_read_follows_one_dummy() {
    let mcu = graphic_mode(Model::nhd_12864ez());
    word(&mcu, 9, 2, &[1, 2, 3, 4]);
    word(&mcu, 9, 2, &[]);
    assert_eq!(mcu.read_data::<5>()[1..], [1, 2, 3, 4]);
    mcu.commands(&[0x30]);
    mcu.send(false, 0x93);
    assert_eq!(mcu.status(), 0x80 | 0x13);
    mcu.lcd.assert_no_violations();
}

#[test]
fn serial_bytes_may_share_a_sync_and_cs_resets_the_count() {
    let mcu = text_mode(Model::nhd_12864ez());
    mcu.spi(&[0xFA, 0x40, 0x10]);
    mcu.wait(100_000);
    mcu.spi(&[0x40, 0x20]);
    mcu.wait(100_000);
    mcu.spi(&[0x40]);
    mcu.set(Line::Cs, false);
    mcu.spi(&[0xFA, 0x50, 0x80]);
    mcu.set(Line::Cs, true);
    mcu.spi(&[0x30]);
    mcu.data(b"C");
    mcu.assert_text(&["ABC", "", "", ""]);
    mcu.spi(&[0xFA, 0x44, 0x40]);
    assert_eq!(warnings(&mcu), [WarningKind::ClockWhileDeselected, WarningKind::Framing]);
}

#[test]
fn reset_returns_to_the_basic_set_with_the_display_off() {
    let mcu = text_mode(Model::nhd_12864ez());
    mcu.commands(&[0x34, 0x36, 0x04]);
    mcu.set(Line::Reset, false);
    mcu.wait(10_000);
    mcu.set(Line::Reset, true);
    assert_eq!(mcu.lit(), []);
    mcu.commands(&[0x0C]);
    assert_eq!(mcu.lit(), []);
    mcu.data(b"ok");
    mcu.assert_text(&["ok", "", "", ""]);
}

#[test]
fn the_guides_instructions_are_opt_in() {
    let plain = text_mode(Model::nhd_12864ez());
    plain.commands(&[0x34, 0x08, 0x10, 0x40]);
    assert_eq!(warnings(&plain), [WarningKind::UnknownInstruction; 3]);

    let mcu = graphic_mode(Model::nhd_12864ez().with_guide_instructions());
    word(&mcu, 0, 0, &[0x10, 0]);
    mcu.commands(&[0x37, 0x0D]);
    wipe(&mcu);
    word(&mcu, 16, 0, &[0x10, 0]);
    assert_eq!(mcu.lit(), [(3, 0)], "page 1 is written while page 0 is shown");
    mcu.commands(&[0x0F]);
    assert_eq!(mcu.lit(), [(3, 16)]);
    mcu.commands(&[0x14, 0x14, 0x18, 0x19]);
    assert_eq!(mcu.lit(), [(4, 16)], "all right twice, line 0 left, line 1 left");

    mcu.commands(&[0x02, 0x41]);
    mcu.data(&[0xA0, 0x00]);
    assert_eq!(mcu.lcd.glass().icons()[16..20], [true, false, true, false]);
    mcu.commands(&[0x0B]);
    assert_eq!(mcu.lit(), [], "asleep");
}

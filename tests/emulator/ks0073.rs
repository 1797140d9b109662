use embedded_hal::digital::PinState;
use embedded_hal::spi::SpiBus;
use monolcd::emulator::{CellSize, Frequency, Interface, Line, Model, ViolationKind};

use crate::bus::Mcu;

const RE1: u8 = 0x3C;
const RE0: u8 = 0x38;

fn four_lines(model: Model) -> Mcu {
    let mcu = Mcu::new(model);
    mcu.commands(&[RE1, 0x09, RE0, 0x0C, 0x01, 0x06]);
    mcu
}

fn write_rows(mcu: &Mcu, rows: [&str; 4]) {
    for (address, row) in [0x80, 0xA0, 0xC0, 0xE0].into_iter().zip(rows) {
        mcu.commands(&[address]);
        mcu.data(row.as_bytes());
    }
}

/// Puts CGRAM glyph 0, with only this first row, in the first cell.
fn show_pattern(mcu: &Mcu, top_row: u8) {
    mcu.commands(&[0x40]);
    mcu.data(&[top_row, 0, 0, 0, 0, 0, 0, 0]);
    mcu.commands(&[0x80]);
    mcu.data(&[0]);
}

#[test]
fn four_lines_of_twenty_on_both_buses() {
    for interface in [Interface::Parallel, Interface::Serial] {
        let mcu = four_lines(Model::ks0074().with_interface(interface));
        mcu.commands(&[0x80 + 0x12]);
        mcu.data(b"abcd");
        mcu.commands(&[0x80 + 0x73]);
        mcu.data(b"yz");
        mcu.assert_text(&["z                 ab", "cd", "", "                   y"]);
    }
}

#[test]
fn serial_bytes_go_least_significant_bit_first_both_ways() {
    let mcu = four_lines(Model::ks0074().with_interface(Interface::Serial));
    // The datasheet's example: D0 to D7 of 10110001.
    mcu.spi(&[0xFA, 0b1011_0000, 0b0001_0000]);
    assert_eq!(mcu.lcd.glass().codes()[0][0], 0x8D);

    let mut spi = mcu.lcd.spi(Frequency::mhz(1));
    let mut status = [0xFC, 0];
    spi.transfer_in_place(&mut status).unwrap();
    assert_eq!(status[1].reverse_bits(), 0x81);
    mcu.wait(100_000);
    mcu.commands(&[0x80]);
    let mut data = [0xFE, 0];
    spi.transfer_in_place(&mut data).unwrap();
    assert_eq!(data[1], 0b1011_0001);

    mcu.set(Line::Cs, true);
    mcu.commands(&[0x01]);
    assert_eq!(mcu.lcd.glass().codes()[0][0], 0x8D, "chip select is active low");
    mcu.lcd.assert_no_violations();
}

#[test]
fn a_shift_moves_only_the_enabled_lines() {
    let mcu = four_lines(Model::ks0074());
    write_rows(&mcu, ["one", "two", "three", "four"]);
    mcu.commands(&[0x1C]);
    mcu.assert_text(&["one", "two", "three", "four"]);
    mcu.commands(&[RE0 | 0x02, RE1, 0x1A, RE0 | 0x02, 0x18]);
    mcu.assert_text(&["one", "wo                 t", "three", "our                f"]);
}

#[test]
fn in_two_line_mode_each_line_is_two_bands() {
    let mcu = Mcu::new(Model::ks0073(8, 2));
    mcu.commands(&[RE0 | 0x02, 0x0C, 0x01]);
    mcu.data(b"abcdefghi");
    mcu.commands(&[0xC0]);
    mcu.data(b"12345678");
    mcu.commands(&[RE1, 0x12, RE0 | 0x02, 0x18]);
    mcu.assert_text(&["abcdfghi", "12345678"]);
}

#[test]
fn dot_scroll_stops_at_48() {
    let mcu = four_lines(Model::ks0074());
    show_pattern(&mcu, 0b00001);
    mcu.commands(&[RE1, 0x83]);
    assert_eq!(mcu.lit(), [(4, 0)]);
    mcu.commands(&[0x11]);
    assert_eq!(mcu.lit(), [(1, 0)]);
    mcu.commands(&[0xBF]);
    assert_eq!(mcu.lit(), [(104 - 48, 0)]);
}

#[test]
fn reverse_segment_direction_and_power_down() {
    let mcu = four_lines(Model::ks0074());
    show_pattern(&mcu, 0b10000);
    mcu.commands(&[RE1, 0x07]);
    assert_eq!(mcu.lit(), [(99, 0)]);
    mcu.commands(&[0x03]);
    assert_eq!(mcu.lit(), []);
    mcu.commands(&[0x02, 0x06, RE0 | 0x01]);
    assert_eq!(mcu.lit().len(), 100 * 32 - 1);
    mcu.assert_art(0, 0, &[".#"]);
}

#[test]
fn with_ie_low_those_are_ordinary_instructions() {
    let mcu = four_lines(Model::ks0074().with_ie_pin(PinState::Low));
    show_pattern(&mcu, 0b10000);
    mcu.commands(&[RE1, 0x03, 0x06, RE0 | 0x01, 0x1C]);
    assert_eq!(mcu.lit(), [(5, 0)]);
}

#[test]
fn the_six_dot_font_is_wider_and_slower() {
    let mcu = four_lines(Model::ks0073(16, 4).with_cell(CellSize::Dots6x8));
    mcu.commands(&[RE1, 0x0D, RE0]);
    show_pattern(&mcu, 0b100001);
    mcu.data(b"T");
    mcu.assert_art(0, 0, &["#....#.#####", ".........#.."]);
    mcu.send(true, b'a');
    mcu.send(true, b'b');
    let violation = mcu.lcd.violations()[0];
    // 43 µs x 6/5 x 270/190.
    assert_eq!((violation.kind, violation.limit.as_micros()), (ViolationKind::WriteWhileBusy, 73));
}

#[test]
fn icons_patterns_and_the_inverting_cursor_blink() {
    let mcu = four_lines(Model::ks0074());
    show_pattern(&mcu, 0x40 | 0b10001);
    mcu.commands(&[RE1 | 0x02, 0x41]);
    mcu.data(&[0x80 | 0b11000, 0b00001]);
    mcu.commands(&[0x0B, RE0, 0xA0]);
    let icons = || {
        mcu.lcd.glass().icons()[5..15]
            .iter()
            .map(|&lit| if lit { '#' } else { '.' })
            .collect::<String>()
    };

    mcu.wait_for_blink(false);
    assert_eq!((icons().as_str(), mcu.lit()), ("##.......#", vec![(0, 0), (4, 0)]));
    mcu.wait_for_blink(true);
    assert_eq!(icons(), ".........#");
    mcu.assert_art(0, 0, &["....#"]);
    mcu.assert_art(0, 8, &["#####."; 8]);
}

#[test]
fn codes_that_are_not_known_to_be_ascii_are_not_shown_as_it() {
    let mcu = four_lines(Model::ks0074());
    mcu.data(b"A$@[_`{~z");
    mcu.assert_text(&["A\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}z", "", "", ""]);
}

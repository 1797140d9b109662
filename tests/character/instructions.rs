use monolcd::hd44780::{Address, Timing};

use crate::rig::*;

#[test]
fn init_follows_the_datasheet_and_ends_blank_from_random_ram() {
    let eight = panel("hy-1602h");
    let bus = eight.hd44780_pins(eight.data8());
    let mut lcd = CharacterLcd::new(modules::HY_1602H, bus, eight.delay());
    assert_eq!((eight.steps(), eight.now()), (0, Duration::ZERO), "new does no I/O");
    lcd.init().unwrap();
    assert_eq!(sent(&eight), "38 38 38 38 08 01 06 0C");

    // D0-D3 float high while the chip still listens to them.
    let four = panel("hd44780-8x1");
    on!(four, new, modules::HD44780_8X1).init().unwrap();
    let (times, bytes): (Vec<_>, Vec<_>) =
        four.take_log().iter().map(|sent| (sent.time, sent.byte)).unzip();
    assert_eq!(bytes, [0x3F, 0x3F, 0x3F, 0x2F, 0x20, 0x08, 0x01, 0x06, 0x0C]);
    assert!(times[0] >= Duration::from_millis(40));
    assert!(times[1] - times[0] >= Duration::from_micros(4_100));
    assert!(times[2] - times[1] >= Duration::from_micros(100));

    for panel in [eight, four] {
        assert!(panel.glass().is_blank());
        panel.assert_no_violations();
    }
}

#[test]
fn instructions_have_the_datasheets_codes() {
    use {Direction::*, Instruction as I, Switch::*};
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HD44780_16X2);
    lcd.init().unwrap();
    sent(&panel);
    for (instruction, bytes) in [
        (I::Clear, "01"),
        (I::Home, "02"),
        (I::EntryMode { direction: Left, shift: Off }, "04"),
        (I::EntryMode { direction: Right, shift: On }, "07"),
        (I::Display(Off), "08"),
        (I::Display(On), "0C"),
        (I::Cursor(Cursor::Blink), "80 0D"),
        (I::Cursor(Cursor::Underline), "80 0E"),
        (I::Cursor(Cursor::UnderlineAndBlink), "80 0F"),
        (I::Cursor(Cursor::Hidden), "0C"),
        (I::MoveCursor(Left), "10"),
        (I::MoveCursor(Right), "14"),
        (I::ShiftDisplay(Left), "18"),
        (I::ShiftDisplay(Right), "1C"),
        (I::Address(Address::Glyph { chip: Chip::First, byte: 9 }), "49"),
        (I::Address(Address::Text { chip: Chip::First, byte: 0x45 }), "C5"),
        (I::Data(0xA5), "dA5"),
        (I::Raw(0x03), "03"),
        (I::Raw(0x28), "28"),
    ] {
        lcd.send(instruction).unwrap();
        assert_eq!(sent(&panel), bytes, "{instruction:?}");
    }
    panel.assert_no_violations();
}

#[test]
fn a_flush_is_right_after_clear_and_after_another_entry_mode() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    write!(lcd, "text").unwrap();
    lcd.flush().unwrap();
    lcd.send(Instruction::Clear).unwrap();
    assert!(panel.glass().is_blank());
    lcd.send(Instruction::EntryMode { direction: Direction::Left, shift: Switch::On }).unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["text", ""]);
}

#[test]
fn a_wider_module_fills_the_cells_that_a_shift_brings_into_view() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HD44780_40X2);
    write!(lcd, "A marquee that is wider than the glass").unwrap();
    lcd.flush().unwrap();
    (0..18).for_each(|_| lcd.send(Instruction::ShiftDisplay(Direction::Left)).unwrap());
    panel.glass().assert_text(&["wider than the g", ""]);
}

#[test]
fn status_and_ram_can_be_read_back_from_each_chip() {
    let panel = panel("hd44780-40x4");
    let mut lcd = on!(panel, new, modules::HD44780_40X4);
    write!(lcd, "top\n\nж\nbottom").unwrap();
    lcd.flush().unwrap();
    assert!(lcd.status(Chip::Second).unwrap().is_busy());
    panel.wait(Duration::from_micros(60));
    let status = lcd.status(Chip::Second).unwrap();
    assert_eq!((status.is_busy(), status.address_counter()), (false, 0x46));

    let mut bytes = [0; 8];
    lcd.read(Address::Text { chip: Chip::First, byte: 0 }, &mut bytes).unwrap();
    assert_eq!(bytes, *b"top     ");
    lcd.read(Address::Text { chip: Chip::Second, byte: 0x40 }, &mut bytes).unwrap();
    assert_eq!(bytes, *b"bottom  ");
    lcd.read(Address::Glyph { chip: Chip::Second, byte: 0 }, &mut bytes).unwrap();
    assert_eq!(bytes, font_glyph('ж'));

    for address in [
        Address::Text { chip: Chip::Third, byte: 0 },
        Address::Text { chip: Chip::First, byte: 0x21 },
        Address::Text { chip: Chip::First, byte: 0xFF },
        Address::Glyph { chip: Chip::First, byte: 57 },
    ] {
        assert_eq!(lcd.read(address, &mut bytes), Err(Error::OutOfRange));
    }
    assert_eq!(lcd.status(Chip::Third), Err(Error::OutOfRange));
    panel.assert_no_violations();
}

/// The counter moves up to 7.9 µs after the busy flag has cleared.
#[test]
fn a_status_that_is_not_busy_has_the_new_address() {
    for micros in 40..70 {
        let panel = panel("hy-1602h");
        let mut lcd =
            CharacterLcd::new(modules::HY_1602H, panel.hd44780_pins(panel.data8()), panel.delay());
        write!(lcd, "abc").unwrap();
        lcd.flush().unwrap();
        panel.wait(Duration::from_micros(micros));
        let mut reads = core::iter::repeat_with(|| lcd.status(Chip::First).unwrap());
        assert_eq!(reads.find(|status| !status.is_busy()).unwrap().address_counter(), 3);
    }
}

#[test]
fn waits_can_be_set_for_a_slower_or_faster_panel() {
    let violations = |khz, timing| {
        let oscillator = emulator::Oscillator::At(Frequency::khz(khz));
        let panel = Emulator::new(Model::hy_1602h().with_oscillator(oscillator));
        let mut lcd = on!(panel, new, modules::HD44780_16X2.with_timing(timing));
        write!(lcd, "Привет").unwrap();
        lcd.flush().unwrap();
        panel.violations().len()
    };
    let typical = Timing::DATASHEET
        .with_instruction(Duration::from_micros(41))
        .with_clear(Duration::from_micros(1_520));
    assert_eq!((violations(190, Timing::DATASHEET), violations(270, typical)), (0, 0));
    assert_eq!(violations(100, Timing::SLOW), 0);
    assert!(violations(190, typical) > 0 && violations(100, Timing::DATASHEET) > 0);
}

#[test]
fn a_raw_write_to_cgram_does_not_stay_in_a_glyph() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    write!(lcd, "ж").unwrap();
    lcd.flush().unwrap();
    lcd.send(Instruction::Address(Address::Glyph { chip: Chip::First, byte: 0 })).unwrap();
    lcd.send(Instruction::Data(0x1F)).unwrap();
    assert_eq!(dots(&panel.glass(), at(0, 0))[0], 0x1F);
    lcd.flush().unwrap();
    assert_eq!(dots(&panel.glass(), at(0, 0)), font_glyph('ж'));
}

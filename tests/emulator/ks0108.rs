use embedded_graphics::prelude::*;
use monolcd::emulator::{Access, ChipSelect, Line, Model, WarningKind};

use crate::bus::Mcu;

fn select(mcu: &Mcu, levels: &str) {
    for (line, level) in
        [Line::Cs1, Line::Cs2, Line::Cs3, Line::Cs4].into_iter().zip(levels.chars())
    {
        mcu.set(line, level == 'H');
    }
}

fn wipe(mcu: &Mcu) {
    mcu.commands(&[0x3F, 0xC0]);
    for page in 0..8 {
        mcu.commands(&[0xB8 + page, 0x40]);
        mcu.data(&[0; 64]);
    }
}

fn blank(model: Model) -> Mcu {
    let mcu = Mcu::new(model);
    select(&mcu, "HH");
    wipe(&mcu);
    mcu
}

#[test]
fn ram_is_random_but_repeatable_and_hidden_until_the_display_is_on() {
    let glass = |seed| {
        let mcu = Mcu::new(Model::el_12864a().with_seed(seed));
        assert!(mcu.lcd.glass().is_blank());
        select(&mcu, "HH");
        mcu.commands(&[0x3F]);
        assert!((3500..4700).contains(&mcu.lit().len()));
        mcu.lcd.glass()
    };
    assert_eq!(glass(1), glass(1));
    assert_ne!(glass(1), glass(2));
}

#[test]
fn bit_0_is_the_top_dot_and_only_the_column_steps() {
    let mcu = blank(Model::gdm12864a());
    select(&mcu, "LH");
    mcu.lcd.take_log();
    mcu.commands(&[0xBA, 0x45]);
    mcu.data(&[0x01, 0x80]);
    assert_eq!(mcu.lit(), [(69, 16), (70, 23)]);
    let log: Vec<_> = mcu
        .lcd
        .take_log()
        .iter()
        .map(|entry| (entry.chip, entry.access, entry.byte, entry.name))
        .collect();
    assert_eq!(
        log[1..3],
        [(1, Access::Command, 0x45, "set column"), (1, Access::Data, 0x01, "write RAM")]
    );
    mcu.lcd.assert_no_violations();
    assert_eq!(mcu.lcd.warnings(), []);
}

#[test]
fn every_select_table_reaches_its_chips_from_left_to_right() {
    let tables: [(ChipSelect, &[&str]); 9] = [
        (ChipSelect::TWO_ACTIVE_HIGH, &["HL", "LH"]),
        (ChipSelect::TWO_ACTIVE_LOW, &["LH", "HL"]),
        (ChipSelect::TWO_ON_ONE_LINE, &["L", "H"]),
        (ChipSelect::JHD19264A, &["LL", "HL", "LH"]),
        (ChipSelect::HJ19264A, &["LL", "LH", "HL"]),
        (ChipSelect::THREE_ACTIVE_HIGH, &["HLL", "LHL", "LLH"]),
        (ChipSelect::THREE_ACTIVE_LOW, &["LHH", "HLH", "HHL"]),
        (ChipSelect::FOUR_ON_TWO_LINES, &["LL", "HL", "HH", "LH"]),
        ("xxxl, xxlx, xlxx, lxxx".parse().unwrap(), &["HHHL", "HHLH", "HLHH", "LHHH"]),
    ];
    for (table, levels) in tables {
        let mcu = Mcu::new(Model::ks0108(table));
        for (chip, levels) in levels.iter().enumerate() {
            select(&mcu, levels);
            wipe(&mcu);
            mcu.commands(&[0xB8, 0x40]);
            mcu.data(&[1 << chip]);
        }
        let expected: Vec<_> = (0..levels.len() as i32).map(|chip| (64 * chip, chip)).collect();
        assert_eq!(mcu.lit(), expected, "{levels:?}");
        assert_eq!(mcu.lcd.glass().size(), Size::new(64 * levels.len() as u32, 64));
    }
    for bad in ["", "HL,", "HQ", "HHHHH", "H,H,H,H,H"] {
        assert!(bad.parse::<ChipSelect>().is_err(), "{bad}");
    }
}

#[test]
fn the_start_line_scrolls_one_chip_and_adc_mirrors_one() {
    let mcu = blank(Model::el_12864a().with_mirrored_chip(1));
    mcu.commands(&[0xB8, 0x42]);
    mcu.data(&[0x01]);
    select(&mcu, "HL");
    mcu.commands(&[0xC3]);
    assert_eq!(mcu.lit(), [(125, 0), (2, 61)]);
}

#[test]
fn status_shows_busy_off_and_reset() {
    let mcu = blank(Model::el_12864a());
    select(&mcu, "HL");
    mcu.send(false, 0xC5);
    assert_eq!(mcu.status(), 0x80);
    select(&mcu, "LH");
    assert_eq!(mcu.status(), 0x00, "each chip is busy on its own");
    mcu.commands(&[0x3E]);
    assert_eq!(mcu.status(), 0x20);

    select(&mcu, "HL");
    mcu.set(Line::Reset, false);
    assert_eq!(mcu.status(), 0x30);
    mcu.set(Line::Reset, true);
    mcu.commands(&[0x3F, 0xB8, 0x40]);
    mcu.data(&[1]);
    assert_eq!(mcu.lit(), [(0, 0)], "reset returns the start line to 0");
    mcu.lcd.assert_no_violations();
}

#[test]
fn a_read_follows_one_dummy() {
    let mcu = blank(Model::el_12864a());
    select(&mcu, "HL");
    mcu.commands(&[0xB9, 0x47]);
    mcu.data(&[0x12, 0x34]);
    mcu.commands(&[0x47]);
    assert_eq!(mcu.read_data::<3>()[1..], [0x12, 0x34]);
    mcu.lcd.assert_no_violations();
}

#[test]
fn undocumented_use_is_a_warning() {
    let mcu = blank(Model::el_12864a());
    select(&mcu, "HL");
    mcu.commands(&[0x7F]);
    mcu.data(&[1, 1]);
    mcu.commands(&[0x01]);
    let kinds: Vec<_> = mcu.lcd.warnings().iter().map(|warning| warning.kind).collect();
    assert_eq!(kinds, [WarningKind::ColumnWrap, WarningKind::UnknownInstruction]);
}

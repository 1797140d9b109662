//! The KS0108's own instructions and wirings.

use std::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use embedded_hal::digital::PinState::{High, Low};
use monolcd::{
    Chip, Error, Frame, GraphicLcd, GraphicModule, Page, Switch, TestImage,
    emulator::{Emulator, Model, Oscillator, ViolationKind},
    ks0108::{Address, ChipSelect, Instruction, Timing},
    modules,
};

use crate::{
    flush::{every_memory_and_orientation, glass_equals_the_simulator},
    rig::{self, ks0108, redraw, simulated, written},
};

#[test]
fn init_and_flush_send_the_datasheets_bytes() {
    let (panel, mut lcd) = ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH").power_up();
    lcd.init().unwrap();
    let init = written(&panel);
    assert!(init.starts_with("3E 1/3E C0 1/C0 B8 1/B8 40 1/40 d:00 1/d:00 "), "{init:.80}");
    assert!(init.ends_with("d:00 1/d:00 3F 1/3F"));
    assert_eq!(init.matches("d:00").count(), 1024);

    let Ok(()) =
        lcd.fill_solid(&Rectangle::new(Point::new(62, 17), Size::new(3, 2)), BinaryColor::On);
    lcd.flush().unwrap();
    assert_eq!(written(&panel), "BA 1/BA 7E 1/40 d:06 1/d:06 d:06");
    assert_eq!(panel.warnings(), []);
}

#[test]
fn every_chip_select_table() {
    glass_equals_the_simulator(ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_LOW, "LH,HL"));
    glass_equals_the_simulator(ks0108::<128, 2>(ChipSelect::TWO_ON_ONE_LINE, "L,H"));
    glass_equals_the_simulator(ks0108::<192, 3>(ChipSelect::HJ19264A, "LL,LH,HL"));
    glass_equals_the_simulator(ks0108::<192, 3>(ChipSelect::JHD19264A, "LL,HL,LH"));
    glass_equals_the_simulator(ks0108::<192, 3>(ChipSelect::THREE_ACTIVE_HIGH, "HLL,LHL,LLH"));
    glass_equals_the_simulator(ks0108::<192, 3>(ChipSelect::THREE_ACTIVE_LOW, "LHH,HLH,HHL"));
    glass_equals_the_simulator(ks0108::<256, 4>(ChipSelect::FOUR_ON_TWO_LINES, "LL,HL,HH,LH"));
    glass_equals_the_simulator(ks0108::<128, 2>(
        ChipSelect::new([[High, High], [High, Low]]),
        "HH,HL",
    ));
}

#[test]
fn every_memory_mode_and_orientation() {
    every_memory_and_orientation(ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH"));
    every_memory_and_orientation(ks0108::<192, 3>(ChipSelect::HJ19264A, "LL,LH,HL"));
}

#[test]
fn the_test_image_shows_which_third_is_which() {
    let (panel, mut lcd) = ks0108::<192, 3>(ChipSelect::JHD19264A, "LL,LH,HL").ready();
    let Ok(()) = TestImage.draw(&mut lcd);
    lcd.flush().unwrap();
    let digit = |third: i32| -> Vec<String> {
        let dot = |x, y| panel.glass().is_lit(Point::new(third * 64 + 28 + x * 3, 25 + y * 3));
        (0..5).map(|y| (0..3).map(|x| if dot(x, y) { '#' } else { '.' }).collect()).collect()
    };
    assert_eq!(digit(0), [".#.", "##.", ".#.", ".#.", "###"]);
    assert_eq!(digit(1), ["##.", "..#", "##.", "..#", "##."]);
    assert_eq!(digit(2), ["##.", "..#", ".#.", "#..", "###"]);
}

#[test]
fn a_select_line_that_is_not_wired_is_an_error() {
    let panel = Emulator::new(Model::ks0108("HLL,LHL,LLH".parse().unwrap()));
    let module =
        GraphicModule::<_, Frame<Page, 192, 64, 1536>>::ks0108(ChipSelect::THREE_ACTIVE_HIGH);
    let mut lcd = GraphicLcd::new(module, rig::ks0108_fewest_pins(&panel), panel.delay());
    assert_eq!(lcd.init(), Err(Error::MissingPin));
}

#[test]
fn instructions_scroll_and_switch_and_survive_noise() {
    let (panel, mut lcd) = ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH").ready();
    lcd.send(Instruction::StartLine { line: 5 }).unwrap();
    lcd.send(Instruction::Display(Switch::Off)).unwrap();
    assert_eq!(lcd.status(Chip::Second).unwrap().display(), Switch::Off);
    lcd.send(Instruction::Display(Switch::On)).unwrap();
    let status = lcd.status(Chip::Second).unwrap();
    assert_eq!(
        (status.is_busy(), status.display(), status.is_resetting()),
        (true, Switch::On, false)
    );
    lcd.send_to(Chip::Second, Instruction::Page { page: 3 }).unwrap();
    lcd.send_to(Chip::Second, Instruction::Column { column: 9 }).unwrap();
    lcd.send_to(Chip::Second, Instruction::Data(0x01)).unwrap();
    lcd.send_to(Chip::First, Instruction::Raw(0x3F)).unwrap();
    assert_eq!(written(&panel), "C5 1/C5 3E 1/3E 3F 1/3F 1/BB 1/49 1/d:01 3F");
    panel.glass().assert_shows(|glass| Pixel(Point::new(73, 19), BinaryColor::On).draw(glass));
    assert_eq!(lcd.send_to(Chip::Third, Instruction::Raw(0)), Err(Error::OutOfRange));

    let Ok(()) = Pixel(Point::new(1, 2), BinaryColor::On).draw(&mut lcd);
    panel.scramble(1);
    lcd.recover().unwrap();
    panel.glass().assert_shows(|glass| Pixel(Point::new(1, 61), BinaryColor::On).draw(glass));
    panel.assert_no_violations();
}

#[test]
fn ram_reads_back() {
    let (panel, mut lcd) = ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH").ready();
    let Ok(()) =
        lcd.fill_solid(&Rectangle::new(Point::new(125, 9), Size::new(2, 3)), BinaryColor::On);
    lcd.flush().unwrap();
    let (address, mut bytes) = (Address { chip: Chip::Second, page: 1, column: 60 }, [0xAA; 4]);
    lcd.read(address, &mut bytes).unwrap();
    assert_eq!(bytes, [0, 0x0E, 0x0E, 0]);
    assert_eq!(lcd.read(address, &mut [0; 5]), Err(Error::OutOfRange));
    redraw(&mut lcd, 1);
    lcd.flush().unwrap();
    panel.glass().assert_matches(&simulated(lcd.size(), 1));
    panel.assert_no_violations();
}

#[test]
fn polling_is_faster_on_a_typical_chip_and_times_out_on_a_dead_one() {
    let [waiting, polling] = [false, true].map(|polls| {
        let panel = Emulator::new(Model::el_12864a().with_oscillator(Oscillator::Typical));
        let mut lcd = GraphicLcd::new(modules::EL_12864A, panel.ks0108_pins(), panel.delay());
        if polls {
            lcd.set_busy_polling(Duration::from_millis(1));
        }
        redraw(&mut lcd, 2);
        lcd.flush().unwrap();
        let time = panel.now();
        if polls {
            panel.stick_busy_flag();
            assert_eq!(lcd.recover(), Err(Error::BusyTimeout));
            assert!((1_000..1_300).contains(&(panel.now() - time).as_micros()));
            panel.clear_faults();
            lcd.flush().unwrap();
        }
        panel.glass().assert_matches(&simulated(lcd.size(), 2));
        panel.assert_no_violations();
        time
    });
    assert!(polling < waiting);
}

#[test]
fn timing_can_be_set_and_the_default_is_needed() {
    let panel = Emulator::new(Model::el_12864a());
    let module = modules::EL_12864A
        .with_timing(Timing::DATASHEET.with_instruction(Duration::from_micros(12)));
    GraphicLcd::new(module, panel.ks0108_pins(), panel.delay()).init().unwrap();
    assert_eq!(panel.violations()[0].kind, ViolationKind::WriteWhileBusy);
}

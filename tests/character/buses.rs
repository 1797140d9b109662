use monolcd::{
    bus::Data4,
    emulator::{Backpack, WarningKind},
    hd44780::{ExpanderPins, PinMap},
};
use pollster::block_on;

use crate::rig::*;

const BOARDS: [(Backpack, PinMap); 5] = [
    (Backpack::PCF8574, PinMap::PCF8574),
    (Backpack::LCM1602, PinMap::LCM1602),
    (Backpack::MJKDZ, PinMap::MJKDZ),
    (Backpack::ADAFRUIT, PinMap::ADAFRUIT),
    (Backpack::ADAFRUIT_RGB_SHIELD, PinMap::ADAFRUIT_RGB_SHIELD),
];

#[test]
fn blocking_and_async_give_the_same_trace() {
    for_each_bus!(|model, module, bus| {
        let (a, b) = (Emulator::new(model.clone()), Emulator::new(model));
        let mut blocking = CharacterLcd::drawable(module, bus(&a), a.delay());
        let mut not_blocking = CharacterLcd::drawable(module, bus(&b), b.delay());
        for lcd in [&mut blocking, &mut not_blocking] {
            write!(lcd, "one\nдва\n\nfour").unwrap();
            draw_tile(lcd, at(9, 2), tile(1));
        }
        let (budget, shift) =
            (Duration::from_millis(1), Instruction::ShiftDisplay(Direction::Right));
        blocking.init().unwrap();
        assert_eq!(blocking.flush_for(budget), Ok(Progress::Pending));
        blocking.flush().unwrap();
        blocking.send(shift).unwrap();
        blocking.set_backlight(Switch::Off).unwrap();
        blocking.recover().unwrap();
        block_on(async {
            not_blocking.init_async().await?;
            not_blocking.flush_for_async(budget).await?;
            not_blocking.flush_async().await?;
            not_blocking.send_async(shift).await?;
            not_blocking.set_backlight_async(Switch::Off).await?;
            not_blocking.recover_async().await
        })
        .unwrap();
        assert_eq!((a.take_log(), a.steps()), (b.take_log(), b.steps()));
        assert!(b.glass().text()[3].starts_with(" four"));
        b.assert_no_violations();
        // The rig runs its backpacks at 400 kHz.
        assert!(b.warnings().iter().all(|warning| warning.kind == WarningKind::FastClock));
    });
}

#[test]
fn async_reads_and_polls() {
    let panel = panel("hy-1602h");
    let mut lcd = on!(panel, new, modules::HY_1602H);
    lcd.set_busy_polling(Duration::from_millis(10));
    write!(lcd, "abc").unwrap();
    let (address, mut bytes) = (hd44780::Address::Text { chip: Chip::First, byte: 1 }, [0; 2]);
    block_on(lcd.flush_async()).unwrap();
    block_on(lcd.read_async(address, &mut bytes)).unwrap();
    assert_eq!(bytes, *b"bc");
    assert_eq!(block_on(lcd.status_async(Chip::First)).unwrap().address_counter(), 3);
}

#[test]
fn six_output_pins_are_enough_and_are_given_back() {
    let panel = panel("hd44780-40x4");
    let [rs, e, d4, d5, d6, d7] =
        [Line::Rs, Line::E, Line::D4, Line::D5, Line::D6, Line::D7].map(|line| panel.pin(line));
    let pins = hd44780::Pins { rs, rw: NoPin, e, e2: NoPin, data: Data4 { d4, d5, d6, d7 } };
    let mut lcd = CharacterLcd::new(modules::HD44780_40X4, pins, panel.delay());
    assert_eq!(lcd.init(), Err(Error::MissingPin));

    let (pins, delay) = lcd.release();
    let mut lcd = CharacterLcd::new(modules::HD44780_40X2, pins, delay);
    write!(lcd, "upper\nhalf").unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["upper", "half", "", ""]);
    panel.assert_no_violations();
}

#[test]
fn every_backpack_works_at_every_clock_and_keeps_its_backlight() {
    for ((board, pins), khz) in BOARDS.into_iter().flat_map(|b| [100, 400, 1_700].map(|k| (b, k))) {
        let panel = panel("hy-1602h");
        let bus = backpack(&panel, board, pins, khz);
        let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, panel.delay());
        for backlight in [Switch::Off, Switch::On, Switch::Off] {
            let ((), film) = panel.film(|| {
                lcd.set_backlight(backlight).unwrap();
                assert_eq!(panel.glass().is_backlit(), backlight == Switch::On);
                write!(lcd, "\r{:3}ж", format!("{backlight:?}")).unwrap();
                lcd.flush().unwrap();
                lcd.recover().unwrap();
            });
            assert!(film.iter().all(|glass| glass.is_backlit() == (backlight == Switch::On)));
        }
        panel.glass().assert_text(&["Off\u{FFFD}", ""]);
        panel.assert_no_violations();
    }
}

#[test]
fn a_backpack_can_drive_two_chips_or_be_wired_any_way() {
    use Line::*;
    let own = Backpack::mcp23008([D7, D6, D5, D4, E2, E, Rs, Rw].map(Some));
    let pins =
        ExpanderPins { rs: 6, rw: Some(7), e: 5, e2: Some(4), data: [3, 2, 1, 0], backlight: None };
    for (board, pins) in
        [(Backpack::PCF8574_40X4, PinMap::PCF8574_40X4), (own, PinMap::mcp23008(pins))]
    {
        let panel = panel("hd44780-40x4");
        let bus = backpack(&panel, board, pins, 400);
        let mut lcd = CharacterLcd::new(modules::HD44780_40X4, bus, panel.delay());
        write!(lcd, "1\n2\n3\n4").unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&["1", "2", "3", "4"]);
        panel.assert_no_violations();
    }
    for wrong in [PinMap::PCF8574, PinMap::pcf8574(ExpanderPins { rs: 8, ..pins })] {
        let panel = panel("hd44780-40x4");
        let bus = backpack(&panel, Backpack::PCF8574, wrong, 400);
        let mut lcd = CharacterLcd::new(modules::HD44780_40X4, bus, panel.delay());
        assert_eq!(lcd.init(), Err(Error::MissingPin));
    }
}

#[test]
fn a_backpack_at_another_address_is_an_error() {
    let panel = panel("hy-1602h");
    let bus = backpack(&panel, Backpack::PCF8574.at(0x3F), PinMap::PCF8574, 100);
    let mut lcd = CharacterLcd::new(modules::HY_1602H, bus, panel.delay());
    assert!(matches!(lcd.init(), Err(Error::I2c(_))));
}

#[test]
fn known_wire_time_counts_toward_the_wait() {
    let per_byte = |panel: &Emulator| {
        let log = panel.take_log();
        log[log.len() - 1].time - log[log.len() - 2].time
    };
    // Four bytes are 36 clocks. With a start, the address and a stop they are 47.
    for (clock, micros) in [(ClockRate::khz(100), 360), (ClockRate::UNKNOWN, 470 + 59)] {
        let panel = panel("hy-1602h");
        let i2c = panel.hd44780_backpack().release();
        let bus = hd44780::Backpack::new(i2c, 0x27, PinMap::PCF8574, clock);
        let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, panel.delay());
        write!(lcd, "abc").unwrap();
        lcd.flush().unwrap();
        assert_eq!(per_byte(&panel), Duration::from_micros(micros));
    }
    let panel = Emulator::new(Model::ks0074().with_interface(emulator::Interface::Serial));
    let mut lcd = CharacterLcd::new(modules::KS0074, panel.ks0073_spi(), panel.delay());
    write!(lcd, "abc").unwrap();
    lcd.flush().unwrap();
    // Its last four bits have to wait for the chip.
    assert_eq!(per_byte(&panel), Duration::from_micros(62 + 4));
}

#[test]
fn polling_is_faster_and_a_stuck_busy_flag_times_out() {
    let panel = Emulator::new(Model::hy_1602h().with_oscillator(emulator::Oscillator::Typical));
    let mut lcd = on!(panel, new, modules::HY_1602H);
    lcd.set_busy_polling(Duration::from_millis(10));
    lcd.init().unwrap();
    let start = panel.now();
    write!(lcd, "{:x<32}", "").unwrap();
    lcd.flush().unwrap();
    assert!(panel.now() - start < 34 * Duration::from_micros(70), "unpolled, each takes 120");

    panel.stick_busy_flag();
    lcd.clear_text();
    write!(lcd, "back").unwrap();
    let start = panel.now();
    assert_eq!(lcd.flush(), Err(Error::BusyTimeout));
    assert!((10..40).contains(&(panel.now() - start).as_millis()));
    panel.clear_faults();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["back", ""]);
    panel.assert_no_violations();
}

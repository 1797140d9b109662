//! Limits that programs may well work outside. They are warnings, and lose nothing.

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::{Operation, SpiBus, SpiDevice};
use monolcd::emulator::WarningKind::{self, *};
use monolcd::emulator::{Backpack, Frequency, Interface, Line, Model, Oscillator, Supply};

use crate::bus::Mcu;

#[track_caller]
fn assert_warns(mcu: &Mcu, kind: WarningKind, warns: bool) {
    mcu.lcd.assert_no_violations();
    let kinds: Vec<_> = mcu.lcd.warnings().iter().map(|warning| warning.kind).collect();
    assert_eq!(kinds, vec![kind; warns.into()]);
}

fn serial_ks0074() -> Model {
    Model::ks0074().with_interface(Interface::Serial)
}

#[test]
fn a_serial_frame_waits_for_the_last_instruction() {
    // At 1 MHz, the next frame's bit n comes n µs and the pause after the last one's 24th.
    let st7920 = Model::nhd_12864ez();
    for (model, busy, bit, frame) in [
        (st7920.clone(), 82_723, 1, &[0xFA, 0x40, 0x10][..]),
        (st7920, 82_723, 1, &[0x40, 0x10]),
        (serial_ks0074(), 61_105, 20, &[0xFA, 0x40, 0x10]),
    ] {
        for early in [0, 1] {
            let mcu = Mcu::new(model.clone());
            mcu.send(true, b'a');
            mcu.wait(busy - bit * 1000 - early);
            mcu.spi(frame);
            assert_warns(&mcu, FrameOverlap, early == 1);
        }
    }
    let mcu = Mcu::new(Model::nhd_12864ez().with_oscillator(Oscillator::At(Frequency::mhz(2))));
    mcu.spi(&[0xFA, 0x40, 0x10, 0xFA, 0x40, 0x10]);
    assert_warns(&mcu, FrameOverlap, false);
}

#[test]
fn serial_clocks_have_ratings() {
    let five_volts = |model: Model| model.with_supply(Supply::FiveVolts);
    for (model, hertz, kind, warns) in [
        (five_volts(Model::nhd_12864ez()), 1_660_000, FastClock, false),
        (five_volts(Model::nhd_12864ez()), 1_700_000, FastClock, true),
        (five_volts("st7920-128x64".parse().unwrap()), 2_500_000, FastClock, false),
        (serial_ks0074(), 50_000, SlowClock, false),
        (serial_ks0074(), 49_000, SlowClock, true),
    ] {
        let mcu = Mcu::new(model);
        for byte in [0xFA, 0x40, 0x10] {
            mcu.lcd.spi(Frequency::hz(hertz)).write(&[byte]).unwrap();
            mcu.wait(1_000_000);
        }
        assert_warns(&mcu, kind, warns);
    }
}

#[test]
fn a_pcf8574_is_rated_for_100_khz() {
    for (backpack, kilohertz, warns) in [
        (Backpack::PCF8574, 100, false),
        (Backpack::PCF8574, 400, true),
        (Backpack::ADAFRUIT, 400, false),
    ] {
        let mcu = Mcu::new(Model::hy_1602h());
        let mut i2c = mcu.lcd.i2c(backpack, Frequency::khz(kilohertz));
        (0..2).for_each(|_| i2c.write(0x27, &[0]).unwrap());
        assert_warns(&mcu, FastClock, warns);
    }
}

#[test]
fn a_ks0108_needs_a_reset_pulse() {
    for pulsed in [false, true] {
        let mcu = Mcu::new(Model::el_12864a());
        mcu.set(Line::Reset, !pulsed);
        mcu.wait(1000);
        mcu.set(Line::Reset, true);
        mcu.set(Line::Cs1, true);
        mcu.commands(&[0x3F, 0xC0]);
        assert_warns(&mcu, NoReset, !pulsed);
    }
}

#[test]
fn three_volt_logic_is_too_low_for_some_five_volt_modules() {
    for (model, warns) in
        [(Model::ks0074(), true), (Model::nhd_12864ez(), true), (Model::hy_1602h(), false)]
    {
        let mcu =
            Mcu::new(model.with_supply(Supply::FiveVolts).with_logic_level(Supply::ThreeVolts));
        mcu.commands(&[0x0C, 0x01]);
        assert_warns(&mcu, LogicLevel, warns);
    }
}

#[test]
fn the_address_counter_moves_after_the_busy_flag_clears() {
    // 41 µs and then 1.5 periods, at 190 kHz. The status is sampled 3 µs after the pause begins.
    for (since_write, status) in [(58_262, 0x85), (58_263, 0x05), (66_156, 0x05), (66_157, 0x06)] {
        let mcu = Mcu::new(Model::hy_1602h());
        mcu.commands(&[0x85]);
        mcu.send(true, b'a');
        mcu.wait(since_write - 3000);
        assert_eq!(mcu.status(), status, "{since_write}");
    }
}

#[test]
fn an_spi_device_selects_an_st7920_with_a_high_and_takes_delays() {
    let operations = || {
        [
            Operation::Write(&[0xF8, 0x00, 0xC0]),
            Operation::DelayNs(83_000),
            Operation::Write(&[0xF8, 0x00, 0x10]),
            Operation::DelayNs(2_000_000),
            Operation::Write(&[0xFA, 0x40, 0x10]),
        ]
    };
    for is_async in [false, true] {
        let mcu = Mcu::new(Model::nhd_12864ez());
        let mut device = mcu.lcd.spi_device(Frequency::mhz(1));
        if is_async {
            let operations = &mut operations();
            pollster::block_on(embedded_hal_async::spi::SpiDevice::transaction(
                &mut device,
                operations,
            ))
        } else {
            device.transaction(&mut operations())
        }
        .unwrap();
        assert_eq!(mcu.lcd.now().as_micros(), 50_000 + 3 * 24 + 83 + 2000);
        mcu.commands(&[0x01]);
        mcu.assert_text(&["A", "", "", ""]);
        assert_warns(&mcu, ClockWhileDeselected, true);
    }
}

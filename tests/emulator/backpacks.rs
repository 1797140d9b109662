use std::time::Duration;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use monolcd::emulator::{
    Backpack, Emulator, Fault, Frequency, Geometry, I2c, Line, Model, ViolationKind,
};

fn powered(model: Model, backpack: Backpack) -> (Emulator, I2c) {
    let lcd = Emulator::new(model);
    lcd.wait(Duration::from_millis(50));
    let i2c = lcd.i2c(backpack, Frequency::khz(400));
    (lcd, i2c)
}

/// Initialises the panel and writes "Hi", given the masks of RS and E and the bit that D4 is on.
fn say_hi(lcd: &Emulator, [rs, enable, d4]: [u8; 3], mut write: impl FnMut(&[u8])) {
    let commands = [3, 3, 3, 2, 2, 8, 0, 0xC, 0, 1].map(|nibble| nibble << d4);
    let text = [4, 8, 6, 9].map(|nibble| nibble << d4 | rs);
    for port in commands.into_iter().chain(text) {
        write(&[port, port | enable, port]);
        lcd.wait(Duration::from_millis(5));
    }
}

#[test]
fn each_pcf8574_board_has_its_pin_map_and_backlight() {
    let boards = [
        (Backpack::PCF8574, [0x01, 0x04, 4], false),
        (Backpack::LCM1602, [0x01, 0x04, 4], true),
        (Backpack::MJKDZ, [0x40, 0x10, 0], true),
    ];
    for (backpack, map, lit_when_low) in boards {
        let (lcd, mut i2c) = powered(Model::hy_1602h(), backpack);
        assert_eq!(lcd.glass().is_backlit(), !lit_when_low, "the outputs power up high");
        say_hi(&lcd, map, |bytes| i2c.write(0x27, bytes).unwrap());
        lcd.glass().assert_text(&["Hi", ""]);
        assert_eq!(lcd.glass().is_backlit(), lit_when_low);
        lcd.assert_no_violations();
    }
    let (lcd, mut i2c) = powered(Model::hd44780(Geometry::new(40, 4)), Backpack::PCF8574_40X4);
    say_hi(&lcd, [0x01, 0x02, 4], |bytes| i2c.write(0x3F, bytes).unwrap());
    lcd.glass().assert_text(&["", "", "Hi", ""]);
}

#[test]
fn an_mcp23008_needs_its_direction_set_and_steps_its_register_pointer() {
    let (lcd, mut i2c) = powered(Model::hy_1602h(), Backpack::ADAFRUIT);
    let stream = |i2c: &mut I2c| {
        say_hi(&lcd, [0x02, 0x04, 3], |bytes| i2c.write(0x20, &[&[0x09], bytes].concat()).unwrap())
    };
    say_hi(&lcd, [0x02, 0x04, 3], |bytes| {
        bytes.iter().for_each(|&byte| i2c.write(0x20, &[0x09, byte]).unwrap())
    });
    assert_eq!(lcd.take_log(), [], "the pins are still inputs");

    // GPIO, OLAT, and round to IODIR.
    i2c.write(0x20, &[0x09, 0x00, 0x80, 0x00]).unwrap();
    assert!(lcd.glass().is_backlit());
    i2c.write(0x20, &[0x05, 0x20]).unwrap();
    stream(&mut i2c);
    lcd.glass().assert_text(&["Hi", ""]);
    lcd.assert_no_violations();
}

#[test]
fn a_pcf8574_reads_through_its_weak_highs() {
    let (lcd, mut i2c) = powered(Model::hy_1602h(), Backpack::PCF8574);
    say_hi(&lcd, [0x01, 0x04, 4], |bytes| i2c.write(0x27, bytes).unwrap());
    let nibbles = [(); 2].map(|()| {
        let mut port = [0];
        i2c.write_read(0x27, &[0xF2, 0xF6], &mut port).unwrap();
        i2c.write(0x27, &[0xF2]).unwrap();
        port[0]
    });
    assert_eq!(nibbles, [0x06, 0x26], "ready, at address 2");
    lcd.assert_no_violations();
}

#[test]
fn a_write_takes_wire_time_and_all_pins_change_together() {
    let (lcd, mut i2c) = powered(Model::hy_1602h(), Backpack::PCF8574.at(0x27));
    let start = lcd.now();
    i2c.write(0x27, &[0x00, 0x05]).unwrap();
    assert_eq!(lcd.now() - start, Duration::from_nanos((1 + 3 * 9 + 1) * 2500));
    assert_eq!(lcd.violations()[0].kind, ViolationKind::AddressSetup, "RS rose with E");
    assert_eq!(i2c.write(0x26, &[0]), Err(Fault::NoAcknowledge));
}

/// Adafruit's boards have D7 on the lowest of the four pins.
fn with_data_reversed(port: u8, lowest: u8) -> u8 {
    port & !(0xF << lowest) | (port >> lowest).reverse_bits() >> 4 << lowest
}

#[test]
fn an_mcp23017_has_two_register_maps() {
    // IOCON, and then the addresses of IODIRB and GPIOB.
    for [iocon, direction, port] in [[0x00, 0x01, 0x13], [0x20, 0x01, 0x13], [0xA0, 0x10, 0x19]] {
        let (lcd, mut i2c) = powered(Model::hy_1602h(), Backpack::ADAFRUIT_RGB_SHIELD);
        assert!(!lcd.glass().is_backlit());
        i2c.write(0x20, &[0x0A, iocon]).unwrap();
        i2c.write(0x20, &[direction, 0x00]).unwrap();
        say_hi(&lcd, [0x80, 0x20, 1], |bytes| {
            let [a, b, c] = [0, 1, 2].map(|index| with_data_reversed(bytes[index], 1));
            match iocon {
                0x00 => [a, b, c].iter().for_each(|&byte| i2c.write(0x20, &[port, byte]).unwrap()),
                // The pointer alternates between the two ports.
                0x20 => i2c.write(0x20, &[port, a, 0xFF, b, 0xFF, c]).unwrap(),
                _ => i2c.write(0x20, &[port, a, b, c]).unwrap(),
            }
        });
        lcd.glass().assert_text(&["Hi", ""]);
        assert!(lcd.glass().is_backlit(), "blue is on GPB0, active low");
        lcd.assert_no_violations();
        let mut levels = [0];
        i2c.write_read(0x20, &[port], &mut levels).unwrap();
        assert_eq!(levels, [0b1001_0010], "RS, and the 9 of the last nibble");
    }
}

#[test]
fn a_shift_register_shows_a_byte_at_its_latch() {
    let model =
        |seed| Model::hy_1602h().with_shift_register(Backpack::ADAFRUIT_SPI).with_seed(seed);
    for seed in 0..8 {
        let lcd = Emulator::new(model(seed));
        lcd.wait(Duration::from_millis(50));
        let mut device = lcd.spi_device(Frequency::mhz(8));
        say_hi(&lcd, [0x02, 0x04, 3], |bytes| {
            bytes
                .iter()
                .for_each(|&byte| device.write(&[0xFF, with_data_reversed(byte, 3)]).unwrap())
        });
        lcd.glass().assert_text(&["Hi", ""]);
        lcd.assert_no_violations();
    }

    for pause in [24, 25] {
        let lcd = Emulator::new(model(0));
        let set = |line, high: bool| {
            lcd.pin(line).set_state(high.into()).unwrap();
            lcd.wait(Duration::from_nanos(pause));
        };
        for light in [false, true] {
            for bit in 0..8 {
                set(Line::Sid, light && bit == 0);
                [true, false].into_iter().for_each(|level| set(Line::Sclk, level));
            }
            [true, false].into_iter().for_each(|level| set(Line::Cs, level));
            assert_eq!(lcd.glass().is_backlit(), light);
        }
        assert_eq!(lcd.violations().is_empty(), pause == 25, "the set-up time is 25 ns");
    }
}

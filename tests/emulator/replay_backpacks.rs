//! `monolcd replay` on SDA and SCL, and on a shift register's three lines.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Write;

use embedded_hal::{delay::DelayNs, i2c};
use monolcd::bus::{Bus, ClockRate};
use monolcd::hd44780::{Backpack, GroveRgb, Hd44780, NativeI2c, PinMap};
use monolcd::{CharacterController, CharacterLcd, CharacterModule, modules};

use crate::capture::{TO_TEXT, Waves, replay};

const ROWS: &[&str] = &["Tank 3: 25°C", " level ok"];

/// The pins of RS, E and D4 to D7.
type Pins = [u8; 6];

const COMMON: Pins = [0, 2, 4, 5, 6, 7];
const MJKDZ: Pins = [6, 4, 0, 1, 2, 3];
const ADAFRUIT: Pins = [1, 2, 3, 4, 5, 6];

fn screen() -> Vec<(bool, u8)> {
    let tagged = |rs, bytes: &[u8]| bytes.iter().map(|&byte| (rs, byte)).collect::<Vec<_>>();
    [
        tagged(false, &[0x80]),
        tagged(true, b"Tank 3: 25\xDFC"),
        tagged(false, &[0xC1]),
        tagged(true, b"level ok"),
    ]
    .concat()
}

/// The three states of the port for each nibble of an initialisation and of [`ROWS`].
fn nibbles([rs, enable, data @ ..]: Pins) -> Vec<[u8; 3]> {
    let bytes =
        [0x33, 0x32, 0x28, 0x0C, 0x06, 0x01].map(|byte| (false, byte)).into_iter().chain(screen());
    let nibbles = bytes.flat_map(|(is_data, byte)| [(is_data, byte >> 4), (is_data, byte & 15)]);
    nibbles
        .map(|(is_data, nibble)| {
            let port = (0..4)
                .fold(u8::from(is_data) << rs, |port, bit| port | (nibble >> bit & 1) << data[bit]);
            [port, port | 1 << enable, port]
        })
        .collect()
}

struct Master {
    waves: Waves,
    /// The addresses that are acknowledged.
    present: Vec<u8>,
    /// The nanoseconds after each write.
    rest: u64,
}

impl Master {
    fn new(present: &[u8]) -> Self {
        let mut waves = Waves::new("SDA SCL");
        waves.set("SDA", true).set("SCL", true).wait(50_000_000).pulse = 5000;
        Self { waves, present: present.to_vec(), rest: 5_000_000 }
    }

    /// As most do, it stops at a missing acknowledge.
    fn write(&mut self, address: u8, bytes: &[u8]) -> &mut Self {
        let (waves, acknowledged) = (&mut self.waves, self.present.contains(&address));
        let half = waves.pulse;
        waves.set("SDA", false).wait(half);
        for byte in [address << 1].iter().chain(bytes.iter().filter(|_| acknowledged)) {
            for bit in (0..8).map(|bit| byte << bit & 0x80 != 0).chain([!acknowledged]) {
                waves.set("SCL", false).set("SDA", bit).wait(half).set("SCL", true).wait(half);
            }
        }
        waves.set("SCL", false).set("SDA", false).wait(half).set("SCL", true).wait(half);
        waves.set("SDA", true).wait(self.rest);
        self
    }

    fn send(&mut self, address: u8, prefix: &[u8], nibbles: &[[u8; 3]]) -> Vec<u8> {
        for states in nibbles {
            self.write(address, &[prefix, states].concat());
        }
        self.waves.vcd()
    }
}

#[test]
fn the_address_and_the_pin_map_come_from_the_traffic() {
    for (address, pins, message) in [
        (
            0x27,
            COMMON,
            "0x27 is driven as a PCF8574 with RS,RW,E,BL,D4,D5,D6,D7 on its pins (the pcf8574",
        ),
        (0x3E, COMMON, "0x3E is driven as a PCF8574"),
        (0x20, MJKDZ, "(the mjkdz board)"),
        (0x3F, [5, 7, 3, 0, 2, 1], "D5,D7,D6,D4,-,RS,-,E on its pins, as a guess"),
    ] {
        // A clock and an OLED share the bus.
        let mut master = Master::new(&[address, 0x3C, 0x68]);
        master.write(0x68, &[0x00, 0x59]).write(0x3C, &[0x00, 0xAE, 0xD5, 0x80, 0xA8, 0x3F]);
        let outcome = replay(&master.send(address, &[], &nibbles(pins)), TO_TEXT);
        outcome.assert_rows(0, ROWS);
        outcome.assert_says(0, message);
        assert!(
            !outcome.stderr.contains("fault") && !outcome.stderr.contains("warning"),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn expanders_with_registers_are_told_apart_whether_or_not_their_set_up_is_seen() {
    let shield = [7, 5, 4, 3, 2, 1];
    for (set_up, register, pins, message) in [
        ([[0x05, 0x20], [0x00, 0x00]], 0x0A, ADAFRUIT, "an MCP23008 with -,RS,E,D4,D5,D6,D7,BL"),
        ([[0x0A, 0xA0], [0x10, 0x00]], 0x1A, shield, "(the adafruit-rgb-shield board)"),
    ] {
        let mut master = Master::new(&[0x20]);
        set_up.iter().for_each(|bytes| _ = master.write(0x20, bytes));
        let outcome = replay(&master.send(0x20, &[register], &nibbles(pins)), TO_TEXT);
        outcome.assert_rows(0, ROWS);
        outcome.assert_says(0, message);

        let late = Master::new(&[0x20]).send(0x20, &[register], &nibbles(pins)[11..]);
        let outcome = replay(&late, "hy-1602h -o out.txt --running");
        outcome.assert_rows(0, ROWS);
        outcome.assert_says(0, "starts in the middle of a byte");
    }

    // Adafruit's library writes one register at a time.
    let mut master = Master::new(&[0x20]);
    master.write(0x20, &[0x01, 0x00]);
    nibbles(shield)
        .as_flattened()
        .iter()
        .for_each(|&port| _ = master.write(0x20, &[0x12, 0xFF, port]));
    replay(&master.waves.vcd(), TO_TEXT).assert_rows(0, ROWS);
}

#[test]
fn a_wrong_pin_map_is_put_in_words() {
    let capture = Master::new(&[0x27]).send(0x27, &[], &nibbles(MJKDZ));
    let outcome = replay(&capture, "hy-1602h -o out.txt --backpack pcf8574");
    assert!(
        outcome.stderr.contains("wrong pin map or chip: the firmware drives a PCF8574 with D4,")
    );
    assert!(!String::from_utf8(outcome.output.unwrap()).unwrap().contains("Tank"));
    for board in ["mjkdz", "d4,d5,d6,d7,e,-,rs,-"] {
        let outcome = replay(&capture, &format!("{TO_TEXT} --backpack {board}"));
        outcome.assert_rows(0, ROWS);
        assert!(!outcome.stderr.contains("fault"));
    }
    replay(&capture, "hy-1602h --backpack rs,e")
        .assert_says(2, "list the lines on its 8 or 16 pins");
    replay(&capture, "hy-1602h --backpack adafruit-spi").assert_says(1, "no channel for SID");
}

#[test]
fn a_missing_acknowledge_is_put_in_words() {
    let outcome = replay(&Master::new(&[]).send(0x27, &[], &nibbles(COMMON)[..3]), TO_TEXT);
    outcome.assert_rows(0, &["", ""]);
    outcome.assert_says(0, "no acknowledge from address 0x27, 3 times: check the address");

    let mut master = Master::new(&[0x3F]);
    (0x08..0x78).for_each(|address| _ = master.write(address, &[]));
    let capture = master.send(0x27, &[], &nibbles(COMMON));
    replay(&capture, TO_TEXT)
        .assert_says(0, "from address 0x27, 57 times: something does answer at 0x3F");
    replay(&capture, "hy-1602h --pin SDA=SCL --pin SCL=SDA").assert_says(0, "may be swapped");
    replay(&Master::new(&[]).send(0x4E, &[], &[[0; 3]]), TO_TEXT).assert_says(0, "only to 0x4E");
}

#[test]
fn one_of_two_displays_is_chosen_by_its_address() {
    let mut master = Master::new(&[0x26, 0x27]);
    master.waves.pulse = 1250;
    master.send(0x26, &[], &nibbles(COMMON)[..22]);
    let capture = master.send(0x27, &[], &nibbles(COMMON));
    replay(&capture, TO_TEXT).assert_says(0, "another display at 0x26");
    replay(&capture, TO_TEXT).assert_says(0, "warning: clock above the part's rating");
    replay(&capture, "hy-1602h -o out.txt --address 0x26").assert_rows(0, &["Tank", ""]);
}

#[test]
fn a_controller_with_its_own_i2c_is_recognised() {
    let capture = |init: &[u8]| {
        let mut master = Master::new(&[0x3E]);
        init.iter().for_each(|&byte| _ = master.write(0x3E, &[0x00, byte]));
        for (is_data, byte) in screen() {
            master.write(0x3E, &[if is_data { 0x40 } else { 0x80 }, byte]);
        }
        master.waves.vcd()
    };
    let st7032 = [0x38, 0x39, 0x14, 0x70, 0x56, 0x6C, 0x38, 0x0C, 0x01];
    for (init, module, message) in [
        (&[0x28, 0x0C, 0x01][..], "hy-1602h", "0x3E is driven as an AiP31068"),
        (&[0x28, 0x0C, 0x01], "grove-rgb", "the backlight is off"),
        (&st7032, "hy-1602h", "0x3E is driven as an ST7032"),
        (&st7032, "st7032-16x2", "0x3E is an ST7032, as given"),
        (&[], "st7032-16x2 --running", "0x3E is an ST7032, as given"),
    ] {
        let outcome = replay(&capture(init), &format!("{module} -o out.txt"));
        outcome.assert_rows(0, ROWS);
        outcome.assert_says(0, message);
        assert!(!outcome.stderr.contains("fault"), "{}", outcome.stderr);
    }
    for (init, message) in [
        (&[0x38, 0x0C][..], "contrast is never set"),
        (&[0x39, 0x70, 0x56, 0x38, 0x0C], "follower is off"),
        (&[0x39, 0x70, 0x52, 0x6C, 0x38, 0x0C], "booster is off"),
    ] {
        replay(&capture(init), "st7032-16x2").assert_says(0, message);
    }
}

#[test]
fn a_shift_register_is_decoded_at_its_latch() {
    for (pins, message) in
        [([1, 2, 6, 5, 4, 3], "(the adafruit-spi board)"), (COMMON, "as a guess")]
    {
        let mut waves = Waves::new("SID SCLK CS");
        for &port in nibbles(pins).as_flattened() {
            waves.set("CS", false).shift_out(&[port]).set("CS", true).wait(2_000_000);
        }
        let outcome = replay(&waves.renamed("DAT,CLK,LAT").vcd(), TO_TEXT);
        outcome.assert_rows(0, ROWS);
        outcome.assert_says(0, message);
    }
}

/// A bus and a delay for this crate's drivers. Every read gives zeros, and is not recorded.
#[derive(Clone, Copy)]
struct Recorder<'a>(&'a RefCell<Master>);

impl i2c::ErrorType for Recorder<'_> {
    type Error = Infallible;
}

impl i2c::I2c for Recorder<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        for operation in operations {
            match operation {
                i2c::Operation::Write(bytes) => _ = self.0.borrow_mut().write(address, bytes),
                i2c::Operation::Read(bytes) => bytes.fill(0),
            }
        }
        Ok(())
    }
}

impl DelayNs for Recorder<'_> {
    fn delay_ns(&mut self, nanos: u32) {
        self.0.borrow_mut().waves.wait(nanos.into());
    }
}

#[test]
fn every_i2c_board_that_the_crate_drives_is_recognised() {
    fn check<C: CharacterController>(
        module: CharacterModule<C, 16, 2>,
        bus: impl Bus<Hd44780>,
        recorder: Recorder<'_>,
        name: &str,
    ) {
        *recorder.0.borrow_mut() = Master { rest: 5000, ..Master::new(&[0x20, 0x3E, 0x62]) };
        let mut lcd = CharacterLcd::new(module, bus, recorder);
        write!(lcd, "Tank 3\n level ok").unwrap();
        lcd.flush().unwrap();
        let outcome =
            replay(&recorder.0.borrow().waves.vcd(), "hd44780-16x2 -o out.txt --worst-case");
        outcome.assert_rows(0, &["Tank 3", " level ok"]);
        outcome.assert_says(0, name);
        assert!(!outcome.stderr.contains("fault"), "{}", outcome.stderr);
    }
    let (master, clock) = (RefCell::new(Master::new(&[])), ClockRate::khz(100));
    let recorder = Recorder(&master);
    for (pins, name) in [
        (PinMap::PCF8574, "the pcf8574 board"),
        (PinMap::LCM1602, "the pcf8574 board"),
        (PinMap::MJKDZ, "the mjkdz board"),
        (PinMap::ADAFRUIT, "the adafruit board"),
        (PinMap::ADAFRUIT_RGB_SHIELD, "the adafruit-rgb-shield board"),
    ] {
        check(modules::HD44780_16X2, Backpack::new(recorder, 0x20, pins, clock), recorder, name);
    }
    check(modules::AIP31068_16X2, GroveRgb::new(recorder, clock), recorder, "an AiP31068");
    check(modules::ST7032_16X2, NativeI2c::new(recorder, 0x3E, clock), recorder, "an ST7032");
}

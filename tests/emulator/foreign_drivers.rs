//! Drivers that other people wrote and ran on real panels must draw the same on the emulators.

use std::time::Duration;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use embedded_graphics::text::Text;
use embedded_graphics_simulator::SimulatorDisplay;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::{ErrorType, Operation, SpiBus, SpiDevice};
use embedded_hal_02::blocking::delay::{DelayMs, DelayUs};
use hd44780_driver::{HD44780, bus::DataBus};
use monolcd::emulator::Line::{self, *};
use monolcd::emulator::{
    Backpack, Emulator, Fault, Frequency, I2c, Model, Spi, Supply, ViolationKind,
};

struct Device(Spi);

impl ErrorType for Device {
    type Error = Fault;
}

impl SpiDevice for Device {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        operations.iter().try_for_each(|operation| match operation {
            Operation::Write(bytes) => self.0.write(bytes),
            _ => unreachable!("the driver only writes"),
        })
    }
}

fn scene<D: DrawTarget<Color = BinaryColor>>(target: &mut D) -> Result<(), D::Error> {
    Circle::new(Point::new(60, 2), 60)
        .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 3))
        .draw(target)?;
    Text::new(
        "across\nthe fold",
        Point::new(1, 28),
        MonoTextStyle::new(&FONT_6X10, BinaryColor::On),
    )
    .draw(target)?;
    Ok(())
}

fn st7920_crate_at(clock: Frequency) -> Emulator {
    let lcd = Emulator::new(Model::nhd_12864ez());
    let mut display =
        st7920::ST7920::new(Device(lcd.spi(clock)), lcd.pin(Reset), Some(lcd.pin(Cs)), false);
    display.init(&mut lcd.delay()).unwrap();
    scene(&mut display).unwrap();
    display.flush(&mut lcd.delay()).unwrap();
    lcd
}

#[test]
fn the_st7920_crate_draws_what_the_simulator_does() {
    let mut expected = SimulatorDisplay::new(Size::new(128, 64));
    scene(&mut expected).unwrap();
    let lcd = st7920_crate_at(Frequency::khz(250));
    lcd.glass().assert_matches(&expected);
    lcd.assert_no_violations();

    // It does not pace its writes, so a faster clock outruns the slowest controller.
    let lcd = st7920_crate_at(Frequency::mhz(1));
    assert_eq!(lcd.violations()[0].kind, ViolationKind::WriteWhileBusy);
    assert!(lcd.glass().difference(&expected).is_some());
}

/// An embedded-hal 0.2 pin on an MCU that takes 250 ns to set one, which that driver relies on.
struct OldPin(Emulator, Line);

impl OldPin {
    fn set(&self, high: bool) -> Result<(), Fault> {
        self.0.wait(Duration::from_nanos(250));
        self.0.pin(self.1).set_state(high.into())
    }
}

impl embedded_hal_02::digital::v2::OutputPin for OldPin {
    type Error = Fault;

    fn set_low(&mut self) -> Result<(), Fault> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        self.set(true)
    }
}

struct OldDelay(Emulator);

impl DelayUs<u16> for OldDelay {
    fn delay_us(&mut self, micros: u16) {
        self.0.wait(Duration::from_micros(micros.into()));
    }
}

impl DelayMs<u8> for OldDelay {
    fn delay_ms(&mut self, millis: u8) {
        self.0.wait(Duration::from_millis(millis.into()));
    }
}

struct OldI2c(I2c);

impl embedded_hal_02::blocking::i2c::Write for OldI2c {
    type Error = Fault;

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Fault> {
        self.0.write(address, bytes)
    }
}

/// The driver waits 15 ms after power-on, which is the figure for 5 V, and 2.1 ms after a clear,
/// which is not enough for the slowest oscillator.
fn typical_16x2() -> (Emulator, OldDelay) {
    let model = Model::hy_1602h()
        .with_supply(Supply::FiveVolts)
        .with_oscillator(monolcd::emulator::Oscillator::Typical);
    let lcd = Emulator::new(model);
    (lcd.clone(), OldDelay(lcd))
}

fn greet(mut display: HD44780<impl DataBus>, delay: &mut OldDelay) -> Vec<ViolationKind> {
    display.clear(delay).unwrap();
    display.write_str("Hello,", delay).unwrap();
    display.set_cursor_pos(0x43, delay).unwrap();
    display.write_str("world!", delay).unwrap();
    delay.0.glass().assert_text(&["Hello,", "   world!"]);
    delay.0.violations().iter().map(|violation| violation.kind).collect()
}

#[test]
fn the_hd44780_driver_crate_writes_its_text_on_every_bus() {
    let (lcd, mut delay) = typical_16x2();
    let [rs, e, d0, d1, d2, d3, d4, d5, d6, d7] =
        [Rs, E, D0, D1, D2, D3, D4, D5, D6, D7].map(|line| OldPin(lcd.clone(), line));
    let display = HD44780::new_8bit(rs, e, d0, d1, d2, d3, d4, d5, d6, d7, &mut delay).unwrap();
    assert_eq!(greet(display, &mut delay), []);

    // In 4-bit mode its first two function sets are 2 ms apart, where Hitachi asks for 4.1.
    let (lcd, mut delay) = typical_16x2();
    let [rs, e, d4, d5, d6, d7] = [Rs, E, D4, D5, D6, D7].map(|line| OldPin(lcd.clone(), line));
    let display = HD44780::new_4bit(rs, e, d4, d5, d6, d7, &mut delay).unwrap();
    assert_eq!(greet(display, &mut delay), [ViolationKind::InitWait]);

    let (lcd, mut delay) = typical_16x2();
    let display =
        HD44780::new_i2c(OldI2c(lcd.i2c(Backpack::PCF8574, Frequency::khz(100))), 0x27, &mut delay)
            .unwrap();
    assert_eq!(greet(display, &mut delay), [ViolationKind::InitWait]);
}

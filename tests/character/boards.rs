use embedded_graphics::pixelcolor::Rgb888;
use monolcd::{
    hd44780::{Backpack, ExpanderPins, GroveRgb, NativeI2c, PinMap},
    st7032,
};

use crate::rig::*;

#[test]
fn a_backpacks_run_is_one_write_of_four_bytes_a_character() {
    let panel = panel("hd44780-16x2");
    let i2c = Tap(panel.hd44780_backpack().release(), vec![]);
    let bus = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, panel.delay());
    lcd.init().unwrap();
    let start = panel.now();
    write!(lcd, "{:x<32}", "").unwrap();
    lcd.flush().unwrap();
    // Two addresses and 32 characters, at nine clocks a byte.
    assert!(panel.now() - start < Duration::from_micros(34 * 4 * 90).mul_f32(1.05));
    let (_, last) = lcd.release().0.release().1.pop().unwrap();
    assert_eq!(last.len(), 34 * 4 + 3, "RS changes three times");
    panel.assert_no_violations();
}

#[test]
fn an_mcp23017_can_have_the_module_on_either_port() {
    use Line::*;
    let lines = [Rs, E, D4, D5, D6, D7].map(Some);
    for (first, light) in [(0, 15), (8, 0), (0, 7)] {
        let mut wiring = [None; 16];
        wiring[usize::from(first)..][..6].copy_from_slice(&lines);
        wiring[usize::from(light)] = Some(Backlight);
        let [rs, e, d4, d5, d6, d7] = [0, 1, 2, 3, 4, 5].map(|pin| first + pin);
        let (data, backlight) = ([d4, d5, d6, d7], Some(light));
        let pins = PinMap::mcp23017(ExpanderPins { rs, rw: None, e, e2: None, data, backlight });
        let panel = panel("hy-1602h");
        let bus = backpack(&panel, emulator::Backpack::mcp23017(wiring), pins, 400);
        let mut lcd = CharacterLcd::new(modules::HY_1602H, bus, panel.delay());
        write!(lcd, "port").unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&["port", ""]);
        assert!(panel.glass().is_backlit());
        lcd.set_backlight(Switch::Off).unwrap();
        assert!(!panel.glass().is_backlit());
        panel.assert_no_violations();
    }
}

#[test]
fn native_i2c_has_the_datasheets_control_bytes() {
    let panel = panel("aip31068-16x2");
    let i2c = Tap(panel.native_i2c(Frequency::khz(100)), vec![]);
    let bus = NativeI2c::new(i2c, 0x3E, ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, panel.delay());
    write!(lcd, "a\nbc").unwrap();
    lcd.flush().unwrap();
    let writes = lcd.release().0.release().1;
    assert_eq!(writes[..2], [(0x3E, vec![0x00]), (0x3E, vec![0x00, 0x38])]);
    assert_eq!(writes.last().unwrap().1, [0x80, 0x80, 0xC0, b'a', 0x80, 0xC0, 0x40, b'b', b'c']);
}

#[test]
fn an_st7032_keeps_its_contrast_through_noise() {
    let panel = panel("st7032-16x2");
    let mut lcd = CharacterLcd::new(modules::ST7032_16X2, native_i2c(&panel, 400), panel.delay());
    write!(lcd, "25°C").unwrap();
    lcd.flush().unwrap();
    // The datasheet's example, which is for 3 V.
    assert!(sent(&panel).starts_with("38 38 38 39 14 73 56 6C 38 08 01 06 0C"));
    for (level, expected) in [(20, 20), (200, 63)] {
        lcd.send(st7032::Instruction::Contrast { level }).unwrap();
        assert_eq!(panel.glass().contrast(), Some(expected));
        let before = panel.glass();
        panel.scramble(level.into());
        lcd.recover().unwrap();
        assert_eq!((panel.glass().contrast(), panel.glass()), (Some(expected), before));
    }
    let module = modules::ST7032_16X2.with_booster(Switch::Off).with_contrast(0x28);
    let (bus, delay) = lcd.release();
    sent(&panel);
    RomLcd::new(module, bus, delay).init().unwrap();
    assert!(sent(&panel).contains("39 14 78 52 6C"));
    panel.assert_no_violations();
}

#[test]
fn a_groves_backlight_takes_a_color() {
    let panel = panel("grove-rgb");
    let bus = GroveRgb::new(panel.native_i2c(Frequency::khz(100)), ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, panel.delay());
    write!(lcd, "Grove").unwrap();
    pollster::block_on(lcd.flush_async()).unwrap();
    panel.glass().assert_text(&["Grove", ""]);
    assert!(panel.glass().is_backlit());
    lcd.set_backlight(Switch::Off).unwrap();
    lcd.recover().unwrap();
    assert!(!panel.glass().is_backlit());
    panel.assert_no_violations();

    /// Version 5 of the board, which has nothing at 0x62.
    struct Version5;
    impl i2c::ErrorType for Version5 {
        type Error = i2c::ErrorKind;
    }
    impl i2c::I2c for Version5 {
        fn transaction(&mut self, to: u8, _: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
            if to == 0x62 { Err(i2c::ErrorKind::Other) } else { Ok(()) }
        }
    }
    let bus = GroveRgb::new(Tap(Version5, vec![]), ClockRate::khz(100));
    let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, panel.delay());
    lcd.bus_mut().set_color(Rgb888::new(1, 2, 3));
    lcd.set_backlight(Switch::On).unwrap();
    // The registers for red, green and blue are those of Seeed's own driver.
    let writes = lcd.release().0.release().1;
    assert_eq!((writes[0].0, &writes[0].1[3..6]), (0x62, &[3, 2, 1][..]));
    assert_eq!(writes[1..5], [[6, 1], [7, 2], [8, 3], [4, 0x15]].map(|w| (0x30, w.to_vec())));
    assert_eq!(writes[5].0, 0x3E, "the light is set once, after the wait for the supply");
}

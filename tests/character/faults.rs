use core::cell::RefCell;

use embedded_hal::delay::DelayNs;
use monolcd::{
    bus::Bus,
    hd44780::{Backpack, NativeI2c, PinMap},
};

use crate::rig::*;

const BEFORE: &str = "Жx\n\nold";
const AFTER: &str = "Яx\n\n\nn";
/// A serial frame has up to 76 steps, and every frame has the same ones.
const AFTER_IF_SERIAL: &str = "Жx\n\noyd";

/// Cuts a flush at every point, and an init at every point unless it is serial.
/// `$cut` tells whether it was too late.
macro_rules! at_every_cut {
    (|$panel:ident, $lcd:ident, $point:ident| $cut:expr) => {
        for_each_bus!(|model, module, bus| {
            let serial = model.interface() == emulator::Interface::Serial;
            let after = if serial { AFTER_IF_SERIAL } else { AFTER };
            let reference = Emulator::new(model.clone());
            let mut lcd = CharacterLcd::new(module, bus(&reference), reference.delay());
            lcd.write_str(after).unwrap();
            lcd.flush().unwrap();
            let expected = reference.glass();

            for cold in [true, false] {
                for $point in (0..).step_by(if cold && serial { 13 } else { 1 }) {
                    let $panel = Emulator::new(model.clone());
                    let mut $lcd = CharacterLcd::new(module, bus(&$panel), $panel.delay());
                    if !cold {
                        $lcd.write_str(BEFORE).unwrap();
                        $lcd.flush().unwrap();
                        $lcd.clear_text();
                    }
                    $lcd.write_str(after).unwrap();
                    if $cut {
                        assert!($point > 0);
                        break;
                    }
                    $lcd.flush().unwrap();
                    let context = format!("{model:?}, cold: {cold}, cut at {}", $point);
                    assert_eq!($panel.glass(), expected, "{context}");
                    assert_eq!($panel.violations(), [], "{context}");
                }
            }
        })
    };
}

#[test]
fn after_a_bus_error_at_any_step_the_next_flush_is_right() {
    at_every_cut!(|panel, lcd, step| {
        panel.fail_after(step);
        lcd.flush().is_ok()
    });
}

#[test]
fn after_a_future_is_dropped_at_any_step_the_next_flush_is_right() {
    at_every_cut!(|panel, lcd, polls| within(polls, lcd.flush_async())
        .map(Result::unwrap)
        .is_some());
}

#[test]
fn an_error_while_polling_or_reading_is_survived_too() {
    // A fast chip, so that there are few polls to cut.
    let model = Model::hy_1602h().with_oscillator(emulator::Oscillator::At(Frequency::mhz(2)));
    for step in 0.. {
        let panel = Emulator::new(model.clone());
        let mut lcd = on!(panel, new, modules::HY_1602H);
        lcd.set_busy_polling(Duration::from_millis(10));
        write!(lcd, "ok").unwrap();
        lcd.flush().unwrap();
        panel.fail_after(step);
        if lcd.read(hd44780::Address::Glyph { chip: Chip::First, byte: 0 }, &mut [0]).is_ok() {
            break;
        }
        lcd.flush().unwrap();
        panel.glass().assert_text(&["ok", ""]);
        panel.assert_no_violations();
    }
}

#[test]
fn init_recovers_from_any_state_that_a_restart_leaves() {
    for_each_bus!(|model, module, bus| {
        for seed in 0..16 {
            let panel = Emulator::new(model.clone());
            CharacterLcd::new(module, bus(&panel), panel.delay()).init().unwrap();
            panel.wait(Duration::from_millis(1));
            panel.scramble(seed);
            let mut lcd = CharacterLcd::new(module, bus(&panel), panel.delay());
            lcd.init().unwrap();
            let glass = panel.glass();
            assert!(glass.is_blank() && !glass.icons().contains(&true), "{model:?} {seed}");
            write!(lcd, "a\nb\nc\nd").unwrap();
            lcd.flush().unwrap();
            panel.glass().assert_text(&["a", "b", "c", "d"]);
            panel.assert_no_violations();
        }
    });
}

#[test]
fn one_call_restores_modes_shift_glyphs_and_picture_after_noise() {
    for_each_bus!(|model, module, bus| {
        let panel = Emulator::new(model.clone());
        let mut lcd = CharacterLcd::drawable(module, bus(&panel), panel.delay());
        write!(lcd, "Привет\nGrüße\n\nend").unwrap();
        draw_tile(&mut lcd, at(17, 2), tile(3));
        lcd.set_cursor(Cursor::Underline);
        lcd.flush().unwrap();
        (0..3).for_each(|_| lcd.send(Instruction::ShiftDisplay(Direction::Right)).unwrap());
        let expected = panel.glass();
        for seed in 0..16 {
            panel.scramble(seed);
            lcd.recover().unwrap();
            assert_eq!(panel.glass(), expected, "{model:?} {seed}");
        }
        panel.assert_no_violations();
    });
}

#[test]
fn recovering_shows_no_clear() {
    let panel = panel("hy-1602h");
    let bus = panel.hd44780_pins(panel.data8());
    let mut lcd = CharacterLcd::new(modules::HY_1602H, bus, panel.delay());
    write!(lcd, "Привет\nworld").unwrap();
    lcd.flush().unwrap();
    let expected = panel.glass();
    let (result, film) = panel.film(|| lcd.recover());
    result.unwrap();
    assert!(film.len() > 80 && film.iter().all(|glass| *glass == expected));
}

#[test]
fn each_flush_sends_its_own_address() {
    let panel = Emulator::new(Model::ks0074().with_interface(emulator::Interface::Serial));
    let mut lcd = CharacterLcd::new(modules::KS0074, panel.ks0073_spi(), panel.delay());
    write!(lcd, "ab").unwrap();
    lcd.flush().unwrap();

    // Traffic that the display mishears as "set DDRAM address 0x45".
    panel.wait(Duration::from_millis(1));
    embedded_hal::spi::SpiDevice::write(&mut panel.ks0073_spi().spi, &[0xF8, 0xA0, 0x30]).unwrap();
    panel.wait(Duration::from_millis(1));
    assert!(sent(&panel).ends_with("d62 C5"));
    write!(lcd, "c").unwrap();
    lcd.flush().unwrap();
    panel.glass().assert_text(&["abc", "", "", ""]);
}

#[test]
fn a_repaint_can_be_spread_over_calls_and_overtaken() {
    for calls in [1, 5, 20, 200] {
        let panel = panel("hd44780-40x4");
        let mut lcd = on!(panel, new, modules::HD44780_40X4);
        write!(lcd, "{BEFORE}").unwrap();
        lcd.flush().unwrap();
        panel.fail_after(0);
        assert!(matches!(lcd.send(Instruction::Home), Err(Error::Pin(_))));
        panel.scramble(calls);
        let budget = Duration::from_micros(300);
        let done = (0..calls).any(|_| lcd.flush_for(budget).unwrap() == Progress::Done);
        assert_eq!(done, calls == 200);

        lcd.clear_text();
        write!(lcd, "{AFTER}").unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&["\u{FFFD}x", "", "", "n"]);
        assert_eq!(dots(&panel.glass(), at(0, 0)), font_glyph('Я'));
        panel.assert_no_violations();
    }
}

/// A socket that an I2C module can be pulled out of, and plugged into with fresh power.
#[derive(Default)]
struct Socket(RefCell<Option<(Emulator, emulator::I2c)>>, Module);

#[derive(Default, PartialEq)]
enum Module {
    #[default]
    Backpack,
    Native,
}

impl Socket {
    fn plug(&self) -> Emulator {
        let panel = panel(if self.1 == Module::Native { "aip31068-16x2" } else { "hd44780-16x2" });
        let i2c = match self.1 {
            Module::Backpack => panel.i2c(emulator::Backpack::PCF8574, Frequency::khz(100)),
            Module::Native => panel.native_i2c(Frequency::khz(100)),
        };
        self.0.replace(Some((panel.clone(), i2c)));
        panel
    }
}

impl i2c::ErrorType for &Socket {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for &Socket {
    fn transaction(&mut self, to: u8, all: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
        let absent = i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address);
        self.0.borrow_mut().as_mut().ok_or(absent)?.1.transaction(to, all).map_err(|_| absent)
    }
}

/// A delay that plugs the panel in once that many nanoseconds have passed.
struct Clock<'a>(&'a Socket, Option<u32>);

impl DelayNs for Clock<'_> {
    fn delay_ns(&mut self, mut nanos: u32) {
        if let Some(left) = self.1 {
            self.1 = left.checked_sub(nanos);
            nanos = nanos.saturating_sub(left);
            self.1.is_none().then(|| self.0.plug());
        }
        if let Some((panel, _)) = &*self.0.0.borrow() {
            panel.wait(Duration::from_nanos(nanos.into()));
        }
    }
}

fn in_socket(socket: &Socket) -> Backpack<&Socket> {
    Backpack::new(socket, 0x27, PinMap::PCF8574, ClockRate::khz(100))
}

#[test]
fn a_backpack_that_is_plugged_in_again_shows_the_text_after_one_flush() {
    let socket = &Socket::default();
    let mut lcd = CharacterLcd::new(modules::HD44780_16X2, in_socket(socket), Clock(socket, None));
    write!(lcd, "Tank").unwrap();
    for more in [" ж", "!"] {
        socket.0.take();
        lcd.write_str(more).unwrap();
        assert!(lcd.flush().is_err() && lcd.flush().is_err());
        let panel = socket.plug();
        lcd.set_backlight(Switch::On).unwrap();
        lcd.flush().unwrap();
        assert!(panel.glass().text()[0].starts_with("Tank \u{FFFD}"));
        assert_eq!(dots(&panel.glass(), at(5, 0)), font_glyph('ж'));
        panel.assert_no_violations();
    }
}

#[test]
fn a_backpack_whose_supply_comes_late_is_waited_for() {
    for millis in [5, 30, 49] {
        let socket = &Socket::default();
        let clock = Clock(socket, Some(millis * 1_000_000));
        let mut lcd = CharacterLcd::new(modules::HD44780_16X2, in_socket(socket), clock);
        write!(lcd, "late").unwrap();
        lcd.flush().unwrap();
        let (panel, _) = socket.0.take().unwrap();
        panel.glass().assert_text(&["late", ""]);
        panel.assert_no_violations();
    }
}

#[test]
fn an_i2c_module_can_be_plugged_in_at_any_moment_while_flushes_are_retried() {
    fn check<B: Bus<Hd44780>>(socket: &Socket, bus: B, millis: u32) {
        let clock = Clock(socket, Some(millis * 1_000_000));
        let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, clock);
        write!(lcd, "here").unwrap();
        assert!((0..2_000).any(|_| lcd.flush().is_ok()));
        let (panel, _) = socket.0.take().unwrap();
        panel.glass().assert_text(&["here", ""]);
        panel.assert_no_violations();
    }
    for millis in (5..160).step_by(11) {
        let (backpack, native) = (&Socket::default(), &Socket(RefCell::default(), Module::Native));
        check(backpack, in_socket(backpack), millis);
        check(native, NativeI2c::new(native, 0x3E, ClockRate::khz(100)), millis);
    }
}

#[test]
fn a_shift_that_is_retried_after_an_error_at_any_step_moves_one_cell() {
    for step in 0..14 {
        let panel = panel("hy-1602h");
        let mut lcd = on!(panel, new, modules::HY_1602H);
        write!(lcd, "abcdef").unwrap();
        lcd.flush().unwrap();
        panel.fail_after(step);
        let shift = Instruction::ShiftDisplay(Direction::Left);
        assert!(lcd.send(shift).is_err());
        lcd.send(shift).unwrap();
        lcd.flush().unwrap();
        panel.glass().assert_text(&["bcdef", ""]);
    }
}

#[test]
fn an_init_that_is_dropped_and_retried_ends_blank() {
    for_each_bus!(|model, module, bus| {
        for polls in (1..).step_by(7) {
            let panel = Emulator::new(model.clone());
            let mut lcd = CharacterLcd::new(module, bus(&panel), panel.delay());
            if within(polls, lcd.init_async()).is_some() || polls > 150 {
                break;
            }
            pollster::block_on(lcd.init_async()).unwrap();
            assert!(panel.glass().is_blank(), "{model:?} {polls}");
            panel.assert_no_violations();
        }
    });
}

#[test]
fn taking_over_a_running_panel_never_blanks_it() {
    for_each_bus!(|model, module, bus| {
        let panel = Emulator::new(model.clone());
        let mut loader = CharacterLcd::new(module, bus(&panel), panel.delay());
        write!(loader, "Boiler\nstarting").unwrap();
        loader.flush().unwrap();
        panel.wait(Duration::from_millis(1));
        sent(&panel);

        let mut lcd = CharacterLcd::new(module, bus(&panel), panel.delay());
        lcd.take_over();
        write!(lcd, "Boiler\nready").unwrap();
        let (result, film) = panel.film(|| lcd.flush());
        result.unwrap();
        assert!(film.iter().all(|glass| !glass.is_blank()), "{model:?}");
        assert!(!sent(&panel).contains(" 01 "));
        panel.glass().assert_text(&["Boiler", "ready", "", ""]);
        panel.assert_no_violations();
    });
}

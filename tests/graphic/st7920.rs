//! The ST7920's own instructions, buses and panels.

use std::{cell::RefCell, convert::Infallible, time::Duration};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use embedded_hal::spi::{ErrorType, SpiBus};
use monolcd::{
    Chip, Cursor, Direction, Error, GraphicLcd, Switch,
    bus::{ClockRate, NoPin, Strobe},
    emulator::{
        Emulator, Frequency,
        Interface::{Parallel, Serial},
        Model, Oscillator,
    },
    modules,
    st7920::{Address, GraphicsPage, Instruction, Spi, Timing, Unverified},
};

use crate::{
    flush::{every_memory_and_orientation, glass_equals_the_simulator},
    rig::{
        Rig, Wired, bit_bang, device_at, eight_bit, four_bit, redraw, simulated, spi_at, st7920,
        written,
    },
};

fn dot(x: i32, y: i32) -> Pixel<BinaryColor> {
    Pixel(Point::new(x, y), BinaryColor::On)
}

#[test]
fn init_and_flush_send_the_datasheets_bytes() {
    let (panel, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<1_000>).power_up();
    lcd.init().unwrap();
    let init = written(&panel);
    assert!(init.starts_with("30 30 30 08 01 02 06 34 36 03 40 02 A0 80 d:00 "), "{init:.80}");
    assert!(init.ends_with("d:00 32 0C 36"));
    assert_eq!(init.matches("d:00").count(), 64 * 32);

    // One run crosses the fold, from the end of row 3 to the start of row 35.
    let Ok(()) = lcd.draw_iter([dot(127, 3), dot(0, 35), dot(17, 63)]);
    lcd.flush().unwrap();
    assert_eq!(written(&panel), "83 87 d:00 d:01 d:80 d:00 9F 89 d:40 d:00");
    assert_eq!(panel.warnings(), []);
}

#[test]
fn four_bit_init_follows_the_datasheet() {
    let (panel, mut lcd) = st7920::<128, 64, _>(Parallel, four_bit).power_up();
    lcd.init().unwrap();
    // D0-D3 float high while the chip is still in 8-bit mode.
    assert!(written(&panel).starts_with("3F 3F 3F 2F 20 08 01 02 06 24 26 "));
}

/// Keeps each transfer.
struct Recorder<'a>(&'a RefCell<Vec<Vec<u8>>>);

impl ErrorType for Recorder<'_> {
    type Error = Infallible;
}

impl SpiBus for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.borrow_mut().push(bytes.to_vec());
        Ok(())
    }
    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("the ST7920 has no serial output")
    }
    fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        self.read(read)
    }
    fn transfer_in_place(&mut self, read: &mut [u8]) -> Result<(), Infallible> {
        self.read(read)
    }
}

/// The wire bytes of two flushes, each of which inverts `area`.
fn wire_bytes(timing: Timing, area: Rectangle) -> [Vec<u8>; 2] {
    transfers(timing, 1_000, area).map(|transfers| transfers.concat())
}

fn transfers(timing: Timing, khz: u32, area: Rectangle) -> [Vec<Vec<u8>>; 2] {
    let wire = RefCell::new(Vec::new());
    let bus = Spi { spi: Recorder(&wire), clock: ClockRate::khz(khz), cs: NoPin, reset: NoPin };
    let delay = Emulator::new(Model::nhd_12864ez()).delay();
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ.with_timing(timing), bus, delay);
    lcd.init().unwrap();
    [(); 2].map(|()| {
        wire.take();
        lcd.frame_mut().invert(&area);
        lcd.flush().unwrap();
        wire.take()
    })
}

#[test]
fn every_flush_sends_its_own_sync_and_address() {
    let area = Rectangle::new(Point::new(21, 2), Size::new(4, 1));
    let [first, second] = wire_bytes(Timing::DATASHEET, area);
    assert_eq!(first, [0xF8, 0x80, 0x20, 0xF8, 0x80, 0x10, 0xFA, 0x00, 0x70, 0xFA, 0x80, 0x00]);
    assert_eq!(second[..7], first[..7]);
    let [first, _] = wire_bytes(Timing::FIELD_PROVEN, area);
    assert_eq!(first, [0xF8, 0x80, 0x20, 0x80, 0x10, 0xFA, 0x00, 0x70, 0x80, 0x00]);
}

#[test]
fn a_full_frame_in_bursts_takes_the_fewest_bytes_possible() {
    let everything = Rectangle::new(Point::zero(), Size::new(128, 64));
    assert_eq!(wire_bytes(Timing::FIELD_PROVEN, everything)[0].len(), 32 * (1 + 4 + 1 + 64));
}

#[test]
fn a_row_is_one_transfer_where_the_wire_covers_the_wait() {
    let everything = Rectangle::new(Point::zero(), Size::new(128, 64));
    let lengths = |timing, khz| -> Vec<_> {
        transfers(timing, khz, everything)[0].iter().map(Vec::len).collect()
    };
    assert_eq!(lengths(Timing::FIELD_PROVEN, 800), [1 + 4, 1 + 64].repeat(32));
    assert_eq!(lengths(Timing::FIELD_PROVEN, 801).len(), 32 * 34);
    assert_eq!(lengths(Timing::DATASHEET, 100), [3].repeat(32 * 34));
}

#[test]
fn the_datasheets_timing_leaves_a_whole_instruction_between_frames() {
    fn gaps<B: Wired<monolcd::st7920::St7920>>(wire: fn(&Emulator) -> B) -> Vec<u128> {
        let (panel, mut lcd) = st7920::<128, 64, _>(Serial, wire).ready();
        let Ok(()) = dot(0, 0).draw(&mut lcd);
        lcd.flush().unwrap();
        assert_eq!(panel.warnings(), []);
        panel.take_log().windows(2).map(|pair| (pair[1].time - pair[0].time).as_micros()).collect()
    }
    assert_eq!(gaps(spi_at::<250>), [83 + 24 * 4; 3]);
    assert_eq!(gaps(spi_at::<1_000>), [83 + 24; 3]);
    assert_eq!(gaps(bit_bang), [83 + 24 * 600 / 1_000; 3]);
}

#[test]
fn bursts_reach_the_glass_on_every_serial_bus() {
    fn check<B: Wired<monolcd::st7920::St7920>>(wire: fn(&Emulator) -> B, strobe: Option<Strobe>) {
        let timing = strobe.map_or(Timing::FIELD_PROVEN, |s| Timing::FIELD_PROVEN.with_strobe(s));
        let model = Model::nhd_12864ez().with_oscillator(Oscillator::At(Frequency::mhz(2)));
        glass_equals_the_simulator(Rig {
            model,
            module: modules::NHD_12864EZ.with_timing(timing),
            wire,
        });
    }
    check(spi_at::<800>, None);
    check(device_at::<800>, None);
    check(device_at::<1_600>, None);
    check(bit_bang, None);
    check(bit_bang, Some(Strobe::new(Duration::from_nanos(500), Duration::from_micros(2))));
}

#[test]
fn the_fast_preset_keeps_klippers_gaps_and_merges_runs() {
    let rig = Rig {
        model: Model::nhd_12864ez().with_oscillator(Oscillator::At(Frequency::mhz(2))),
        module: modules::NHD_12864EZ.with_timing(Timing::FIELD_PROVEN),
        wire: spi_at::<1_000>,
    };
    let (panel, mut lcd) = rig.ready();
    let Ok(()) = lcd.draw_iter([dot(0, 0), dot(48, 0), dot(112, 0)]);
    lcd.flush().unwrap();
    let log = panel.take_log();
    let gaps: Vec<_> =
        log.windows(2).map(|pair| (pair[1].time - pair[0].time).as_micros()).collect();
    // Two unchanged words are bridged, and three are not.
    assert_eq!(gaps, [20, 45, 20, 20, 20, 20, 20, 20, 20, 45, 20, 45, 20]);
    glass_equals_the_simulator(rig);
}

#[test]
fn a_clock_beyond_the_datasheet_is_an_error() {
    let (_, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<2_600>).power_up();
    assert_eq!(lcd.init(), Err(Error::ClockTooFast));
}

#[test]
fn every_panel_memory_mode_and_orientation() {
    every_memory_and_orientation(st7920::<128, 64, _>(Serial, spi_at::<1_000>));
    every_memory_and_orientation(st7920::<144, 32, _>(Serial, spi_at::<1_000>));
    glass_equals_the_simulator(st7920::<160, 32, _>(Parallel, eight_bit));
    glass_equals_the_simulator(st7920::<192, 32, _>(Parallel, four_bit));
    glass_equals_the_simulator(st7920::<256, 32, _>(Serial, spi_at::<1_000>));
}

#[test]
fn every_instruction_has_the_datasheets_opcode() {
    use {Direction::*, Instruction::*};
    let pages = |sleep| self::Unverified::SleepAndPages {
        sleep,
        shown: GraphicsPage::Second,
        written: GraphicsPage::First,
    };
    let (panel, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<1_000>).ready();
    for (instruction, bytes) in [
        (Clear, "32 01"),
        (Home, "32 02"),
        (EntryMode { direction: Left, shift: Switch::On }, "32 05"),
        (Cursor(self::Cursor::Blink), "32 0D"),
        (Cursor(self::Cursor::Underline), "32 0E"),
        (Display(Switch::Off), "32 0A"),
        (MoveCursor(Right), "32 14"),
        (ShiftDisplay(Left), "32 18"),
        (Address(self::Address::Text { word: 0x18 }), "32 98"),
        (Data(0x41), "d:41"),
        (Address(self::Address::Glyph { word: 0x10 }), "36 02 32 50"),
        (Address(self::Address::Graphics { row: 33, word: 9 }), "36 A1 89"),
        (Standby, "36 01"),
        (Scroll { rows: 5 }, "36 03 45 03"),
        (ReverseLine { line: 1 }, "36 05"),
        (Graphics(Switch::Off), "36 34"),
        (RawBasic(0x0C), "30 0C"),
        (RawExtended(0x02), "34 02"),
        (Unverified(self::Unverified::TwoPages(Switch::On)), "34 35"),
        (Unverified(pages(Switch::On)), "35 0A"),
        (Unverified(pages(Switch::Off)), "35 0E"),
        (Unverified(self::Unverified::ShiftByDot { direction: Right, line: Some(2) }), "35 1E"),
        (Unverified(self::Unverified::IconAddress { word: 3 }), "35 02 43"),
    ] {
        lcd.send(instruction).unwrap();
        assert_eq!(written(&panel), bytes, "{instruction:?}");
    }
    panel.assert_no_violations();
}

#[test]
fn a_flush_is_right_after_instructions_that_change_modes() {
    let (panel, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<1_000>).ready();
    lcd.send(Instruction::EntryMode { direction: Direction::Left, shift: Switch::On }).unwrap();
    redraw(&mut lcd, 4);
    lcd.flush().unwrap();
    lcd.send(Instruction::Standby).unwrap();
    lcd.flush().unwrap();
    assert!(panel.glass().is_blank(), "an idle flush ended standby");
    lcd.send(Instruction::Display(Switch::On)).unwrap();
    panel.glass().assert_matches(&simulated(lcd.size(), 4));
}

#[test]
fn the_scroll_shows_blank_rows_and_survives_noise_in_every_memory_mode() {
    let (panel, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<1_000>).ready();
    let Ok(()) = lcd.draw_iter([dot(1, 10), dot(2, 42)]);
    lcd.send(Instruction::Scroll { rows: 7 }).unwrap();
    lcd.flush().unwrap();
    let scrolled = || panel.glass().assert_shows(|glass| glass.draw_iter([dot(1, 3), dot(2, 35)]));
    scrolled();
    panel.scramble(1);
    lcd.recover().unwrap();
    scrolled();

    let mut lcd = GraphicLcd::in_strips(modules::NHD_12864EZ, lcd.release().0, panel.delay());
    lcd.send(Instruction::Scroll { rows: 7 }).unwrap();
    panel.scramble(2);
    panel.fail_after(0);
    assert!(lcd.recover().is_err());
    lcd.flush_with(|strip| strip.draw_iter([dot(1, 10), dot(2, 42)])).unwrap();
    scrolled();
    panel.assert_no_violations();
}

#[test]
fn the_guides_second_page_is_drawn_out_of_sight() {
    let panel = Emulator::new(Model::nhd_12864ez().with_guide_instructions());
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, panel.st7920_spi(), panel.delay());
    let show = |shown| {
        let (sleep, written) = (Switch::Off, GraphicsPage::Second);
        Instruction::Unverified(Unverified::SleepAndPages { sleep, shown, written })
    };
    lcd.send(Instruction::Unverified(Unverified::TwoPages(Switch::On))).unwrap();
    lcd.send(show(GraphicsPage::First)).unwrap();
    redraw(&mut lcd, 5);
    lcd.flush().unwrap();
    assert!(panel.glass().is_blank());
    lcd.send(show(GraphicsPage::Second)).unwrap();
    panel.glass().assert_matches(&simulated(lcd.size(), 5));
}

fn reads_and_polls<B: Wired<monolcd::st7920::St7920>>(wire: fn(&Emulator) -> B) {
    let (panel, mut lcd) = st7920::<128, 64, _>(Parallel, wire).power_up();
    lcd.set_busy_polling(Duration::from_millis(20));
    let Ok(()) = lcd.draw_iter([dot(16, 34), dot(47, 34)]);
    lcd.flush().unwrap();
    let mut bytes = [0; 4];
    lcd.read(Address::Graphics { row: 2, word: 9 }, &mut bytes).unwrap();
    assert_eq!(bytes, [0x80, 0, 0, 0x01]);
    pollster::block_on(lcd.read_async(Address::Text { word: 3 }, &mut bytes)).unwrap();
    assert_eq!(&bytes, b"    ");
    assert_eq!(
        lcd.read(Address::Graphics { row: 0, word: 15 }, &mut bytes),
        Err(Error::OutOfRange)
    );

    lcd.send(Instruction::Address(Address::Text { word: 0x11 })).unwrap();
    assert!(lcd.status(Chip::First).unwrap().is_busy());
    panel.wait(Duration::from_micros(100));
    let status = lcd.status(Chip::First).unwrap();
    assert_eq!((status.is_busy(), status.address_counter()), (false, 0x11));

    redraw(&mut lcd, 6);
    panel.stick_busy_flag();
    assert_eq!(lcd.flush(), Err(Error::BusyTimeout));
    assert_eq!(pollster::block_on(lcd.flush_async()), Err(Error::BusyTimeout));
    panel.clear_faults();
    lcd.flush().unwrap();
    panel.glass().assert_matches(&simulated(lcd.size(), 6));
    panel.assert_no_violations();
}

#[test]
fn parallel_buses_read_poll_and_time_out() {
    reads_and_polls(eight_bit);
    reads_and_polls(four_bit);
}

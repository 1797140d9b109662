//! What the tests share.

pub use core::{fmt::Write, time::Duration};

pub use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
pub use monolcd::{
    Cell, CharacterLcd, CharacterModule, Chip, Cursor, Direction, Error, Progress, Switch,
    bus::{ClockRate, NoPin},
    emulator::{self, Access, Emulator, Frequency, Glass, Line, Model},
    hd44780::{self, Hd44780, Instruction},
    modules,
};

pub type Rows = [u8; 8];

pub const A00: &[u8] = include_bytes!("../../fonts/rom/hd44780-a00.bin");
pub const A02: &[u8] = include_bytes!("../../fonts/rom/hd44780-a02.bin");

pub fn panel(name: &str) -> Emulator {
    Emulator::new(name.parse().unwrap())
}

/// A display on a panel's 4-bit bus.
macro_rules! on {
    ($panel:expr, $constructor:ident, $module:expr) => {
        CharacterLcd::$constructor($module, $panel.hd44780_pins($panel.data4()), $panel.delay())
    };
}

/// Runs `$body` for each bus, where `$bus` is a function from a panel to its bus.
macro_rules! for_each_bus {
    (|$model:ident, $module:ident, $bus:ident| $body:block) => {{
        use monolcd::{emulator::Backpack, hd44780::PinMap, modules::*};
        let parallel = |name: &str| name.parse::<Model>().unwrap();
        let serial = Model::ks0074().with_interface(emulator::Interface::Serial);
        macro_rules! run {
            ($a:expr, $b:expr, $c:expr) => {{
                let ($model, $module, $bus) = ($a, $b, $c);
                $body
            }};
        }
        run!(parallel("hd44780-20x4"), HD44780_20X4, |p: &Emulator| p.hd44780_pins(p.data8()));
        run!(parallel("hd44780-20x4"), HD44780_20X4, |p: &Emulator| p.hd44780_pins(p.data4()));
        run!(parallel("hd44780-40x4"), HD44780_40X4, |p: &Emulator| p.hd44780_pins(p.data4()));
        for (board, pins) in
            [(Backpack::PCF8574, PinMap::PCF8574), (Backpack::ADAFRUIT, PinMap::ADAFRUIT)]
        {
            run!(parallel("hd44780-20x4"), HD44780_20X4, |p: &Emulator| backpack(
                p, board, pins, 400
            ));
        }
        run!(parallel("ks0074"), KS0074, |p: &Emulator| p.hd44780_pins(p.data4()));
        run!(serial.clone(), KS0074, |p: &Emulator| p.ks0073_spi());
        run!(serial.clone(), KS0074, |p: &Emulator| bit_bang(p, p.pin(Line::Cs)));
        run!(serial.clone(), KS0074, |p: &Emulator| bit_bang(p, NoPin));
    }};
}

pub(crate) use {for_each_bus, on};

pub fn backpack(
    panel: &Emulator,
    board: emulator::Backpack,
    pins: hd44780::PinMap,
    khz: u32,
) -> hd44780::Backpack<emulator::I2c> {
    hd44780::Backpack::new(panel.i2c(board, Frequency::khz(khz)), 0x20, pins, ClockRate::khz(khz))
}

pub fn bit_bang<CS>(
    panel: &Emulator,
    cs: CS,
) -> monolcd::ks0073::BitBang<emulator::Pin, emulator::Pin, CS, NoPin> {
    let (sclk, sid) = (panel.pin(Line::Sclk), panel.pin(Line::Sid));
    monolcd::ks0073::BitBang { sclk, sid, cs, reset: NoPin }
}

/// The writes since the last call, in hexadecimal, with `d` before a byte of data.
pub fn sent(panel: &Emulator) -> String {
    let writes = panel.take_log().into_iter().filter_map(|transfer| match transfer.access {
        Access::Command => Some(format!("{:02X}", transfer.byte)),
        Access::Data => Some(format!("d{:02X}", transfer.byte)),
        _ => None,
    });
    writes.collect::<Vec<_>>().join(" ")
}

pub const fn at(column: u8, row: u8) -> Cell {
    Cell { column, row }
}

/// The dots of a cell.
pub fn dots(glass: &Glass, cell: Cell) -> Vec<u8> {
    let size = glass.cell_size().unwrap();
    let origin = Point::zero() + size.component_mul(Size::new(cell.column.into(), cell.row.into()));
    let lit = |x, y| u8::from(glass.is_lit(origin + Size::new(x, y)));
    (0..size.height).map(|y| (0..size.width).fold(0, |row, x| row << 1 | lit(x, y))).collect()
}

pub fn rom_glyph(rom: &[u8], code: u8) -> Rows {
    rom.as_chunks().0[usize::from(code)]
}

pub fn font_glyph(character: char) -> &'static [u8] {
    monolcd::fonts::cgram::FONT_5X8.glyph(character).unwrap()
}

/// A tile that no ROM has, and that differs in every row for each number below 15.
pub fn tile(number: u8) -> Rows {
    core::array::from_fn(|row| (number + 1) << (row % 2) ^ 0b10000)
}

pub fn draw_tile(target: &mut impl DrawTarget<Color = BinaryColor>, cell: Cell, rows: Rows) {
    let origin = Point::new(5 * i32::from(cell.column), 8 * i32::from(cell.row));
    let colors =
        rows.into_iter().flat_map(|row| (0..5).map(move |x| (row << x & 0x10 != 0).into()));
    assert!(target.fill_contiguous(&Rectangle::new(origin, Size::new(5, 8)), colors).is_ok());
}

/// A seeded xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, end: u8) -> u8 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        ((self.0 >> 20) % u64::from(end)) as u8
    }
}

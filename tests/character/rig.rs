//! What the tests share.

pub use core::{fmt::Write, time::Duration};
use core::{
    pin::pin,
    task::{Context, Poll, Waker},
};

pub use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
pub use embedded_hal::i2c;
pub use monolcd::{
    Cell, CharacterLcd, CharacterModule, Chip, Cursor, Direction, Error, Progress, RomLcd, Slot,
    Switch, Wrap,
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
        for (board, pins) in [
            (Backpack::PCF8574, PinMap::PCF8574),
            (Backpack::ADAFRUIT, PinMap::ADAFRUIT),
            (Backpack::ADAFRUIT_RGB_SHIELD, PinMap::ADAFRUIT_RGB_SHIELD),
        ] {
            run!(parallel("hd44780-20x4"), HD44780_20X4, |p: &Emulator| backpack(
                p, board, pins, 400
            ));
        }
        let shifted = parallel("hd44780-20x4").with_shift_register(Backpack::ADAFRUIT_SPI);
        run!(shifted, HD44780_20X4, shift_register);
        for khz in [100, 400] {
            let module = HD44780_20X4.with_timing(hd44780::Timing::KS0073);
            run!(parallel("aip31068-20x4"), module, |p: &Emulator| native_i2c(p, khz));
        }
        let st7032 = CharacterModule::<_, 20, 4>::st7032();
        run!(parallel("st7032-20x4"), st7032, |p: &Emulator| native_i2c(p, 100));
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

pub fn shift_register(panel: &Emulator) -> hd44780::ShiftRegister<emulator::SpiDevice> {
    let spi = panel.spi_device(Frequency::mhz(4));
    hd44780::ShiftRegister::new(spi, hd44780::PinMap::ADAFRUIT_SPI, ClockRate::khz(4_000))
}

pub fn native_i2c(panel: &Emulator, khz: u32) -> hd44780::NativeI2c<emulator::I2c> {
    hd44780::NativeI2c::new(panel.native_i2c(Frequency::khz(khz)), 0x3E, ClockRate::khz(khz))
}

/// An I2C bus that notes the address and bytes of each write.
pub struct Tap<I>(pub I, pub Vec<(u8, Vec<u8>)>);

impl<I: i2c::ErrorType> i2c::ErrorType for Tap<I> {
    type Error = I::Error;
}

impl<I: i2c::I2c> i2c::I2c for Tap<I> {
    fn transaction(&mut self, to: u8, all: &mut [i2c::Operation<'_>]) -> Result<(), I::Error> {
        if let [i2c::Operation::Write(bytes)] = all {
            self.1.push((to, bytes.to_vec()));
        }
        self.0.transaction(to, all)
    }
}

/// What `future` gives within that many polls. It is dropped either way.
pub fn within<T>(polls: u64, future: impl Future<Output = T>) -> Option<T> {
    let (mut future, mut context) = (pin!(future), Context::from_waker(Waker::noop()));
    (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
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

//! Ready-wired buses on an emulator.

use embedded_hal::digital::{InputPin, OutputPin, PinState};

use super::{Backpack, Emulator, Frequency, I2c, Line, Pin, Spi, SpiDevice};
use crate::{
    Error,
    bus::{ClockRate, Interface, Port},
    hd44780::{self, PinMap},
    ks0073, ks0108, st7920,
};

/// The top `LINES` data lines, both ways.
struct DataLines<const LINES: usize>([Pin; LINES]);

impl<const LINES: usize> DataLines<LINES> {
    fn on(emulator: &Emulator) -> Self {
        Self(core::array::from_fn(|index| emulator.pin(Line::DATA[8 - LINES + index])))
    }
}

impl<const LINES: usize> Port for DataLines<LINES> {
    const INTERFACE: Interface = if LINES == 4 { Interface::FourBit } else { Interface::EightBit };
    const READS: bool = true;

    fn write(&mut self, byte: u8) -> Result<(), Error> {
        for (pin, bit) in self.0.iter_mut().zip(8 - LINES..) {
            pin.set_state(PinState::from(byte >> bit & 1 != 0)).map_err(Error::pin)?;
            pin.drive();
        }
        Ok(())
    }

    fn release(&mut self) -> Result<(), Error> {
        self.0.iter_mut().for_each(Pin::release);
        Ok(())
    }

    fn read(&mut self) -> Result<u8, Error> {
        self.0.iter_mut().zip(8 - LINES..).try_fold(0, |byte, (pin, bit)| {
            Ok(byte | u8::from(pin.is_high().map_err(Error::pin)?) << bit)
        })
    }
}

/// Buses for this crate's drivers, with every line wired. They panic as [`pin`](Self::pin) does.
impl Emulator {
    /// D0-D7, for writing and reading.
    #[track_caller]
    pub fn data8(&self) -> impl Port + use<> {
        DataLines::<8>::on(self)
    }

    /// D4-D7, for writing and reading.
    #[track_caller]
    pub fn data4(&self) -> impl Port + use<> {
        DataLines::<4>::on(self)
    }

    /// The bus of a KS0108 panel.
    #[track_caller]
    pub fn ks0108_pins(
        &self,
    ) -> ks0108::Pins<Pin, Pin, Pin, Pin, Pin, Pin, Pin, impl Port + use<>> {
        ks0108::Pins {
            rs: self.pin(Line::Rs),
            rw: self.pin(Line::Rw),
            e: self.pin(Line::E),
            cs1: self.pin(Line::Cs1),
            cs2: self.pin(Line::Cs2),
            cs3: self.pin(Line::Cs3),
            reset: self.pin(Line::Reset),
            data: self.data8(),
        }
    }

    /// The parallel bus of an ST7920, with [`data8`](Self::data8) or [`data4`](Self::data4).
    #[track_caller]
    pub fn st7920_pins<P: Port>(&self, data: P) -> st7920::Pins<Pin, Pin, Pin, Pin, P> {
        let [rs, rw, e, reset] =
            [Line::Rs, Line::Rw, Line::E, Line::Reset].map(|line| self.pin(line));
        st7920::Pins { rs, rw, e, reset, data }
    }

    /// The SPI bus of an ST7920, at 1 MHz.
    #[track_caller]
    pub fn st7920_spi(&self) -> st7920::Spi<Spi, Pin, Pin> {
        st7920::Spi {
            spi: self.spi(Frequency::mhz(1)),
            clock: ClockRate::khz(1_000),
            cs: self.pin(Line::Cs),
            reset: self.pin(Line::Reset),
        }
    }

    /// The parallel bus of a character module, with [`data8`](Self::data8) or
    /// [`data4`](Self::data4).
    #[track_caller]
    pub fn hd44780_pins<P: Port>(&self, data: P) -> hd44780::Pins<Pin, Pin, Pin, Pin, P> {
        let [rs, rw, e, e2] = [Line::Rs, Line::Rw, Line::E, Line::E2].map(|line| self.pin(line));
        hd44780::Pins { rs, rw, e, e2, data }
    }

    /// The common PCF8574 backpack of a character module, at 100 kHz.
    #[track_caller]
    pub fn hd44780_backpack(&self) -> hd44780::Backpack<I2c> {
        let i2c = self.i2c(Backpack::PCF8574, Frequency::khz(100));
        hd44780::Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100))
    }

    /// The bus of an AiP31068 or an ST7032, at 100 kHz.
    #[track_caller]
    pub fn hd44780_native_i2c(&self) -> hd44780::NativeI2c<I2c> {
        hd44780::NativeI2c::new(self.native_i2c(Frequency::khz(100)), 0x3E, ClockRate::khz(100))
    }

    /// The bus of a module with [Adafruit's 74HC595](Backpack::ADAFRUIT_SPI), at 1 MHz.
    #[track_caller]
    pub fn hd44780_shift_register(&self) -> hd44780::ShiftRegister<SpiDevice> {
        let spi = self.spi_device(Frequency::mhz(1));
        hd44780::ShiftRegister::new(spi, PinMap::ADAFRUIT_SPI, ClockRate::khz(1_000))
    }

    /// The SPI device of a KS0073, at 1 MHz.
    #[track_caller]
    pub fn ks0073_spi(&self) -> ks0073::Spi<SpiDevice, Pin> {
        ks0073::Spi {
            spi: self.spi_device(Frequency::mhz(1)),
            clock: ClockRate::khz(1_000),
            reset: self.pin(Line::Reset),
        }
    }
}

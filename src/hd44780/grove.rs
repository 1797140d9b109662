//! The Grove LCD whose backlight has a chip of its own.

use embedded_graphics::pixelcolor::{Rgb888, RgbColor};
use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{Hd44780, NativeI2c};
use crate::{
    Error, Switch,
    bus::{Bus, ClockRate, Cycle, Interface, Nanos, Operation, Run, Transport},
};

const AIP31068: u8 = 0x3E;
/// The backlight's chip up to version 4 of the board.
const PCA9633: u8 = 0x62;
/// The one on version 5.
const SGM31323: u8 = 0x30;

/// The Grove LCD RGB Backlight, for [`AIP31068_16X2`](crate::modules::AIP31068_16X2). The Grove
/// LCDs of one colour need only [`NativeI2c`].
///
/// ```
/// use embedded_graphics::pixelcolor::Rgb888;
/// use embedded_hal::{delay::DelayNs, i2c::I2c};
/// use monolcd::{CharacterLcd, Error, Switch, bus::ClockRate, hd44780::GroveRgb, modules};
///
/// fn amber(i2c: impl I2c, delay: impl DelayNs) -> Result<(), Error> {
///     let bus = GroveRgb::new(i2c, ClockRate::khz(100));
///     let mut lcd = CharacterLcd::new(modules::AIP31068_16X2, bus, delay);
///     lcd.bus_mut().set_color(Rgb888::new(255, 96, 0));
///     lcd.set_backlight(Switch::On)
/// }
/// ```
#[derive(Debug)]
pub struct GroveRgb<I> {
    lcd: NativeI2c<I>,
    color: Rgb888,
    backlight: Switch,
    /// Whether the display has waited for the supply.
    is_awake: bool,
}

impl<I> GroveRgb<I> {
    /// The board, on a bus that runs at `clock`. The backlight starts on, and white.
    pub const fn new(i2c: I, clock: ClockRate) -> Self {
        let lcd = NativeI2c::new(i2c, AIP31068, clock);
        Self { lcd, color: Rgb888::WHITE, backlight: Switch::On, is_awake: false }
    }

    /// Sets the colour that the backlight takes when it is next switched on.
    pub const fn set_color(&mut self, color: Rgb888) {
        self.color = color;
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.lcd.release()
    }

    /// If an operation concerns the backlight: the write for a PCA9633, and those for an SGM31323.
    fn light(&mut self, operation: Operation) -> Option<([u8; 10], [[u8; 2]; 4])> {
        match operation {
            Operation::Backlight(backlight) => self.backlight = backlight,
            Operation::Idle => self.is_awake = true,
            _ => return None,
        }
        // The `Idle` that follows carries the change.
        if !self.is_awake {
            return None;
        }
        let color = if self.backlight == Switch::On { self.color } else { Rgb888::BLACK };
        let (red, green, blue) = (color.r(), color.g(), color.b());
        // From register 0 on: awake, open drain, four duty cycles, no group, each on its own cycle.
        let pca9633 = [0x80, 0, 0, blue, green, red, 0, 0xFF, 0, 0xAA];
        // Three currents, and which are on, as the least current is not zero.
        let on = u8::from(red > 0) | u8::from(green > 0) << 2 | u8::from(blue > 0) << 4;
        Some((pca9633, [[6, red], [7, green], [8, blue], [4, on]]))
    }
}

impl<I> Transport<Hd44780> for GroveRgb<I> {
    const INTERFACE: Interface = Interface::EightBit;
    const SHARES_SUPPLY: bool = true;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        self.lcd.lead_time(cycle)
    }

    fn write_time(&self, cycle: Cycle) -> Nanos {
        self.lcd.write_time(cycle)
    }
}

impl<I: I2c> Bus<Hd44780> for GroveRgb<I> {
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        if let Some((pca9633, sgm31323)) = self.light(operation)
            && self.lcd.i2c.write(PCA9633, &pca9633).is_err()
        {
            for bytes in sgm31323 {
                self.lcd.i2c.write(SGM31323, &bytes).map_err(Error::i2c)?;
            }
        }
        self.lcd.perform(operation, delay)
    }

    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        self.lcd.write_run(run, delay)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c> crate::bus::AsyncBus<Hd44780> for GroveRgb<I> {
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        if let Some((pca9633, sgm31323)) = self.light(operation)
            && self.lcd.i2c.write(PCA9633, &pca9633).await.is_err()
        {
            for bytes in sgm31323 {
                self.lcd.i2c.write(SGM31323, &bytes).await.map_err(Error::i2c)?;
            }
        }
        self.lcd.perform_async(operation, delay).await
    }

    async fn write_run_async(
        &mut self,
        run: &Run<'_>,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        self.lcd.write_run_async(run, delay).await
    }
}

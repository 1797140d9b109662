//! Pins, a bus and a delay that are each one register store, for measuring flash without a HAL.
//! The runner makes each register act as what it stands for.

use core::convert::Infallible;
use embedded_hal::{delay, digital, spi};
use monolcd::{
    bus::{Bus, ClockRate, Data8, NoPin},
    ks0108, st7920,
};

pub struct Register<const N: usize>;

impl<const N: usize> Register<N> {
    fn store(&self, value: u32) -> Result<(), Infallible> {
        // SAFETY: the address is a peripheral's, and no Rust object is there.
        unsafe { (0x5000_0000 as *mut u32).add(N).write_volatile(value) };
        Ok(())
    }
}

impl<const N: usize> digital::ErrorType for Register<N> {
    type Error = Infallible;
}

impl<const N: usize> digital::OutputPin for Register<N> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.store(0)
    }
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.store(1)
    }
}

impl<const N: usize> embedded_hal_02::digital::v2::OutputPin for Register<N> {
    type Error = Infallible;
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.store(0)
    }
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.store(1)
    }
}

impl<const N: usize> delay::DelayNs for Register<N> {
    fn delay_ns(&mut self, nanos: u32) {
        let Ok(()) = self.store(nanos);
    }
}

impl<const N: usize> embedded_hal_02::blocking::delay::DelayUs<u16> for Register<N> {
    fn delay_us(&mut self, micros: u16) {
        let Ok(()) = self.store(micros.into());
    }
}

impl<const N: usize> embedded_hal_02::blocking::delay::DelayMs<u8> for Register<N> {
    fn delay_ms(&mut self, millis: u8) {
        let Ok(()) = self.store(u32::from(millis) * 1000);
    }
}

impl<const N: usize> spi::ErrorType for Register<N> {
    type Error = Infallible;
}

impl<const N: usize> spi::SpiBus for Register<N> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        bytes.iter().try_for_each(|&byte| self.store(byte.into()))
    }
    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        Ok(())
    }
    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        Ok(())
    }
    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        Ok(())
    }
    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<const N: usize> spi::SpiDevice for Register<N> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        operations.iter().try_for_each(|operation| match operation {
            spi::Operation::Write(bytes) => spi::SpiBus::write(self, bytes),
            _ => Ok(()),
        })
    }
}

/// These two buses leave register 0 for the delay.
pub fn ks0108_bus() -> impl Bus<ks0108::Ks0108> {
    use Register as R;
    let (d0, d1, d2, d3) = (R::<5>, R::<6>, R::<7>, R::<8>);
    let data = Data8 { d0, d1, d2, d3, d4: R::<9>, d5: R::<10>, d6: R::<11>, d7: R::<12> };
    let (rs, e, cs1, cs2) = (R::<1>, R::<2>, R::<3>, R::<4>);
    ks0108::Pins { rs, rw: NoPin, e, cs1, cs2, cs3: NoPin, reset: NoPin, data }
}

pub fn st7920_bus() -> impl Bus<st7920::St7920> {
    st7920::Spi {
        spi: Register::<1>,
        clock: ClockRate::khz(1_000),
        cs: Register::<2>,
        reset: NoPin,
    }
}

/// A reversed title and a reading; none of it known to the compiler.
pub fn screen<D, S>(display: &mut D, lit: S, dark: S)
where
    D: embedded_graphics::prelude::DrawTarget<Color = embedded_graphics::pixelcolor::BinaryColor>,
    S: embedded_graphics::text::renderer::TextRenderer<Color = D::Color>,
{
    use core::hint::black_box as opaque;
    use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, primitives::*, text::Text};
    let _ = opaque(Rectangle::new(Point::zero(), Size::new(128, 12)))
        .into_styled(PrimitiveStyle::with_fill(On))
        .draw(display);
    let _ = Text::new(opaque("Boiler"), opaque(Point::new(2, 9)), dark).draw(display);
    let _ = Text::new(opaque("64.5 C"), opaque(Point::new(2, 30)), lit).draw(display);
}

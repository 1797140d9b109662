//! Buses that users write themselves.

use embedded_hal::delay::DelayNs;
use monolcd::{
    Error,
    bus::{AsyncBus, Bus, Cycle, Interface, Nanos, Operation, Transport},
    emulator::{Emulator, Interface::*, Model},
    modules,
};

use crate::{
    flush::glass_equals_the_simulator,
    rig::{Rig, four_bit, spi_at, st7920},
};

/// Has `perform` and a lead time, and nothing else.
struct OnlyPerform<B>(B);

impl<C, B: Transport<C>> Transport<C> for OnlyPerform<B> {
    const INTERFACE: Interface = B::INTERFACE;

    fn lead_time(&self, cycle: Cycle) -> Nanos {
        self.0.lead_time(cycle)
    }
}

macro_rules! only_perform {
    ($($family:ty),*) => {$(
        impl<B: Bus<$family>> Bus<$family> for OnlyPerform<B> {
            fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
                self.0.perform(operation, delay)
            }
        }

        impl<B: AsyncBus<$family>> AsyncBus<$family> for OnlyPerform<B> {
            async fn perform_async(
                &mut self,
                operation: Operation,
                delay: &mut impl embedded_hal_async::delay::DelayNs,
            ) -> Result<u8, Error> {
                self.0.perform_async(operation, delay).await
            }
        }
    )*};
}
only_perform!(monolcd::ks0108::Ks0108, monolcd::st7920::St7920);

#[test]
fn a_bus_with_only_perform_is_paced_for_it() {
    let wire = |panel: &Emulator| OnlyPerform(panel.ks0108_pins());
    glass_equals_the_simulator(Rig { model: Model::el_12864a(), module: modules::EL_12864A, wire });
    glass_equals_the_simulator(st7920::<64, 32, _>(Serial, |panel| {
        OnlyPerform(spi_at::<1_000>(panel))
    }));
    glass_equals_the_simulator(st7920::<64, 32, _>(Parallel, |panel| OnlyPerform(four_bit(panel))));
}

//! Buses made of plain pins, described once for blocking and async use.

use embedded_hal::delay::DelayNs;

use super::{Bus, Nanos, Operation, Transport};
use crate::Error;

/// A bus that carries out an operation as numbered phases: change some pins, then hold them.
pub trait Phased<C>: Transport<C> {
    /// Makes the pin changes of one phase, and returns how long to hold them, or `None` when the
    /// operation is over. Whatever is read goes into `reply`.
    fn phase(&mut self, operation: Operation, phase: u8, reply: &mut u8) -> Hold;
}

pub type Hold = Result<Option<Nanos>, Error>;

impl<C, T: Phased<C>> Bus<C> for T {
    fn perform(&mut self, operation: Operation, delay: &mut impl DelayNs) -> Result<u8, Error> {
        let (mut phase, mut reply) = (0, 0);
        while let Some(Nanos(hold)) = self.phase(operation, phase, &mut reply)? {
            delay.delay_ns(hold);
            phase += 1;
        }
        Ok(reply)
    }
}

#[cfg(feature = "async")]
impl<C, T: Phased<C>> super::AsyncBus<C> for T {
    async fn perform_async(
        &mut self,
        operation: Operation,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        let (mut phase, mut reply) = (0, 0);
        while let Some(Nanos(hold)) = self.phase(operation, phase, &mut reply)? {
            delay.delay_ns(hold).await;
            phase += 1;
        }
        Ok(reply)
    }
}

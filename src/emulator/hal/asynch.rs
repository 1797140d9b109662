//! The embedded-hal-async traits.
//!
//! Each call is pending once, so that a test can drop a driver's future at every step. A delay
//! pauses before any time has passed, and a write pauses half-way through its bytes.

use core::task::Poll;

use embedded_hal::i2c::Operation;
use embedded_hal::{delay::DelayNs, spi, spi::SpiBus};

use super::handle::Fault;
use super::i2c::I2c;
use super::pin::Delay;
use super::spi::{Spi, SpiDevice};

async fn pause() {
    let mut paused = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        pause().await;
        DelayNs::delay_ns(self, ns);
    }
}

impl embedded_hal_async::spi::SpiBus for Spi {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Fault> {
        pause().await;
        SpiBus::read(self, words)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Fault> {
        let (first, second) = words.split_at(words.len() / 2);
        SpiBus::write(self, first)?;
        pause().await;
        SpiBus::write(self, second)
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Fault> {
        pause().await;
        SpiBus::transfer(self, read, write)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Fault> {
        pause().await;
        SpiBus::transfer_in_place(self, words)
    }

    async fn flush(&mut self) -> Result<(), Fault> {
        pause().await;
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for SpiDevice {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Fault> {
        self.select()?;
        let transfers = async {
            for operation in operations {
                if let spi::Operation::Write(words) = operation {
                    embedded_hal_async::spi::SpiBus::write(&mut self.bus, words).await?;
                } else {
                    pause().await;
                    self.perform(operation)?;
                }
            }
            Ok(())
        };
        transfers.await.and(self.deselect())
    }
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Fault> {
        let mut was_reading = None;
        for operation in operations {
            self.start(address, operation, &mut was_reading)?;
            match operation {
                Operation::Read(bytes) => {
                    pause().await;
                    self.receive(bytes)?;
                }
                Operation::Write(bytes) => {
                    let (first, second) = bytes.split_at(bytes.len() / 2);
                    self.send(first)?;
                    pause().await;
                    self.send(second)?;
                }
            }
        }
        self.stop();
        Ok(())
    }
}

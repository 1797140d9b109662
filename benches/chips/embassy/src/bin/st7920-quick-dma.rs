#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level::Low, Output};
use embassy_rp::{bind_interrupts, dma, peripherals::DMA_CH0, spi};
use embassy_time::Delay;
use monolcd::bus::{ClockRate, CpuMhz, NoPin, SpinDelay};
use monolcd::{GraphicLcd, modules, st7920};

bind_interrupts!(struct Irqs { DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>; });

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut config = spi::Config::default();
    config.frequency = 800_000;
    let bus = st7920::Spi {
        spi: spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config),
        clock: ClockRate::khz(800),
        cs: Output::new(p.PIN_17, Low),
        reset: NoPin,
    };
    let module = modules::NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN);
    let mut lcd = GraphicLcd::new(module, bus, SpinDelay::new(CpuMhz::<125>, Delay));
    lcd.init_async().await.unwrap();
    embassy::flushes(&mut lcd, Output::new(p.PIN_22, Low)).await
}

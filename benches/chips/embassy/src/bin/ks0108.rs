#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level::Low, Output};
use embassy_time::Delay;
use monolcd::{GraphicLcd, modules};

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut lcd = GraphicLcd::new(modules::EL_12864A, embassy::ks0108_pins!(p), Delay);
    lcd.init_async().await.unwrap();
    spawner.spawn(embassy::take_turns(Output::new(p.PIN_21, Low)).unwrap());
    embassy::flushes(&mut lcd, Output::new(p.PIN_22, Low)).await
}

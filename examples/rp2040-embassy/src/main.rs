//! Two displays at once under Embassy, on a Raspberry Pi Pico: a ball that bounces on a KS0108,
//! and a clock on an HD44780 with an I2C backpack.
//!
//! | Pico | KS0108 module | | Pico | Backpack |
//! |---|---|---|---|---|
//! | GP6-GP13 | DB0-DB7 | | GP4 | SDA |
//! | GP14 | D/I | | GP5 | SCL |
//! | GP15 | E | | | |
//! | GP16, GP17 | CS1, CS2 | | | |
//! | ground | R/W | | | |
//!
//! Both modules run on 5 V, and the RP2040's pins do not tolerate it. With R/W grounded the KS0108
//! never drives them. The backpack pulls its lines up to 5 V, so it needs a level shifter.

#![no_std]
#![no_main]

use core::fmt::Write;

use embassy_executor::Spawner;
use embassy_rp::{
    bind_interrupts,
    gpio::{Level::Low, Output},
    i2c::{self, I2c},
    peripherals::I2C0,
};
use embassy_time::{Duration, Instant, Ticker, Timer};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
use monolcd::{
    BlitMode, CellFont, CharacterLcd, FontStyle, GraphicLcd, Lcd16x2, TestImage,
    bus::{ClockRate, CpuMhz, Data8, NoPin, SpinDelay},
    hd44780::{Backpack, PinMap},
    ks0108, modules,
};
use panic_halt as _;

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

static FONTS: &[&CellFont] = &[&ICONS];
const CLOCK_ICON: char = '\u{E000}';

type Out = Output<'static>;
type Data = Data8<Out, Out, Out, Out, Out, Out, Out, Out>;
type Pins = ks0108::Pins<Out, NoPin, Out, Out, Out, NoPin, NoPin, Data>;
type Delay = SpinDelay<CpuMhz<125>, embassy_time::Delay>;

/// Embassy's own delay would suspend the task for every strobe.
const DELAY: Delay = SpinDelay::new(CpuMhz, embassy_time::Delay);

bind_interrupts!(struct Irqs { I2C0_IRQ => i2c::InterruptHandler<I2C0>; });

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let pins = ks0108::Pins {
        rs: Output::new(p.PIN_14, Low),
        rw: NoPin,
        e: Output::new(p.PIN_15, Low),
        cs1: Output::new(p.PIN_16, Low),
        cs2: Output::new(p.PIN_17, Low),
        cs3: NoPin,
        reset: NoPin,
        data: Data8 {
            d0: Output::new(p.PIN_6, Low),
            d1: Output::new(p.PIN_7, Low),
            d2: Output::new(p.PIN_8, Low),
            d3: Output::new(p.PIN_9, Low),
            d4: Output::new(p.PIN_10, Low),
            d5: Output::new(p.PIN_11, Low),
            d6: Output::new(p.PIN_12, Low),
            d7: Output::new(p.PIN_13, Low),
        },
    };
    spawner.spawn(bounce(GraphicLcd::new(modules::GDM12864A, pins, DELAY)).unwrap());

    let i2c = I2c::new_async(p.I2C0, p.PIN_5, p.PIN_4, Irqs, i2c::Config::default());
    let backpack = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
    let module = modules::HD44780_16X2.with_fonts(FONTS);
    spawner.spawn(clock(CharacterLcd::new(module, backpack, DELAY)).unwrap());
}

#[embassy_executor::task]
async fn bounce(mut lcd: ks0108::Lcd<Pins, Delay>) {
    // The test image shows a fault in the wiring, and its negative any dead dot.
    let Ok(()) = TestImage.draw(&mut lcd);
    let whole = lcd.bounding_box();
    for _ in 0..2 {
        // The RP2040's pins cannot fail.
        lcd.flush_async().await.unwrap();
        Timer::after_secs(1).await;
        lcd.frame_mut().invert(&whole);
    }

    let corner = Point::zero() + lcd.size() - BALL.size();
    let (mut ball, mut velocity) = (Point::zero(), Point::new(2, 1));
    let mut frames = Ticker::every(Duration::from_millis(50));
    loop {
        let Ok(()) = lcd.clear(BinaryColor::Off);
        let style = FontStyle::new(&TITLE, BinaryColor::On);
        let Ok(_) = Text::new("Embassy", Point::new(32, 36), style).draw(&mut lcd);
        lcd.frame_mut().blit(&BALL, ball, BlitMode::Xor);
        lcd.flush_async().await.unwrap();

        ball += velocity;
        if ball.x <= 0 || ball.x >= corner.x {
            velocity.x = -velocity.x;
        }
        if ball.y <= 0 || ball.y >= corner.y {
            velocity.y = -velocity.y;
        }
        frames.next().await;
    }
}

#[embassy_executor::task]
async fn clock(mut lcd: Lcd16x2<Backpack<I2c<'static, I2C0, i2c::Async>>, Delay>) {
    let mut seconds = Ticker::every(Duration::from_secs(1));
    loop {
        let uptime = Instant::now().as_secs() as u32;
        lcd.clear_text();
        let _ = write!(lcd, "Running for\n{CLOCK_ICON} {}:{:02}", uptime / 60, uptime % 60);
        // If the backpack is unplugged, a later flush finds it again.
        let _ = lcd.flush_async().await;
        seconds.next().await;
    }
}

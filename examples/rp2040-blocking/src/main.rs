//! A menu on an ST7920, from a Raspberry Pi Pico. The drawing is that of the `menu` example, which
//! shows the same screen in a desktop window.
//!
//! | Pico | Module, with PSB low |
//! |---|---|
//! | GP17 | RS (CS) |
//! | GP18 | E (SCLK) |
//! | GP19 | R/W (SID) |
//! | GP20 | RST |
//!
//! Buttons for up, down, less, more and select go from GP2-GP6 to ground.

#![no_std]
#![no_main]

#[path = "../../menu/screen.rs"]
mod screen;

use embedded_graphics::{image::Image, pixelcolor::BinaryColor, prelude::*};
use embedded_hal::{delay::DelayNs, digital::InputPin, spi::MODE_0};
use monolcd::{GraphicLcd, TestImage, bus::ClockRate, modules, st7920};
use panic_halt as _;
use rp2040_hal::{self as hal, Clock, fugit::RateExtU32, gpio::FunctionSpi};
use screen::{Fonts, Input, Menu};

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

const CRYSTAL_HZ: u32 = 12_000_000;
const SPI_KHZ: u32 = 1_000;

#[hal::entry]
fn main() -> ! {
    let mut pac = hal::pac::Peripherals::take().unwrap();
    let clocks = hal::clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        pac.XOSC,
        pac.CLOCKS,
        pac.PLL_SYS,
        pac.PLL_USB,
        &mut pac.RESETS,
        &mut hal::Watchdog::new(pac.WATCHDOG),
    )
    .unwrap();
    let mut timer = hal::Timer::new(pac.TIMER, &mut pac.RESETS, &clocks);
    let bank = hal::Sio::new(pac.SIO).gpio_bank0;
    let pins = hal::gpio::Pins::new(pac.IO_BANK0, pac.PADS_BANK0, bank, &mut pac.RESETS);

    let spi_pins =
        (pins.gpio19.into_function::<FunctionSpi>(), pins.gpio18.into_function::<FunctionSpi>());
    let spi = hal::Spi::<_, _, _, 8>::new(pac.SPI0, spi_pins);
    let bus = st7920::Spi {
        spi: spi.init(&mut pac.RESETS, clocks.peripheral_clock.freq(), SPI_KHZ.kHz(), MODE_0),
        clock: ClockRate::khz(SPI_KHZ),
        cs: pins.gpio17.into_push_pull_output(),
        reset: pins.gpio20.into_push_pull_output(),
    };
    let mut buttons = [
        (pins.gpio2.into_pull_up_input().into_dyn_pin(), Input::Up, false),
        (pins.gpio3.into_pull_up_input().into_dyn_pin(), Input::Down, false),
        (pins.gpio4.into_pull_up_input().into_dyn_pin(), Input::Less, false),
        (pins.gpio5.into_pull_up_input().into_dyn_pin(), Input::More, false),
        (pins.gpio6.into_pull_up_input().into_dyn_pin(), Input::Select, false),
    ];

    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, bus, timer);
    lcd.init().unwrap();
    let Ok(()) = TestImage.draw(&mut lcd);
    lcd.flush().unwrap();
    timer.delay_ms(2_000);

    let Ok(()) = lcd.clear(BinaryColor::Off);
    let Ok(()) = Image::with_center(&THERMOMETER, lcd.bounding_box().center()).draw(&mut lcd);
    lcd.flush().unwrap();
    timer.delay_ms(1_000);

    let mut menu = Menu::default();
    loop {
        for (pin, input, was_down) in &mut buttons {
            let Ok(is_down) = pin.is_low();
            if is_down && !*was_down {
                menu.handle(*input);
            }
            *was_down = is_down;
        }
        menu.tick();
        let Ok(()) = menu.draw(&mut lcd, &Fonts { body: &BODY, digits: &DIGITS });
        // After an error, the next flush puts the picture right.
        let _ = lcd.flush();
        timer.delay_ms(30);
    }
}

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
use monolcd::bus::{ClockRate, CpuMhz, SpinDelay};
use monolcd::{Error, GraphicLcd, TestImage, modules, st7920};
use panic_halt as _;
use rp2040_hal::gpio::{FunctionSioOutput, FunctionSpi, Pin, PullDown, bank0::*};
use rp2040_hal::{self as hal, Clock, fugit::RateExtU32};
use screen::{Fonts, Input, Menu};

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

const CRYSTAL_HZ: u32 = 12_000_000;
const SPI_KHZ: u32 = 1_000;

type Output<Id> = Pin<Id, FunctionSioOutput, PullDown>;
type SpiPin<Id> = Pin<Id, FunctionSpi, PullDown>;
type Spi = hal::Spi<hal::spi::Enabled, hal::pac::SPI0, (SpiPin<Gpio19>, SpiPin<Gpio18>)>;
type Bus = st7920::Spi<Spi, Output<Gpio17>, Output<Gpio20>>;

struct Ui {
    lcd: st7920::Lcd<Bus, SpinDelay<CpuMhz<125>, hal::Timer>>,
    menu: Menu,
}

impl Ui {
    /// Shows a picture to check the wiring by, and then a logo.
    fn greet(&mut self, timer: &mut impl DelayNs) -> Result<(), Error> {
        TestImage.draw(&mut self.lcd)?;
        self.lcd.flush()?;
        timer.delay_ms(1_000);

        self.lcd.clear(BinaryColor::Off)?;
        Image::with_center(&THERMOMETER, self.lcd.bounding_box().center()).draw(&mut self.lcd)?;
        self.lcd.flush()?;
        timer.delay_ms(500);
        Ok(())
    }

    fn show_menu(&mut self) -> Result<(), Error> {
        self.menu.tick();
        self.menu.draw(&mut self.lcd, &Fonts { body: &BODY, digits: &DIGITS })?;
        self.lcd.flush()
    }
}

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

    let spi = hal::Spi::new(pac.SPI0, (pins.gpio19.into_function(), pins.gpio18.into_function()));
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

    let module = modules::NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN);
    let lcd = GraphicLcd::new(module, bus, SpinDelay::new(CpuMhz::<125>, timer));
    let mut ui = Ui { lcd, menu: Menu::default() };
    ui.greet(&mut timer).unwrap();
    loop {
        for (pin, input, was_down) in &mut buttons {
            let Ok(is_down) = pin.is_low();
            if is_down && !*was_down {
                ui.menu.handle(*input);
            }
            *was_down = is_down;
        }
        // After an error, the next flush puts the picture right.
        let _ = ui.show_menu();
        timer.delay_ms(30);
    }
}

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use embedded_graphics::geometry::OriginDimensions;
use embedded_hal::digital::{InputPin, OutputPin};
use monolcd::emulator::{Backpack, CellSize, Emulator, Fault, Frequency, Interface, Line, Model};

use crate::bus::Mcu;

#[test]
fn one_chosen_step_fails_and_has_no_effect() {
    let lcd = Emulator::new(Model::hy_1602h());
    let mut rs = lcd.pin(Line::Rs);
    lcd.fail_after(1);
    assert_eq!([rs.set_high(), rs.set_low()], [Ok(()), Err(Fault::Injected)]);
    assert_eq!((rs.is_high(), lcd.steps()), (Ok(true), 3));
    lcd.fail_after(0);
    lcd.clear_faults();
    assert_eq!(rs.set_low(), Ok(()));
}

#[test]
fn a_transfer_fails_part_way() {
    use embedded_hal::{i2c::I2c, spi::SpiBus};

    let lcd = Mcu::new(Model::nhd_12864ez()).lcd;
    lcd.fail_after(4);
    assert_eq!(
        lcd.spi(Frequency::khz(100)).write(&[0xFA, 0x40, 0x10, 0x40, 0x20]),
        Err(Fault::Injected)
    );
    assert_eq!(lcd.take_log().iter().map(|entry| entry.byte).collect::<Vec<_>>(), [0x41]);

    let lcd = Emulator::new(Model::hy_1602h());
    lcd.fail_after(2);
    assert_eq!(
        lcd.i2c(Backpack::PCF8574, Frequency::khz(100)).write(0x27, &[0x00, 0x08]),
        Err(Fault::Injected)
    );
    assert!(!lcd.glass().is_backlit());
}

#[test]
fn the_busy_flag_can_stick() {
    let mcu = Mcu::new(Model::hy_1602h());
    mcu.lcd.stick_busy_flag();
    assert_eq!(mcu.status(), 0x80);
    mcu.lcd.clear_faults();
    assert_eq!(mcu.status(), 0x00);
}

#[test]
fn scrambling_can_leave_a_serial_frame_half_sent() {
    let strays = (0..40).filter(|&seed| {
        let mcu = Mcu::new(Model::nhd_12864ez());
        mcu.lcd.scramble(seed);
        mcu.spi(&[0x00]);
        !mcu.lcd.take_log().is_empty()
    });
    assert!((5..30).contains(&strays.count()));
}

#[test]
fn async_calls_are_pending_once() {
    use embedded_hal_async::{delay::DelayNs, spi::SpiBus};

    let lcd = Emulator::new(Model::nhd_12864ez());
    let (mut spi, mut delay) = (lcd.spi(Frequency::mhz(1)), lcd.delay());
    let mut future = pin!(async {
        delay.delay_us(100).await;
        spi.write(&[0; 4]).await
    });
    let mut poll = || (future.as_mut().poll(&mut Context::from_waker(Waker::noop())), lcd.now());
    assert_eq!(poll(), (Poll::Pending, Duration::ZERO));
    assert_eq!(poll(), (Poll::Pending, Duration::from_micros(116)));
    assert_eq!(poll(), (Poll::Ready(Ok(())), Duration::from_micros(132)));
}

#[test]
#[should_panic(expected = "SID is not a line of the Parallel interface")]
fn a_line_of_the_other_interface_is_refused() {
    Emulator::new(Model::ks0074()).pin(Line::Sid);
}

#[test]
fn noise_on_the_bus_never_crashes_a_model() {
    let models = [
        Model::el_12864a(),
        Model::nhd_12864ez(),
        "st7920-16x32".parse().unwrap(),
        Model::nhd_12864ez().with_interface(Interface::Parallel).with_guide_instructions(),
        Model::hy_1602h().with_cell(CellSize::Dots5x11),
        "hd44780-40x4".parse().unwrap(),
        "hd44780-80x1".parse().unwrap(),
        Model::ks0074().with_interface(Interface::Serial),
        Model::ks0073(7, 2).with_cell(CellSize::Dots6x8),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for model in models {
        let mcu = Mcu::new(model.clone());
        let parallel = model.interface() == Interface::Parallel;
        for seed in 0..30 {
            mcu.lcd.scramble(seed);
            for _ in 0..50 {
                if parallel && rng.bool() {
                    mcu.set(Line::Cs1, true);
                    mcu.read_data::<1>();
                }
                mcu.send(rng.bool(), rng.u8(..) >> rng.u8(..6));
                mcu.wait(rng.u64(..300_000));
            }
            assert_eq!(mcu.lcd.glass().size(), model.size());
        }
        assert!(mcu.lcd.take_log().len() > 700);
    }
}

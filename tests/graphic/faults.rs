//! Errors, dropped futures, restarts and noise.

use std::{
    pin::pin,
    task::{Context, Waker},
};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use monolcd::{
    Buffer, GraphicController,
    emulator::{Emulator, Glass},
};

use crate::rig::{Lcd, Rig, Wired, redraw, simulated};

/// Moves to the other of two pictures that differ in opposite corners, and returns it.
fn change<C: GraphicController, B, F: Buffer>(lcd: &mut Lcd<C, B, F>, round: u64) -> Glass {
    let color = BinaryColor::from(round.is_multiple_of(2));
    let dots =
        [Point::zero(), lcd.bounding_box().bottom_right().unwrap()].map(|at| Pixel(at, color));
    let mut expected = Glass::new(lcd.size());
    let (Ok(()), Ok(())) = (lcd.draw_iter(dots), expected.draw_iter(dots));
    expected
}

fn assert_shows(panel: &Emulator, expected: Glass, cut: u64) {
    if let Some(difference) = panel.glass().difference(expected) {
        panic!("after a cut at step {cut}:\n{difference}");
    }
    panel.take_log();
    panel.assert_no_violations();
}

fn an_error_at_any_step<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    for cut in 0.. {
        let expected = change(&mut lcd, cut);
        panel.fail_after(cut);
        if lcd.flush().is_ok() {
            assert!(cut > 15, "the flush had only {cut} steps");
            break;
        }
        lcd.flush().unwrap();
        assert_shows(&panel, expected, cut);
    }
}
on_every_bus!(an_error_at_any_step, 16 x 32);

/// Polls `future` that many times and drops it. Tells whether it had finished.
pub fn run_for(polls: u64, future: impl Future) -> bool {
    let mut future = pin!(future);
    (0..polls).any(|_| future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready())
}

fn a_future_dropped_at_any_step<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    for cut in 0.. {
        let expected = change(&mut lcd, cut);
        if run_for(cut, lcd.flush_async()) {
            assert!(cut > 15, "the flush had only {cut} steps");
            break;
        }
        lcd.flush().unwrap();
        assert_shows(&panel, expected, cut);
    }
}
on_every_bus!(a_future_dropped_at_any_step, 16 x 32);

/// The first 60 steps, and then every seventh: init and recovery repeat the same few shapes.
fn an_error_while_recovering<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    for (round, cut) in (0..).zip((0..60).chain((60..340).step_by(7))) {
        let expected = change(&mut lcd, round);
        panel.fail_after(cut);
        let result = if round % 3 == 0 { lcd.init() } else { lcd.recover() };
        assert!(result.is_err());
        lcd.flush().unwrap();
        assert_shows(&panel, expected, cut);
    }
}
on_every_bus!(an_error_while_recovering, 16 x 32);

fn the_mcu_restarts_alone<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    // Far enough to stop at every bit of a serial byte.
    for cut in 0..80 {
        redraw(&mut lcd, 1);
        change(&mut lcd, 0);
        panel.fail_after(cut);
        let _ = lcd.flush();
        panel.clear_faults();
        panel.wait(std::time::Duration::from_millis(1));
        lcd = rig.connect(&panel);
        lcd.init().unwrap();
        assert_shows(&panel, Glass::new(lcd.size()), cut);
    }
    let expected = change(&mut lcd, 0);
    lcd.flush().unwrap();
    assert_shows(&panel, expected, 0);
}
on_every_bus!(the_mcu_restarts_alone, 16 x 32);

fn one_call_undoes_noise<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    redraw(&mut lcd, 3);
    lcd.flush().unwrap();
    let expected = Glass::from(&simulated(lcd.size(), 3));
    let ((), film) = panel.film(|| lcd.recover().unwrap());
    assert!(film.iter().all(|glass| *glass == expected), "a needless recovery was visible");
    for seed in 0..24 {
        panel.scramble(seed);
        assert_ne!(panel.glass(), expected);
        lcd.recover().unwrap();
        assert_shows(&panel, expected.clone(), seed);
    }
}
on_every_bus!(one_call_undoes_noise, 64 x 32);

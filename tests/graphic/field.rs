//! What panels meet in the field: budgets, noise, polling, and an MCU that restarts alone.

use std::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, primitives::Rectangle};
use monolcd::{
    Buffer, GraphicController, GraphicLcd, Progress,
    emulator::{Emulator, Glass, Interface::*},
    ks0108::ChipSelect,
    st7920::Instruction,
};

use crate::{
    faults::run_for,
    rig::{Rig, Wired, eight_bit, four_bit, ks0108, redraw, simulated, spi_at, st7920},
};

const MILLISECOND: Duration = Duration::from_millis(1);

fn done_means_that_an_unshadowed_glass_shows_the_frame<
    C: GraphicController,
    B: Wired<C>,
    F: Buffer,
>(
    rig: Rig<C, B, F>,
) {
    let panel = Emulator::new(rig.model.clone());
    let mut lcd = GraphicLcd::without_shadow(rig.module, (rig.wire)(&panel), panel.delay());
    assert_eq!(lcd.flush_for(MILLISECOND), Ok(Progress::Pending));
    // Redrawing the same picture before each call must not keep it from ending.
    let ends = (0..200).any(|_| {
        let Ok(()) = Pixel(Point::zero(), On).draw(&mut lcd);
        lcd.flush_for(MILLISECOND).unwrap() == Progress::Done
    });
    assert!(ends && panel.glass().is_lit(Point::zero()));
}
on_every_bus!(done_means_that_an_unshadowed_glass_shows_the_frame, 32 x 32);

fn taking_over_shows_no_blank<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.ready();
    redraw(&mut lcd, 3);
    lcd.flush().unwrap();
    let before = panel.glass();
    let mut lcd = rig.connect(&panel);
    lcd.take_over();
    redraw(&mut lcd, 3);
    let ((), film) = panel.film(|| lcd.flush().unwrap());
    assert!(!before.is_blank() && film.iter().all(|glass| *glass == before));

    let mut lcd = rig.connect(&panel);
    lcd.take_over();
    lcd.flush().unwrap();
    assert!(panel.glass().is_blank(), "what the last program drew was left");
    panel.assert_no_violations();
}
on_every_bus!(taking_over_shows_no_blank, 64 x 32);

fn an_init_that_is_dropped_and_retried<C: GraphicController, B: Wired<C>, F: Buffer>(
    rig: Rig<C, B, F>,
) {
    for cut in (0..70).chain((70..400).step_by(11)) {
        let (panel, mut lcd) = rig.power_up();
        assert!(!run_for(cut, lcd.init_async()));
        let Ok(()) = Pixel(Point::new(3, 2), On).draw(&mut lcd);
        lcd.flush().unwrap();
        panel.glass().assert_shows(|glass| Pixel(Point::new(3, 2), On).draw(glass));
        panel.assert_no_violations();
    }
}
on_every_bus!(an_init_that_is_dropped_and_retried, 16 x 32);

#[test]
fn blank_rows_scroll_in_after_a_recovery() {
    let (panel, mut lcd) = st7920::<128, 64, _>(Serial, spi_at::<1_000>).ready();
    panel.scramble(1);
    lcd.recover().unwrap();
    let ((), film) = panel.film(|| lcd.send(Instruction::Scroll { rows: 32 }).unwrap());
    assert!(panel.glass().is_blank() && film.iter().all(Glass::is_blank));
}

fn polls_through_noise_within_its_budget<C: GraphicController, B: Wired<C>, F: Buffer>(
    rig: Rig<C, B, F>,
) {
    let (panel, mut lcd) = rig.ready();
    lcd.set_busy_polling(30 * MILLISECOND);
    for seed in 0..8 {
        redraw(&mut lcd, seed);
        loop {
            let start = panel.now();
            let progress = lcd.flush_for(MILLISECOND).unwrap();
            assert!(panel.now() - start <= MILLISECOND, "{:?}", panel.now() - start);
            if progress == Progress::Done {
                break;
            }
        }
        panel.scramble(seed);
        if seed % 2 == 0 { lcd.init().and_then(|()| lcd.flush()) } else { lcd.recover() }.unwrap();
        panel.glass().assert_matches(&simulated(lcd.size(), seed));
        panel.scramble(seed + 1);
        lcd.recover().unwrap();
        panel.glass().assert_matches(&simulated(lcd.size(), seed));
    }
}

#[test]
fn polled_buses_recover_and_keep_their_budgets() {
    polls_through_noise_within_its_budget(ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH"));
    polls_through_noise_within_its_budget(st7920::<32, 32, _>(Parallel, eight_bit));
    polls_through_noise_within_its_budget(st7920::<32, 32, _>(Parallel, four_bit));
}

#[test]
fn a_busy_chip_does_not_starve_its_neighbour() {
    let (panel, mut lcd) = ks0108::<192, 3>(ChipSelect::HJ19264A, "LL,LH,HL").ready();
    let corners = [Point::new(63, 63), Point::new(191, 63)];
    let Ok(()) = lcd.draw_iter(corners.map(|at| Pixel(at, On)));
    for _ in 0..20 {
        lcd.frame_mut().invert(&Rectangle::new(Point::zero(), Size::new(8, 16)));
        lcd.flush_for(Duration::ZERO).unwrap();
    }
    assert!(corners.iter().all(|&at| panel.glass().is_lit(at)));
}

//! What reaches the glass, in each memory mode and on each bus.

use std::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use embedded_graphics_simulator::SimulatorDisplay;
use fastrand::Rng;
use monolcd::{
    Buffer, GraphicController, GraphicLcd, Progress, Rotation,
    emulator::{Emulator, Glass, Model},
    modules,
};
use pollster::block_on;

use crate::{
    common::{on_panel, orientations, random_area, scribble},
    rig::{Rig, Wired, redraw, simulated},
};

pub fn glass_equals_the_simulator<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let (panel, mut lcd) = rig.power_up();
    let ((), film) = panel.film(|| lcd.init().unwrap());
    assert!(film.iter().all(Glass::is_blank), "random RAM showed during init");
    for seed in 0..8 {
        redraw(&mut lcd, seed);
        lcd.flush().unwrap();
        panel.glass().assert_matches(&simulated(lcd.size(), seed));

        let (steps, time) = (panel.steps(), panel.now());
        redraw(&mut lcd, seed);
        lcd.flush().unwrap();
        assert_eq!((panel.steps(), panel.now()), (steps, time), "an unchanged frame used the bus");
    }
    panel.assert_no_violations();
}
on_every_bus!(glass_equals_the_simulator, 128 x 64);

fn async_gives_the_same_trace<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let ((blocking_panel, mut blocking), (async_panel, mut asynch)) =
        (rig.power_up(), rig.power_up());
    let budget = Duration::from_millis(2);
    blocking.init().unwrap();
    block_on(asynch.init_async()).unwrap();
    redraw(&mut blocking, 1);
    redraw(&mut asynch, 1);
    assert_eq!(blocking.flush_for(budget), block_on(asynch.flush_for_async(budget)));
    assert_eq!(blocking.flush(), block_on(asynch.flush_async()));
    assert_eq!(blocking.recover(), block_on(asynch.recover_async()));

    let mut blocking =
        GraphicLcd::in_strips(rig.module, blocking.release().0, blocking_panel.delay());
    let mut asynch = GraphicLcd::in_strips(rig.module, asynch.release().0, async_panel.delay());
    blocking.flush_with(|strip| scribble(strip, 2)).unwrap();
    block_on(asynch.flush_with_async(|strip| scribble(strip, 2))).unwrap();

    async_panel.glass().assert_matches(&simulated(rig.model.size(), 2));
    assert_eq!(blocking_panel.steps(), async_panel.steps());
    assert!(blocking_panel.take_log() == async_panel.take_log());
}
on_every_bus!(async_gives_the_same_trace, 128 x 32);

fn a_budget_is_kept_and_the_flush_ends<C: GraphicController, B: Wired<C>, F: Buffer>(
    rig: Rig<C, B, F>,
) {
    let (panel, mut lcd) = rig.ready();
    for (seed, micros) in [(1, 900), (2, 1_300), (3, 5_000)] {
        let budget = Duration::from_micros(micros);
        redraw(&mut lcd, seed + 10);
        lcd.flush_for(budget).unwrap();
        redraw(&mut lcd, seed);
        let calls = (1..2_000).find(|_| {
            let start = panel.now();
            let progress = lcd.flush_for(budget).unwrap();
            assert!(panel.now() - start <= budget, "{:?} for {budget:?}", panel.now() - start);
            progress == Progress::Done
        });
        assert!(calls.is_some_and(|calls| calls > 1), "{calls:?} calls");
        panel.glass().assert_matches(&simulated(lcd.size(), seed));
    }
    panel.assert_no_violations();
}

#[test]
fn budgets_on_each_kind_of_bus() {
    use monolcd::{emulator::Interface::*, ks0108::ChipSelect};

    use crate::rig::*;

    a_budget_is_kept_and_the_flush_ends(ks0108::<128, 2>(ChipSelect::TWO_ACTIVE_HIGH, "HX,XH"));
    a_budget_is_kept_and_the_flush_ends(ks0108::<256, 4>(
        ChipSelect::FOUR_ON_TWO_LINES,
        "LL,HL,HH,LH",
    ));
    a_budget_is_kept_and_the_flush_ends(st7920::<128, 64, _>(Serial, spi_at::<1_666>));
    a_budget_is_kept_and_the_flush_ends(st7920::<128, 64, _>(Serial, spi_at::<200>));
    a_budget_is_kept_and_the_flush_ends(st7920::<128, 64, _>(Serial, bit_bang));
    a_budget_is_kept_and_the_flush_ends(st7920::<128, 64, _>(Parallel, eight_bit));
    a_budget_is_kept_and_the_flush_ends(st7920::<128, 64, _>(Parallel, four_bit));
}

fn turned(size: Size, seed: u64, orientation: (Rotation, monolcd::Mirror)) -> Glass {
    let sideways = matches!(orientation.0, Rotation::Deg90 | Rotation::Deg270);
    let picture = simulated(if sideways { Size::new(size.height, size.width) } else { size }, seed);
    let mut glass = Glass::new(size);
    let points = picture.bounding_box().points();
    let Ok(()) = glass.draw_iter(
        points.map(|at| Pixel(on_panel(at, picture.size(), orientation), picture.get_pixel(at))),
    );
    glass
}

pub fn every_memory_and_orientation<C: GraphicController, B: Wired<C>, F: Buffer>(
    rig: Rig<C, B, F>,
) {
    let panels = [(); 3].map(|()| Emulator::new(rig.model.clone()));
    let mut shadowed = rig.connect(&panels[0]);
    let mut lean =
        GraphicLcd::without_shadow(rig.module, (rig.wire)(&panels[1]), panels[1].delay());
    let mut strips = GraphicLcd::in_strips(rig.module, (rig.wire)(&panels[2]), panels[2].delay());
    let mut rng = Rng::with_seed(1);
    for ((rotation, mirror), seed) in orientations().zip(0..) {
        shadowed.set_rotation(rotation);
        shadowed.set_mirror(mirror);
        lean.set_rotation(rotation);
        lean.set_mirror(mirror);
        strips.set_rotation(rotation);
        strips.set_mirror(mirror);
        redraw(&mut shadowed, seed);
        redraw(&mut lean, seed);
        shadowed.flush().unwrap();
        while lean.flush_for(Duration::from_millis(3)).unwrap() == Progress::Pending {}
        strips.flush_with(|strip| scribble(strip, seed)).unwrap();
        let expected = turned(rig.model.size(), seed, (rotation, mirror));
        panels.iter().for_each(|panel| panel.glass().assert_matches(expected.clone()));

        for _ in 0..4 {
            let (area, color) = (random_area(&mut rng, lean.size()), rng.bool().into());
            let (Ok(()), Ok(())) =
                (shadowed.fill_solid(&area, color), lean.fill_solid(&area, color));
            shadowed.flush().unwrap();
            lean.flush_region(&area).unwrap();
            panels[1].glass().assert_matches(panels[0].glass());
        }
    }
    panels.iter().for_each(Emulator::assert_no_violations);
}

#[test]
fn a_region_sends_only_itself() {
    let panel = Emulator::new(Model::nhd_12864ez());
    let mut lcd =
        GraphicLcd::without_shadow(modules::NHD_12864EZ, panel.st7920_spi(), panel.delay());
    lcd.init().unwrap();
    let Ok(()) = lcd.clear(BinaryColor::On);
    lcd.flush_region(&Rectangle::new(Point::new(20, 31), Size::new(3, 2))).unwrap();
    let sent = Rectangle::new(Point::new(16, 31), Size::new(16, 2));
    panel.glass().assert_shows(|glass| glass.fill_solid(&sent, BinaryColor::On));
    lcd.flush().unwrap();
    panel.glass().assert_shows(|glass| glass.clear(BinaryColor::On));
}

#[test]
fn a_busy_corner_does_not_starve_the_rest() {
    let panel = Emulator::new(Model::nhd_12864ez());
    let mut lcd = GraphicLcd::new(modules::NHD_12864EZ, panel.st7920_spi(), panel.delay());
    let far = Point::new(127, 63);
    let Ok(()) = Pixel(far, BinaryColor::On).draw(&mut lcd);
    for _ in 0..20 {
        lcd.frame_mut().invert(&Rectangle::new(Point::zero(), Size::new(16, 8)));
        lcd.flush_for(Duration::ZERO).unwrap();
    }
    assert!(panel.glass().is_lit(far));
}

#[test]
fn turning_the_frame_itself_or_replacing_it_is_noticed() {
    let panel = Emulator::new(Model::el_12864a());
    let mut lcd = GraphicLcd::new(modules::EL_12864A, panel.ks0108_pins(), panel.delay());
    redraw(&mut lcd, 1);
    lcd.flush().unwrap();
    let upright = lcd.frame().clone();
    lcd.frame_mut().set_rotation(Rotation::Deg180);
    redraw(&mut lcd, 1);
    lcd.flush().unwrap();
    panel.glass().assert_matches(turned(lcd.size(), 1, (Rotation::Deg180, monolcd::Mirror::None)));
    *lcd.frame_mut() = upright;
    lcd.flush().unwrap();
    let expected: SimulatorDisplay<_> = simulated(lcd.size(), 1);
    panel.glass().assert_matches(&expected);
}

#[test]
fn a_display_is_its_buffers_and_little_more() {
    use monolcd::{Frame, Page, Row, Strip, ks0108::Ks0108, memory::Shadowed, st7920::St7920};

    let frames = 2 * (1024 + 2 * size_of::<usize>());
    assert!(size_of::<GraphicLcd<St7920, u32, (), Shadowed<Frame<Row>>>>() <= frames + 64);
    assert!(size_of::<GraphicLcd<Ks0108, (), (), Shadowed<Frame<Page>>>>() <= frames + 56);
    assert!(size_of::<Strip<Frame<Page>>>() <= 256);
    assert!(size_of::<Strip<Frame<Row>>>() <= 256);
}

//! Seeded random sequences of public calls, with errors, noise and dropped futures.
//!
//! The model is a plain picture of what was drawn. Whenever a call claims that the glass shows it,
//! and no noise is outstanding, the glass must.

use std::{fmt::Write, time::Duration};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use fastrand::Rng;
use monolcd::{
    Buffer, Cell, GraphicController, GraphicLcd, GraphicModule, Progress,
    emulator::{Emulator, Glass, Interface::*},
    memory::Framed,
    st7920::{Instruction, St7920},
};

use crate::{
    common::{random_area, scribble},
    faults::run_for,
    rig::{self, Rig, Wired, simulated},
};

const CALLS: usize = 150;

/// Makes one random call that may use the bus. Tells whether it claims the glass is up to date.
fn call<C: GraphicController, B: Wired<C>, M: Framed>(
    rng: &mut Rng,
    panel: &Emulator,
    lcd: &mut GraphicLcd<C, B, monolcd::emulator::Delay, M>,
    instructions: &[C::Instruction],
) -> bool {
    let budget = Duration::from_micros(rng.u64(..4_000));
    let cut = if rng.bool() { rng.u64(..100) } else { rng.u64(..3_000) };
    if rng.u8(..5) == 0 {
        panel.fail_after(cut);
    }
    let done = match rng.u8(..12) {
        0..3 => lcd.flush().is_ok(),
        3..6 => lcd.flush_for(budget) == Ok(Progress::Done),
        6 => (0..500).any(|_| lcd.flush_for(budget) == Ok(Progress::Done)),
        7 => {
            let mut done = false;
            run_for(cut, async { done = lcd.flush_async().await.is_ok() });
            done
        }
        8 => {
            run_for(cut, lcd.init_async());
            false
        }
        9 if !instructions.is_empty() => {
            run_for(cut, lcd.send_async(instructions[rng.usize(..instructions.len())]));
            false
        }
        _ => {
            panel.scramble(rng.u64(..));
            lcd.recover().is_ok()
        }
    };
    panel.clear_faults();
    done
}

fn draws<C: GraphicController, B: Wired<C>, M: Framed>(
    seed: u64,
    panel: &Emulator,
    mut lcd: GraphicLcd<C, B, monolcd::emulator::Delay, M>,
) {
    let (mut rng, mut model, mut claims) = (Rng::with_seed(seed), Glass::new(lcd.size()), 0);
    for index in 0..CALLS {
        if rng.bool() {
            let (area, color) = (random_area(&mut rng, lcd.size()), BinaryColor::from(rng.bool()));
            let (Ok(()), Ok(())) = (lcd.fill_solid(&area, color), model.fill_solid(&area, color));
        } else if call(&mut rng, panel, &mut lcd, &[]) {
            claims += 1;
            if let Some(difference) = panel.glass().difference(model.clone()) {
                panic!("seed {seed}, call {index}:\n{difference}");
            }
        }
    }
    assert!(claims > CALLS / 10);
    panel.assert_no_violations();
}

fn in_every_memory_mode<C: GraphicController, B: Wired<C>, F: Buffer>(rig: Rig<C, B, F>) {
    let [shadowed, lean, strips] = [(); 3].map(|()| Emulator::new(rig.model.clone()));
    draws(1, &shadowed, rig.connect(&shadowed));
    draws(2, &lean, GraphicLcd::without_shadow(rig.module, (rig.wire)(&lean), lean.delay()));

    let mut lcd = GraphicLcd::in_strips(rig.module, (rig.wire)(&strips), strips.delay());
    let mut rng = Rng::with_seed(3);
    for seed in 0..12 {
        match rng.u8(..3) {
            0 => strips.fail_after(rng.u64(..400)),
            1 => _ = run_for(rng.u64(..400), lcd.flush_with_async(|strip| scribble(strip, 99))),
            _ => {
                strips.scramble(seed);
                lcd.recover().unwrap();
            }
        }
        while lcd.flush_with(|strip| scribble(strip, seed)).is_err() {}
        strips.clear_faults();
        strips.glass().assert_matches(&simulated(rig.model.size(), seed));
    }
    strips.assert_no_violations();
}
on_every_bus!(in_every_memory_mode, 32 x 32);

fn writes<B: Wired<St7920> + Wired<St7920<monolcd::st7920::TextLayer>>>(
    seed: u64,
    rig: Rig<St7920, B, monolcd::Frame<monolcd::Row, 64, 32>>,
) {
    let panel = Emulator::new(rig.model.clone());
    let module = GraphicModule::with_text(rig.module, &[]);
    let mut lcd = GraphicLcd::new(module, (rig.wire)(&panel), panel.delay());
    let (mut rng, mut model) = (Rng::with_seed(seed), [[' '; 8]; 2]);
    let instructions = [Instruction::Clear, Instruction::Home, Instruction::Scroll { rows: 0 }];
    for index in 0..2 * CALLS {
        if rng.bool() {
            let (column, row, letter) = (rng.u8(..8), rng.u8(..2), rng.alphanumeric());
            lcd.text_mut().set_position(Cell { column, row });
            lcd.text_mut().write_char(letter).unwrap();
            model[usize::from(row)][usize::from(column)] = letter;
        } else if call(&mut rng, &panel, &mut lcd, &instructions) {
            let rows = model.map(String::from_iter);
            assert_eq!(panel.glass().text(), rows, "seed {seed}, call {index}");
        }
    }
    panel.assert_no_violations();
}

#[test]
fn st7920_text_on_each_kind_of_bus() {
    writes(1, rig::st7920(Serial, rig::spi_at::<1_000>));
    writes(2, rig::st7920(Serial, |panel| panel.st7920_spi()));
    writes(3, rig::st7920(Parallel, |panel| panel.st7920_pins(panel.data8())));
    writes(4, rig::st7920(Parallel, |panel| panel.st7920_pins(panel.data4())));
}

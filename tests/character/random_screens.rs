//! Seeded sequences of screens, against a model that knows only dots.

use std::collections::BTreeSet;

use crate::rig::*;

type Screen = Vec<Rows>;

/// Changes some cells to ROM glyphs, to tiles from a small pool, or to blanks.
fn change(screen: &mut Screen, random: &mut Random) {
    let (pool, first) = (2 + random.below(12), random.below(3));
    if random.below(3) == 0 {
        screen.fill([0; 8]);
    }
    for _ in 0..random.below(60) {
        let cell = usize::from(random.below(screen.len() as u8));
        screen[cell] = match random.below(7) {
            0 => [0; 8],
            1 => rom_glyph(A00, b'A' + random.below(26)),
            _ => tile(first + random.below(pool)),
        };
    }
}

fn custom(cells: &[Rows]) -> BTreeSet<Rows> {
    cells.iter().copied().filter(|rows| !A00.as_chunks().0.contains(rows)).collect()
}

macro_rules! check {
    ($name:literal, $module:expr, $columns:literal x $rows:literal, $seed:literal) => {{
        let (panel, mut random) = (panel($name), Random($seed));
        let mut lcd = on!(panel, drawable, $module);
        lcd.init().unwrap();
        let cell = |index: usize| at((index % $columns) as u8, (index / $columns) as u8);
        let (mut screen, mut fitted, mut refused) = (vec![[0; 8]; $columns * $rows], 0, 0);
        let mut shown = screen.clone();
        for _ in 0..120 {
            change(&mut screen, &mut random);
            screen.iter().enumerate().for_each(|(i, &rows)| draw_tile(&mut lcd, cell(i), rows));
            let budget = Duration::from_micros(20 * u64::from(random.below(100)));
            let mut flush = || {
                while budget.as_micros() < 1_000 && lcd.flush_for(budget)? == Progress::Pending {}
                lcd.flush()
            };
            let filmed = random.below(4) == 0;
            let (result, film) = if filmed { panel.film(flush) } else { (flush(), vec![]) };

            let needed = screen.chunks(80).map(|chip| custom(chip).len()).max().unwrap() as u8;
            let old = shown.clone();
            if needed <= 8 {
                assert_eq!(result, Ok(()));
                (shown, fitted) = (screen.clone(), fitted + 1);
            } else {
                assert_eq!(result, Err(Error::TooManyTiles { needed, slots: 8 }));
                refused += 1;
            }
            let glass = panel.glass();
            for (index, (old_rows, new_rows)) in old.iter().zip(&shown).enumerate() {
                assert_eq!(dots(&glass, cell(index)), new_rows, "{glass}");
                let chip = index / 80 * 80..shown.len().min(index / 80 * 80 + 80);
                let roomy =
                    || custom(&[&old[chip.clone()], &shown[chip.clone()]].concat()).len() <= 8;
                if filmed && (old_rows == new_rows || roomy()) {
                    let mut seen = film.iter().map(|glass| dots(glass, cell(index)));
                    assert!(seen.all(|rows| rows == old_rows || rows == new_rows), "a flash");
                }
            }
        }
        assert!(fitted > 40 && refused > 0, "{fitted} fitted, {refused} refused");
        panel.assert_no_violations();
    }};
}

#[test]
fn the_glass_equals_the_drawing_whenever_it_fits_on_one_chip() {
    check!("hy-1602h", modules::HY_1602H, 16 x 2, 1);
    check!("hd44780-16x1-split", modules::HD44780_16X1_SPLIT, 16 x 1, 2);
    check!("hd44780-20x4", modules::HD44780_20X4, 20 x 4, 3);
    check!("ks0074", modules::KS0074, 20 x 4, 4);
}

#[test]
fn the_glass_equals_the_drawing_whenever_it_fits_on_two_chips() {
    check!("hd44780-40x4", modules::HD44780_40X4, 40 x 4, 5);
}

//! What an HD44780 or a KS0073 shows.
//!
//! The chip sends each band of commons a stream of dots, and the glass cuts that stream into cells.
//! So a font width that the glass was not made for shears the text, as it does on a real panel.

use std::vec::Vec;

use super::controller::{Paint, bit};
use super::hd44780::{Hd44780, InstructionSet};
use crate::emulator::glass::Glass;
use crate::emulator::model::Run;

impl Paint for Hd44780 {
    fn paint(&self, glass: &mut Glass, blink: bool) {
        let (drive, is_st7032) = (&self.registers.drive, self.set == InstructionSet::St7032);
        let powered = !self.registers.powered_down && (!is_st7032 || drive.shows_dots(self.supply));
        let shown = self.registers.display && powered;
        glass.contrast = drive.contrast;
        if self.set.is_ks0073() || is_st7032 {
            let shown = shown && (!is_st7032 || drive.icons);
            let dots = |&byte: &u8| {
                let pattern = user_pattern(self, byte, blink);
                (0..font_width(self) as u8).rev().map(move |dot| shown && bit(pattern, dot))
            };
            glass.icons = self.segram.iter().flat_map(dots).collect();
        }
        if shown {
            self.runs.iter().for_each(|run| paint_run(self, run, glass, blink));
        }
    }
}

fn font_width(chip: &Hd44780) -> usize {
    5 + usize::from(chip.registers.six_dots)
}

/// The DDRAM line that a run shows, and the cell of it where the run starts.
fn source(chip: &Hd44780, run: &Run) -> Option<(usize, usize)> {
    let lines = chip.registers.lines();
    // Below four lines, a KS0073 continues each line on a second band.
    let (line, offset) = if chip.set.is_ks0073() && lines < 4 {
        (run.band / 2, run.band % 2 * chip.runs[0].cells)
    } else if chip.registers.uses_double_height() {
        (0, run.offset)
    } else {
        (run.band, run.offset)
    };
    (line < lines).then_some((line, offset))
}

fn paint_run(chip: &Hd44780, run: &Run, glass: &mut Glass, blink: bool) {
    let Some((line, offset)) = source(chip, run) else {
        return;
    };
    let registers = &chip.registers;
    let (cell_width, cell_height) =
        (chip.cell.size().width as usize, chip.cell.size().height as usize);
    let (font_width, length) = (font_width(chip), registers.line_length());
    let scroll = if bit(registers.scroll_mask, run.band as u8) { registers.scroll } else { 0 };
    let first_dot = offset * cell_width + registers.shift[run.band] * font_width + scroll;
    let glyphs: Vec<_> =
        (0..length).map(|column| glyph(chip, registers.line_start(line) + column, blink)).collect();

    let width = run.cells * cell_width;
    for segment in 0..width {
        let (column, dot) =
            ((first_dot + segment) / font_width % length, (first_dot + segment) % font_width);
        let x = run.column * cell_width
            + if registers.segments_reversed { width - 1 - segment } else { segment };
        for y in 0..cell_height {
            let stretched = (8 * run.band + y) / 2;
            let row = glyphs[column][if registers.uses_double_height() { stretched } else { y }];
            glass.set(
                x,
                run.row * cell_height + y,
                bit(row, (font_width - 1 - dot) as u8) != registers.reverse,
            );
        }
        if segment % cell_width == 0 {
            let code = chip.ddram[registers.line_start(line) + column];
            glass.codes[run.row][x / cell_width] = code;
            glass.text[run.row][x / cell_width] = chip.rom.character(code);
        }
    }
}

fn glyph(chip: &Hd44780, address: usize, blink: bool) -> [u8; 11] {
    let registers = &chip.registers;
    let (code, tall) = (chip.ddram[address], registers.uses_tall_font());
    let mut all_rows = chip.rom.rows(code);
    all_rows[if tall { 11 } else { 8 }..].fill(0);
    let rows = &mut all_rows[..if tall { 11 } else { 8 }];
    for (y, row) in rows.iter_mut().enumerate().filter(|_| code < 16) {
        *row = match tall {
            true => chip.cgram[16 * usize::from(code >> 1 & 3) + y],
            false => user_pattern(chip, chip.cgram[8 * usize::from(code % 8) + y], blink),
        };
    }
    // The cursor follows the address counter even when that points into CGRAM.
    if address == registers.address {
        if registers.inverting_cursor {
            rows.iter_mut().filter(|_| blink).for_each(|row| *row = !*row);
        } else if registers.blink && blink {
            rows.fill(0xFF);
        } else if registers.cursor {
            rows[rows.len() - 1] = 0xFF;
        }
    }
    all_rows
}

/// A byte of CGRAM or SEGRAM, less the dots that its top two bits have blinked off.
fn user_pattern(chip: &Hd44780, byte: u8, blink: bool) -> u8 {
    match byte >> 6 {
        1 if blink && chip.registers.pattern_blink => byte & !(1 << (font_width(chip) - 1)),
        2 | 3 if blink && chip.registers.pattern_blink => 0,
        _ => byte,
    }
}

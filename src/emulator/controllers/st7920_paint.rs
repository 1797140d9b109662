//! What an ST7920 shows.
//!
//! The chip scans 32 rows of 256 dots out of a surface of 64 rows, on which text and graphics are
//! combined by XOR. A 128x64 panel is that strip cut in two, the right half below the left.

use embedded_graphics::geometry::OriginDimensions;

use super::controller::Paint;
use super::st7920::{Memory, St7920};
use super::st7920_rom::{self, Glyph};
use crate::emulator::glass::Glass;

impl Paint for St7920 {
    fn paint(&self, glass: &mut Glass, blink: bool) {
        let registers = &self.registers;
        if self.guide_instructions {
            let shown = registers.display && !registers.asleep;
            let dots = |&byte: &u8| (0..8).rev().map(move |bit| shown && byte >> bit & 1 != 0);
            glass.icons = self.icons.as_flattened().iter().flat_map(dots).collect();
        }
        if !registers.display || registers.standby || registers.asleep {
            return;
        }

        let glyphs: [Glyph; 64] = core::array::from_fn(|address| glyph(self, address, blink));
        let text_address = |row: usize, word: usize| row / 16 * 16 + (word + registers.shift) % 16;
        let page = &self.gdram[if registers.two_pages { registers.shown_page } else { 0 }];
        let (width, height) = (glass.size().width as usize, glass.size().height as usize);
        for y in 0..height {
            let (row, left) = ((y % 32 + registers.scroll) % 64, y / 32 * width);
            let words: [u16; 16] = core::array::from_fn(|word| {
                let graphics =
                    if registers.graphics { u16::from_be_bytes(page[16 * row + word]) } else { 0 };
                let reverse = if registers.reversed[row / 16] { u16::MAX } else { 0 };
                glyphs[text_address(row, word)].rows[row % 16] ^ graphics ^ reverse
            });
            let start = left + registers.dot_shift[row / 16];
            for x in 0..width {
                let dot = (start + x) % 256;
                glass.set(x, y, words[dot / 16] << (dot % 16) & 0x8000 != 0);
            }
            if y % 16 == 0 {
                for word in 0..width / 16 {
                    let (address, cells) =
                        (text_address(row, start / 16 + word), 2 * word..2 * word + 2);
                    glass.text[y / 16][cells.clone()].copy_from_slice(&glyphs[address].text);
                    glass.codes[y / 16][cells].copy_from_slice(&self.ddram[address]);
                }
            }
        }
    }
}

fn glyph(chip: &St7920, address: usize, blink: bool) -> Glyph {
    let mut glyph = match chip.ddram[address] {
        [0, code @ ..16] => {
            let first = 16 * usize::from(code >> 1 & 3);
            let rows = core::array::from_fn(|row| u16::from_be_bytes(chip.cgram[first + row]));
            Glyph { rows, text: [char::REPLACEMENT_CHARACTER, '\0'] }
        }
        code => st7920_rom::glyph(chip.rom, code),
    };
    let registers = &chip.registers;
    if registers.memory == Memory::Ddram && registers.address == address {
        if registers.cursor {
            glyph.rows[15] = u16::MAX;
        }
        if registers.blink && blink {
            glyph.rows = glyph.rows.map(|row| !row);
        }
    }
    glyph
}

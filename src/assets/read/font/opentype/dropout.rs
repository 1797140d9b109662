//! Which of TrueType's dropout rules a font was hinted for.

use skrifa::raw::tables::glyf::bytecode::{Opcode, decode_all};
use skrifa::{FontRef, Tag};

use crate::assets::prelude::*;

/// How to mend a stroke that passes between two dot centres.
#[derive(Clone, Copy)]
pub struct Dropout {
    /// Light the nearer dot, rather than the left or lower one.
    pub smart: bool,
    /// Light a dot even where the stroke ends.
    pub stubs: bool,
}

impl Dropout {
    /// The rule that FreeType applies to CFF and automatically hinted outlines.
    pub const SIMPLE: Self = Self { smart: false, stubs: false };
    const SMART: Self = Self { smart: true, stubs: false };

    /// skrifa runs SCANTYPE but keeps the result to itself, so this looks in the font's control
    /// program for one whose operand is a constant. A font that leaves dropout control off gets it anyway.
    pub fn of_instructions(font: &FontRef) -> Self {
        let program = font.table_data(Tag::new(b"prep")).map_or(&[][..], |data| data.as_bytes());
        let (mut constants, mut scan_type) = (Vec::new(), None);
        for instruction in decode_all(program, 0).map_while(Result::ok) {
            match instruction.opcode {
                Opcode::SCANTYPE => scan_type = constants.pop(),
                Opcode::SCANCTRL => drop(constants.pop()),
                _ if instruction.inline_operands.is_empty() => constants.clear(),
                _ => constants.extend(instruction.inline_operands.values()),
            }
        }
        match scan_type {
            Some(rule @ (0 | 1 | 4 | 5)) => Self { smart: rule >= 4, stubs: rule % 2 == 0 },
            _ => Self::SMART,
        }
    }
}

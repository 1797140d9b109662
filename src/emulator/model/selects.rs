//! Which levels of the select lines reach which KS0108.

use core::fmt;
use core::str::FromStr;
use std::string::String;

use crate::emulator::line::{Line, Lines};

/// The text names no [`Model`](super::Model) or [`ChipSelect`]. Its message lists what would.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(pub(super) String);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for ParseError {}

/// The chip-select table of a KS0108 panel of one to four chips.
///
/// Parse your own from the levels of CS1, CS2... for each chip from left to right: `H`, `L`, or `X`
/// for a line that the chip does not look at.
///
/// ```
/// # use monolcd::emulator::ChipSelect;
/// assert_eq!("HX,XH".parse(), Ok(ChipSelect::TWO_ACTIVE_HIGH));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChipSelect {
    /// For each chip, the lines that it looks at and the levels that it wants.
    wanted: [(Lines, Lines); 4],
    chips: usize,
}

impl ChipSelect {
    /// Two chips, each selected by its own line going high.
    pub const TWO_ACTIVE_HIGH: Self = Self::parse("HX,XH").unwrap();
    /// Two chips, each selected by its own line going low.
    pub const TWO_ACTIVE_LOW: Self = Self::parse("LX,XL").unwrap();
    /// Two chips on one line: low for the left.
    pub const TWO_ON_ONE_LINE: Self = Self::parse("L,H").unwrap();
    /// Three chips, each selected by its own line going high.
    pub const THREE_ACTIVE_HIGH: Self = Self::parse("HXX,XHX,XXH").unwrap();
    /// Three chips, each selected by its own line going low, as on the ERM19264.
    pub const THREE_ACTIVE_LOW: Self = Self::parse("LXX,XLX,XXL").unwrap();
    /// Three chips on two lines: LL, HL, LH.
    pub const JHD19264A: Self = Self::parse("LL,HL,LH").unwrap();
    /// Three chips on two lines: LL, LH, HL.
    pub const HJ19264A: Self = Self::parse("LL,LH,HL").unwrap();
    /// Four chips on two lines: LL, HL, HH, LH.
    pub const FOUR_ON_TWO_LINES: Self = Self::parse("LL,HL,HH,LH").unwrap();

    pub(crate) const fn parse(table: &str) -> Option<Self> {
        let mut wanted = [(0, 0); 4];
        let (mut chip, mut line) = (0, 0);
        let mut rest = table.as_bytes();
        while let [letter, tail @ ..] = rest {
            rest = tail;
            match letter.to_ascii_uppercase() {
                b' ' => {}
                b',' if line > 0 && chip < 3 => (chip, line) = (chip + 1, 0),
                level @ (b'H' | b'L' | b'X') if line < 4 => {
                    let bit = Line::Cs1.bit() << line;
                    wanted[chip].0 |= if level == b'X' { 0 } else { bit };
                    wanted[chip].1 |= if level == b'H' { bit } else { 0 };
                    line += 1;
                }
                _ => return None,
            }
        }
        if line == 0 { None } else { Some(Self { wanted, chips: chip + 1 }) }
    }

    pub(crate) fn chips(&self) -> usize {
        self.chips
    }

    /// The lines that any chip looks at.
    pub(crate) fn lines(&self) -> Lines {
        self.wanted.iter().fold(0, |all, (lines, _)| all | lines)
    }

    pub(crate) fn selects(&self, chip: usize, levels: Lines) -> bool {
        let (lines, wanted) = self.wanted[chip];
        levels & lines == wanted
    }
}

impl FromStr for ChipSelect {
    type Err = ParseError;

    fn from_str(table: &str) -> Result<Self, ParseError> {
        Self::parse(table).ok_or_else(|| {
            ParseError(std::format!(
                "{table:?} is not a chip-select table: give the levels of CS1, CS2... (H, L or X) \
                 for up to four chips from left to right, such as HL,LH"
            ))
        })
    }
}

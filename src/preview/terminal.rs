//! Pictures in the terminal.

use core::fmt;
use std::io::{self, IsTerminal, Write};
use std::process::{Command, Stdio};
use std::string::String;
use std::vec::Vec;
use std::{env, format};

use embedded_graphics::prelude::*;

use super::Picture;
use crate::emulator::Glass;

/// How dots are packed into characters. Both keep them square.
#[derive(Clone, Copy)]
enum Density {
    /// One by two.
    Blocks,
    /// Two by four, for a terminal that is narrower than the panel.
    Braille,
}

impl Density {
    fn size(self) -> Size {
        match self {
            Self::Blocks => Size::new(1, 2),
            Self::Braille => Size::new(2, 4),
        }
    }

    fn character(self, glass: &Glass, corner: Point) -> char {
        let bits = |dots: &[(i32, i32)]| {
            dots.iter().rev().fold(0, |bits, &dot| {
                bits << 1 | u32::from(glass.is_lit(corner + Point::from(dot)))
            })
        };
        match self {
            Self::Blocks => [' ', '▀', '▄', '█'][bits(&[(0, 0), (0, 1)]) as usize],
            Self::Braille => {
                let dots = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
                char::from_u32(0x2800 + bits(&dots)).unwrap_or(' ')
            }
        }
    }
}

impl Picture {
    /// Draws the picture on standard output: in colour on a terminal unless `NO_COLOR` is set, and
    /// in Braille dots if the terminal is too narrow for blocks.
    ///
    /// # Errors
    ///
    /// If standard output cannot be written.
    pub fn print(&self) -> io::Result<()> {
        let mut out = io::stdout().lock();
        if !out.is_terminal() {
            return write!(out, "{self}");
        }
        let fits = terminal_width().is_none_or(|width| width >= self.spread_size().width + 2);
        let rows = self.rows(if fits { Density::Blocks } else { Density::Braille });
        if env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            return write!(out, "{}", framed(&rows));
        }
        let colors = self.colors();
        let [on, off] = [colors.on, colors.background]
            .map(|color| format!("2;{};{};{}", color.r(), color.g(), color.b()));
        let margin = " ".repeat(width(&rows));
        for row in [&margin].into_iter().chain(&rows).chain([&margin]) {
            writeln!(out, "\x1b[38;{on};48;{off}m {row} \x1b[0m")?;
        }
        Ok(())
    }

    fn rows(&self, density: Density) -> Vec<String> {
        let mut spread = Glass::new(self.spread_size());
        let Ok(()) = spread.draw_iter(self.dots().map(|(dot, lit)| Pixel(dot, lit.into())));
        let (area, step) = (spread.bounding_box(), density.size());
        let row = |y| {
            area.columns()
                .step_by(step.width as usize)
                .map(|x| density.character(&spread, Point::new(x, y)))
                .collect()
        };
        area.rows().step_by(step.height as usize).map(row).collect()
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&framed(&self.rows(Density::Blocks)))
    }
}

fn width(rows: &[String]) -> usize {
    rows.first().map_or(0, |row| row.chars().count())
}

fn framed(rows: &[String]) -> String {
    let edge = "─".repeat(width(rows));
    format!("┌{edge}┐\n│{}│\n└{edge}┘\n", rows.join("│\n│"))
}

/// The standard library cannot tell, and shells seldom export `COLUMNS`.
fn terminal_width() -> Option<u32> {
    let size = env::var("COLUMNS").ok().or_else(|| {
        let stty = Command::new("stty").arg("size").stdin(Stdio::inherit()).output().ok()?;
        String::from_utf8(stty.stdout).ok()
    })?;
    size.split_whitespace().last()?.parse().ok().filter(|&width| width > 0)
}

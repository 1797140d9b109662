//! Pictures of emulated glass: in a file, in the terminal, or live in a window.
//!
//! ```no_run
//! use monolcd::emulator::{Emulator, Model};
//! use monolcd::preview::{Picture, Theme};
//!
//! let lcd = Emulator::new(Model::hy_1602h());
//! // ...run a driver on it...
//! let picture = Picture::new(lcd.glass()).with_theme(Theme::BLUE);
//! picture.save("screen.png")?;
//! picture.print()?;
//! # Ok::<(), std::io::Error>(())
//! ```

mod file;
mod terminal;
mod theme;
#[cfg(feature = "window")]
mod window;

use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics_simulator::SimulatorDisplay;

pub use theme::Theme;
#[cfg(feature = "window")]
pub use window::{Key, Window};

use crate::emulator::Glass;

/// The bare glass around the dots, in dots.
const MARGIN: u32 = 4;

/// Glass as it looks on a module: in LCD colours, with the gaps between dots and between cells.
///
/// `Display` draws it in block characters, without colour.
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture {
    glass: Glass,
    theme: Theme,
    scale: u32,
    icons: bool,
}

impl Picture {
    /// A picture in yellow-green, five image pixels to a dot.
    pub fn new(glass: impl Into<Glass>) -> Self {
        Self { glass: glass.into(), theme: Theme::default(), scale: 5, icons: false }
    }

    /// Chooses the colours.
    pub fn with_theme(self, theme: Theme) -> Self {
        Self { theme, ..self }
    }

    /// Chooses the image pixels from one dot to the next, 1 to 32. From 3 up, one of them is a gap.
    pub fn with_scale(self, scale: u32) -> Self {
        Self { scale: scale.clamp(1, 32), ..self }
    }

    /// Shows the [icons](Glass::icons) as a row of dots in the top margin, as many as fit. Their
    /// real shapes and places are up to the maker of the glass.
    pub fn with_icons(self) -> Self {
        Self { icons: true, ..self }
    }

    /// The image, for use with embedded-graphics-simulator.
    pub fn to_display(&self) -> SimulatorDisplay<Rgb888> {
        let mut display =
            SimulatorDisplay::with_default_color(self.image_size(), self.colors().background);
        for (corner, color) in self.squares() {
            let Ok(()) = display
                .fill_solid(&Rectangle::new(corner, Size::new_equal(self.dot_size())), color);
        }
        display
    }

    fn colors(&self) -> Theme {
        if self.glass.is_backlit() { self.theme } else { self.theme.unlit() }
    }

    /// Where a dot lies once the gaps between cells count as one dot each.
    fn spread(&self, dot: Point) -> Point {
        let Some(cell) = self.glass.cell_size() else { return dot };
        // Six-dot cells carry their own spacing.
        let gaps_left = if cell.width == 5 { dot.x / 5 } else { 0 };
        dot + Point::new(gaps_left, dot.y / cell.height as i32)
    }

    fn spread_size(&self) -> Size {
        let last = self.glass.bounding_box().bottom_right().map(|last| self.spread(last));
        last.map_or(Size::zero(), |last| Size::new(last.x as u32 + 1, last.y as u32 + 1))
    }

    /// Every dot at its spread position, and whether it is lit.
    fn dots(&self) -> impl Iterator<Item = (Point, bool)> {
        self.glass.bounding_box().points().map(|dot| (self.spread(dot), self.glass.is_lit(dot)))
    }

    fn image_size(&self) -> Size {
        (self.spread_size() + Size::new_equal(2 * MARGIN)) * self.scale
    }

    fn dot_size(&self) -> u32 {
        if self.scale >= 3 { self.scale - 1 } else { self.scale }
    }

    /// The top left corner in the image, and the colour, of everything that is drawn.
    fn squares(&self) -> impl Iterator<Item = (Point, Rgb888)> {
        let columns = if self.icons { self.glass.bounding_box().columns() } else { 0..0 };
        let icons = columns
            .zip(self.glass.icons())
            .map(|(x, &lit)| (self.spread(Point::new(x, 0)) - Point::new(0, 2), lit));
        let colors = self.colors();
        self.dots().chain(icons).map(move |(dot, lit)| {
            (
                (dot + Size::new_equal(MARGIN)) * self.scale as i32,
                if lit { colors.on } else { colors.off },
            )
        })
    }
}

impl From<&SimulatorDisplay<BinaryColor>> for Glass {
    fn from(display: &SimulatorDisplay<BinaryColor>) -> Self {
        let mut glass = Glass::new(display.size());
        let pixels =
            display.bounding_box().points().map(|point| Pixel(point, display.get_pixel(point)));
        let Ok(()) = glass.draw_iter(pixels);
        glass
    }
}

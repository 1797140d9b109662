//! Pictures of emulated glass.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics_simulator::SimulatorDisplay;

use crate::emulator::Glass;

impl From<&SimulatorDisplay<BinaryColor>> for Glass {
    fn from(display: &SimulatorDisplay<BinaryColor>) -> Self {
        let mut glass = Glass::new(display.size());
        let pixels = display
            .bounding_box()
            .points()
            .map(|point| Pixel(point, display.get_pixel(point)));
        let Ok(()) = glass.draw_iter(pixels);
        glass
    }
}

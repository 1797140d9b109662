//! What the firmwares that measure flash share.

#[allow(dead_code)] // Each uses one bus.
#[path = "../../blit/null.rs"]
pub mod null;

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::{Text, renderer::TextRenderer},
};

pub fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    style: impl TextRenderer<Color = BinaryColor>,
) -> Result<Point, D::Error> {
    let border = Rectangle::new(Point::zero(), Size::new(128, 64));
    border.into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1)).draw(target)?;
    Text::new("Temp 21.5C Fan 80% OK", Point::new(1, 20), style).draw(target)
}

pub fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}

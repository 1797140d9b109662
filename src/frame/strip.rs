//! Drawing a whole picture through a few rows of memory.

use core::convert::Infallible;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{Buffer, Packed, orientation::Orientation};

/// The target of [`GraphicLcd::flush_with`](crate::GraphicLcd::flush_with). It has the size of
/// the whole panel, but keeps only the few rows that are about to be sent.
pub struct Strip<F: Buffer> {
    band: F::Band,
    /// Where the band's first dot is, in drawing coordinates. Being short, they let the compiler
    /// see that few areas need trimming.
    origin: (i16, i16),
}

impl<F: Buffer> Strip<F> {
    pub(crate) const COUNT: usize = F::HEIGHT.div_ceil(F::Band::HEIGHT);

    pub(crate) const BLANK: Self = Self { band: F::Band::BLANK, origin: (0, 0) };

    /// Starts afresh on the panel's `index`-th band from the top.
    pub(crate) fn begin(&mut self, index: usize, orientation: Orientation) {
        let Orientation { swapped, flips, .. } = orientation;
        let (top, height) = (index * F::Band::HEIGHT, F::Band::HEIGHT);
        let top = if flips.y { F::HEIGHT.wrapping_sub(top + height) } else { top } as i16;
        self.origin = if swapped { (top, 0) } else { (0, top) };
        self.band.reset(orientation);
    }

    pub(crate) fn band(&self) -> &F::Band {
        &self.band
    }

    #[inline]
    fn origin(&self) -> Point {
        Point::new(self.origin.0.into(), self.origin.1.into())
    }

    /// Moves a rectangle into the band's coordinates.
    #[inline(always)]
    fn local(&self, area: &Rectangle) -> Rectangle {
        // One that would start beyond the range of `i32` is trimmed instead.
        let moved = |start: i32, length: u32, origin: i16| match start.checked_sub(origin.into()) {
            Some(start) => (start, length),
            None => (start, length.saturating_sub(origin as u32)),
        };
        let (x, width) = moved(area.top_left.x, area.size.width, self.origin.0);
        let (y, height) = moved(area.top_left.y, area.size.height, self.origin.1);
        Rectangle::new(Point::new(x, y), Size::new(width, height))
    }
}

impl<F: Buffer> DrawTarget for Strip<F> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        let origin = self.origin();
        self.band.draw_iter(pixels.into_iter().map(|Pixel(at, color)| {
            Pixel(Point::new(at.x.wrapping_sub(origin.x), at.y.wrapping_sub(origin.y)), color)
        }))
    }

    #[inline(always)]
    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        self.band.fill_contiguous(&self.local(area), colors)
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.band.fill_solid(&self.local(area), color)
    }

    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.band.clear(color)
    }
}

impl<F: Buffer> OriginDimensions for Strip<F> {
    fn size(&self) -> Size {
        match self.band.orientation().swapped {
            true => Size::new(F::HEIGHT as u32, F::WIDTH as u32),
            false => Size::new(F::WIDTH as u32, F::HEIGHT as u32),
        }
    }
}

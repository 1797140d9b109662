//! Packed 1bpp frames and the blitter.
//!
//! This file holds the frame and its entry points, which clip and then call a kernel: `fill`,
//! `stream`, `blit`, `kernel` or `scroll`. Kernels work in *stored* coordinates, which are the
//! drawing coordinates with the axes swapped at 90 and 270 degrees; `orientation` has the rest.

mod area;
mod blit;
mod buffer;
mod fill;
mod kernel;
pub(crate) mod layout;
pub(crate) mod offer;
pub(crate) mod orientation;
mod raster;
mod scroll;
mod stream;
pub(crate) mod strip;
mod transpose;

use core::{convert::Infallible, fmt, marker::PhantomData};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

pub use blit::BlitMode;
pub use buffer::Buffer;
pub(crate) use buffer::{Packed, Window};
pub(crate) use kernel::Kernel;
pub use layout::{Layout, Page, Row};
pub use orientation::{Mirror, Rotation};
pub(crate) use raster::Raster;
pub use strip::Strip;

use area::{Area, swap_axes};
use fill::Paint;
use kernel::Turned;
use offer::Job;
use orientation::Orientation;

/// What the kernels load and store at once.
type Word = u32;

/// An 8-bit chip shifts a bit at a time and has little flash, so the kernels take no short cuts.
pub(crate) const IS_WIDE: bool = usize::BITS >= 32;

/// Takes no instructions, but stops the compiler from unrolling the loop that it is in, or merging
/// the tests on either side of it. Both overflow a Cortex-M0's registers.
#[inline]
fn keep_shape() {
    core::hint::black_box(());
}

/// A `W` x `H` picture, packed in `N` bytes in a controller's own order.
///
/// `Frame<Page>` and `Frame<Row>` are 128x64. For another size, [`Page::bytes`] and
/// [`Row::bytes`] give `N`; too small a buffer fails to compile. Drawing cannot fail, and
/// everything is clipped.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use monolcd::{Frame, Page};
///
/// let mut frame = Frame::<Page, 4, 8, { Page::bytes(4, 8) }>::new();
/// frame.vertical_line(Point::new(1, 0), 3, BinaryColor::On);
/// assert!(frame.bytes().eq([0, 0b111, 0, 0]));
/// ```
#[repr(C)] // Keeps the orientation within reach of a Cortex-M0's short load offsets.
pub struct Frame<L, const W: usize = 128, const H: usize = 64, const N: usize = 1024> {
    orientation: Orientation,
    turned: Option<&'static Turned>,
    buffer: Aligned<N>,
    layout: PhantomData<L>,
}

#[derive(Clone, Copy)]
#[repr(align(4))]
struct Aligned<const N: usize>([u8; N]);

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    const LINES: usize = L::ORDER.lines(H);
    const LINE_BYTES: usize = L::ORDER.line_bytes(W);
    const STRIDE: usize = L::ORDER.frame_stride(W);
    const STRIDE_WORDS: usize = Self::STRIDE / 4;
    const USED: usize = Self::STRIDE * Self::LINES;

    /// A blank, upright frame.
    pub const fn new() -> Self {
        const {
            assert!(W > 0 && W < 0x8000 && H > 0 && H < 0x8000, "W and H must be 1 to 32767");
            assert!(N >= Self::USED, "N is too small: use Page::bytes(W, H) or Row::bytes(W, H)");
        }
        Self {
            orientation: Orientation::UPRIGHT,
            turned: None,
            buffer: Aligned([0; N]),
            layout: PhantomData,
        }
    }

    /// The colour at `point`, or `None` outside the frame.
    pub fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let (x, y) = self.stored_point(point)?;
        Some(self.dot(x, y).into())
    }

    /// Lights the dark dots of `area` and darkens its lit ones.
    pub fn invert(&mut self, area: &Rectangle) {
        self.fill(area, Paint::INVERT);
    }

    /// Draws `length` dots rightwards from `start`, much faster than a `Line` does.
    pub fn horizontal_line(&mut self, start: Point, length: u32, color: BinaryColor) {
        self.fill(&Rectangle::new(start, Size::new(length, 1)), color.into());
    }

    /// Draws `length` dots downwards from `start`, much faster than a `Line` does.
    pub fn vertical_line(&mut self, start: Point, length: u32, color: BinaryColor) {
        self.fill(&Rectangle::new(start, Size::new(1, length)), color.into());
    }

    #[inline(always)]
    fn stored_point(&self, point: Point) -> Option<(usize, usize)> {
        let (x, y) = match self.orientation.swapped {
            true => (point.y as u32, point.x as u32),
            false => (point.x as u32, point.y as u32),
        };
        (x < W as u32 && y < H as u32).then_some((x as usize, y as usize))
    }

    #[inline]
    fn stored_area(&self, area: &Rectangle) -> Option<Area> {
        let area = if self.orientation.swapped { swap_axes(area) } else { *area };
        Area::clip(&area, W, H)
    }

    /// Clips in drawing coordinates.
    #[inline]
    fn visible_area(&self, area: &Rectangle) -> Option<Area> {
        let (width, height) = if self.orientation.swapped { (H, W) } else { (W, H) };
        Area::clip(area, width, height)
    }

    #[inline]
    fn dot(&self, x: usize, y: usize) -> bool {
        let (index, bit) = L::ORDER.locate(x, y, Self::STRIDE);
        self.buffer.0.get(index).is_some_and(|byte| byte & bit != 0)
    }

    #[inline(always)]
    fn set_dot(&mut self, x: usize, y: usize, lit: bool) {
        let (index, bit) = L::ORDER.locate(x, y, Self::STRIDE);
        if let Some(byte) = self.buffer.0.get_mut(index) {
            if lit {
                *byte |= bit;
            } else {
                *byte &= !bit;
            }
        }
    }

    #[inline(always)]
    fn plot(&mut self, point: Point, lit: bool) {
        if let Some((x, y)) = self.stored_point(point) {
            self.set_dot(x, y, lit);
        }
    }

    #[inline]
    fn plot_run(&mut self, mut point: Point, length: u32, color: BinaryColor) {
        for _ in 0..length {
            self.plot(point, color.is_on());
            point.x = point.x.wrapping_add(1);
        }
    }

    /// The buffer is aligned and its lines are whole words, so these casts always succeed.
    #[inline]
    fn words(&self) -> &[u32] {
        bytemuck::try_cast_slice(&self.buffer.0[..Self::USED]).unwrap_or_default()
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u32] {
        bytemuck::try_cast_slice_mut(&mut self.buffer.0[..Self::USED]).unwrap_or_default()
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> DrawTarget for Frame<L, W, H, N> {
    type Color = BinaryColor;
    type Error = Infallible;

    #[inline]
    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        pixels.into_iter().for_each(|Pixel(point, color)| self.plot(point, color.is_on()));
        Ok(())
    }

    #[inline(always)] // So that only the arm which the caller's type selects is compiled.
    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        match offer::accept(area, &colors) {
            None => self.stream(area, colors.into_iter()),
            Some((Job::Probe, _)) => {}
            Some((Job::Stamps(color, stamp), origin)) => {
                if let Some(kernel) = &self.kernel(area, origin, color) {
                    stamp(kernel);
                }
            }
            Some((Job::Image(raster), origin)) => {
                self.blit_raster(raster, origin, area, BlitMode::Copy);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        // Outlines arrive as many runs of a dot or two, too short to repay working out masks.
        if IS_WIDE && area.size.height == 1 && area.size.width <= 3 {
            self.plot_run(area.top_left, area.size.width, color);
        } else {
            self.fill(area, color.into());
        }
        Ok(())
    }

    #[inline]
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.fill_all(color);
        Ok(())
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> OriginDimensions
    for Frame<L, W, H, N>
{
    fn size(&self) -> Size {
        match self.orientation.swapped {
            true => Size::new(H as u32, W as u32),
            false => Size::new(W as u32, H as u32),
        }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Default for Frame<L, W, H, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L, const W: usize, const H: usize, const N: usize> Clone for Frame<L, W, H, N> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// Frames are equal when they would put the same picture on a panel.
impl<L: Layout, const W: usize, const H: usize, const N: usize> PartialEq for Frame<L, W, H, N> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes().eq(other.bytes())
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Eq for Frame<L, W, H, N> {}

/// Shows the picture, with `#` for a lit dot.
impl<L: Layout, const W: usize, const H: usize, const N: usize> fmt::Debug for Frame<L, W, H, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for point in self.bounding_box().points() {
            if point.x == 0 {
                f.write_str("\n")?;
            }
            f.write_str(if self.pixel(point) == Some(BinaryColor::On) { "#" } else { "." })?;
        }
        Ok(())
    }
}

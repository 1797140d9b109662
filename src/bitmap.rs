//! Packed images.

use embedded_graphics::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use crate::{
    BlitMode, Frame, Layout, TableError,
    frame::{
        Raster,
        layout::Order,
        offer::{self, Job},
    },
    table::{self, const_try, flash::Bytes},
};

const HAS_MASK: u8 = 1 << 2;

/// A packed image, with an optional mask of its opaque dots.
///
/// Draw it with embedded-graphics' `Image` on any `BinaryColor` target, or with
/// [`Frame::blit`](crate::Frame::blit) to choose how it combines with the picture.
///
/// ```
/// use embedded_graphics::{image::Image, prelude::*};
/// use monolcd::{Bitmap, Frame, Row};
///
/// let arrow = Bitmap::new::<Row>(Size::new(3, 2), &[0b0100_0000, 0b1110_0000])?;
/// let mut frame = Frame::<Row>::new();
/// Image::new(&arrow, Point::new(4, 0)).draw(&mut frame)?;
/// assert_eq!(frame.bytes().next(), Some(0b0000_0100));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bitmap<'a>(Raster<'a>);

impl<'a> Bitmap<'a> {
    /// Wraps bytes in layout `L`, with each page or row starting on a new byte.
    pub const fn new<L: Layout>(size: Size, dots: &'a [u8]) -> Result<Self, TableError> {
        if size.width > u16::MAX as u32 || size.height > u16::MAX as u32 {
            return Err(TableError::TooLarge);
        }
        Self::wrap(L::ORDER, size.width as u16, size.height as u16, dots)
    }

    /// Adds a mask of the same size and layout. Only the dots that are set in it are drawn.
    pub const fn with_mask(self, mask: &'a [u8]) -> Result<Self, TableError> {
        match mask.split_at_checked(self.0.dots.len()) {
            Some((mask, _)) => Ok(Self(Raster { mask: Some(Bytes::new(mask)), ..self.0 })),
            None => Err(TableError::Truncated),
        }
    }

    /// Reads a converted image. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let (&[_, _, _, flags, w0, w1, h0, h1], body) = const_try!(table::open(table, b'B'));
        let order = const_try!(Order::of_table(flags));
        let (width, height) = (u16::from_le_bytes([w0, w1]), u16::from_le_bytes([h0, h1]));
        let bitmap = const_try!(Self::wrap(order, width, height, body));
        match body.split_at_checked(bitmap.0.dots.len()) {
            Some((_, mask)) if flags & HAS_MASK != 0 => bitmap.with_mask(mask),
            _ => Ok(bitmap),
        }
    }

    /// The bytes of its dots and its mask.
    pub(crate) const fn data_len(&self) -> usize {
        self.0.dots.len() * (1 + self.0.mask.is_some() as usize)
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        let mask = match self.0.mask {
            Some(mask) => Some(mask.in_program_memory()),
            None => None,
        };
        Self(Raster { dots: self.0.dots.in_program_memory(), mask, ..self.0 })
    }

    const fn wrap(
        order: Order,
        width: u16,
        height: u16,
        dots: &'a [u8],
    ) -> Result<Self, TableError> {
        let length = order.line_bytes(width as usize).saturating_mul(order.lines(height as usize));
        match dots.split_at_checked(length) {
            Some((dots, _)) => {
                Ok(Self(Raster { dots: Bytes::new(dots), mask: None, width, height, order }))
            }
            None => Err(TableError::Truncated),
        }
    }

    /// A bitmap of the same size and layout, whose dots and then mask, if any, begin `data`.
    pub(crate) fn with_data(self, data: Bytes<'a>) -> Option<Self> {
        let length = self.0.dots.len();
        let mask = match self.0.mask {
            Some(_) => Some(data.part(length, length)?),
            None => None,
        };
        Some(Self(Raster { dots: data.part(0, length)?, mask, ..self.0 }))
    }

    #[inline]
    fn is_set(&self, bytes: Bytes<'_>, point: Point) -> bool {
        let (index, bit) = self.0.order.locate(point.x as usize, point.y as usize, self.0.stride());
        bytes.get(index).is_some_and(|byte| byte & bit != 0)
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Combines `bitmap` with the frame, wherever its mask (if it has one) is set.
    ///
    /// This is fastest if the bitmap has the frame's layout and the rotation is 0 or 180 degrees.
    #[inline]
    pub fn blit(&mut self, bitmap: &Bitmap<'_>, top_left: Point, mode: BlitMode) {
        self.blit_raster(&bitmap.0, top_left, &Rectangle::new(top_left, bitmap.size()), mode);
    }
}

impl OriginDimensions for Bitmap<'_> {
    fn size(&self) -> Size {
        Size::new(self.0.width.into(), self.0.height.into())
    }
}

impl GetPixel for Bitmap<'_> {
    type Color = BinaryColor;

    /// The colour at `point`, or `None` where the bitmap is transparent or has ended.
    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let inside =
            (point.x as u32) < self.0.width.into() && (point.y as u32) < self.0.height.into();
        let opaque = inside && self.0.mask.is_none_or(|mask| self.is_set(mask, point));
        opaque.then(|| self.is_set(self.0.dots, point).into())
    }
}

impl ImageDrawable for Bitmap<'_> {
    type Color = BinaryColor;

    #[inline]
    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    #[inline]
    fn draw_sub_image<D>(&self, target: &mut D, part: &Rectangle) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let from = part.top_left;
        let fits = |start: i32, length: u32, limit: u16| {
            u32::from(limit).checked_sub(start as u32).is_some_and(|room| length <= room)
        };
        if !fits(from.x, part.size.width, self.0.width)
            || !fits(from.y, part.size.height, self.0.height)
        {
            return Ok(());
        }
        let area = Rectangle::new(Point::zero(), part.size);
        if offer::make_clipped(target, &area, -from, Job::Image(&self.0))? {
            return Ok(());
        }
        match self.0.mask {
            None => target.fill_contiguous(
                &area,
                part.points().map(|point| self.is_set(self.0.dots, point).into()),
            ),
            Some(_) => target.draw_iter(
                part.points().filter_map(|point| Some(Pixel(point - from, self.pixel(point)?))),
            ),
        }
    }
}

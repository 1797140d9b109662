//! Packed images.

use embedded_graphics::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use crate::{
    Layout, TableError,
    frame::{
        layout::{Order, Walk},
        offer::{self, Job},
    },
    table::{self, const_try},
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
pub struct Bitmap<'a> {
    dots: &'a [u8],
    mask: Option<&'a [u8]>,
    width: u16,
    height: u16,
    order: Order,
}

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
        match mask.split_at_checked(self.dots.len()) {
            Some((mask, _)) => Ok(Self { mask: Some(mask), ..self }),
            None => Err(TableError::Truncated),
        }
    }

    /// Reads a converted image. [`table!`](crate::table) does so at compile time.
    pub const fn from_table(table: &'a [u8]) -> Result<Self, TableError> {
        let (&[_, _, _, flags, w0, w1, h0, h1], body) = const_try!(table::open(table, b'B'));
        let order = const_try!(table::graphic_order(flags));
        let (width, height) = (u16::from_le_bytes([w0, w1]), u16::from_le_bytes([h0, h1]));
        let bitmap = const_try!(Self::wrap(order, width, height, body));
        match body.split_at_checked(bitmap.dots.len()) {
            Some((_, mask)) if flags & HAS_MASK != 0 => bitmap.with_mask(mask),
            _ => Ok(bitmap),
        }
    }

    /// The bytes of its dots and its mask.
    pub(crate) const fn data_len(&self) -> usize {
        self.dots.len() * (1 + self.mask.is_some() as usize)
    }

    /// The same size and layout over other dots, and the mask that follows them if it has one.
    pub(crate) fn with_data(self, data: table::flash::Bytes<'a>) -> Option<Self> {
        let data = data.as_slice()?.get(..self.data_len())?;
        let (dots, mask) = data.split_at_checked(self.dots.len())?;
        Some(Self { dots, mask: self.mask.and(Some(mask)), ..self })
    }

    /// For `table!` alone.
    #[cfg(target_arch = "avr")]
    #[doc(hidden)]
    pub const fn __in_program_memory(self) -> Self {
        self
    }

    const fn wrap(
        order: Order,
        width: u16,
        height: u16,
        dots: &'a [u8],
    ) -> Result<Self, TableError> {
        let length = order.line_bytes(width as usize).saturating_mul(order.lines(height as usize));
        match dots.split_at_checked(length) {
            Some((dots, _)) => Ok(Self { dots, mask: None, width, height, order }),
            None => Err(TableError::Truncated),
        }
    }

    #[inline(always)]
    pub(crate) fn dots(&self) -> &'a [u8] {
        self.dots
    }

    #[inline(always)]
    pub(crate) fn mask(&self) -> Option<&'a [u8]> {
        self.mask
    }

    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        self.width.into()
    }

    #[inline(always)]
    pub(crate) fn height(&self) -> usize {
        self.height.into()
    }

    #[inline(always)]
    pub(crate) fn order(&self) -> Order {
        self.order
    }

    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.order.line_bytes(self.width())
    }

    /// Walks rightwards from a dot.
    #[inline(always)]
    pub(crate) fn walk(&self, x: usize, y: usize) -> Walk {
        let (index, bit) = self.order.locate(x, y, self.stride());
        Walk::new(self.order, index, bit, self.stride(), false)
    }

    fn is_set(&self, bytes: &[u8], point: Point) -> bool {
        self.walk(point.x as usize, point.y as usize).is_set(bytes)
    }
}

impl OriginDimensions for Bitmap<'_> {
    fn size(&self) -> Size {
        Size::new(self.width.into(), self.height.into())
    }
}

impl GetPixel for Bitmap<'_> {
    type Color = BinaryColor;

    /// The colour at `point`, or `None` where the bitmap is transparent or has ended.
    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let inside = (point.x as u32) < self.width.into() && (point.y as u32) < self.height.into();
        let opaque = inside && self.mask.is_none_or(|mask| self.is_set(mask, point));
        opaque.then(|| self.is_set(self.dots, point).into())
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
        if !fits(from.x, part.size.width, self.width)
            || !fits(from.y, part.size.height, self.height)
        {
            return Ok(());
        }
        let area = Rectangle::new(Point::zero(), part.size);
        if offer::make(target, &area, Job::Image(self, (from.x as usize, from.y as usize)))? {
            return Ok(());
        }
        match self.mask {
            None => target.fill_contiguous(
                &area,
                part.points().map(|point| self.is_set(self.dots, point).into()),
            ),
            Some(_) => target.draw_iter(
                part.points().filter_map(|point| Some(Pixel(point - from, self.pixel(point)?))),
            ),
        }
    }
}

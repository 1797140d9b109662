//! Drawing on a character display.

use core::convert::Infallible;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{
    CharacterController, CharacterLcd, CharacterModule, Overflow,
    patterns::Patterns,
    tile::{Shape, Tile},
};
use crate::{Buffer, Cell, Frame, Row, bus::Transport, hd44780::Hd44780};

/// What a [`CharacterLcd`] draws on: a `Frame<Row, ..>`, or `()` if it shows only text.
pub trait Canvas: Tiles {}

impl<T: Tiles> Canvas for T {}

pub trait Tiles {
    const DRAWS: bool;

    /// The tile of `cell`, on a panel of `columns` by `rows`.
    fn tile(&self, cell: Cell, columns: usize, rows: usize, shape: Shape) -> Tile;
}

impl Tiles for () {
    const DRAWS: bool = false;

    fn tile(&self, _: Cell, _: usize, _: usize, _: Shape) -> Tile {
        Tile::BLANK
    }
}

impl<F: Buffer<Layout = Row>> Tiles for F {
    const DRAWS: bool = true;

    #[inline]
    fn tile(&self, cell: Cell, columns: usize, rows: usize, shape: Shape) -> Tile {
        let (width, height) = (usize::from(shape.width), usize::from(shape.height));
        let left = usize::from(cell.column) * (width + usize::from(F::WIDTH > columns * width));
        let top = usize::from(cell.row) * (height + usize::from(F::HEIGHT > rows * height));
        let mut tile = Tile::BLANK;
        for (row, y) in tile.0.iter_mut().zip(top..top + height) {
            let next = if left % 8 + width > 8 { self.byte(y, left / 8 + 1) } else { 0 };
            let dots = u16::from_be_bytes([self.byte(y, left / 8), next]);
            *row = (dots << (left % 8) >> (16 - width)) as u8;
        }
        tile
    }
}

/// A module of a usual size with 5x8 cells, whose frames the crate knows: 8, 16, 20 or 40 by 1;
/// 8, 12, 16, 20, 24 or 40 by 2; 12, 16, 20 or 40 by 4. For any other, use
/// [`CharacterLcd::with_frame`].
pub trait StandardSize: Sealed {
    /// The frame that has a pixel for each dot.
    type Frame: Buffer<Layout = Row>;
    /// The frame that also has a pixel for each gap between cells.
    type FrameWithGaps: Buffer<Layout = Row>;
}

pub trait Sealed {}
impl<C, const COLUMNS: usize, const ROWS: usize> Sealed for CharacterModule<C, COLUMNS, ROWS> {}

pub trait FiveByEight {}
impl<const CHIPS: usize> FiveByEight for Hd44780<8, CHIPS> {}

macro_rules! standard_sizes {
    (@frame $width:expr, $height:expr) => {
        Frame<Row, { $width }, { $height }, { Row::bytes($width, $height) }>
    };
    ($($columns:literal x $rows:literal),*) => {$(
        impl<C: FiveByEight> StandardSize for CharacterModule<C, $columns, $rows> {
            type Frame = standard_sizes!(@frame 5 * $columns, 8 * $rows);
            type FrameWithGaps = standard_sizes!(@frame 6 * $columns - 1, 9 * $rows - 1);
        }
    )*};
}

standard_sizes!(8 x 1, 16 x 1, 20 x 1, 40 x 1);
standard_sizes!(8 x 2, 12 x 2, 16 x 2, 20 x 2, 24 x 2, 40 x 2);
standard_sizes!(12 x 4, 16 x 4, 20 x 4, 40 x 4);

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    B: Transport<Hd44780>,
    F: Buffer<Layout = Row>,
{
    /// A display that is also a `DrawTarget`, with a pixel for each dot: 80x16 on a 16x2 panel.
    #[inline(always)] // As `with_frame`.
    pub const fn drawable(module: CharacterModule<C, COLUMNS, ROWS>, bus: B, delay: D) -> Self
    where
        CharacterModule<C, COLUMNS, ROWS>: StandardSize<Frame = F>,
    {
        Self::with_frame(module, F::BLANK, bus, delay)
    }

    /// The same, but coordinates count the gaps between cells, so that circles look round: 95x17
    /// on a 16x2 panel. What is drawn in a gap is not shown.
    #[inline(always)] // As `with_frame`.
    pub const fn drawable_with_gaps(
        module: CharacterModule<C, COLUMNS, ROWS>,
        bus: B,
        delay: D,
    ) -> Self
    where
        CharacterModule<C, COLUMNS, ROWS>: StandardSize<FrameWithGaps = F>,
    {
        Self::with_frame(module, F::BLANK, bus, delay)
    }

    /// A `DrawTarget` on any module. Each way, `frame` has to be as large as the cells together,
    /// or that and a pixel for each gap; another size does not build.
    #[inline(always)] // So that only one ROM's patterns are linked.
    pub const fn with_frame(
        module: CharacterModule<C, COLUMNS, ROWS>,
        frame: F,
        bus: B,
        delay: D,
    ) -> Self {
        const {
            let (width, height) = (C::SHAPE.width as usize, C::SHAPE.height as usize);
            assert!(
                (F::WIDTH == COLUMNS * width || F::WIDTH == COLUMNS * (width + 1) - 1)
                    && (F::HEIGHT == ROWS * height || F::HEIGHT == ROWS * (height + 1) - 1),
                "the frame must be the size of the cells, with or without the gaps between them"
            );
        }
        Self::assemble(module, frame, Some(Patterns::of(module.rom)), bus, delay)
    }

    /// Chooses what a flush does when the drawing needs more CGRAM slots than there are.
    pub fn set_overflow(&mut self, overflow: Overflow) {
        (self.content.overflow, self.content.changed) = (overflow, true);
    }
}

/// A frame, as opposed to the `()` of a display that shows only text.
#[diagnostic::on_unimplemented(
    message = "this character display shows only text",
    label = "it has no frame to draw on",
    note = "to blank its text, call `clear_text()`",
    note = "to draw on it, make it with `CharacterLcd::drawable` instead of `CharacterLcd::new`"
)]
pub trait Drawing: Buffer<Layout = Row> {}

#[diagnostic::do_not_recommend]
impl<F: Buffer<Layout = Row>> Drawing for F {}

impl<C: CharacterController, B, D, const COLUMNS: usize, const ROWS: usize>
    CharacterLcd<C, B, D, COLUMNS, ROWS>
{
    /// It cannot be called. Without it, `DrawTarget::clear` is refused with no advice.
    #[doc(hidden)]
    pub fn clear(&mut self)
    where
        Self: Drawing,
    {
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    F: Drawing,
{
    /// What has been drawn.
    pub fn frame(&self) -> &F {
        &self.content.canvas
    }

    /// The frame, for blitting, inverting and scrolling.
    #[inline]
    pub fn frame_mut(&mut self) -> &mut F {
        self.content.changed = true;
        &mut self.content.canvas
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> DrawTarget
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    F: Drawing,
{
    type Color = BinaryColor;
    type Error = Infallible;

    #[inline]
    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.frame_mut().draw_iter(pixels)
    }

    #[inline]
    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        self.frame_mut().fill_contiguous(area, colors)
    }

    #[inline]
    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.frame_mut().fill_solid(area, color)
    }

    #[inline]
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.frame_mut().clear(color)
    }
}

impl<C, B, D, const COLUMNS: usize, const ROWS: usize, F> OriginDimensions
    for CharacterLcd<C, B, D, COLUMNS, ROWS, F>
where
    C: CharacterController,
    F: Drawing,
{
    fn size(&self) -> Size {
        self.frame().size()
    }
}

//! The display type that KS0108 and ST7920 modules share.
//!
//! This file has what needs no bus. `blocking` and `asynch` run the controller's plans.

pub(crate) mod allowance;
#[cfg(feature = "async")]
mod asynch;
mod blocking;
pub(crate) mod controller;
pub mod memory;
pub(crate) mod picture;

use core::{convert::Infallible, time::Duration};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

pub use controller::{GraphicController, GraphicModule};

use crate::{
    Buffer, Chip, Error, Frame, Layout, Mirror, Progress, Rotation,
    bus::{
        Nanos, Transport,
        executor::{self, Health, Link},
        plan::{self, Action, Plan, Step},
        run::{Access, Pace},
    },
};
use allowance::Allowance;
use memory::{Framed, Memory, Shadowed, Strips, Unshadowed, sealed::Need};
use picture::{Band, Picture};

/// A KS0108 or ST7920 module: controller `C` on bus `B`, with delay `D` and [`memory`] `M`.
///
/// Drawing changes only the frame in RAM, and cannot fail. [`flush`](Self::flush) sends what
/// changed, so it is cheap to clear and redraw everything each time. With the `async` feature,
/// each method that uses the bus has an `_async` twin.
///
/// ```
/// # use monolcd::emulator::{Emulator, Model};
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
/// use monolcd::{FontStyle, GraphicLcd, fonts, modules};
/// # let panel = Emulator::new("el-12864a".parse::<Model>()?);
/// # let (bus, delay) = (panel.ks0108_pins(), panel.delay());
///
/// let mut lcd = GraphicLcd::new(modules::EL_12864A, bus, delay);
/// lcd.init()?;
/// let style = FontStyle::new(&fonts::page::FONT_6X10, BinaryColor::On);
/// Text::new("Hello", Point::new(2, 9), style).draw(&mut lcd)?;
/// lcd.flush()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of a Cortex-M0's short load offsets.
pub struct GraphicLcd<C, B, D, M> {
    driver: Driver<C, B, D>,
    memory: M,
}

#[derive(Debug)]
struct Driver<C, B, D> {
    controller: C,
    link: Link<B, D>,
}

impl<C: GraphicController, B: Transport<C::Family>, D, F: Buffer> GraphicLcd<C, B, D, Shadowed<F>> {
    /// A display that remembers what is on the glass, and sends only changes. It does no I/O yet.
    pub const fn new(module: GraphicModule<C, F>, bus: B, delay: D) -> Self {
        Self::assemble(module.controller, bus, delay)
    }
}

impl<C: GraphicController, B: Transport<C::Family>, D, F: Buffer>
    GraphicLcd<C, B, D, Unshadowed<F>>
{
    /// A display in half the RAM, which flushes everything or a region that you name.
    pub const fn without_shadow(module: GraphicModule<C, F>, bus: B, delay: D) -> Self {
        Self::assemble(module.controller, bus, delay)
    }
}

impl<C: GraphicController, B: Transport<C::Family>, D, F: Buffer> GraphicLcd<C, B, D, Strips<F>> {
    /// A display with no frame, which is drawn by [`flush_with`](Self::flush_with).
    pub const fn in_strips(module: GraphicModule<C, F>, bus: B, delay: D) -> Self {
        Self::assemble(module.controller, bus, delay)
    }

    fn band(strip: &crate::Strip<F>, index: usize) -> Band<'_, F> {
        let lines = <F::Band as crate::frame::Packed>::LINES;
        Band { rows: Some(strip.band()), first_line: (index * lines) as u8 }
    }
}

impl<C: GraphicController, B: Transport<C::Family>, D, M: Memory> GraphicLcd<C, B, D, M> {
    const fn assemble(controller: C, bus: B, delay: D) -> Self {
        Self { driver: Driver { controller, link: Link::new(bus, delay) }, memory: M::BLANK }
    }

    /// Turns what is drawn from now on.
    pub fn set_rotation(&mut self, rotation: Rotation) {
        self.memory.set_orientation(self.memory.orientation().with_rotation(rotation));
    }

    /// Mirrors what is drawn from now on.
    pub fn set_mirror(&mut self, mirror: Mirror) {
        self.memory.set_orientation(self.memory.orientation().with_mirror(mirror));
    }

    /// Reads the busy flag instead of waiting out the worst case. If it stays set for `timeout`,
    /// the call fails with [`Error::BusyTimeout`](crate::Error::BusyTimeout).
    ///
    /// This does not build unless the bus can read: see [`Port`](crate::bus::Port).
    pub fn set_busy_polling(&mut self, timeout: Duration) {
        executor::assert_reads::<C::Family, B>();
        self.driver.link.poll_busy_flag(timeout);
    }

    /// Takes over a panel that is already running, such as after a bootloader or a deep sleep: the
    /// next flush gets in step and repaints, with no reset, no wait for the supply and no blank
    /// glass. Call it in place of [`init`](Self::init), with any reset pin created high.
    pub fn take_over(&mut self) {
        self.driver.link.health = Health::Lost;
    }

    /// Gives back the bus and the delay. The glass keeps its picture.
    pub fn release(self) -> (B, D) {
        (self.driver.link.bus, self.driver.link.delay)
    }

    /// Decides what a flush with a budget has to send, and how much of it may go now.
    fn begin_flush_for(&mut self, budget: Duration) -> Allowance {
        let Driver { controller, link } = &mut self.driver;
        let redrawn = self.memory.was_redrawn();
        match self.memory.need() {
            Need::Changes => {}
            Need::Unknown if !redrawn && controller.is_repainting() => {}
            Need::Unknown | Need::Everything => controller.repaint(),
        }
        controller.allowance(link, Nanos::of(budget))
    }

    #[inline]
    fn begin_flush(&mut self) {
        if self.memory.need() != Need::Changes {
            self.driver.controller.repaint();
        }
    }

    fn plan_status(&self, chip: Chip) -> Result<impl Plan + use<C, B, D, M>, Error> {
        executor::assert_reads::<C::Family, B>();
        let select = self.driver.controller.select(chip)?;
        Ok(plan::single(Step::new(Action::Status, 0), Access::command(0, select)))
    }

    fn progress(&self) -> Progress {
        if self.driver.controller.is_pending() { Progress::Pending } else { Progress::Done }
    }

    fn is_cold(&self) -> bool {
        self.driver.link.health == Health::Cold
    }
}

impl<C, B, D, M> GraphicLcd<C, B, D, M> {
    #[cfg(not(feature = "async"))]
    crate::control::without_async::name_the_async_feature!(init_async, flush_async);

    pub(crate) fn controller_mut(&mut self) -> &mut C {
        &mut self.driver.controller
    }
}

impl<C: GraphicController, B: Transport<C::Family>, D> Driver<C, B, D> {
    fn pace(&self) -> Pace {
        self.controller.pace(B::INTERFACE)
    }

    /// Whether an update would leave the bus alone.
    #[inline]
    fn is_up_to_date(&self, picture: &impl Picture) -> bool {
        picture.lines().is_empty()
            && self.link.health == Health::InStep
            && !self.controller.is_pending()
    }
}

impl<C, B, D, M, L, const W: usize, const H: usize, const N: usize> GraphicLcd<C, B, D, M>
where
    M: Framed<Frame = Frame<L, W, H, N>>,
    L: Layout,
{
    /// What has been drawn.
    pub fn frame(&self) -> &Frame<L, W, H, N> {
        self.memory.frame()
    }

    /// The frame, for blitting, inverting and scrolling.
    pub fn frame_mut(&mut self) -> &mut Frame<L, W, H, N> {
        self.memory.frame_mut()
    }
}

impl<C, B, D, M: Framed> DrawTarget for GraphicLcd<C, B, D, M> {
    type Color = BinaryColor;
    type Error = Infallible;

    #[inline(always)]
    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.memory.frame_mut().draw_iter(pixels)
    }

    #[inline(always)]
    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        self.memory.frame_mut().fill_contiguous(area, colors)
    }

    #[inline]
    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.memory.frame_mut().fill_solid(area, color)
    }

    #[inline(always)]
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.memory.frame_mut().clear(color)
    }
}

impl<C, B, D, M: Framed> OriginDimensions for GraphicLcd<C, B, D, M> {
    fn size(&self) -> Size {
        self.memory.frame().size()
    }
}

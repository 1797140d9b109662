//! What a graphic display asks of its controller: plans, and no I/O.

use core::marker::PhantomData;

use super::{picture::Picture, scan::Budget};
use crate::{
    Chip, Error,
    bus::{
        Interface, Transport,
        link::Health,
        pacer::{Family, Pace, Step},
    },
};

/// [`Ks0108`](crate::ks0108::Ks0108) or [`St7920`](crate::st7920::St7920).
pub trait GraphicController: Plans<Self> + Copy {
    /// The `C` of the [`Bus<C>`](crate::bus::Bus) that it needs.
    type Family: Family;
    /// What [`GraphicLcd::send`](crate::GraphicLcd::send) takes.
    type Instruction;
    /// Where [`GraphicLcd::read`](crate::GraphicLcd::read) starts.
    type Address;
    /// What [`GraphicLcd::status`](crate::GraphicLcd::status) returns.
    type Status;
}

pub trait Plans<C: GraphicController> {
    fn pace(&self, interface: Interface) -> Pace;

    /// Has the next update send everything, from the start.
    fn repaint(&mut self);
    fn is_repainting(&self) -> bool;
    /// Whether there is something to send even if the picture is unchanged.
    fn is_pending(&self) -> bool;

    /// Brings a controller in the given `health` to show `picture`; a cold one ends up blank.
    fn update<B: Transport<C::Family>, P: Picture>(
        &mut self,
        health: Health,
        costs: Costs,
        picture: P,
        budget: Budget,
    ) -> impl Iterator<Item = Step>;
    /// The time of an ordinary instruction.
    fn busy(&self) -> u32;

    fn send(
        &mut self,
        instruction: C::Instruction,
        interface: Interface,
    ) -> impl Iterator<Item = Step>;
    fn read(
        &mut self,
        address: C::Address,
        length: usize,
        interface: Interface,
    ) -> Result<impl Iterator<Item = Step>, Error>;
    fn has_chip(&self, chip: Chip) -> bool;
    fn decode_status(byte: u8) -> C::Status;
}

/// Bus times, in nanoseconds, for a plan to choose by.
#[derive(Clone, Copy)]
pub struct Costs {
    /// From one byte to the next on the same chip.
    pub byte: u32,
    /// The same, when the register changes.
    pub switch: u32,
    /// How long one byte keeps the bus from other chips.
    pub wire: u32,
}

/// A graphic panel: its controller `C`, its frame type `F`, its wiring and its timing.
///
/// Take one from [`modules`](crate::modules), or describe your own with
/// [`ks0108`](Self::ks0108) or [`st7920`](Self::st7920).
#[derive(Debug)]
pub struct GraphicModule<C, F> {
    pub(crate) controller: C,
    frame: PhantomData<F>,
}

impl<C: GraphicController, F> GraphicModule<C, F> {
    pub(crate) const fn of(controller: C) -> Self {
        Self { controller, frame: PhantomData }
    }
}

impl<C: Copy, F> Clone for GraphicModule<C, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C: Copy, F> Copy for GraphicModule<C, F> {}

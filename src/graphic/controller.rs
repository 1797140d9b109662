//! What a graphic display asks of its controller: plans, and no I/O.

use core::marker::PhantomData;

use super::{allowance::Allowance, picture::Picture};
use crate::{
    Chip, Error,
    bus::{
        Interface, Nanos, Transport,
        executor::{Health, Link},
        plan::Plan,
        run::Pace,
    },
};

/// [`Ks0108`](crate::ks0108::Ks0108) or [`St7920`](crate::st7920::St7920).
pub trait GraphicController: Plans<Self> + Copy {
    /// The `C` of the [`Bus<C>`](crate::bus::Bus) that it needs.
    type Family;
    /// What [`GraphicLcd::send`](crate::GraphicLcd::send) takes.
    type Instruction: Copy;
    /// Where [`GraphicLcd::read`](crate::GraphicLcd::read) starts.
    type Address;
    /// What [`GraphicLcd::status`](crate::GraphicLcd::status) returns.
    type Status;
}

pub trait Plans<C: GraphicController> {
    fn pace(&self, interface: Interface) -> Pace;

    /// Has the next updates send everything.
    fn repaint(&mut self);
    fn is_repainting(&self) -> bool;
    /// Whether there is something to send even if the picture is unchanged.
    fn is_pending(&self) -> bool;

    /// How much an update on `link` can send within `budget`.
    fn allowance<B: Transport<C::Family>, D>(&self, link: &Link<B, D>, budget: Nanos) -> Allowance;
    /// Brings a controller in the given `health` to show `picture`; a cold one ends up blank.
    fn update<B: Transport<C::Family>, P: Picture>(
        &mut self,
        health: Health,
        picture: P,
        allowance: Allowance,
    ) -> impl Plan;

    /// Whether an update has to come before `instruction`. It then needs no allowance.
    fn prepare(&mut self, _instruction: C::Instruction) -> bool {
        false
    }
    fn send(&mut self, instruction: C::Instruction, interface: Interface) -> impl Plan;
    /// Takes in what must not count twice if `instruction` fails and is sent again.
    fn note_sent(&mut self, _instruction: C::Instruction) {}
    fn read(
        &mut self,
        address: C::Address,
        length: usize,
        interface: Interface,
    ) -> Result<impl Plan, Error>;
    /// The [`Cycle::select`](crate::bus::Cycle::select) of a chip that the panel has.
    fn select(&self, chip: Chip) -> Result<u8, Error>;
    fn decode_status(byte: u8) -> C::Status;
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

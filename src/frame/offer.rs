//! How text and bitmaps reach the blitter through embedded-graphics' generic traits.
//!
//! A text style or image cannot see what kind of target it draws on. So it first calls
//! `fill_contiguous` with an [`Offer`]: an iterator that yields no colours, and so draws nothing
//! on a foreign target. Our frames recognise its type, do the job that it carries, within the area
//! that reached them, and say so; if nobody does, the caller draws dots. `translated` and `cropped`
//! pass the iterator on untouched, as does `clipped` when it has nothing to cut.
//!
//! An offer to one of our own targets is inlined down to the job, so that the code for foreign
//! targets is not linked. `docs/performance.md` shows what the offer earns.

use core::cell::Cell;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{Kernel, Raster};
use crate::unchecked::cast::{Borrowing, Marked, recognise};

/// No display comes near this, and sums of a few such coordinates cannot overflow.
pub const FAR: i32 = 1 << 29;
const WIDE: u32 = 2 * FAR as u32;

#[derive(Clone, Copy)]
pub enum Job<'a> {
    /// Nothing: only whether the offer arrives is of interest.
    Probe,
    /// The function is given a kernel in this colour, unless the area is out of sight.
    Stamps(BinaryColor, &'a dyn Fn(&Kernel<'_>)),
    Image(&'a Raster<'a>),
}

struct Offer<'a> {
    job: Job<'a>,
    /// From the area's top left corner to the job's origin.
    offset: Point,
    /// A wrapper that takes colours has moved the area's corner, or means to draw them itself.
    is_intact: bool,
    /// The area is `WIDE`, so a wrapper that narrows it has moved its corner.
    is_wide: bool,
    taken: &'a Cell<bool>,
}

enum Offers {}

impl Borrowing for Offers {
    type Of<'a> = Offer<'a>;

    fn shorten<'a, 'long: 'a>(offer: &'a Offer<'long>) -> &'a Offer<'a> {
        offer
    }
}

impl Iterator for Marked<'_, Offers> {
    type Item = BinaryColor;

    fn next(&mut self) -> Option<BinaryColor> {
        self.0.is_intact = false;
        None
    }
}

/// Offers `target` the part of a job that lies in `area`, and tells whether it was done.
#[inline(always)]
fn make<D>(target: &mut D, area: &Rectangle, origin: Point, job: Job<'_>) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let taken = Cell::new(false);
    let corner = area.top_left;
    let offset = Point::new(origin.x.wrapping_sub(corner.x), origin.y.wrapping_sub(corner.y));
    let is_wide = matches!(job, Job::Stamps(..)) && area.size.width == WIDE;
    let offer = Offer { job, offset, is_intact: true, is_wide, taken: &taken };
    target.fill_contiguous(area, Marked::<Offers>(offer))?;
    Ok(taken.get())
}

/// Whether an offer of an empty area at `corner` reaches a frame.
#[inline(always)]
pub fn arrives<D>(target: &mut D, corner: Point) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    make(target, &Rectangle::new(corner, Size::zero()), corner, Job::Probe)
}

/// Offers a job whose width is not known, if the target seems not to clip: that is, if it passes on
/// an offer from far outside any display.
#[inline(always)]
pub fn make_wide<D>(target: &mut D, origin: Point, rows: u8, job: Job<'_>) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let area = &Rectangle::new(Point::new(-FAR, origin.y), Size::new(WIDE, rows.into()));
    Ok(arrives(target, Point::new_equal(i16::MIN.into()))? && make(target, area, origin, job)?)
}

/// Offers the whole of `area` or, to a target that clips, the part within its bounding box.
#[inline(always)]
pub fn make_clipped<D>(
    target: &mut D,
    area: &Rectangle,
    origin: Point,
    job: Job<'_>,
) -> Result<bool, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    if make(target, area, origin, job)? {
        return Ok(true);
    }
    match uncut_part(target, area)? {
        Some(part) => make(target, &part, origin, job),
        None => Ok(false),
    }
}

/// The part of `area` in the target's bounding box, if that is less than all of it and the target
/// shows none of the rest. `cropped` does show it, so each edge that cuts is probed from outside.
fn uncut_part<D>(target: &mut D, area: &Rectangle) -> Result<Option<Rectangle>, D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let corners = |area: &Rectangle| {
        let start = area.top_left.component_max(Point::new(-FAR, -FAR));
        let start = start.component_min(Point::new(FAR, FAR));
        (start, start + area.size.component_min(Size::new_equal(FAR as u32)))
    };
    let (bounds, (start, end)) = (target.bounding_box(), corners(area));
    let (first, past) = corners(&bounds);
    let mut is_cut = false;
    for (cuts, x, y) in [
        (start.x < first.x, first.x - 1, first.y),
        (start.y < first.y, first.x, first.y - 1),
        (end.x > past.x, past.x, first.y),
        (end.y > past.y, first.x, past.y),
    ] {
        if cuts && arrives(target, Point::new(x, y))? {
            return Ok(None);
        }
        is_cut |= cuts;
    }
    let start = start.component_max(first);
    let size = end.component_min(past) - start;
    Ok(is_cut.then_some(match size.x > 0 && size.y > 0 {
        true => Rectangle::new(start, Size::new(size.x as u32, size.y as u32)),
        false => Rectangle::new(first, Size::zero()),
    }))
}

/// Takes the job, and gives its origin, if `colors` is an offer.
#[inline(always)]
pub fn accept<'a, I>(area: &Rectangle, colors: &'a I) -> Option<(Job<'a>, Point)> {
    let offer = recognise::<Offers, I>(colors)?;
    let (corner, offset) = (area.top_left, offer.offset);
    let origin = Point::new(corner.x.wrapping_add(offset.x), corner.y.wrapping_add(offset.y));
    let is_intact = offer.is_intact && (!offer.is_wide || area.size.width == WIDE);
    offer.taken.set(is_intact);
    Some((if is_intact { offer.job } else { Job::Probe }, origin))
}

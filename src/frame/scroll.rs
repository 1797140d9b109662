//! Moving the contents of a rectangle, a byte at a time.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{
    Frame, Layout,
    area::{Area, Span},
};

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Moves the contents of `area` by `offset`, and fills what they uncover with `color`.
    /// Nothing outside `area` changes.
    pub fn scroll(&mut self, area: &Rectangle, offset: Point, color: BinaryColor) {
        let Some(area) = self.stored_area(area) else { return };
        let (dx, dy) = match self.orientation.swapped {
            true => (offset.y, offset.x),
            false => (offset.x, offset.y),
        };
        let (x, uncovered_x) = split(area.x, dx);
        let (y, uncovered_y) = split(area.y, dy);
        if let (Some(x), Some(y)) = (x, y) {
            match L::ORDER.is_page() {
                true => self.shift_into(y, dy as isize, x, dx as isize),
                false => self.shift_into(x, dx as isize, y, dy as isize),
            }
        }
        if let Some(x) = uncovered_x {
            self.fill_stored(Area { x, ..area }, color.into());
        }
        if let Some(y) = uncovered_y {
            self.fill_stored(Area { y, ..area }, color.into());
        }
    }

    /// `packed` is the axis that runs through a byte's bits, and `plain` is the other one.
    fn shift_into(&mut self, packed: Span, packed_by: isize, plain: Span, plain_by: isize) {
        let (octet_step, plain_step) = L::ORDER.steps(Self::STRIDE);
        let shift = packed_by.wrapping_neg().rem_euclid(8);
        let reach = packed_by.wrapping_neg().div_euclid(8) * octet_step as isize
            - plain_by * plain_step as isize;
        let bytes = &mut self.buffer.0;
        for octet in towards_source(packed.octets(), packed_by) {
            let mask = L::ORDER.in_bit_order(packed.octet_mask(octet));
            for position in towards_source(plain.start..plain.end, plain_by) {
                let index = octet * octet_step + position * plain_step;
                let source = index.wrapping_add_signed(reach);
                // A byte off the buffer, or from a neighbouring row, only feeds masked bits.
                let [this, next] = [source, source.wrapping_add(octet_step)]
                    .map(|index| bytes.get(index).copied().unwrap_or(0));
                let new = L::ORDER.straddle(this, next, shift as usize);
                if let Some(byte) = bytes.get_mut(index) {
                    *byte ^= (*byte ^ new) & mask;
                }
            }
        }
    }
}

/// Divides a span into the part that receives moved dots and the part that is uncovered.
fn split(span: Span, by: i32) -> (Option<Span>, Option<Span>) {
    let distance = by.unsigned_abs().min(span.len() as u32) as usize;
    let edge = if by > 0 { span.start + distance } else { span.end - distance };
    let part = |start, end| (start < end).then_some(Span { start, end });
    let (before, after) = (part(span.start, edge), part(edge, span.end));
    if by > 0 { (after, before) } else { (before, after) }
}

/// Orders the destinations so that no source is overwritten before it is read.
fn towards_source(range: core::ops::Range<usize>, by: isize) -> impl Iterator<Item = usize> {
    let ends = range.start + range.end - 1;
    range.map(move |index| if by > 0 { ends - index } else { index })
}

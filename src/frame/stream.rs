//! Filling an area from an iterator of colours, which may be short, too long or endless.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{
    Frame, Layout,
    area::{Area, Span},
};

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    #[inline]
    pub(super) fn stream(&mut self, area: &Rectangle, colors: impl Iterator<Item = BinaryColor>) {
        let Some(visible) = self.visible_area(area) else { return };
        let whole = visible.x.len() as u32 == area.size.width && area.top_left.y >= 0;
        if whole && !self.orientation.swapped {
            self.stream_whole_rows(visible, colors);
        } else {
            self.stream_dots(area, visible, colors);
        }
    }

    #[inline(always)]
    fn stream_whole_rows(
        &mut self,
        Area { x, y }: Area,
        mut colors: impl Iterator<Item = BinaryColor>,
    ) -> Option<()> {
        for y in y.start..y.end {
            if L::ORDER.is_page() {
                self.stream_page_row(x, y, &mut colors)?;
            } else {
                self.stream_packed_row(x, y, &mut colors)?;
            }
        }
        Some(())
    }

    /// A row of dots is the same bit of neighbouring bytes.
    #[inline(always)]
    fn stream_page_row(
        &mut self,
        x: Span,
        y: usize,
        colors: &mut impl Iterator<Item = BinaryColor>,
    ) -> Option<()> {
        let (index, bit) = L::ORDER.locate(x.start, y, Self::STRIDE);
        for byte in self.buffer.0.get_mut(index..index + x.len())? {
            match colors.next()? {
                BinaryColor::On => *byte |= bit,
                BinaryColor::Off => *byte &= !bit,
            }
        }
        Some(())
    }

    /// Collects up to 32 dots in a register, and stores them together.
    #[inline(always)]
    fn stream_packed_row(
        &mut self,
        x: Span,
        y: usize,
        colors: &mut impl Iterator<Item = BinaryColor>,
    ) -> Option<()> {
        let mut at = x.start;
        while at < x.end {
            let word = self.words_mut().get_mut(y * Self::STRIDE_WORDS + at / 32)?;
            let mut bits = u32::from_be(*word);
            let mut bit = 0x8000_0000_u32 >> (at % 32);
            let stop = match at / 32 == x.end / 32 {
                true => 0x8000_0000 >> (x.end % 32),
                false => 0,
            };
            while bit != stop {
                match colors.next() {
                    Some(BinaryColor::On) => bits |= bit,
                    Some(BinaryColor::Off) => bits &= !bit,
                    None => break,
                }
                bit >>= 1;
            }
            *word = bits.to_be();
            if bit != stop {
                return None;
            }
            at = (at | 31) + 1;
        }
        Some(())
    }

    /// The general case: rotated, or cut at the top or sides.
    #[inline(never)]
    fn stream_dots(
        &mut self,
        area: &Rectangle,
        Area { x, y }: Area,
        mut colors: impl Iterator<Item = BinaryColor>,
    ) -> Option<()> {
        let above = u64::from(y.cut(area.top_left.y)) * u64::from(area.size.width);
        let mut hidden = above + u64::from(x.cut(area.top_left.x));
        for y in y.start..y.end {
            while hidden > 0 {
                let count = usize::try_from(hidden).unwrap_or(usize::MAX);
                colors.nth(count - 1)?;
                hidden -= count as u64;
            }
            for x in x.start..x.end {
                self.plot(Point::new(x as i32, y as i32), colors.next()?.is_on());
            }
            hidden = u64::from(area.size.width - x.len() as u32);
        }
        Some(())
    }
}

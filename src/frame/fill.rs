//! Solid fills and inversion, a word at a time.
//!
//! Both layouts walk the area along the axis on which the mask stays the same: a page frame
//! along each page, and a row frame down each column of words. An 8-bit chip takes bytes.

use embedded_graphics::{pixelcolor::BinaryColor, primitives::Rectangle};

use super::{Frame, IS_WIDE, Layout, area::Area, keep_shape};

/// What to do to each dot: clear it or not, then toggle it or not. Each field is all ones or zero.
#[derive(Clone, Copy)]
pub struct Paint {
    clear: u32,
    toggle: u32,
}

impl Paint {
    pub const INVERT: Self = Self { clear: 0, toggle: !0 };

    #[inline]
    fn within(self, mask: u32) -> Self {
        Self { clear: self.clear & mask, toggle: self.toggle & mask }
    }

    #[inline]
    fn apply(self, word: &mut u32) {
        *word = (*word & !self.clear) ^ self.toggle;
    }
}

impl From<BinaryColor> for Paint {
    #[inline]
    fn from(color: BinaryColor) -> Self {
        Self { clear: !0, toggle: u32::from(color.is_on()).wrapping_neg() }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    pub(super) fn fill_all(&mut self, color: BinaryColor) {
        if !IS_WIDE {
            return self.buffer.0[..Self::USED].fill(Paint::from(color).toggle as u8);
        }
        // Hiding the value keeps these stores from becoming a call to memset, which is slower.
        let word = core::hint::black_box(Paint::from(color).toggle);
        let (blocks, rest) = self.words_mut().as_chunks_mut::<16>();
        for [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] in blocks {
            (*a, *b, *c, *d, *e, *f, *g, *h) = (word, word, word, word, word, word, word, word);
            (*i, *j, *k, *l, *m, *n, *o, *p) = (word, word, word, word, word, word, word, word);
        }
        rest.fill(word);
    }

    pub(super) fn fill(&mut self, area: &Rectangle, paint: Paint) {
        if let Some(area) = self.stored_area(area) {
            self.fill_stored(area, paint);
        }
    }

    #[inline(always)]
    pub(super) fn fill_stored(&mut self, area: Area, paint: Paint) {
        if !IS_WIDE {
            self.fill_bytes(area, paint);
        } else if L::ORDER.is_page() {
            self.fill_pages(area, paint);
        } else {
            self.fill_rows(area, paint);
        }
    }

    #[inline(always)]
    fn fill_bytes(&mut self, Area { x, y }: Area, paint: Paint) {
        let ((packed, plain), (octet_step, step)) =
            (L::ORDER.axes(x, y), L::ORDER.steps(Self::STRIDE));
        for octet in packed.octets() {
            let mask = L::ORDER.in_bit_order(packed.octet_mask(octet));
            let (keep, toggle) = (!(paint.clear as u8 & mask), paint.toggle as u8 & mask);
            for along in plain.start..plain.end {
                let Some(byte) = self.buffer.0.get_mut(octet * octet_step + along * step) else {
                    return;
                };
                *byte = *byte & keep ^ toggle;
            }
        }
    }

    #[inline(always)]
    fn fill_pages(&mut self, Area { x, y }: Area, paint: Paint) {
        let (first, last) = (x.start / 4, (x.end - 1) / 4);
        let head = (u32::MAX << (x.start % 4 * 8)).to_le();
        let tail = (u32::MAX >> (x.end.wrapping_neg() % 4 * 8)).to_le();
        for page in y.octets() {
            let paint = paint.within(u32::from(y.octet_mask(page)) * 0x0101_0101);
            let line = page * Self::STRIDE_WORDS;
            match self.words_mut().get_mut(line + first..line + last + 1) {
                Some([left, middle @ .., right]) => {
                    paint.within(head).apply(left);
                    paint.within(tail).apply(right);
                    let (fours, rest) = middle.as_chunks_mut::<4>();
                    for [a, b, c, d] in fours {
                        paint.apply(a);
                        paint.apply(b);
                        paint.apply(c);
                        paint.apply(d);
                        keep_shape();
                    }
                    rest.iter_mut().for_each(|word| paint.apply(word));
                }
                Some([only]) => paint.within(head & tail).apply(only),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn fill_rows(&mut self, Area { x, y }: Area, paint: Paint) {
        let last = (x.end - 1) / 32;
        let rows = y.start * Self::STRIDE_WORDS..y.end * Self::STRIDE_WORDS;
        let Some(rows) = self.words_mut().get_mut(rows) else { return };
        let mut mask = u32::MAX >> (x.start % 32);
        for column in x.start / 32..(last + 1).min(Self::STRIDE_WORDS) {
            if column == last {
                mask &= u32::MAX << (x.end.wrapping_neg() % 32);
            }
            let paint = paint.within(mask.to_be());
            rows.chunks_exact_mut(Self::STRIDE_WORDS).for_each(|row| paint.apply(&mut row[column]));
            mask = u32::MAX;
        }
    }
}

//! The glyph kernel: it lights or darkens the dots that are set in a small bitmap.
//!
//! A layout has a *packed* axis, which runs through a byte's bits, and a *plain* one, which runs
//! from byte to byte. A bitmap is drawn in *bands*, eight dots thick on the packed axis. Clipping
//! shortens a band on the plain axis, and masks it on the packed one. A band then lands on two
//! neighbouring lines of bytes or, if the frame is turned, on one bit of eight.
//!
//! Getting started costs as much as the bytes do. So a bitmap of one band that needs no clipping
//! goes straight to its loop, and the bitmaps of a [`Run`] have their rows clipped only once.
//!
//! # Safety
//!
//! Frame bytes are reached through a pointer, since a Cortex-M0 has too few registers for bounds
//! checks: they made text half as slow again. [`Frame::with_kernel`] alone makes a `Kernel`, with
//! limits that lie within the frame, and every access is to a byte that holds a dot within those
//! limits or is clamped to the frame. Nothing in a shape or a bitmap is trusted.

#![allow(unsafe_code)]

use core::marker::PhantomData;

use embedded_graphics::{pixelcolor::BinaryColor, primitives::Rectangle};

use super::{Frame, Layout, Run, Shape, Stamp, area::Area, layout::Order};
use crate::table::flash::Bytes;

/// The short cuts would only cost flash on an 8-bit chip.
const HAS_SHORT_CUTS: bool = usize::BITS >= 32;

impl<L: Layout, const W: usize, const H: usize, const N: usize> Frame<L, W, H, N> {
    /// Lends `stamp` a kernel for bitmaps in `order`, with its pen on row `top`, that clips them
    /// to `area`.
    #[inline(always)] // `stamp` is then a direct call.
    pub(super) fn with_kernel(
        &mut self,
        area: &Rectangle,
        top: i32,
        (order, color): (Order, BinaryColor),
        stamp: impl FnOnce(&mut dyn Stamp),
    ) {
        const { assert!(N >= Self::USED && W < 0x8000 && H < 0x8000) };
        let Some(Area { x, y }) = self.visible_area(area) else { return };
        let Ok(top) = i16::try_from(top) else { return };
        let x = Limits { start: x.start as isize, end: x.end as isize };
        let y = Limits { start: y.start as isize, end: y.end as isize };
        let (is_turned, top) = (self.orientation.swapped, top.into());
        let bytes = &mut self.buffer.0;
        let kernel =
            Kernel::<L, W, H, N> { color, is_turned, bytes, x, y, top, layout: PhantomData };
        let kernel = &mut OtherLayout(kernel);
        stamp(if order == L::ORDER { &mut kernel.0 } else { kernel });
    }
}

#[derive(Clone, Copy)]
struct Limits {
    start: isize,
    end: isize,
}

/// As a `Stamp`, it draws bitmaps in the frame's layout.
#[repr(C)] // Keeps the bytes within reach of a Cortex-M0's short load offsets.
struct Kernel<'a, L, const W: usize, const H: usize, const N: usize> {
    color: BinaryColor,
    is_turned: bool,
    bytes: &'a mut [u8; N],
    /// Where bitmaps may show and where their pen is, in drawing coordinates.
    x: Limits,
    y: Limits,
    top: isize,
    layout: PhantomData<L>,
}

/// Draws bitmaps that do not have the frame's layout.
struct OtherLayout<K>(K);

/// The part of a band that is within the kernel's limits.
struct Band<'a> {
    mask: u8,
    /// It ends with the band's last byte, and the bytes are `step` apart.
    dots: Bytes<'a>,
    step: usize,
    /// Where the first byte's first dot is: at least -7 on the packed axis.
    at: isize,
    along: usize,
}

/// Runs `$body` with `$mark` bound to a function that lights or darkens dots of a byte.
macro_rules! in_color {
    ($color:expr, |$mark:ident| $body:expr) => {
        if $color.is_on() {
            let $mark = |byte: *mut u8, dots: usize| *byte |= dots as u8;
            $body
        } else {
            let $mark = |byte: *mut u8, dots: usize| *byte &= !(dots as u8);
            $body
        }
    };
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Stamp for Kernel<'_, L, W, H, N> {
    #[inline(never)]
    fn stamp(&mut self, shape: &Shape, pen: i32, dots: Bytes<'_>) {
        let &[left, top, width, height, _] = shape;
        let (x, y) = (pen.wrapping_add((left as i8).into()), self.top.wrapping_add(top.into()));
        let (thickness, length) = L::ORDER.axes(usize::from(width), usize::from(height));
        if HAS_SHORT_CUTS
            && thickness <= 8
            && y >= self.y.start
            && y + isize::from(height) <= self.y.end
            && x >= self.x.start as i32
            && x <= self.x.end as i32 - i32::from(width)
        {
            let (at, along) = L::ORDER.axes(x as usize, y as usize);
            if let Some(dots) = dots.part(0, length).filter(|_| thickness > 0) {
                // SAFETY: the whole box has just been found within the limits.
                unsafe {
                    if self.is_turned {
                        let mask = !L::ORDER.without_first(thickness);
                        self.mark_turned(&Band { mask, dots, step: 1, at: at as isize, along });
                    } else {
                        self.mark_whole(at, thickness, along, dots);
                    }
                }
            }
        } else {
            self.clip(shape, pen, dots);
        }
    }

    fn stamp_run(&mut self, run: &Run<'_>) {
        let &[left, top, width, height, advance] = run.shape;
        let (y, width) = (self.top.wrapping_add(top.into()), usize::from(width));
        let (first, end) = (y.max(self.y.start), y.wrapping_add(height.into()).min(self.y.end));
        if first >= end || width == 0 {
            return;
        }
        let (above, count) = ((first - y) as usize, (end - first) as usize);
        let is_shared = if L::ORDER.is_page() {
            (9..=16).contains(&height)
        } else {
            width <= 8 && !self.is_turned
        };
        // How many places from the left limit on have room for a whole bitmap.
        let places = match HAS_SHORT_CUTS && is_shared {
            true => (self.x.end - self.x.start + 1 - width as isize).max(0) as u32,
            false => 0,
        };
        let left = i32::from(left as i8);
        let mut x = run.pen + left;
        for &code in run.codes {
            let start = run.start_of(code);
            if code == run.blank {
            } else if x.wrapping_sub(self.x.start as i32) as u32 >= places {
                self.stamp(run.shape, x - left, run.sheet.tail(start));
            } else if L::ORDER.is_page() {
                if let Some(dots) = run.sheet.part(start, 2 * width) {
                    // SAFETY: `places` keeps all of the columns within the limits.
                    unsafe { self.mark_pages(x as usize, y, dots, ((1 << count) - 1) << above) }
                }
            } else if let Some(dots) = run.sheet.part(start.wrapping_add(above), count) {
                // SAFETY: so it does here, and the rows have been clipped.
                unsafe { self.mark_whole(x as usize, width, first as usize, dots) }
            }
            x += i32::from(advance);
        }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Kernel<'_, L, W, H, N> {
    const OCTET_STEP: usize = if L::ORDER.is_page() { Frame::<L, W, H, N>::STRIDE } else { 1 };
    const STEP: usize = if L::ORDER.is_page() { 1 } else { Frame::<L, W, H, N>::STRIDE };
    const OCTETS: usize = if L::ORDER.is_page() { H } else { W }.div_ceil(8);

    /// The byte in the `octet`-th group of eight on the packed axis, at `along` on the plain one.
    #[inline(always)]
    fn byte(&mut self, octet: usize, along: usize) -> *mut u8 {
        let index = (octet * Self::OCTET_STEP).wrapping_add(along.wrapping_mul(Self::STEP));
        self.bytes.as_mut_ptr().wrapping_add(index)
    }

    /// How far the `octet`-th line is from the first. What would land off the frame is masked out,
    /// so the last line can stand in for those.
    #[inline(always)]
    fn clamped(octet: isize) -> usize {
        (octet as usize).min(Self::OCTETS - 1) * Self::OCTET_STEP
    }

    /// A source byte's share of the two lines that it straddles when it starts `shift` into one.
    #[inline(always)]
    fn spread(dots: u8, shift: usize) -> (usize, usize) {
        let dots = usize::from(dots) << if L::ORDER.is_page() { shift } else { 8 - shift };
        if L::ORDER.is_page() { (dots, dots >> 8) } else { (dots >> 8, dots) }
    }

    #[inline(never)]
    fn plot(&mut self, x: isize, y: isize) {
        if (self.x.start..self.x.end).contains(&x) && (self.y.start..self.y.end).contains(&y) {
            let (x, y) = if self.is_turned { (y, x) } else { (x, y) };
            let (index, bit) = L::ORDER.locate(x as usize, y as usize, Frame::<L, W, H, N>::STRIDE);
            if let Some(byte) = self.bytes.get_mut(index) {
                *byte = if self.color.is_on() { *byte | bit } else { *byte & !bit };
            }
        }
    }

    /// Draws the visible part of each band.
    #[inline(never)]
    fn clip(&mut self, &[left, top, width, height, _]: &Shape, pen: i32, dots: Bytes<'_>) {
        let x = pen.wrapping_add((left as i8).into());
        if x >= self.x.end as i32 || x < -0xFF {
            return;
        }
        let y = self.top.wrapping_add(top.into());
        let ((at, thickness, packed), (along, length, plain)) =
            L::ORDER.axes((x as isize, width, self.x), (y, height, self.y));
        let first = along.max(plain.start);
        let end = along.wrapping_add(length.into()).min(plain.end);
        if first >= end {
            return;
        }
        let (band_step, step) = L::ORDER.steps(L::ORDER.line_bytes(width.into()));
        let mut start = (first - along) as usize * step;
        let length = (end - first - 1) as usize * step + 1;
        let band = &mut Band { mask: 0, dots, step, at, along: first as usize };
        let stop = at.wrapping_add(thickness.into()).min(packed.end);
        while band.at < stop {
            let (before, room) = (packed.start.wrapping_sub(band.at), stop - band.at);
            if before < 8 {
                let Some(part) = dots.part(start, length) else { return };
                band.dots = part;
                band.mask = L::ORDER.without_first(before.max(0) as usize)
                    & !L::ORDER.without_first(room.min(8) as usize);
                // SAFETY: `first`, `length` and the mask keep the band within the limits.
                unsafe {
                    match self.is_turned {
                        true => self.mark_turned(band),
                        false => self.mark_band(band),
                    }
                }
            }
            (band.at, start) = (band.at.wrapping_add(8), start + band_step);
        }
    }

    /// The frame must not be turned, and the band must be within the limits on the plain axis.
    #[inline(never)]
    unsafe fn mark_band(&mut self, &Band { mask, dots, step, at, along }: &Band<'_>) {
        let (mut byte, mut index) = (self.byte(0, along), 0);
        let (this, next) = (Self::clamped(at >> 3), Self::clamped((at >> 3) + 1));
        // SAFETY: the lines are clamped, and there are as many turns as the band is long.
        unsafe {
            in_color!(self.color, |mark| while let Some(dots) = dots.get(index) {
                let (first, second) = Self::spread(dots & mask, at as usize % 8);
                mark(byte.add(this), first);
                mark(byte.add(next), second);
                byte = byte.wrapping_add(Self::STEP);
                index += if L::ORDER.is_page() { 1 } else { step };
            });
        }
    }

    /// The frame must not be turned, and the box of `thickness` (1 to 8) by `dots.len()` from `at`
    /// and `along` must be within the limits.
    #[inline(always)]
    unsafe fn mark_whole(&mut self, at: usize, thickness: usize, along: usize, dots: Bytes<'_>) {
        let (mut byte, shift) = (self.byte(at / 8, along), at % 8);
        // SAFETY: the second line is touched only if the box reaches it.
        unsafe {
            in_color!(self.color, |mark| if shift + thickness <= 8 {
                for dots in dots.iter() {
                    let dots = usize::from(dots);
                    mark(byte, if L::ORDER.is_page() { dots << shift } else { dots >> shift });
                    byte = byte.wrapping_add(Self::STEP);
                }
            } else {
                for dots in dots.iter() {
                    let (first, second) = Self::spread(dots, shift);
                    mark(byte, first);
                    mark(byte.add(Self::OCTET_STEP), second);
                    byte = byte.wrapping_add(Self::STEP);
                }
            });
        }
    }

    /// Both pages of a bitmap in one pass. The frame must have pages and not be turned, and the
    /// bitmap's columns must be within the limits.
    #[inline(always)]
    unsafe fn mark_pages(&mut self, x: usize, y: isize, dots: Bytes<'_>, mask: usize) {
        let (byte, width) = (self.byte(0, x), dots.len() / 2);
        let line = |below| byte.wrapping_add(Self::clamped((y >> 3) + below));
        let (first, second, third) = (line(0), line(1), line(2));
        let columns = dots.iter().zip(dots.tail(width).iter());
        let columns =
            columns.map(|(upper, lower)| (usize::from(lower) << 8 | usize::from(upper)) & mask);
        if self.is_turned {
            return unsafe { self.scatter(y, x, columns) };
        }
        // SAFETY: the lines are clamped, and `dots.len()` is even, so there are `width` columns.
        unsafe {
            in_color!(self.color, |mark| for (column, dots) in columns.enumerate() {
                let dots = dots << (y & 7);
                mark(first.add(column), dots);
                mark(second.add(column), dots >> 8);
                if dots >> 8 >> 8 != 0 {
                    mark(third.add(column), dots >> 8 >> 8);
                }
            });
        }
    }

    /// The frame must be turned, and the band and its mask must be within the limits.
    #[inline(never)]
    unsafe fn mark_turned(&mut self, &Band { mask, dots, step, at, along }: &Band<'_>) {
        let mut index = 0;
        let bytes = core::iter::from_fn(
            #[inline(always)]
            || {
                let dots = dots.get(index)? & mask;
                index += if L::ORDER.is_page() { 1 } else { step };
                Some(usize::from(dots) << if L::ORDER.is_page() { 0 } else { usize::BITS - 8 })
            },
        );
        unsafe { self.scatter(at, along, bytes) }
    }

    #[inline(always)]
    unsafe fn scatter(&mut self, at: isize, along: usize, lines: impl Iterator<Item = usize>) {
        let paged = L::ORDER.is_page();
        let mut first = self.byte(along / 8, at as usize);
        // The bit is in every byte of the word, so that rotating the word rotates the byte.
        let mut bit = usize::from(L::ORDER.bit(along % 8)) * (usize::MAX / 0xFF);
        // SAFETY: a byte is touched only for a dot that the mask leaves, which is within the limits.
        unsafe {
            in_color!(self.color, |mark| for mut dots in lines {
                let mut byte = first;
                while dots != 0 {
                    macro_rules! mark_each {
                        ($($offset:literal)*) => {$(
                            if dots & if paged { 1 << $offset } else { !(usize::MAX >> 1) >> $offset } != 0 {
                                mark(byte.wrapping_add($offset * Self::STEP), bit);
                            }
                        )*};
                    }
                    mark_each!(0 1 2 3);
                    (dots, byte) = (
                        if paged { dots >> 4 } else { dots << 4 },
                        byte.wrapping_add(4 * Self::STEP),
                    );
                }
                bit = if paged { bit.rotate_left(1) } else { bit.rotate_right(1) };
                let has_wrapped = if paged { bit & 1 } else { bit >> (usize::BITS - 1) };
                first = first.wrapping_add(has_wrapped * Self::OCTET_STEP);
            });
        }
    }
}

impl<L: Layout, const W: usize, const H: usize, const N: usize> Stamp
    for OtherLayout<Kernel<'_, L, W, H, N>>
{
    /// Dot by dot.
    #[inline(never)]
    fn stamp(&mut self, &[left, top, width, height, _]: &Shape, pen: i32, dots: Bytes<'_>) {
        let order = if L::ORDER.is_page() { Order::Row } else { Order::Page };
        let Ok(left) = isize::try_from(pen.wrapping_add((left as i8).into())) else { return };
        let (top, stride) = (self.0.top.wrapping_add(top.into()), order.line_bytes(width.into()));
        let (mut line, mut column) = (0, 0);
        for mut byte in dots.part(0, stride * order.lines(height.into())).unwrap_or_default().iter()
        {
            let (mut at, along) = order.axes(column, line);
            at *= 8;
            while byte != 0 {
                if byte & order.bit(0) != 0 {
                    let (x, y) = order.axes(at, along);
                    self.0.plot(left.wrapping_add(x), top.wrapping_add(y));
                }
                (byte, at) = (if order.is_page() { byte >> 1 } else { byte << 1 }, at + 1);
            }
            (line, column) =
                if column + 1 == stride as isize { (line + 1, 0) } else { (line, column + 1) };
        }
    }
}

//! Laying a line of text out as glyphs.

use super::table::{self, Finder, Header, Shape};
use crate::{
    Layout, Page, Row,
    frame::{IS_WIDE, Kernel, layout::Order},
    table::flash::Bytes,
};

/// Bytes of a line past this many are ignored, so that sums of its columns cannot overflow.
const LONGEST: u32 = 1 << 20;

/// A line's columns, counted from where its pen starts.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// The first and the end of those that the glyphs' boxes or the pen's start cover.
    pub left: i32,
    pub right: i32,
    /// Where the pen ends.
    pub advance: i32,
}

/// How much of an [`Extent`] is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Advance,
    Boxes,
}

/// A font's table, as much as laying out needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Glyphs<'a> {
    pub table: Bytes<'a>,
    setter: &'static Setter,
}

impl<'a> Glyphs<'a> {
    pub const fn new(table: &'a [u8], header: Header<'_>, order: Order) -> Self {
        let setter = match order {
            Order::Page => Setter::choose::<Page>(header, table),
            Order::Row => Setter::choose::<Row>(header, table),
        };
        Self { table: Bytes::new(table), setter }
    }

    pub fn order(&self) -> Order {
        self.setter.order
    }

    /// Returns how far the pen moved.
    #[inline]
    pub fn draw(&self, text: &str, kernel: &Kernel<'_>) -> i32 {
        (self.setter.draw)(&self.table, bounded(text), kernel)
    }

    #[inline]
    pub fn measure(&self, text: &str) -> Extent {
        (self.setter.measure)(&self.table, text, Detail::Boxes)
    }

    /// How far the pen would move. It is all that a line out of sight costs.
    #[inline]
    pub fn advance(&self, text: &str) -> i32 {
        (self.setter.measure)(&self.table, text, Detail::Advance).advance
    }

    /// Calls `each` with every glyph's box, its pen and its dots, and returns where the pen ends.
    pub fn for_each(
        &self,
        text: &str,
        pen: i32,
        each: &mut dyn FnMut(Shape, i32, Bytes<'_>),
    ) -> i32 {
        let table = self.table;
        lay_out::<true>(table, bounded(text), pen, |shape, pen, start| {
            each(shape, pen, table.tail(start))
        })
    }

    #[cfg(target_arch = "avr")]
    pub const fn in_program_memory(self) -> Self {
        Self { table: self.table.in_program_memory(), ..self }
    }
}

#[inline]
fn bounded(text: &str) -> &[u8] {
    let text = text.as_bytes();
    usize::try_from(LONGEST).ok().and_then(|length| text.get(..length)).unwrap_or(text)
}

/// The code for one layout and kind of font. A font points to its own, so that a firmware links
/// nothing for records, kerning, Unicode or a layout unless one of its fonts has them.
#[derive(Eq)]
struct Setter {
    order: Order,
    draw: fn(&Bytes<'_>, &[u8], &Kernel<'_>) -> i32,
    measure: fn(&Bytes<'_>, &str, Detail) -> Extent,
}

impl Setter {
    const fn choose<L: Layout>(header: Header<'_>, table: &[u8]) -> &'static Self {
        if header.is_kerned() {
            const { &Self { order: L::ORDER, draw: draw::<L, true>, measure: measure::<true> } }
        } else if header.has_records() || header.has_inked_space(table) {
            const { &Self { order: L::ORDER, draw: draw::<L, false>, measure: measure::<false> } }
        } else if header.has_index() {
            const { &Self { order: L::ORDER, draw: draw_fixed::<L, true>, measure: measure_fixed } }
        } else {
            const { &Self { order: L::ORDER, draw: draw_fixed::<L, false>, measure: measure_fixed } }
        }
    }
}

/// It follows from the table, which is compared.
impl PartialEq for Setter {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn draw<L: Layout, const KERNED: bool>(
    &table: &Bytes<'_>,
    text: &[u8],
    kernel: &Kernel<'_>,
) -> i32 {
    let end = lay_out::<KERNED>(
        table,
        text,
        kernel.left(),
        #[inline(always)]
        |Shape { left, top, width, height, .. }, pen, start| {
            kernel.stamp::<L>(pen.wrapping_add(left.into()), top, (width, height), table, start)
        },
    );
    end.wrapping_sub(kernel.left())
}

/// Every glyph has the shared box, and a space has no dots.
fn draw_fixed<L: Layout, const INDEXED: bool>(
    &table: &Bytes<'_>,
    text: &[u8],
    kernel: &Kernel<'_>,
) -> i32 {
    let Some(header) = table.chunk(0) else { return 0 };
    let header = Header(&header);
    let Shape { left, top, width, height, advance } = header.shared_shape();
    let stencil = kernel.stencil::<L>(top, width, height);
    let sheet = table.tail(if INDEXED { header.records_at() } else { table::HEADER });
    let pitch = L::ORDER.line_bytes(width.into()) * L::ORDER.lines(height.into());
    let (first, span) = (usize::from(header.first_ascii()), header.plain_span());
    let (mut finder, mut text) = (Finder::new(table, header), text.iter());
    let start = kernel.left().wrapping_add(left.into());
    let mut x = start;
    while let Some(&lead) = text.next() {
        let mut number = usize::from(lead).wrapping_sub(first);
        if number >= span {
            if !starts_character(lead) {
                continue;
            }
            number =
                if INDEXED { finder.decode(lead, text.as_slice()) } else { header.replacement() };
        } else if lead == b' ' {
            x = x.wrapping_add(advance.into());
            continue;
        }
        stencil.stamp(x, sheet, number.wrapping_mul(pitch));
        x = x.wrapping_add(advance.into());
    }
    x.wrapping_sub(start)
}

fn measure<const KERNED: bool>(&table: &Bytes<'_>, text: &str, detail: Detail) -> Extent {
    let text = bounded(text);
    let (mut left, mut right) = (0, 0);
    if IS_WIDE && detail == Detail::Advance {
        return Extent { left, right, advance: lay_out::<KERNED>(table, text, 0, |_, _, _| ()) };
    }
    let advance = lay_out::<KERNED>(table, text, 0, |shape, pen, _| {
        if shape.width > 0 {
            let start = pen + i32::from(shape.left);
            (left, right) = (start.min(left), (start + i32::from(shape.width)).max(right));
        }
    });
    Extent { left, right, advance }
}

fn measure_fixed(table: &Bytes<'_>, text: &str, _: Detail) -> Extent {
    let text = bounded(text);
    let Some(header) = table.chunk(0) else { return Extent::default() };
    let shape = Header(&header).shared_shape();
    let count = text.iter().fold(0, |count, &byte| count + usize::from(starts_character(byte)));
    let (left, advance) = (i32::from(shape.left), count as i32 * i32::from(shape.advance));
    let right = advance - i32::from(shape.advance) + left + i32::from(shape.width);
    match count > 0 && shape.width > 0 {
        true => Extent { left: left.min(0), right: right.max(0), advance },
        false => Extent { advance, ..Extent::default() },
    }
}

#[inline]
fn starts_character(byte: u8) -> bool {
    byte >> 6 != 0b10
}

/// Calls `each` with a glyph's box, its pen and where its dots are, and returns where the pen ends.
/// On an 8-bit chip its callers share one copy.
#[inline(always)]
fn lay_out<const KERNED: bool>(
    table: Bytes<'_>,
    text: &[u8],
    pen: i32,
    mut each: impl FnMut(Shape, i32, usize),
) -> i32 {
    #[inline(never)]
    fn shared<const KERNED: bool>(
        table: Bytes<'_>,
        text: &[u8],
        pen: i32,
        each: &mut dyn EachGlyph,
    ) -> i32 {
        walk::<KERNED>(table, text, pen, |shape, pen, start| each.glyph(&shape, pen, start))
    }
    match IS_WIDE {
        true => walk::<KERNED>(table, text, pen, each),
        false => shared::<KERNED>(table, text, pen, &mut each),
    }
}

/// A `dyn FnMut` would link its code twice.
trait EachGlyph {
    fn glyph(&mut self, shape: &Shape, pen: i32, start: usize);
}

impl<F: FnMut(Shape, i32, usize)> EachGlyph for F {
    fn glyph(&mut self, shape: &Shape, pen: i32, start: usize) {
        self(*shape, pen, start);
    }
}

#[inline(always)]
fn walk<const KERNED: bool>(
    table: Bytes<'_>,
    text: &[u8],
    mut pen: i32,
    mut each: impl FnMut(Shape, i32, usize),
) -> i32 {
    let header = table.chunk(0);
    let Some(header) = header.as_deref().map(Header) else { return pen };
    let (first, span) = (usize::from(header.first_ascii()), header.plain_span());
    let records = header.record_section(table);
    let (mut finder, mut previous) = (Finder::new(table, header), None);
    let mut text = text.iter();
    while let Some(&lead) = text.next() {
        let mut number = usize::from(lead).wrapping_sub(first);
        if number >= span {
            if !starts_character(lead) {
                continue;
            }
            number = finder.decode(lead, text.as_slice());
        }
        if KERNED
            && header.is_kerned()
            && let Some(previous) = previous.replace(number)
        {
            pen = pen.wrapping_add(table::kerning(table, previous, number).unwrap_or(0).into());
        }
        let (shape, start) = header.glyph(records, number);
        each(shape, pen, start);
        pen = pen.wrapping_add(shape.advance.into());
    }
    pen
}

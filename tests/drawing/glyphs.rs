//! The glyph kernel, swept against the reference with fonts of random dots.
//!
//! The tables are written here from `docs/table-format.md`, and the expected picture is drawn from
//! the glyphs that went into them.

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::Rectangle,
    text::{Baseline, renderer::TextRenderer},
};
use fastrand::Rng;
use monolcd::{Font, FontStyle, Frame, Page, Rotation, Row};

use crate::reference::{Naive, Packing};

/// `A` to `C` have records or not, `é` and `語` are in runs, and the last glyph has no character.
const CHARACTERS: [char; 5] = ['A', 'B', 'C', 'é', '語'];
const TEXT: &str = "AB語é\u{1F600}CAB";
const KERNED_PAIR: (usize, usize, i8) = (0, 1, -2);

#[derive(Clone, Copy, Debug)]
enum Kind {
    FixedAscii,
    Fixed,
    Proportional,
    /// With an ASCII index too.
    Kerned,
}

const KINDS: [Kind; 4] = [Kind::FixedAscii, Kind::Fixed, Kind::Proportional, Kind::Kerned];

struct Glyph {
    offset: Point,
    dots: Naive,
    advance: u8,
}

impl Glyph {
    fn shape(&self) -> [u8; 5] {
        let Size { width, height } = self.dots.size();
        [self.offset.x as u8, self.offset.y as u8, width as u8, height as u8, self.advance]
    }
}

struct Face {
    kind: Kind,
    height: u8,
    characters: &'static [char],
    records: usize,
    glyphs: Vec<Glyph>,
}

impl Face {
    /// The glyphs with no record have the given size, and the others are no larger.
    fn random(kind: Kind, size: Size, rng: &mut Rng) -> Self {
        let (count, records) = match kind {
            Kind::FixedAscii => (3, 0),
            Kind::Fixed => (5, 0),
            Kind::Proportional | Kind::Kerned => (5, 4),
        };
        let shared = (Point::new(rng.i32(-2..2), rng.i32(0..3)), size, size.width as u8 + 1);
        let glyph = |number| {
            let (offset, size, advance) = match number {
                0 if records > 0 => shared,
                _ if number < records => {
                    let size = Size::new(rng.u32(..=size.width), rng.u32(..=size.height));
                    (
                        Point::new(rng.i32(-3..3), rng.i32(0..3)),
                        size,
                        size.width as u8 + rng.u8(2..4),
                    )
                }
                _ => shared,
            };
            // Blank rows and columns have short cuts of their own.
            let mut dots = Naive::random(size, rng);
            let blank = Point::new(rng.i32(0..12), rng.i32(0..12));
            let points = dots.bounding_box().points();
            points
                .filter(|at| at.x == blank.x || at.y == blank.y)
                .for_each(|at| dots.set(at, false));
            Glyph { offset, dots, advance }
        };
        let glyphs = (0..=count).map(glyph).collect();
        Self {
            kind,
            height: size.height as u8 + 2,
            characters: &CHARACTERS[..count],
            records,
            glyphs,
        }
    }

    fn table<L: Packing>(&self) -> Vec<u8> {
        let (count, is_kerned) = (self.characters.len() as u8, matches!(self.kind, Kind::Kerned));
        let flags = L::CODE | if is_kerned { 0b1100 } else { 0 };
        let mut table = vec![b'M', b'F', 1, flags, self.height, self.height, b'A', 3];
        table.extend([count, 0, count - 3, 0, self.records as u8, 0, count, 0]);
        table.extend(self.glyphs[usize::from(count)].shape());
        if is_kerned {
            table.extend([0, 1, 2]);
        }
        for (&character, number) in self.characters.iter().zip(0..).skip(3) {
            table.extend(&u32::from(character).to_le_bytes()[..3]);
            table.extend([number, 0]);
        }
        let (recorded, shared) = self.glyphs.split_at(self.records);
        let mut bitmaps: Vec<u8> =
            shared.iter().flat_map(|glyph| L::pack(&glyph.dots, false)).collect();
        let bitmaps_at = table.len() + 8 * self.records;
        for glyph in recorded {
            table.extend(glyph.shape());
            table.extend(&(bitmaps_at + bitmaps.len()).to_le_bytes()[..3]);
            bitmaps.extend(L::pack(&glyph.dots, false));
        }
        table.extend(bitmaps);
        if is_kerned {
            let (left, right, adjustment) = KERNED_PAIR;
            table.extend([left as u8, 0, right as u8, 0, adjustment as u8, 1, 0, 0, 0]);
        }
        table
    }

    /// Each lit dot of `TEXT`, and where the pen ends.
    fn ink(&self, mut pen: Point) -> (Vec<Point>, Point) {
        let (mut ink, mut previous) = (Vec::new(), None);
        for character in TEXT.chars() {
            let number = self.characters.iter().position(|&c| c == character);
            let number = number.unwrap_or(self.characters.len());
            let (left, right, adjustment) = KERNED_PAIR;
            if matches!(self.kind, Kind::Kerned) && (previous, number) == (Some(left), right) {
                pen.x += i32::from(adjustment);
            }
            let Glyph { offset, dots, advance } = &self.glyphs[number];
            let lit = dots.bounding_box().points().filter(|&at| dots.get(at));
            ink.extend(lit.map(|at| pen + *offset + at));
            (pen.x, previous) = (pen.x + i32::from(*advance), Some(number));
        }
        (ink, pen)
    }
}

/// A frame with no spare bytes, between others that must not change.
#[repr(C)]
struct Fenced<L, const N: usize> {
    before: [u8; 256],
    frame: Frame<L, 45, 43, N>,
    after: [u8; 256],
}

impl<L: Packing, const N: usize> Fenced<L, N> {
    fn new(rotation: Rotation) -> Self {
        let mut frame = Frame::new();
        frame.set_rotation(rotation);
        Self { before: [0x55; 256], frame, after: [0x55; 256] }
    }

    fn assert_intact(&self, rotation: Rotation) {
        assert_eq!([self.before, self.after], [[0x55; 256]; 2]);
        assert_eq!(self.frame.size(), Self::new(rotation).frame.size());
    }
}

/// Every width and height to 18 and some larger, for each kind, from places that cross every edge.
fn sweep<F: Packing, S: Packing, const N: usize>(rotation: Rotation) {
    let mut rng = Rng::with_seed(11);
    let mut fenced = Fenced::<F, N>::new(rotation);
    let background = Naive::random(fenced.frame.size(), &mut rng);
    background.to_frame(&mut fenced.frame);
    let (clean, bounds) = (fenced.frame.clone(), background.bounding_box());
    let lengths = || (1..=18).chain([25, 33]);
    for size in lengths().flat_map(|width| lengths().map(move |height| Size::new(width, height))) {
        for kind in KINDS {
            let face = Face::random(kind, size, &mut rng);
            let table = face.table::<S>();
            let font = Font::from_table(&table).unwrap();
            for is_clipped in [false, true] {
                let at = Point::new(rng.i32(-40..20), rng.i32(-(size.height as i32) - 2..45));
                let corner = Point::new(rng.i32(-2..20), rng.i32(-2..20));
                let window = match is_clipped {
                    true => Rectangle::new(corner, Size::new(rng.u32(..45), rng.u32(..45))),
                    false => bounds,
                };
                let color = BinaryColor::from(rng.bool());
                let (ink, end) = face.ink(at);
                let mut expected = background.clone();
                ink.into_iter()
                    .filter(|&at| window.contains(at))
                    .for_each(|at| expected.set(at, color.is_on()));

                let (style, frame) = (FontStyle::new(&font, color), &mut fenced.frame);
                frame.clone_from(&clean);
                let Ok(next) = match is_clipped {
                    true => style.draw_string(TEXT, at, Baseline::Top, &mut frame.clipped(&window)),
                    false => style.draw_string(TEXT, at, Baseline::Top, frame),
                };
                let case = format!("{kind:?} {size} at {at} in {window:?}");
                expected.assert_same(frame, format_args!("{case}"));
                assert_eq!(next, end, "{case}");
                assert_eq!(
                    style.measure_string(TEXT, at, Baseline::Top).next_position,
                    end,
                    "{case}"
                );
                fenced.assert_intact(rotation);
            }
        }
    }
}

const PAGES: usize = Page::bytes(45, 43);
const ROWS: usize = Row::bytes(45, 43);

#[test]
fn fonts_in_the_frames_layout() {
    sweep::<Page, Page, PAGES>(Rotation::Deg0);
    sweep::<Row, Row, ROWS>(Rotation::Deg0);
}

#[test]
fn fonts_on_a_turned_frame() {
    sweep::<Page, Page, PAGES>(Rotation::Deg90);
    sweep::<Row, Row, ROWS>(Rotation::Deg270);
}

#[test]
fn fonts_in_the_other_layout() {
    sweep::<Page, Row, PAGES>(Rotation::Deg0);
    sweep::<Row, Page, ROWS>(Rotation::Deg180);
}

#[test]
fn fonts_in_the_other_layout_on_a_turned_frame() {
    sweep::<Page, Row, PAGES>(Rotation::Deg270);
    sweep::<Row, Page, ROWS>(Rotation::Deg90);
}

#[test]
fn fonts_on_a_foreign_target() {
    let mut rng = Rng::with_seed(12);
    for kind in KINDS.into_iter().cycle().take(200) {
        let face = Face::random(kind, Size::new(rng.u32(1..20), rng.u32(1..20)), &mut rng);
        let table = if rng.bool() { face.table::<Page>() } else { face.table::<Row>() };
        let style = FontStyle::new(&Font::from_table(&table).unwrap(), BinaryColor::On);
        let (at, mut actual) =
            (Point::new(rng.i32(-9..9), rng.i32(-9..9)), Naive::blank(Size::new(90, 20)));
        let (mut expected, (ink, end)) = (actual.clone(), face.ink(at));
        ink.into_iter().for_each(|at| expected.set(at, true));
        assert_eq!(style.draw_string(TEXT, at, Baseline::Top, &mut actual), Ok(end));
        assert!(actual == expected, "{kind:?} at {at}");
    }
}

#[test]
fn a_fixed_fonts_space_is_drawn_if_it_has_dots() {
    let table = b"MF\x01\0\x01\x01 \x01\x01\0\0\0\0\0\0\0\0\0\x01\x01\x02\x01";
    let style = FontStyle::new(&Font::from_table(table).unwrap(), BinaryColor::On);
    let mut frame = Frame::<Page, 4, 8, 4>::new();
    let Ok(_) = style.draw_string("  ", Point::zero(), Baseline::Top, &mut frame);
    assert!(frame.bytes().eq([1, 0, 1, 0]));
}

fn corrupt_tables<L: Packing, const N: usize>(rotation: Rotation) {
    let mut rng = Rng::with_seed(13);
    let mut fenced = Fenced::<L, N>::new(rotation);
    for kind in KINDS.into_iter().cycle().take(2_000) {
        let size = Size::new(rng.u32(1..18), rng.u32(1..18));
        let mut table = Face::random(kind, size, &mut rng).table::<L>();
        // Sets padding bits, and moves boxes out of the line.
        table[16..]
            .iter_mut()
            .for_each(|byte| *byte |= if rng.u8(..6) == 0 { rng.u8(..) } else { 0 });
        let Ok(font) = Font::from_table(&table) else { continue };
        let style = FontStyle::new(&font, rng.bool().into());
        let at = Point::new(rng.i32(-20..45), rng.i32(-20..45));
        let Ok(_) = style.draw_string(TEXT, at, Baseline::Top, &mut fenced.frame);
        fenced.assert_intact(rotation);
    }
    assert_ne!(fenced.frame, Frame::new());
}

#[test]
fn a_corrupt_table_changes_nothing_outside_the_frame() {
    for rotation in [Rotation::Deg0, Rotation::Deg90] {
        corrupt_tables::<Page, PAGES>(rotation);
        corrupt_tables::<Row, ROWS>(rotation);
    }
}

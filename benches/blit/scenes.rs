//! The scenes, for the host benchmark and the Cortex-M0 firmware alike.

use core::hint::black_box;

use embedded_graphics::{
    image::{Image, ImageRaw},
    mono_font::{MonoTextStyle, MonoTextStyleBuilder, ascii::FONT_6X10},
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::{Circle, Line, PrimitiveStyle, Rectangle},
    text::{Baseline, Text, renderer::TextRenderer},
};
use monolcd::{Bitmap, Font, FontStyle, Rotation};
use u8g2_fonts::{U8g2TextStyle, fonts as u8g2};

const STATUS: &str = "Temp 21.5C Fan 80% OK";
const WORLD: &str = "Grüße, Привет, Ωμέγα°";
/// u8g2's Helvetica has no Cyrillic or Greek.
const WORLD_IN_LATIN: &str = "Grüße, Privet, Omega°";
const READING: &str = "21.5C OK";

/// Whose fonts and bitmaps a scene uses. It takes ours for whatever a kit lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kit {
    Ours,
    EmbeddedGraphics,
    U8g2,
}

/// What a scene draws with.
pub struct Props<'a> {
    pub kit: Kit,
    pub fixed: &'a Font<'a>,
    pub proportional: &'a Font<'a>,
    pub large: &'a Font<'a>,
    pub raw: ImageRaw<'a, BinaryColor>,
    pub bitmap: Bitmap<'a>,
    pub sprite: Bitmap<'a>,
    /// `bitmap` in the other layout.
    pub repacked: Bitmap<'a>,
}

pub struct Scene<D: DrawTarget> {
    pub name: &'static str,
    pub rotation: Rotation,
    pub draw: fn(&mut D, &Props<'_>) -> Result<(), D::Error>,
}

pub fn all<D: DrawTarget<Color = BinaryColor>>() -> [Scene<D>; 29] {
    let turned = |name, rotation, draw| Scene { name, rotation, draw };
    let scene = |name, draw| turned(name, Rotation::Deg0, draw);
    [
        scene("clear", |target, _| target.clear(black_box(On))),
        scene("rect", rect),
        scene("text", text),
        scene("textbg", text_on_background),
        scene("image", image),
        scene("line", |target, _| line(target, Point::zero(), Point::new(127, 63))),
        scene("hline", |target, _| line(target, Point::new(0, 9), Point::new(127, 9))),
        scene("circle", |target, _| circle(target, PrimitiveStyle::with_stroke(On, 1))),
        scene("disc", |target, _| circle(target, PrimitiveStyle::with_fill(On))),
        scene("stock-text", stock_text),
        scene("stock-textbg", stock_text_on_background),
        scene("stock-image", stock_image),
        scene("sprite", |target, props| picture(target, &props.sprite)),
        scene("image-other-layout", repacked_image),
        scene("text-proportional", proportional_text),
        scene("text-24px", large_text),
        scene("text-off-edge", |target, props| fixed_text(target, props, Point::new(-9, -4), 7)),
        scene("text-clipped", |target, props| {
            let window = black_box(Rectangle::new(Point::new(10, 5), Size::new(100, 50)));
            fixed_text(&mut target.clipped(&window), props, Point::new(1, 1), 6)
        }),
        scene("text-translated", |target, props| {
            fixed_text(&mut target.translated(black_box(Point::new(1, 1))), props, Point::zero(), 6)
        }),
        turned("rect-180", Rotation::Deg180, rect),
        turned("text-180", Rotation::Deg180, text),
        turned("textbg-180", Rotation::Deg180, text_on_background),
        turned("image-180", Rotation::Deg180, image),
        turned("rect-90", Rotation::Deg90, rect),
        turned("text-90", Rotation::Deg90, text),
        turned("textbg-90", Rotation::Deg90, text_on_background),
        turned("image-90", Rotation::Deg90, image),
        turned("image-other-layout-90", Rotation::Deg90, repacked_image),
        scene("medley", medley),
    ]
}

trait Target: DrawTarget<Color = BinaryColor> {}
impl<D: DrawTarget<Color = BinaryColor>> Target for D {}

type Drawn<D> = Result<(), <D as DrawTarget>::Error>;

fn rect<D: Target>(target: &mut D, _: &Props<'_>) -> Drawn<D> {
    let area = Rectangle::new(Point::new(3, 5), Size::new(100, 50));
    black_box(area.into_styled(PrimitiveStyle::with_fill(On))).draw(target)
}

#[inline(never)]
fn line<D: Target>(target: &mut D, start: Point, end: Point) -> Drawn<D> {
    black_box(Line::new(start, end).into_styled(PrimitiveStyle::with_stroke(On, 1))).draw(target)
}

#[inline(never)]
fn circle<D: Target>(target: &mut D, style: PrimitiveStyle<BinaryColor>) -> Drawn<D> {
    black_box(Circle::with_center(Point::new(64, 32), 61).into_styled(style)).draw(target)
}

#[inline(never)]
fn lines<D, S>(target: &mut D, text: &str, style: S, top_left: Point, count: i32) -> Drawn<D>
where
    D: Target,
    S: TextRenderer<Color = BinaryColor> + Copy,
{
    let step = Point::new(0, style.line_height() as i32);
    (0..count).try_for_each(|row| {
        let line = Text::with_baseline(text, top_left + step * row, style, Baseline::Top);
        black_box(line).draw(target).map(drop)
    })
}

/// u8g2-fonts' own line height is not ours.
fn spaced_lines<D: Target>(
    target: &mut D,
    text: &str,
    style: &U8g2TextStyle<BinaryColor>,
    top_left: Point,
    count: i32,
    step: i32,
) -> Drawn<D> {
    (0..count)
        .try_for_each(|row| lines(target, text, style, top_left + Point::new(0, step * row), 1))
}

fn fixed_text<D: Target>(
    target: &mut D,
    props: &Props<'_>,
    top_left: Point,
    count: i32,
) -> Drawn<D> {
    match props.kit {
        Kit::Ours => lines(target, STATUS, FontStyle::new(props.fixed, On), top_left, count),
        Kit::EmbeddedGraphics => {
            lines(target, STATUS, MonoTextStyle::new(&FONT_6X10, On), top_left, count)
        }
        Kit::U8g2 => {
            let style = &U8g2TextStyle::new(u8g2::u8g2_font_6x10_tr, On);
            spaced_lines(target, STATUS, style, top_left, count, 10)
        }
    }
}

fn proportional_text<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    if props.kit == Kit::U8g2 {
        let style = &U8g2TextStyle::new(u8g2::u8g2_font_helvR08_te, On);
        return spaced_lines(target, WORLD_IN_LATIN, style, Point::new(1, 1), 5, 12);
    }
    lines(target, WORLD, FontStyle::new(props.proportional, On), Point::new(1, 1), 5)
}

fn large_text<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    if props.kit == Kit::U8g2 {
        let style = &U8g2TextStyle::new(u8g2::u8g2_font_helvR18_tr, On);
        return spaced_lines(target, READING, style, Point::new(1, 1), 2, 29);
    }
    lines(target, READING, FontStyle::new(props.large, On), Point::new(1, 1), 2)
}

fn text<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    fixed_text(target, props, Point::new(1, 1), 6)
}

fn text_on_background<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    match props.kit {
        Kit::Ours => {
            let style = FontStyle::new(props.fixed, On).with_background(Off);
            lines(target, STATUS, style, Point::new(1, 1), 6)
        }
        Kit::EmbeddedGraphics => stock_text_on_background(target, props),
        Kit::U8g2 => {
            let mut style = U8g2TextStyle::new(u8g2::u8g2_font_6x10_mr, On);
            style.background_color = Some(Off);
            spaced_lines(target, STATUS, &style, Point::new(1, 1), 6, 10)
        }
    }
}

fn stock_text<D: Target>(target: &mut D, _: &Props<'_>) -> Drawn<D> {
    lines(target, STATUS, MonoTextStyle::new(&FONT_6X10, On), Point::new(1, 1), 6)
}

fn stock_text_on_background<D: Target>(target: &mut D, _: &Props<'_>) -> Drawn<D> {
    let style = MonoTextStyleBuilder::new().font(&FONT_6X10).text_color(On).background_color(Off);
    lines(target, STATUS, style.build(), Point::new(1, 1), 6)
}

#[inline(never)]
fn picture<D: Target>(target: &mut D, image: &impl ImageDrawable<Color = BinaryColor>) -> Drawn<D> {
    black_box(Image::new(image, Point::new(5, 3))).draw(target)
}

fn image<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    if props.kit == Kit::Ours { picture(target, &props.bitmap) } else { stock_image(target, props) }
}

fn repacked_image<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    if props.kit == Kit::Ours {
        picture(target, &props.repacked)
    } else {
        stock_image(target, props)
    }
}

fn stock_image<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    picture(target, &props.raw)
}

/// Every kernel at many offsets and edges, mainly for the pixel check.
fn medley<D: Target>(target: &mut D, props: &Props<'_>) -> Drawn<D> {
    for step in 0..40 {
        let at = Point::new(step * 37 % 150 - 20, step * 13 % 85 - 20);
        let color = BinaryColor::from(step % 3 == 0);
        match step % 5 {
            0 => Image::new(&props.bitmap, at).draw(target)?,
            1 => Image::new(&props.sprite, at).draw(target)?,
            2 => Image::new(&props.raw, at).draw(target)?,
            3 => Rectangle::new(at, Size::new(step as u32, 11))
                .into_styled(PrimitiveStyle::with_fill(color))
                .draw(target)?,
            _ => {
                let font = [props.fixed, props.proportional, props.large][step as usize / 5 % 3];
                lines(target, "Ag21", FontStyle::new(font, color), at, 1)?;
            }
        }
    }
    Ok(())
}

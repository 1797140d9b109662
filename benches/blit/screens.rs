//! Whole screens as a firmware draws them, in any text style.

use core::hint::black_box;

use embedded_graphics::{
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::{
        Alignment, Baseline, Text, TextStyleBuilder,
        renderer::{CharacterStyle, TextRenderer},
    },
};
use embedded_text::TextBox;
use monolcd::TextBuffer;

const ROW: i32 = 12;
const MENU: [&str; 5] =
    ["Set temperature", "Heating schedule", "Display contrast", "Language", "Factory reset"];
/// For a panel on its side, which is 64 dots wide.
const NARROW_MENU: [&str; 5] = ["Setpoint", "Schedule", "Contrast", "Language", "Reset all"];
const PARAGRAPH: &str = "The filter is due for a change. Switch the fan off, open the lid and \
    lift the old filter out.";

pub trait Style: TextRenderer<Color = BinaryColor> + CharacterStyle<Color = BinaryColor> {}
impl<S: TextRenderer<Color = BinaryColor> + CharacterStyle<Color = BinaryColor>> Style for S {}

#[derive(Clone, Copy)]
pub enum Screen {
    /// Five lines, one of them reversed.
    Menu,
    /// Four labels with formatted numbers at the right, and a bar.
    Dashboard,
    /// Wrapped by embedded-text.
    Paragraph,
}

impl Screen {
    pub const ALL: [(Self, &str); 3] =
        [(Self::Menu, "menu"), (Self::Dashboard, "dashboard"), (Self::Paragraph, "paragraph")];

    /// Clears the target and draws on it, with a lit and a dark style.
    #[inline(never)]
    pub fn draw<D, S>(self, target: &mut D, [lit, dark]: &[S; 2]) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
        S: Style,
    {
        target.clear(Off)?;
        match self {
            Self::Menu => menu(target, lit, dark),
            Self::Dashboard => dashboard(target, lit),
            Self::Paragraph => {
                let bounds = target.bounding_box();
                black_box(TextBox::new(PARAGRAPH, bounds, lit.clone())).draw(target).map(drop)
            }
        }
    }
}

fn menu<D, S>(target: &mut D, lit: &S, dark: &S) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
    S: Style,
{
    let width = target.bounding_box().size.width;
    let (items, chosen) = black_box((if width < 128 { &NARROW_MENU } else { &MENU }, 1));
    for (item, row) in items.iter().zip(0..) {
        let top = 2 + row * ROW;
        if row == chosen {
            let bar = Rectangle::new(Point::new(0, top), Size::new(width, ROW as u32));
            target.fill_solid(&bar, On)?;
        }
        let style = if row == chosen { dark } else { lit }.clone();
        Text::with_baseline(item, Point::new(4, top), style, Baseline::Top).draw(target)?;
    }
    Ok(())
}

fn dashboard<D, S>(target: &mut D, style: &S) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
    S: Style,
{
    let width = target.bounding_box().size.width;
    let at_right = TextStyleBuilder::new().alignment(Alignment::Right).baseline(Baseline::Top);
    let readings = [("Flow", 645, "C"), ("Back", 412, "C"), ("Bar", 18, ""), ("Fan", 805, "%")];
    for ((label, tenths, unit), row) in black_box(readings).into_iter().zip(0..) {
        let value = TextBuffer::<8>::format(format_args!("{}.{}{unit}", tenths / 10, tenths % 10));
        let (left, right) = (Point::new(1, row * ROW), Point::new(width as i32 - 2, row * ROW));
        Text::with_baseline(label, left, style.clone(), Baseline::Top).draw(target)?;
        Text::with_text_style(&value, right, style.clone(), at_right.build()).draw(target)?;
    }
    let gauge = black_box(Rectangle::new(Point::new(1, 52), Size::new(width - 2, 10)));
    gauge.into_styled(PrimitiveStyle::with_stroke(On, 1)).draw(target)?;
    target.fill_solid(&Rectangle::new(gauge.top_left, Size::new(width * 4 / 5, 10)), On)
}

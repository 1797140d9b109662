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
use monolcd::{
    Buffer, Font, FontStyle, GraphicController, GraphicLcd, Rotation, TextBuffer,
    bus::Bus,
    memory::{Shadowed, Strips},
};
use u8g2_fonts::{U8g2TextStyle, fonts};

use crate::{Out, halt, register::Register, timed};

const ROW: i32 = 12;
const MENU: [&str; 5] =
    ["Set temperature", "Heating schedule", "Display contrast", "Language", "Factory reset"];
/// For a panel on its side, which is 64 dots wide.
const NARROW_MENU: [&str; 5] = ["Setpoint", "Schedule", "Contrast", "Language", "Reset all"];
const PARAGRAPH: &str = "The filter is due for a change. Switch the fan off, open the lid and \
    lift the old filter out.";

pub trait Style: TextRenderer<Color = BinaryColor> + CharacterStyle<Color = BinaryColor> {}
impl<S: TextRenderer<Color = BinaryColor> + CharacterStyle<Color = BinaryColor>> Style for S {}

/// A lit and a dark style, in a fixed font and then in a proportional one.
type Styles<S> = [[S; 2]; 2];
type Delay = Register<0>;

pub fn our_styles<'a>(fonts: [&Font<'a>; 2]) -> Styles<FontStyle<'a>> {
    fonts.map(|font| [On, Off].map(|color| FontStyle::new(font, color)))
}

/// The same fixed font, and the Helvetica that is nearest in size to `SANS_SMALL`.
pub fn peer_styles() -> Styles<U8g2TextStyle<BinaryColor>> {
    [
        [On, Off].map(|color| U8g2TextStyle::new(fonts::u8g2_font_6x10_tr, color)),
        [On, Off].map(|color| U8g2TextStyle::new(fonts::u8g2_font_helvR08_te, color)),
    ]
}

/// Times the drawing of every screen, and ends with the first on the glass.
pub fn on_frame<C: GraphicController, F: Buffer>(
    lcd: &mut GraphicLcd<C, impl Bus<C::Family>, Delay, Shadowed<F>>,
    styles: &Styles<impl Style>,
    mark: &mut Out,
) -> ! {
    for (screen, rotation, pair) in every_screen(styles) {
        lcd.set_rotation(rotation);
        timed(mark, &mut || _ = screen.draw(lcd, pair));
    }
    lcd.set_rotation(Rotation::Deg0);
    let Ok(()) = Screen::Menu.draw(lcd, &styles[0]);
    lcd.flush().unwrap();
    halt()
}

/// The same, with each strip's drawing timed.
pub fn in_strips<C: GraphicController, F: Buffer>(
    lcd: &mut GraphicLcd<C, impl Bus<C::Family>, Delay, Strips<F>>,
    styles: &Styles<impl Style>,
    mark: &mut Out,
) -> ! {
    for (screen, rotation, pair) in every_screen(styles) {
        lcd.set_rotation(rotation);
        let flushed = lcd.flush_with(|strip| {
            timed(mark, &mut || _ = screen.draw(strip, pair));
            Ok(())
        });
        flushed.unwrap();
    }
    lcd.set_rotation(Rotation::Deg0);
    lcd.flush_with(|strip| Screen::Menu.draw(strip, &styles[0])).unwrap();
    halt()
}

fn every_screen<S>(styles: &Styles<S>) -> impl Iterator<Item = (Screen, Rotation, &[S; 2])> {
    [Screen::Menu, Screen::Dashboard, Screen::Paragraph].into_iter().flat_map(move |screen| {
        black_box(styles).iter().flat_map(move |pair| {
            [Rotation::Deg0, Rotation::Deg90].map(|rotation| (screen, rotation, pair))
        })
    })
}

#[derive(Clone, Copy)]
enum Screen {
    /// Five lines, one of them reversed.
    Menu,
    /// Four labels with formatted numbers at the right, and a bar.
    Dashboard,
    /// Wrapped by embedded-text.
    Paragraph,
}

impl Screen {
    /// Clears the target and draws on it, with a lit and a dark style.
    #[inline(never)]
    fn draw<D, S>(self, target: &mut D, [lit, dark]: &[S; 2]) -> Result<(), D::Error>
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
